#![doc = include_str!("../README.md")]

mod adjacency;
mod circuit;
mod filters;
mod subcircuit;
mod tour;
mod undirected;
mod weighted;

pub use circuit::{Circuit, Rule};
pub use subcircuit::Subcircuit;
pub use tour::{Tour, TourOutcome, TourSearch};
pub use undirected::Cycle;
pub use weighted::TreeBrancher;
