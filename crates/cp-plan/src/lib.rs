#![doc = include_str!("../README.md")]

mod aim;
mod explain;
mod features;
mod improve;
mod lateness;
mod model;
mod ovens;
#[cfg(test)]
#[path = "../tests/support/random_plan.rs"]
mod random_plan;
#[cfg(test)]
#[path = "../tests/support/random_plant.rs"]
mod random_plant;
mod solve;
mod timing;

pub use cp_core::{Cancel, SearchStats, Status};
pub use cp_formats::{
    BatchLength, Calendar, Kind, LagSpec, Listing, ModeSpec, Objective, OrderSpec, Plan, Point,
    ResourceSpec, SetupSpec, TaskSpec,
};
pub use cp_schedule::{
    Family, Lag, Load, Mode, Order, Problem, ProblemError, Resource, Schedule, Setup, Task,
    Violation, ViolationKind, check, check_listing,
};
pub use explain::{Reason, explain};
pub use solve::{Options, Outcome, Progress, Shard, ShardError, SolveError, Strategy, solve};

/// A valid schedule for people to read: the functions of `cp-report`.
pub mod report {
    pub use cp_report::{csv, gantt, table};
}
