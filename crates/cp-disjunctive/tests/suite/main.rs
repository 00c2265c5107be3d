//! The tests of the disjunctive constraint.

mod downtime;
mod instance;
mod naive;
mod oracles;
mod setup_strength;
mod setups;
mod strength;
mod usage;
