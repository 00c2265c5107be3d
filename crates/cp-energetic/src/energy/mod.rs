//! The rules that weigh the energy in an interval against what the resource offers there.
//!
//! They differ in their intervals and in how much of a task they count, but none counts more than
//! its least overlap. So they share one adjustment, one propagator and one kind of reason.

mod adjustments;
mod check;
mod edge_finding;
mod explain;
pub(crate) mod frame;
mod movers;
mod pace;
mod partially_elastic;
pub(crate) mod propagator;
pub(crate) mod scale;
mod sweep;

use cp_core::Priority;

use frame::{Frame, Interval, Job};

/// Buffers that the rules keep between runs.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    sweep: sweep::Sweep,
    owners: Vec<sweep::Owner>,
    movers: movers::Movers,
    rows: Vec<edge_finding::Row>,
    ends: Vec<i64>,
    parts: Vec<Job>,
    lines: Vec<(i64, i64)>,
    /// The number of intervals that the checks have examined.
    pub(crate) examined: u64,
}

/// One rule, in one direction of time.
#[derive(Clone, Copy)]
pub(crate) struct Kernel {
    name: &'static str,
    priority: Priority,
    pass: fn(&mut Frame, &mut Scratch) -> Result<(), Interval>,
}

impl Kernel {
    pub(crate) const FULLY_ELASTIC: Self = Self {
        name: "cumulative fully elastic",
        priority: Priority::Quadratic,
        pass: edge_finding::fully_elastic,
    };
    pub(crate) const EDGE_FINDING: Self = Self {
        name: "cumulative time-table edge finding",
        priority: Priority::Quadratic,
        pass: edge_finding::time_table,
    };
    pub(crate) const PARTIALLY_ELASTIC: Self = Self {
        name: "cumulative partially elastic",
        priority: Priority::Cubic,
        pass: partially_elastic::run,
    };
    pub(crate) const CHECK: Self = Self {
        name: "cumulative energetic check",
        priority: Priority::Quadratic,
        pass: |frame, scratch| check::reduced(frame, scratch),
    };
    pub(crate) const CLASSIC_CHECK: Self = Self {
        name: "cumulative classic energetic check",
        priority: Priority::Quadratic,
        pass: |frame, scratch| check::classic(frame, scratch),
    };
    pub(crate) const ADJUSTMENTS: Self = Self {
        name: "cumulative energetic adjustments",
        priority: Priority::Cubic,
        pass: adjustments::run,
    };

    /// The most tasks that a propagator gives the rule, so that a run stays short.
    pub(crate) fn most_tasks(self) -> usize {
        if self.priority == Priority::Cubic { 400 } else { 700 }
    }

    /// Runs the rule in both directions.
    pub(crate) fn run(self, frame: &mut Frame, scratch: &mut Scratch) -> Result<(), Interval> {
        frame.run(|frame| (self.pass)(frame, scratch))
    }
}

/// Fills `ends` with the distinct deadlines, in rising order.
fn list_deadlines<'a>(ends: &mut Vec<i64>, jobs: impl Iterator<Item = &'a Job>) {
    ends.clear();
    ends.extend(jobs.map(|job| job.window.deadline));
    ends.sort_unstable();
    ends.dedup();
}
