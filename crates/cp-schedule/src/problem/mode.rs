//! The ways to run a task.

use super::Periods;

/// One way to run a task: on which resource, and for how long. To be left out is also a mode of a task
/// that has a skip cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    pub(crate) resource: Option<u32>,
    pub(crate) duration: i64,
    pub(crate) size: i64,
    pub(crate) length: Length,
    /// Where the task keeps its [`Details`].
    pub(crate) place: u32,
    /// Its place among the task's modes on this resource.
    pub(crate) variant: u32,
}

/// How long a task runs in a mode.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    /// The mode's duration.
    Fixed,
    /// That and the downtime on the way.
    Pausing,
    /// The longest duration in its batch.
    Longest,
    /// It does not run.
    Skipped,
}

impl Mode {
    /// The resource, or `None` for a task that runs on none.
    #[inline]
    pub fn resource(self) -> Option<usize> {
        self.resource.map(|resource| resource as usize)
    }

    /// The time worked. A pause, or a longer task in the same batch, makes the task last longer. If it is
    /// 0, the task takes no part in any capacity, setup or downtime.
    #[inline]
    pub fn duration(self) -> i64 {
        self.duration
    }

    /// The task's share of the capacity of a batch or cumulative resource that it runs on.
    #[inline]
    pub fn size(self) -> i64 {
        self.size
    }

    /// Whether the task is left out.
    #[inline]
    pub fn is_skipped(self) -> bool {
        self.length == Length::Skipped
    }

    /// What decides how long the task runs.
    #[doc(hidden)]
    #[inline]
    pub fn length(self) -> Length {
        self.length
    }
}

/// The rest of a mode.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub(crate) number: Option<usize>,
    pub(crate) cost: i64,
    /// As the plan states them: cumulative and consumable resources.
    pub(crate) uses: Vec<(usize, i64)>,
    pub(crate) holds: Vec<(usize, i64)>,
    pub(crate) pauses: Option<Periods>,
}
