//! The rows of a chart, and each task's height within its row. The picture and the page share them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cp_formats::Kind;
use itertools::Itertools;

use crate::facts::{Facts, Level};

const MACHINE: f64 = 28.0;
const LANE: f64 = 18.0;

/// A task's extent in pixels, from the top of its row.
pub(crate) struct Bar {
    pub(crate) task: usize,
    pub(crate) top: f64,
    pub(crate) bottom: f64,
}

pub(crate) struct Row {
    pub(crate) resource: Option<usize>,
    pub(crate) height: f64,
    /// The lines under its name.
    pub(crate) usage: Vec<String>,
    /// By start time.
    pub(crate) bars: Vec<Bar>,
    /// How much of the resource is in use. Such a row has no bars.
    pub(crate) level: Option<Level>,
}

/// First the rows with tasks, and then the levels.
pub(crate) fn rows(facts: &Facts) -> Vec<Row> {
    let (resources, mut rows) = (facts.problem.resources(), Vec::new());
    for (index, (resource, loads)) in resources.iter().zip(&facts.loads).enumerate() {
        let tasks = loads.iter().map(|load| load.tasks[0]);
        let (height, bars) = match resource.kind() {
            Kind::Machine => {
                (MACHINE, tasks.map(|task| Bar { task, top: 0.0, bottom: MACHINE }).collect())
            }
            Kind::Batch => stacks(facts, index),
            _ if loads.is_empty() => continue,
            _ => lanes(facts, tasks),
        };
        let usage = if resource.is_sequenced() { facts.usage(index, None) } else { Vec::new() };
        rows.push(Row { resource: Some(index), height, usage, bars, level: None });
    }
    let (height, bars) = lanes(facts, facts.loose_tasks());
    if !bars.is_empty() {
        rows.push(Row { resource: None, height, usage: Vec::new(), bars, level: None });
    }
    for (index, level) in facts.levels().into_iter().enumerate() {
        if !resources[index].is_sequenced() {
            let (usage, level) = (facts.usage(index, Some(&level)), Some(level));
            rows.push(Row { resource: Some(index), height: 40.0, usage, bars: Vec::new(), level });
        }
    }
    rows
}

/// Each task of a batch as high as its share of the capacity.
fn stacks(facts: &Facts, resource: usize) -> (f64, Vec<Bar>) {
    let loads = &facts.loads[resource];
    let capacity = facts.problem.resources()[resource].capacity().max(1) as f64;
    let fullest = loads.iter().map(|load| load.tasks.len()).max().unwrap_or(0);
    let (height, mut bars) = ((LANE * fullest as f64).clamp(72.0, 180.0), Vec::new());
    for load in loads {
        // Even a task of size 0 must be seen.
        let least = 0.04f64.min(0.2 / load.tasks.len() as f64);
        let share = |&task: &usize| (facts.runs[task].size as f64 / capacity).max(least);
        let shares = load.tasks.iter().map(share).collect_vec();
        let scale = (height - 1.0) / shares.iter().sum::<f64>().max(1.0);
        let mut bottom = height - 0.5;
        for (&task, share) in load.tasks.iter().zip(shares) {
            let top = bottom - share * scale;
            bars.push(Bar { task, top, bottom });
            bottom = top;
        }
    }
    (height, bars)
}

/// Tasks that may overlap, given by start time, each in the first lane that is free.
fn lanes(facts: &Facts, tasks: impl IntoIterator<Item = usize>) -> (f64, Vec<Bar>) {
    let (mut busy, mut free, mut count) = (BinaryHeap::new(), BinaryHeap::new(), 0);
    let mut bars = Vec::new();
    for task in tasks {
        let run = &facts.runs[task];
        while let Some(&Reverse((_, lane))) =
            busy.peek().filter(|next: &&Reverse<(i64, u32)>| next.0.0 <= run.start)
        {
            busy.pop();
            free.push(Reverse(lane));
        }
        let lane = free.pop().map_or(count, |Reverse(lane)| lane);
        count = count.max(lane + 1);
        busy.push(Reverse((run.leaves.max(run.start + 1), lane)));
        let top = LANE * f64::from(lane);
        bars.push(Bar { task, top, bottom: top + LANE - 1.0 });
    }
    (LANE * f64::from(count), bars)
}
