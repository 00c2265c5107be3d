//! When each task ends and leaves its resource, by the rules of the plan alone.

use std::collections::HashMap;

use cp_formats::{BatchLength, Kind, Point};

use crate::{Mode, Problem, Schedule};

pub(super) struct Run<'a> {
    /// `None` on a resource where the task cannot run. It then counts with what all its modes share.
    pub(super) mode: Option<Mode>,
    pub(super) on: Option<usize>,
    pub(super) size: i64,
    pub(super) uses: &'a [(usize, i64)],
    pub(super) start: i64,
    pub(super) end: i64,
    pub(super) leaves: i64,
}

impl Run<'_> {
    pub(super) fn is_skipped(&self) -> bool {
        self.mode.is_some_and(Mode::is_skipped)
    }

    pub(super) fn takes_time(&self) -> bool {
        self.start < self.end
    }

    pub(super) fn point(&self, point: Point) -> i64 {
        match point {
            Point::Start => self.start,
            Point::End => self.end,
        }
    }

    /// The resources that must be available while it works.
    pub(super) fn needs<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = usize> {
        let through_resource = self.on.map_or(&[][..], |on| problem.resources()[on].uses());
        self.uses.iter().chain(through_resource).map(|used| used.0).chain(self.on)
    }
}

pub(super) fn runs<'a>(problem: &'a Problem, schedule: &Schedule) -> Vec<Run<'a>> {
    let (tasks, resources) = (problem.tasks(), problem.resources());
    let mut runs = Vec::with_capacity(tasks.len());
    let mut batch_ends = HashMap::new();
    let batch_of = |run: &Run, task: usize| {
        let is_longest = |&on: &usize| {
            resources[on].kind() == Kind::Batch
                && resources[on].batch_length() == BatchLength::Longest
        };
        run.on
            .filter(|on| is_longest(on) && run.takes_time())
            .map(|on| (on, run.start, tasks[task].family()))
    };
    for (index, task) in tasks.iter().enumerate() {
        let (mode, start) = (schedule.mode(problem, index), schedule.start(index));
        let duration = mode.map_or_else(|| task.min_duration(), Mode::duration);
        let mut run = Run {
            mode,
            on: schedule.resource(index).filter(|&on| on < resources.len()),
            size: mode.map_or(task.size(), Mode::size),
            uses: mode.map_or(task.uses(), |mode| task.uses_in(mode)),
            start,
            end: start.saturating_add(duration),
            leaves: i64::MIN,
        };
        if task.pauses() {
            run.end = end_with_pauses(problem, &run, duration);
        }
        if let Some(batch) = batch_of(&run, index) {
            let end = batch_ends.entry(batch).or_insert(run.end);
            *end = run.end.max(*end);
        }
        runs.push(run);
    }
    for (index, task) in tasks.iter().enumerate() {
        let run = &mut runs[index];
        run.end = batch_of(run, index).map_or(run.end, |batch| batch_ends[&batch]);
        run.leaves = run.leaves.max(run.end);
        let start = if run.is_skipped() { i64::MIN } else { run.start };
        let named = task.after().iter().copied().chain(task.lags().iter().map(|lag| lag.task));
        for blocker in named.filter(|&named| tasks[named].blocks()) {
            runs[blocker].leaves = runs[blocker].leaves.max(start);
        }
    }
    runs
}

/// Works from one downtime to the next, until nothing is left.
fn end_with_pauses(problem: &Problem, run: &Run, mut left: i64) -> i64 {
    let mut time = run.start;
    loop {
        let next = |resource: usize| {
            let periods = problem.resources()[resource].downtime();
            periods.get(periods.partition_point(|period| period.1 <= time)).copied()
        };
        match run.needs(problem).filter_map(next).min() {
            Some((from, to)) if left > 0 && from < time.saturating_add(left) => {
                (left, time) = (left - from.saturating_sub(time).max(0), to);
            }
            _ => return time.saturating_add(left),
        }
    }
}
