//! What the checker finds.

use std::fmt;

/// The rule that a [`Violation`] breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViolationKind {
    /// The schedule does not list each task once.
    Listing,
    /// A task runs where it may not, or does not fit.
    Resource,
    /// A task's stated end is not its true end, or its batch lasts too long for it.
    Duration,
    /// A task starts before its release, or has moved although it had begun.
    Release,
    /// A task ends after its deadline.
    Deadline,
    /// A task starts before one that it comes after has ended, or breaks a lag.
    Precedence,
    /// A task, or a setup that may not, runs while a resource that it needs is unavailable.
    Downtime,
    /// Two tasks on a machine, or two batches, overlap.
    Overlap,
    /// A gap is shorter than its setup time.
    Setup,
    /// A batch or a cumulative resource is overfull, or a consumable one is overdrawn.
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
