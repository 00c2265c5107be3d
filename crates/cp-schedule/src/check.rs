//! The checker. It reads only the problem and the schedule, and shares no code with the solver.

use std::collections::BTreeSet;
use std::fmt;

use cp_formats::Kind;
use itertools::Itertools;

use crate::words::{moment, span};
use crate::{Load, Problem, Resource, Schedule};

/// The rule that a [`Violation`] breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViolationKind {
    /// The schedule does not list each task once.
    Listing,
    /// A task runs where it may not, or does not fit.
    Resource,
    /// A task's stated end is not its start plus its duration.
    Duration,
    /// A task starts before its release.
    Release,
    /// A task ends after its deadline.
    Deadline,
    /// A task starts before one that it comes after has ended.
    Precedence,
    /// A task runs while its resource is unavailable.
    Downtime,
    /// Two tasks on a machine, or two batches, overlap.
    Overlap,
    /// A gap is shorter than its setup time.
    Setup,
    /// A batch or a cumulative resource is overfull.
    Capacity,
    /// The stated objective value is not the schedule's.
    Objective,
}

/// One way in which a schedule breaks its problem's rules. It displays as a sentence with names and times.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    kind: ViolationKind,
    message: String,
}

impl Violation {
    pub(crate) fn new(kind: ViolationKind, message: String) -> Self {
        Self { kind, message }
    }

    /// The rule that is broken.
    pub fn kind(&self) -> ViolationKind {
        self.kind
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Lists every violation in `schedule`; a valid one has none. [`Schedule::objective`] gives its value.
pub fn check(problem: &Problem, schedule: &Schedule) -> Vec<Violation> {
    let mut checker = Checker { problem, schedule, ends: Vec::new(), found: Vec::new() };
    let (listed, needed) = (schedule.placements().len(), problem.tasks().len());
    if listed != needed {
        checker.report(
            ViolationKind::Listing,
            format!("the schedule has {listed} tasks and the problem {needed}"),
        );
        return checker.found;
    }
    let length = |(index, task): (usize, &crate::Task)| {
        task.duration_on(schedule.resource(index)).unwrap_or_else(|| task.min_duration())
    };
    let lengths = problem.tasks().iter().enumerate().map(length).zip(schedule.placements());
    checker.ends = lengths.map(|(length, (start, _))| start.saturating_add(length)).collect();
    let mut demands = vec![Vec::new(); problem.resources().len()];
    for (index, task) in problem.tasks().iter().enumerate() {
        checker.placement(index);
        checker.times(index);
        let runs_on = schedule.resource(index).filter(|&resource| resource < demands.len());
        if schedule.start(index) < checker.ends[index] {
            for &(resource, amount) in
                task.uses().iter().chain(&runs_on.map(|resource| (resource, task.size())))
            {
                demands[resource].push((index, amount));
            }
        }
    }
    for (resource, demands) in problem.resources().iter().zip(demands) {
        for task in demands.iter().map(|&(task, _)| task).dedup() {
            checker.downtime(resource, task);
        }
        if resource.kind() == Kind::Cumulative {
            checker.profile(resource, &demands);
        } else {
            checker.sequence(resource, &checker.loads(resource, &demands));
        }
    }
    checker.found
}

struct Checker<'a> {
    problem: &'a Problem,
    schedule: &'a Schedule,
    ends: Vec<i64>,
    found: Vec<Violation>,
}

impl Checker<'_> {
    fn report(&mut self, kind: ViolationKind, message: String) {
        self.found.push(Violation::new(kind, message));
    }

