#![doc = include_str!("../README.md")]

mod channel;
mod edmonds;
mod filter;
#[cfg(feature = "petgraph")]
mod graph;
mod halves;
mod matching;
mod symmetric;
mod tutte;

#[cfg(feature = "petgraph")]
pub use graph::perfect_matching;
pub use matching::Matching;
pub use symmetric::{Rule, SymmetricAllDifferent};
