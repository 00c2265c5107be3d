#![doc = include_str!("../README.md")]

mod calendar;
mod case;
mod explanations;
mod pool;
mod random;
mod strategy;
mod walk;

pub use calendar::Calendar;
pub use case::{Case, Fault};
pub use explanations::reason_after;
pub use pool::{Pool, TaskTerms, Term};
pub use random::{Random, for_each_seed};
pub use strategy::check_strategy;
pub use walk::exercise;
