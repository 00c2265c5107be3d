//! Tests of the engine through its public interface.

mod clauses;
mod domains;
mod propagation;
mod search;
mod stretch;
