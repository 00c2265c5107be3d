//! The families and resources of a problem.

use std::sync::Arc;

use cp_formats::{BatchLength, Kind};

/// Half-open periods: sorted, and without overlap.
pub(crate) type Periods = Arc<[(i64, i64)]>;

/// The end of a downtime that never ends. It lies far beyond every horizon.
#[doc(hidden)]
pub const FOREVER: i64 = 1 << 50;

/// Tasks that can share a batch and have the same setups.
#[derive(Clone, Debug)]
pub struct Family {
    pub(crate) name: String,
    pub(crate) duration: Option<i64>,
}

impl Family {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The length of its batches, on a resource where the family decides that.
    pub fn duration(&self) -> Option<i64> {
        self.duration
    }
}

/// Something that tasks run on, hold or use up.
#[derive(Clone, Debug)]
pub struct Resource {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    pub(crate) capacity: i64,
    pub(crate) capacity_changes: Vec<(i64, i64, i64)>,
    pub(crate) peak_capacity: i64,
    pub(crate) batch_length: BatchLength,
    pub(crate) initial_family: Option<usize>,
    pub(crate) uses: Vec<(usize, i64)>,
    pub(crate) downtime: Periods,
    pub(crate) barriers: Option<Periods>,
    /// From this time on, only its shifts take it out of service, if it has any.
    pub(crate) settled: i64,
}

impl Resource {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it can do at one time.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The total size that it holds; 1 for a machine.
    pub fn capacity(&self) -> i64 {
        self.capacity
    }

    /// The half-open periods in which it has another capacity, as `(from, to, capacity)`: sorted, and
    /// without overlap.
    pub fn capacity_changes(&self) -> &[(i64, i64, i64)] {
        &self.capacity_changes
    }

    /// What decides the length of its batches.
    pub fn batch_length(&self) -> BatchLength {
        self.batch_length
    }

    /// The family that it is set up for at time 0. Only machines and batch resources have one.
    pub fn initial_family(&self) -> Option<usize> {
        self.initial_family
    }

    /// The cumulative resources that each of its batches, or each task on a machine, holds once.
    pub fn uses(&self) -> &[(usize, i64)] {
        &self.uses
    }

    /// The half-open periods in which no work is done on it or with it: sorted, not empty, and apart.
    /// They include the time between its shifts.
    pub fn downtime(&self) -> &[(i64, i64)] {
        &self.downtime
    }
}

/// For solvers.
#[doc(hidden)]
impl Resource {
    /// Whether it runs one load at a time, with setups between them.
    #[inline]
    pub fn is_sequenced(&self) -> bool {
        matches!(self.kind, Kind::Machine | Kind::Batch)
    }

    /// The most that it ever holds.
    #[inline]
    pub fn peak_capacity(&self) -> i64 {
        self.peak_capacity
    }

    /// Its downtime, to be shared.
    pub fn shared_downtime(&self) -> &Periods {
        &self.downtime
    }

    /// If its setups may not pass in downtime: the periods that a setup and the work after it must
    /// not reach across. Some may be empty.
    #[inline]
    pub fn barriers(&self) -> Option<&Periods> {
        self.barriers.as_ref()
    }

    pub(crate) fn has_shifts(&self) -> bool {
        self.downtime.last().is_some_and(|period| period.1 == FOREVER)
    }
}
