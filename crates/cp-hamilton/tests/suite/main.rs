//! The tests of `cp-hamilton`.

mod builders;
mod circuit;
mod cycle;
mod reasons;
mod tour;
mod tsplib;
mod weighted;
