//! Tests of the engine through its public interface.

mod clauses;
mod domains;
mod misuse;
mod propagation;
mod search;
mod stretch;
