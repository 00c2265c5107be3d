//! The tests of `cp-batch`.

mod cases;
mod corners;
mod growth;
mod instance;
mod longest;
mod misuse;
mod naive;
mod oracles;
mod parallel;
mod pictures;
mod search;
mod sequencer;
mod strength;
