#![doc = include_str!("../README.md")]

mod check;
mod listing;
mod problem;
mod schedule;
#[doc(hidden)]
pub mod words;

pub use check::{Violation, ViolationKind, check};
pub use listing::check_listing;
pub use problem::{Family, Mode, Problem, ProblemError, Resource, Task};
pub use schedule::{Load, Schedule};
