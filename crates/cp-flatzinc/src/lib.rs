#![doc = include_str!("../README.md")]

mod bounds;
mod build;
mod builtins;
mod check;
mod error;
mod half_reify;
mod library;
mod output;
mod program;
mod read;
mod search;

pub use error::Error;
pub use library::install;
pub use program::Program;
pub use search::{Options, Report};
