//! The families, resources and tasks of a problem.

use cp_formats::Kind;

/// Tasks that can share a batch and need no setup between them.
#[derive(Clone, Debug)]
pub struct Family {
    pub(super) name: String,
    pub(super) duration: Option<i64>,
}

impl Family {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The length of its batches. Every family with a task that may run on a batch resource has one.
    pub fn duration(&self) -> Option<i64> {
        self.duration
    }
}

/// Something that tasks run on or hold.
#[derive(Clone, Debug)]
pub struct Resource {
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) capacity: i64,
    pub(super) initial_family: Option<usize>,
    pub(super) downtime: Vec<(i64, i64)>,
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

    /// The family that it is set up for at time 0; always `None` for a cumulative resource.
    pub fn initial_family(&self) -> Option<usize> {
        self.initial_family
    }

    /// The half-open periods in which no task runs on it or holds it: sorted, not empty, and apart.
    pub fn downtime(&self) -> &[(i64, i64)] {
        &self.downtime
    }

    /// The first time from `start` on at which work of `duration` meets no downtime.
    #[inline]
    #[doc(hidden)]
    pub fn after_downtime(&self, mut start: i64, duration: i64) -> i64 {
        for &(from, to) in
            &self.downtime[self.downtime.partition_point(|period| period.1 <= start)..]
        {
            if from >= start + duration {
                break;
            }
            start = to;
        }
        start
    }
}

/// One way to run a task: on which resource, and for how long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    pub(super) resource: Option<usize>,
    pub(super) duration: i64,
    /// Its place among the task's modes, and among those of them that share its resource.
    pub(crate) place: u32,
    pub(crate) variant: u32,
}

impl Mode {
    /// The resource, or `None` for a task that runs on none.
    pub fn resource(self) -> Option<usize> {
        self.resource
    }

    /// The duration. If it is 0, the task takes no part in any capacity, setup or downtime.
    pub fn duration(self) -> i64 {
        self.duration
    }
}

/// A piece of work that runs without a break.
#[derive(Clone, Debug)]
pub struct Task {
    pub(super) name: String,
    pub(super) family: Option<usize>,
    pub(super) size: i64,
    pub(super) release: i64,
    pub(super) deadline: Option<i64>,
    pub(super) latest_end: Option<i64>,
    pub(super) due: Option<i64>,
    pub(super) weight: i64,
    pub(super) modes: Vec<Mode>,
    pub(super) uses: Vec<(usize, i64)>,
    pub(super) holds: Vec<Vec<(usize, i64)>>,
    pub(super) after: Vec<usize>,
    pub(super) successors: Vec<usize>,
}

impl Task {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its family. Every task that may run on a batch resource has one.
    pub fn family(&self) -> Option<usize> {
        self.family
    }

    /// Its share of the capacity of the batch or cumulative resource that it runs on. It can be 0.
    pub fn size(&self) -> i64 {
        self.size
    }

    /// It starts at or after this time.
    pub fn release(&self) -> i64 {
        self.release
    }

    /// It ends at or before this time.
    pub fn deadline(&self) -> Option<i64> {
        self.deadline
    }

    /// Its deadline, tightened by the deadlines of the tasks that come after it. It can be negative.
    pub fn latest_end(&self) -> Option<i64> {
        self.latest_end
    }

    /// It is late if it ends after this time, which is negative if it is overdue when the plan starts.
    pub fn due(&self) -> Option<i64> {
        self.due
    }

    /// The cost of each unit of time that it is late.
    pub fn weight(&self) -> i64 {
        self.weight
    }

    /// By how much it is late if it ends at `end`.
    pub fn lateness(&self, end: i64) -> i64 {
        self.due.map_or(0, |due| end.saturating_sub(due).max(0))
    }

    /// The ways to run it, of which a schedule picks one: at least one, on distinct resources, and only
    /// those that it fits. A task that runs on no resource has exactly one.
    pub fn modes(&self) -> &[Mode] {
        &self.modes
    }

    /// Its duration on `resource`, or `None` if it cannot run there.
    pub fn duration_on(&self, resource: impl Into<Option<usize>>) -> Option<i64> {
        let resource = resource.into();
        self.modes.iter().find(|mode| mode.resource == resource).map(|mode| mode.duration)
    }

    /// The duration of its shortest mode.
    pub fn min_duration(&self) -> i64 {
        self.modes.iter().map(|mode| mode.duration).min().unwrap_or(0)
    }

    /// The duration of its longest mode.
    pub fn max_duration(&self) -> i64 {
        self.modes.iter().map(|mode| mode.duration).max().unwrap_or(0)
    }

    /// The distinct cumulative resources that it holds in every mode, each with a positive amount.
    /// If it also runs on one of them, its size adds to the amount.
    pub fn uses(&self) -> &[(usize, i64)] {
        &self.uses
    }

    /// For solvers: its shares of cumulative resources in `mode`, its size included. Sorted.
    #[doc(hidden)]
    #[inline]
    pub fn holds(&self, mode: Mode) -> &[(usize, i64)] {
        &self.holds[mode.place as usize]
    }

    /// The distinct tasks that end before it starts.
    pub fn after(&self) -> &[usize] {
        &self.after
    }

    /// The distinct tasks that come [after](Self::after) it.
    pub fn successors(&self) -> &[usize] {
        &self.successors
    }
}
