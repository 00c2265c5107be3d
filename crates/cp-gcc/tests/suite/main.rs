//! The tests of global cardinality.

mod cases;
mod max_flow;
mod oracles;
mod reasons;
