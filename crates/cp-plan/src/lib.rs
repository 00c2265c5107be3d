#![doc = include_str!("../README.md")]

mod dispatch;
mod features;
#[cfg(test)]
#[path = "../tests/support/random_plan.rs"]
mod random_plan;
mod reason;
mod solve;
mod timing;

pub use cp_core::{Cancel, SearchStats, Status};
pub use cp_formats::{Calendar, Kind, Objective, Plan, ResourceSpec, TaskSpec};
pub use cp_schedule::{
    Family, Load, Mode, Problem, ProblemError, Resource, Schedule, Task, Violation, ViolationKind,
    check, check_listing,
};
pub use reason::{Reason, explain};
pub use solve::{Options, Outcome, Progress, Shard, ShardError, SolveError, Strategy, solve};

/// A valid schedule for people to read: the functions of `cp-report`.
pub mod report {
    pub use cp_report::{csv, gantt, table};
}
