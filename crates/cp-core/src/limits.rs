//! When a search must stop.

use std::fmt;
use std::iter::Sum;
use std::ops::AddAssign;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Priority;

/// Work between two looks at the clock, in runs of the cheapest propagators or in changes.
const WORK_BETWEEN_CHECKS: u64 = 1024;

/// A flag that stops searches, from another thread or a signal handler. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Raises the flag.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether the flag is raised.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The caller's test of whether to stop.
#[derive(Clone)]
struct Condition(Arc<dyn Fn() -> bool + Send + Sync>);

// The condition is only ever asked again, so a panic leaves nothing of ours half done.
impl UnwindSafe for Condition {}
impl RefUnwindSafe for Condition {}

impl fmt::Debug for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Condition").finish_non_exhaustive()
    }
}

/// Limits on a search. The default has none. The clock is read only under a time limit.
///
/// Setting the time or a count again replaces it. Flags and conditions accumulate.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Limits {
    time: Option<Duration>,
    nodes: Option<u64>,
    failures: Option<u64>,
    solutions: Option<u64>,
    conditions: Vec<Condition>,
}

impl Limits {
    /// No limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops this long after the search starts.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Stops after this many branches.
    pub fn nodes(self, nodes: u64) -> Self {
        Self { nodes: Some(nodes), ..self }
    }

    /// Stops after this many failures.
    pub fn failures(self, failures: u64) -> Self {
        Self { failures: Some(failures), ..self }
    }

    /// Stops after this many solutions.
    pub fn solutions(self, solutions: u64) -> Self {
        Self { solutions: Some(solutions), ..self }
    }

    /// Stops when `flag`, or any flag given before, is raised.
    pub fn cancel(self, flag: Cancel) -> Self {
        self.stop_when(move || flag.is_cancelled())
    }

    /// Stops when `is_up`, or any condition given before, returns true. It is asked at the start
    /// and then again and again, so it must be quick. This serves a caller who
    /// has a clock of its own, as in WebAssembly.
    pub fn stop_when(mut self, is_up: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.conditions.push(Condition(Arc::new(is_up)));
        self
    }
}

/// The effort of a search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchStats {
    /// Branches taken.
    pub nodes: u64,
    /// Conflicts met.
    pub failures: u64,
    /// Solutions found.
    pub solutions: u64,
    /// Returns to the root.
    pub restarts: u64,
}

impl AddAssign for SearchStats {
    fn add_assign(&mut self, other: Self) {
        self.nodes += other.nodes;
        self.failures += other.failures;
        self.solutions += other.solutions;
        self.restarts += other.restarts;
    }
}

impl Sum for SearchStats {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut total = Self::default();
        parts.for_each(|part| total += part);
        total
    }
}

/// [`Limits`] that are running, for authors of searches.
#[derive(Debug)]
pub struct Budget {
    /// The effort so far. The search counts it.
    pub stats: SearchStats,
    limits: Limits,
    deadline: Option<Instant>,
    work: u64,
    stopped: bool,
}

impl Budget {
    /// Starts the clock.
    pub fn new(limits: &Limits) -> Self {
        Self {
            stats: SearchStats::default(),
            limits: limits.clone(),
            deadline: limits.time.and_then(|time| Instant::now().checked_add(time)),
            work: WORK_BETWEEN_CHECKS,
            stopped: false,
        }
    }

    pub(crate) fn set_limits(&mut self, limits: &Limits) {
        *self = Self { stats: self.stats, ..Self::new(limits) };
    }

    /// Limits for a search within this one: the same flags and conditions, and the time that is left.
    pub fn nested_limits(&self) -> Limits {
        let time = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        Limits { time, conditions: self.limits.conditions.clone(), ..Limits::new() }
    }

    /// Like [`nested_limits`](Self::nested_limits), with what is left of each count as well.
    pub fn remaining_limits(&self) -> Limits {
        let left = |limit: Option<u64>, count| limit.map(|limit| limit.saturating_sub(count));
        Limits {
            nodes: left(self.limits.nodes, self.stats.nodes),
            failures: left(self.limits.failures, self.stats.failures),
            solutions: left(self.limits.solutions, self.stats.solutions),
            ..self.nested_limits()
        }
    }

    /// Whether a limit is reached. Cheap enough to ask at every node.
    #[inline]
    pub fn is_exhausted(&mut self) -> bool {
        let reached = |limit: Option<u64>, count| limit.is_some_and(|limit| count >= limit);
        self.spend(Priority::LogLinear, 0)
            || reached(self.limits.nodes, self.stats.nodes)
            || reached(self.limits.failures, self.stats.failures)
            || reached(self.limits.solutions, self.stats.solutions)
    }

    /// Whether time is up, a flag is raised or a condition holds. The counts play no part. Cheap
    /// enough to ask at each small step of a long computation.
    #[inline]
    pub fn is_interrupted(&mut self) -> bool {
        self.spend(Priority::Linear, 0)
    }

    /// Accounts for one run of a propagator and its `changes`, and tells whether to stop.
    #[inline]
    pub(crate) fn spend(&mut self, priority: Priority, changes: u64) -> bool {
        self.work += (1 << (3 * priority as u32)) + changes;
        if self.work >= WORK_BETWEEN_CHECKS {
            self.work = 0;
            self.stopped |= self.limits.conditions.iter().any(|is_up| is_up.0())
                || self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        }
        self.stopped
    }
}
