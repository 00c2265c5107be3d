//! The rules of the resources: downtime, the sequence of loads, and capacities.

use std::collections::BTreeMap;

use cp_formats::Kind;
use itertools::Itertools;

use super::{Checker, ViolationKind};
use crate::words::span;
use crate::{FOREVER, Resource, Setup};

/// A share of a cumulative resource that a task holds, or its batch, or the setup before it.
#[derive(Clone, Copy)]
struct Holding {
    task: usize,
    from: i64,
    to: i64,
    amount: i64,
}

/// A batch, or a task on a machine.
struct Load<'a> {
    tasks: &'a [usize],
    start: i64,
    end: i64,
    leaves: i64,
    setup: &'a Setup,
}

/// The first of `periods` that lies partly within `from..to`, or cuts it in two if it is empty.
fn first_met(periods: &[(i64, i64)], from: i64, to: i64) -> Option<(i64, i64)> {
    let next = periods.partition_point(|period| period.1 <= from.min(FOREVER - 1));
    periods.get(next).copied().filter(|period| period.0 < to)
}

impl Checker<'_> {
    pub(super) fn resources(&mut self) {
        let (resources, runs) = (self.problem.resources(), self.runs);
        let mut holdings = vec![Vec::new(); resources.len()];
        let (mut members, mut users) =
            (vec![Vec::new(); resources.len()], vec![Vec::new(); resources.len()]);
        for (task, run) in runs.iter().enumerate() {
            for &(used, amount) in run.uses {
                holdings[used].push(Holding { task, from: run.start, to: run.end, amount });
            }
            if run.takes_time() {
                run.needs(self.problem).for_each(|needed| users[needed].push(task));
                run.on.into_iter().for_each(|on| members[on].push(task));
            }
        }
        for (index, resource) in resources.iter().enumerate() {
            users[index].iter().dedup().for_each(|&task| self.downtime(resource, task));
            let members = &mut members[index];
            if resource.is_sequenced() {
                members
                    .sort_by_key(|&task| (runs[task].start, self.problem.tasks()[task].family()));
                self.sequence(index, members, &mut holdings);
            } else {
                let own = |&task: &usize| Holding {
                    task,
                    from: runs[task].start,
                    to: runs[task].leaves,
                    amount: runs[task].size,
                };
                holdings[index].extend(members.iter().map(own));
            }
        }
        for (resource, holdings) in resources.iter().zip(holdings) {
            match resource.kind() {
                Kind::Cumulative => self.profile(resource, &holdings),
                Kind::Consumable => self.stock(resource, &holdings),
                _ => {}
            }
        }
    }

    fn unavailable(
        &mut self,
        what: String,
        (start, end): (i64, i64),
        resource: &Resource,
        (from, to): (i64, i64),
    ) {
        let (name, [start, end, since, until]) = (resource.name(), self.at([start, end, from, to]));
        let state = match to {
            FOREVER => format!("has no shift after {since}"),
            _ if from == to => format!("has a break at {since}"),
            _ => format!("is unavailable from {since} to {until}"),
        };
        self.report(
            ViolationKind::Downtime,
            format!("{what} runs from {start} to {end}, but {name:?} {state}"),
        );
    }

    /// A task that pauses only has to begin with work, and to end while there are shifts.
    fn downtime(&mut self, resource: &Resource, task: usize) {
        let (run, periods) = (&self.runs[task], resource.downtime());
        let endless = periods.last().copied().filter(|&(from, to)| to == FOREVER && from < run.end);
        if let Some(period) = first_met(periods, run.start, self.unbroken_end(task)).or(endless) {
            self.unavailable(self.names([task]), (run.start, run.end), resource, period);
        }
    }

    /// Until when a task must work without a break.
    fn unbroken_end(&self, task: usize) -> i64 {
        let run = &self.runs[task];
        if self.problem.tasks()[task].pauses() { run.start + 1 } else { run.end }
    }

    /// A machine or batch resource. A load that overlaps several earlier ones is reported once.
    fn sequence(&mut self, index: usize, members: &[usize], holdings: &mut [Vec<Holding>]) {
        let (problem, runs) = (self.problem, self.runs);
        let (resource, family) =
            (&problem.resources()[index], |task: usize| problem.tasks()[task].family());
        let is_batch = resource.kind() == Kind::Batch;
        let (mut previous, mut last_to_leave) = (resource.initial_family(), None::<Load>);
        for tasks in members
            .chunk_by(|&a, &b| is_batch && (runs[a].start, family(a)) == (runs[b].start, family(b)))
        {
            let (task, start, end) = (tasks[0], runs[tasks[0]].start, runs[tasks[0]].end);
            let setup = problem.setup_on(
                index,
                std::mem::replace(&mut previous, family(task)),
                family(task),
            );
            let leaves = tasks.iter().map(|&task| runs[task].leaves).fold(end, i64::max);
            let load = Load { tasks, start, end, leaves, setup };
            if is_batch {
                self.fill(resource, &load);
            }
            self.gap(resource, last_to_leave.as_ref(), &load);
            self.setup_downtime(resource, &load);
            for (uses, from, to) in [
                (resource.uses(), start, end),
                (setup.uses(), start.saturating_sub(setup.time()), start),
            ] {
                uses.iter().for_each(|&(used, amount)| {
                    holdings[used].push(Holding { task, from, to, amount })
                });
            }
            if last_to_leave.as_ref().is_none_or(|last| leaves >= last.leaves) {
                last_to_leave = Some(load);
            }
        }
    }

    fn members(&self, load: &Load) -> String {
        self.names(load.tasks.iter().copied())
    }

    fn fill(&mut self, resource: &Resource, load: &Load) {
        let (name, capacity) = (resource.name(), resource.capacity());
        let size: i64 = load.tasks.iter().map(|&task| self.runs[task].size).sum();
        if size > capacity {
            let (tasks, [start]) = (self.members(load), self.at([load.start]));
            let message = format!(
                "on {name:?}, the batch at {start} ({tasks}) has size {size}, above the capacity {capacity}"
            );
            self.report(ViolationKind::Capacity, message);
        }
    }

    fn gap(&mut self, resource: &Resource, earlier: Option<&Load>, load: &Load) {
        let (name, free) = (resource.name(), earlier.map_or(0, |earlier| earlier.leaves));
        let ready = free.saturating_add(load.setup.time());
        if let Some(earlier) = earlier.filter(|_| load.start < free) {
            let (tasks, others) = (self.members(load), self.members(earlier));
            let [start, end, from, to] = self.at([load.start, load.end, earlier.start, free]);
            let how = if earlier.end < free { ", blocking" } else { "" };
            let message = format!(
                "on {name:?}, {tasks} ({start} to {end}) overlaps {others} ({from} to {to}{how})"
            );
            self.report(ViolationKind::Overlap, message);
        } else if load.setup.time() > 0 && load.start < ready {
            let before =
                earlier.map_or("its initial family".into(), |earlier| self.members(earlier));
            let (tasks, [start, ready]) = (self.members(load), self.at([load.start, ready]));
            let setup = span(self.problem, load.setup.time());
            let message = format!(
                "on {name:?}, {tasks} starts at {start}, but the setup of {setup} after {before} lasts until {ready}"
            );
            self.report(ViolationKind::Setup, message);
        }
    }

    /// A setup that holds something, or may not pass in downtime, lies directly before its load.
    fn setup_downtime(&mut self, resource: &Resource, load: &Load) {
        let (begin, end) =
            (load.start.saturating_sub(load.setup.time()), self.unbroken_end(load.tasks[0]));
        let barrier = resource.barriers().and_then(|barriers| first_met(barriers, begin, end));
        // Downtime within the load itself is reported for its tasks.
        if let Some(period) =
            barrier.filter(|&(from, to)| from == to || from < load.start && to <= load.start)
        {
            let what = format!("with its setup, {}", self.members(load));
            self.unavailable(what, (begin, load.end), resource, period);
        }
        for &(used, _) in load.setup.uses() {
            let used = &self.problem.resources()[used];
            if let Some(period) = first_met(used.downtime(), begin, load.start) {
                self.unavailable(
                    format!("the setup for {}", self.members(load)),
                    (begin, load.start),
                    used,
                    period,
                );
            }
        }
    }

    /// A cumulative resource: one report for each time at which starting work, or a change of the
    /// capacity, leaves it overfull.
    fn profile(&mut self, resource: &Resource, holdings: &[Holding]) {
        let changes = resource.capacity_changes().iter().flat_map(|&(from, to, capacity)| {
            [
                (from, resource.capacity() - capacity, None),
                (to, capacity - resource.capacity(), None),
            ]
        });
        let shares = holdings.iter().filter(|held| held.amount > 0 && held.from < held.to);
        let shares = shares.flat_map(|held| {
            [(held.from, held.amount, Some(held.task)), (held.to, -held.amount, Some(held.task))]
        });
        let events = shares.chain(changes).sorted_unstable().collect_vec();
        let (mut level, mut capacity, mut running) = (0, resource.capacity(), BTreeMap::new());
        for changes in events.chunk_by(|a, b| a.0 == b.0) {
            for &(_, change, task) in changes {
                let Some(task) = task else {
                    capacity -= change;
                    continue;
                };
                level += change;
                let held = running.entry(task).and_modify(|held| *held += change).or_insert(change);
                if *held == 0 {
                    running.remove(&task);
                }
            }
            if level > capacity && changes.iter().any(|&(_, change, _)| change > 0) {
                let (name, tasks, [time]) =
                    (resource.name(), self.names(running.keys().copied()), self.at([changes[0].0]));
                let message = format!(
                    "at {time}, {tasks} need {level} of {name:?}, whose capacity is {capacity}"
                );
                self.report(ViolationKind::Capacity, message);
            }
        }
    }

    fn stock(&mut self, resource: &Resource, holdings: &[Holding]) {
        let (name, capacity) = (resource.name(), resource.capacity());
        let total: i64 = holdings.iter().map(|held| held.amount).sum();
        if total > capacity {
            let tasks = self.names(holdings.iter().map(|held| held.task));
            self.report(
                ViolationKind::Capacity,
                format!("{tasks} use up {total} of {name:?}, of which there is {capacity}"),
            );
        }
    }
}
