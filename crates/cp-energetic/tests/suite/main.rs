//! The tests of the crate, in one binary.

mod cases;
mod downtime;
mod limits;
mod naive;
mod oracles;
mod plain_rules;
mod reasons;
mod strength;
