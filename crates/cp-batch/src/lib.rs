#![doc = include_str!("../README.md")]

mod brancher;
mod constraint;
mod job;
mod layers;
mod load;
mod longest;
mod packing;
mod paths;
mod propagators;
mod repeats;
mod resource;
mod rule;
pub mod rules;
mod sequencer;

pub use brancher::BatchOrder;
pub use constraint::{Batch, BatchTask, Loop};
pub use longest::{LongestBatch, LongestTask};
pub use resource::BatchResource;
pub use rule::Rule;
pub use sequencer::{Sequencer, count_schedules};

/// The constraint's name in errors.
const NAME: &str = "batch";
