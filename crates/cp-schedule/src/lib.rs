#![doc = include_str!("../README.md")]

mod check;
mod listing;
mod problem;
mod resolve;
mod schedule;
mod terms;
#[doc(hidden)]
pub mod words;

pub use check::{Violation, ViolationKind, check};
pub use listing::check_listing;
#[doc(hidden)]
pub use problem::{FOREVER, Gap, Length, Previous};
pub use problem::{Family, Lag, Mode, Order, Problem, ProblemError, Resource, Setup, Task};
pub use schedule::{Load, Schedule};
