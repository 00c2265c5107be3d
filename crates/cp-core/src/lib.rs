#![doc = include_str!("../README.md")]

mod atom;
mod clauses;
mod closure;
mod downtime;
mod error;
mod explanation;
mod growth;
pub mod learning;
mod limits;
mod mark;
mod model;
mod new_vars;
mod propagator;
pub mod restarts;
mod scc;
mod search;
mod setups;
mod store;
mod stretch;
mod task;
mod var;

pub use atom::{Atom, Relation};
pub use downtime::Downtime;
pub use error::{Conflict, Halt, PostError};
pub use explanation::Explanation;
pub use growth::{Growable, Monotone};
pub use limits::{Budget, Cancel, Limits, SearchStats};
pub use model::{Model, Posted, PropagatorStats};
pub use propagator::{Consistency, Constraint, Event, Priority, Propagator, Setup};
pub use scc::StrongComponents;
pub use search::{
    Brancher, Decision, DomWdeg, FirstFail, InputOrder, Outcome, Search, Solution, Status, Then,
    ValueOrder,
};
pub use setups::SetupTimes;
pub use store::{Saved, SavedArray, Store};
pub use stretch::Stretch;
pub use task::{Direction, Task, Window};
pub use var::{IntVar, MAX_VALUE};
