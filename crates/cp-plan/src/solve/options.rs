//! What a caller asks of the solver, and what it gets back.

use std::time::Duration;

use cp_core::{Cancel, PostError, SearchStats, Status};
use thiserror::Error;

use super::Shard;
use crate::Schedule;

/// The kind of search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// What measures best for the kind of problem.
    #[default]
    Auto,
    /// Branch and bound.
    DepthFirst,
    /// Failure-directed search.
    FailureDirected,
    /// Clause learning.
    Learning,
}

/// The settings of [`solve`](crate::solve). The default is one thread without a time limit.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) time_limit: Option<Duration>,
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    pub(crate) count: bool,
    pub(crate) cancel: Cancel,
    pub(crate) strategy: Strategy,
    pub(crate) shard: Option<Shard>,
    /// Propagates first of all, and leaves out the long local search of a large problem.
    pub(crate) expects_no_schedule: bool,
}

impl Options {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops after this long, with the best schedule so far.
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit), ..self }
    }

    /// Uses up to this many threads. With one thread, a seed always gives the same run.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Seeds the random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Ignores the objective, and counts the distinct assignments of start times and modes.
    pub fn count(self, count: bool) -> Self {
        Self { count, ..self }
    }

    /// Stops when `cancel` is raised, with the best schedule so far.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Forces a kind of search.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Searches one part of the schedules. The [`Outcome`]'s status, bound and count then hold for
    /// that part alone: the counts of all parts add up, and the least of their bounds is a bound
    /// of the whole. Its schedule is valid, and may lie in another part unless it was counted.
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard: Some(shard), ..self }
    }
}

/// The state of a running search, reported whenever it changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub(super) objective: Option<i64>,
    pub(super) bound: Option<i64>,
}

impl Progress {
    /// From the best values of the levels, and a bound on the first that is `i64::MAX` if nothing is better.
    pub(super) fn of(levels: Option<&[i64]>, bound: i64) -> Self {
        // A shard's bound may lie above a schedule from outside the shard.
        let objective = levels.and_then(|levels| levels.first().copied());
        Self {
            objective,
            bound: Some(bound.min(objective.unwrap_or(i64::MAX))).filter(|&bound| bound < i64::MAX),
        }
    }

    /// The value of the best schedule so far, in the objective's first level.
    pub fn objective(&self) -> Option<i64> {
        self.objective
    }

    /// No schedule has a smaller value.
    pub fn bound(&self) -> Option<i64> {
        self.bound
    }
}

/// The result of [`solve`](crate::solve).
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(super) status: Status,
    pub(super) schedule: Option<Schedule>,
    pub(super) progress: Progress,
    pub(super) stats: SearchStats,
}

impl Outcome {
    /// What is established. It is [`Status::Optimal`] only if every level of the objective is proved. A
    /// plan without an objective is at best [`Status::Feasible`].
    pub fn status(&self) -> Status {
        self.status
    }

    /// The best schedule, or one of those counted. It has passed [`check`](crate::check).
    pub fn schedule(&self) -> Option<&Schedule> {
        self.schedule.as_ref()
    }

    /// The schedule's value in the objective's first level, if there is one.
    pub fn objective(&self) -> Option<i64> {
        self.progress.objective
    }

    /// No schedule has a smaller value.
    pub fn bound(&self) -> Option<i64> {
        self.progress.bound
    }

    /// The number of schedules counted, or of improving schedules found.
    pub fn solutions(&self) -> u64 {
        self.stats.solutions
    }

    /// The effort of all threads.
    pub fn stats(&self) -> SearchStats {
        self.stats
    }
}

/// Why a problem could not be solved. Having no schedule is no error.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum SolveError {
    /// Counting needs a latest end for every task.
    #[error(
        "the schedules cannot be counted: task {0:?} has no deadline, so it can start at any later time"
    )]
    Uncountable(String),
    /// The problem's numbers are too large for a constraint.
    #[error(transparent)]
    Model(#[from] PostError),
    /// The solver and the checker disagree. This is a fault in the solver.
    #[error("internal error, please report it with the input: {0}")]
    Internal(String),
}
