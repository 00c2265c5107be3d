//! What a plan minimises.

/// What to minimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The end of the last task.
    #[default]
    Makespan,
    /// The weight times the time after the due time, summed over the tasks and orders that have one.
    Tardiness,
    /// The sum of all setup times, those from initial families included.
    Setup,
    /// Nothing: any valid schedule will do.
    None,
    /// The weight times the time before the due time, summed over the tasks and orders that have one.
    Earliness,
    /// The sum of the weights of the tasks and orders that end after their due time.
    Late,
    /// The largest end minus due time. It may be negative.
    MaxLateness,
    /// The weight times the time from release to end, summed over orders and over tasks in no order.
    FlowTime,
    /// The sum of the costs of the setups.
    SetupCost,
    /// The sum of the costs of the tasks that run, and of the skip costs of those that do not.
    Cost,
    /// The number of batches.
    Batches,
    /// The sum of the lengths of the batches.
    RunTime,
    /// The number of tasks whose start or resource differs from that in an earlier schedule.
    Changes,
}

impl Objective {
    /// The word for this objective in a plan file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Makespan => "makespan",
            Self::Tardiness => "tardiness",
            Self::Setup => "setup",
            Self::None => "none",
            Self::Earliness => "earliness",
            Self::Late => "late",
            Self::MaxLateness => "max_lateness",
            Self::FlowTime => "flow_time",
            Self::SetupCost => "setup_cost",
            Self::Cost => "cost",
            Self::Batches => "batches",
            Self::RunTime => "run_time",
            Self::Changes => "changes",
        }
    }

    /// What it measures; `None` for [`Objective::None`].
    #[doc(hidden)]
    pub fn term(self) -> Option<Term> {
        Term::ALL.into_iter().find(|term| term.objective() == self)
    }
}

/// An [`Objective`] that measures something. It is exhaustive so that the workspace matches it without
/// a wildcard, and a new term does not compile until it is handled. It is no part of the stable API.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Makespan,
    Tardiness,
    Setup,
    Earliness,
    Late,
    MaxLateness,
    FlowTime,
    SetupCost,
    Cost,
    Batches,
    RunTime,
    Changes,
}

impl Term {
    /// Every term, in ascending order.
    pub const ALL: [Self; 12] = [
        Self::Makespan,
        Self::Tardiness,
        Self::Setup,
        Self::Earliness,
        Self::Late,
        Self::MaxLateness,
        Self::FlowTime,
        Self::SetupCost,
        Self::Cost,
        Self::Batches,
        Self::RunTime,
        Self::Changes,
    ];

    /// The objective that minimises this term alone.
    #[doc(hidden)]
    pub fn objective(self) -> Objective {
        match self {
            Self::Makespan => Objective::Makespan,
            Self::Tardiness => Objective::Tardiness,
            Self::Setup => Objective::Setup,
            Self::Earliness => Objective::Earliness,
            Self::Late => Objective::Late,
            Self::MaxLateness => Objective::MaxLateness,
            Self::FlowTime => Objective::FlowTime,
            Self::SetupCost => Objective::SetupCost,
            Self::Cost => Objective::Cost,
            Self::Batches => Objective::Batches,
            Self::RunTime => Objective::RunTime,
            Self::Changes => Objective::Changes,
        }
    }
}
