//! The tests of `cp-hamilton`.

mod builders;
mod circuit;
mod cycle;
mod reasons;
mod subcircuit;
mod tour;
mod tsplib;
mod weighted;
