#![doc = include_str!("../README.md")]

mod bins;
mod diffn;
mod knapsack;

pub use bins::BinPacking;
pub use diffn::{Diffn, Rectangle};
pub use knapsack::Knapsack;
