//! Tests of the public interface.

mod check;
mod problem;
