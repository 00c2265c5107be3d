//! The checker. It reads the problem as the plan stated it, and each task's mode and start. Ends,
//! pauses, loads and holdings it works out for itself.

mod resources;
mod runs;
mod tasks;
mod violation;

use itertools::Itertools;

use crate::words::moment;
use crate::{Problem, Schedule};
use runs::{Run, runs};
pub use violation::{Violation, ViolationKind};

/// Lists every violation in `schedule`; a valid one has none. [`Schedule::objective`] gives its value.
pub fn check(problem: &Problem, schedule: &Schedule) -> Vec<Violation> {
    let (listed, needed) = (schedule.placements().len(), problem.tasks().len());
    if listed != needed {
        let message = format!("the schedule has {listed} tasks and the problem {needed}");
        return vec![Violation::new(ViolationKind::Listing, message)];
    }
    let runs = runs(problem, schedule);
    let mut checker = Checker { problem, schedule, runs: &runs, found: Vec::new() };
    (0..needed).for_each(|task| checker.task(task));
    checker.resources();
    checker.found
}

pub(crate) fn true_ends(problem: &Problem, schedule: &Schedule) -> Vec<i64> {
    runs(problem, schedule).iter().map(|run| run.end).collect()
}

/// The times are the start, the true end and the stated one.
pub(crate) fn wrong_end(problem: &Problem, task: usize, times: [i64; 3]) -> Violation {
    let ([start, end, stated], name) =
        (times.map(|time| moment(problem, time)), problem.tasks()[task].name());
    Violation::new(
        ViolationKind::Duration,
        format!("{name:?} starts at {start}, so it ends at {end}, not at {stated}"),
    )
}

struct Checker<'a> {
    problem: &'a Problem,
    schedule: &'a Schedule,
    runs: &'a [Run<'a>],
    found: Vec<Violation>,
}

impl Checker<'_> {
    fn report(&mut self, kind: ViolationKind, message: String) {
        self.found.push(Violation::new(kind, message));
    }

    fn names(&self, tasks: impl IntoIterator<Item = usize>) -> String {
        const SHOWN: usize = 8;
        let mut tasks = tasks.into_iter();
        let shown = tasks
            .by_ref()
            .take(SHOWN)
            .map(|task| format!("{:?}", self.problem.tasks()[task].name()))
            .join(", ");
        match tasks.size_hint() {
            (_, Some(0)) => shown,
            (rest, _) => format!("{shown}, {rest} more"),
        }
    }

    fn at<const N: usize>(&self, times: [i64; N]) -> [String; N] {
        times.map(|time| moment(self.problem, time))
    }
}