    fn names<'t>(
        &self,
        tasks: impl IntoIterator<Item = &'t usize, IntoIter: ExactSizeIterator>,
    ) -> String {
        const SHOWN: usize = 8;
        let tasks = tasks.into_iter();
        let rest = (tasks.len() > SHOWN).then(|| format!("{} more", tasks.len() - SHOWN));
        tasks
            .take(SHOWN)
            .map(|&task| format!("{:?}", self.problem.tasks()[task].name()))
            .chain(rest)
            .join(", ")
    }

    fn at<const N: usize>(&self, times: [i64; N]) -> [String; N] {
        times.map(|time| moment(self.problem, time))
    }

    fn placement(&mut self, index: usize) {
        let (task, chosen) = (&self.problem.tasks()[index], self.schedule.resource(index));
        if task.duration_on(chosen).is_none() {
            let name = |resource: Option<usize>| match resource
                .and_then(|r| self.problem.resources().get(r))
            {
                Some(resource) => format!("{:?}", resource.name()),
                None => "no resource".into(),
            };
            let allowed = task.modes().iter().map(|mode| name(mode.resource())).join(" or ");
            let message =
                format!("{:?} is on {}, but must be on {allowed}", task.name(), name(chosen));
            self.report(ViolationKind::Resource, message);
        }
    }

    fn times(&mut self, index: usize) {
        let task = &self.problem.tasks()[index];
        let (name, start, end) = (task.name(), self.schedule.start(index), self.ends[index]);
        if start < task.release() {
            let [start, release] = self.at([start, task.release()]);
            let message = format!("{name:?} starts at {start}, before its release at {release}");
            self.report(ViolationKind::Release, message);
        }
        if let Some(deadline) = task.deadline().filter(|&deadline| end > deadline) {
            let [end, deadline] = self.at([end, deadline]);
            self.report(
                ViolationKind::Deadline,
                format!("{name:?} ends at {end}, after its deadline at {deadline}"),
            );
        }
        for earlier in task.after() {
            let ready = self.ends[*earlier];
            if start < ready {
                let [start, ready] = self.at([start, ready]);
                let message = format!(
                    "{name:?} starts at {start}, before {} ends at {ready}",
                    self.names([earlier])
                );
                self.report(ViolationKind::Precedence, message);
            }
        }
    }

    fn downtime(&mut self, resource: &Resource, task: usize) {
        let (start, end) = (self.schedule.start(task), self.ends[task]);
        let next = resource.downtime().partition_point(|&(_, to)| to <= start);
        if let Some(&(from, to)) = resource.downtime().get(next).filter(|&&(from, _)| from < end) {
            let [start, end, from, to] = self.at([start, end, from, to]);
            let (task, resource) = (self.names([&task]), resource.name());
            let message = format!(
                "{task} runs from {start} to {end}, but {resource:?} is unavailable from {from} to {to}"
            );
            self.report(ViolationKind::Downtime, message);
        }
    }

    fn loads(&self, resource: &Resource, demands: &[(usize, i64)]) -> Vec<Load> {
        let key = |task: usize| (self.schedule.start(task), self.problem.tasks()[task].family());
        let tasks = demands.iter().copied().sorted_by_key(|&(task, _)| key(task)).collect_vec();
        let mut previous = resource.initial_family();
        let load = |members: &[(usize, i64)]| {
            let ((start, family), end) = (key(members[0].0), self.ends[members[0].0]);
            let setup = self.problem.setup(std::mem::replace(&mut previous, family), family);
            let (tasks, sizes): (_, Vec<_>) = members.iter().copied().unzip();
            Load { start, end, family, setup, size: sizes.iter().sum(), tasks }
        };
        tasks
            .chunk_by(|a, b| resource.kind() == Kind::Batch && key(a.0) == key(b.0))
            .map(load)
            .collect()
    }

    /// A machine or batch resource. A load that overlaps several earlier ones is reported once.
    fn sequence(&mut self, resource: &Resource, loads: &[Load]) {
        let (name, capacity) = (resource.name(), resource.capacity());
        let mut last_to_end: Option<&Load> = None;
        for load in loads {
            let (start, size, setup) = (load.start, load.size, load.setup);
            if resource.kind() == Kind::Batch && size > capacity {
                let (tasks, [start]) = (self.names(&load.tasks), self.at([start]));
                let message = format!(
                    "on {name:?}, the batch at {start} ({tasks}) has size {size}, above the capacity {capacity}"
                );
                self.report(ViolationKind::Capacity, message);
            }
            let free = last_to_end.map_or(0, |earlier| earlier.end);
            match last_to_end {
                Some(earlier) if start < free => {
                    let (tasks, others) = (self.names(&load.tasks), self.names(&earlier.tasks));
                    let [start, end, from, to] = self.at([start, load.end, earlier.start, free]);
                    let message = format!(
                        "on {name:?}, {tasks} ({start} to {end}) overlaps {others} ({from} to {to})"
                    );
                    self.report(ViolationKind::Overlap, message);
                }
                _ if setup > 0 && start < free.saturating_add(setup) => {
                    let tasks = self.names(&load.tasks);
                    let before = last_to_end
                        .map_or("its initial family".into(), |earlier| self.names(&earlier.tasks));
                    let [start, ready] = self.at([start, free.saturating_add(setup)]);
                    let setup = span(self.problem, setup);
                    let message = format!(
                        "on {name:?}, {tasks} starts at {start}, but the setup of {setup} after {before} lasts until {ready}"
                    );
                    self.report(ViolationKind::Setup, message);
                }
                _ => {}
            }
            if last_to_end.is_none() || load.end >= free {
                last_to_end = Some(load);
            }
        }
    }

    /// A cumulative resource: one report for each time at which starting tasks leave it overfull.
    fn profile(&mut self, resource: &Resource, demands: &[(usize, i64)]) {
        let events = (demands.iter().filter(|&&(_, amount)| amount > 0))
            .flat_map(|&(task, amount)| {
                [(self.schedule.start(task), amount, task), (self.ends[task], -amount, task)]
            })
            .sorted_unstable()
            .collect_vec();
        let (mut level, mut running) = (0, BTreeSet::new());
        for changes in events.chunk_by(|a, b| a.0 == b.0) {
            for &(_, change, task) in changes {
                level += change;
                if change > 0 {
                    running.insert(task);
                } else {
                    running.remove(&task);
                }
            }
            if level > resource.capacity() && changes.iter().any(|&(_, change, _)| change > 0) {
                let (name, capacity, tasks) =
                    (resource.name(), resource.capacity(), self.names(&running));
                let [time] = self.at([changes[0].0]);
                let message = format!(
                    "at {time}, {tasks} need {level} of {name:?}, whose capacity is {capacity}"
                );
                self.report(ViolationKind::Capacity, message);
            }
        }
    }
}
