//! What the tasks placed so far add up to.

use cp_formats::Term;

use crate::{Problem, Task};

#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    /// The time past deadlines.
    pub(crate) overrun: i64,
    pub(crate) ends: f64,
    pub(crate) setup: i64,
    makespan: i64,
    tardiness: i64,
}

impl Tally {
    #[inline]
    pub(crate) fn add(&mut self, task: &Task, end: i64) {
        let overrun = task.deadline().map_or(0, |deadline| (end - deadline).max(0));
        let tardiness = task.weight().saturating_mul(task.lateness(end));
        self.overrun = self.overrun.saturating_add(overrun);
        self.tardiness = self.tardiness.saturating_add(tardiness);
        (self.makespan, self.ends) = (self.makespan.max(end), self.ends + end as f64);
    }

    #[inline]
    pub(crate) fn value(&self, problem: &Problem) -> i64 {
        match problem.objective().term() {
            Some(Term::Makespan) => self.makespan,
            Some(Term::Tardiness) => self.tardiness,
            Some(Term::Setup) => self.setup,
            _ => 0,
        }
    }
}
