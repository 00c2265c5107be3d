//! The tests of `cp-count`.

mod large;
mod oracles;
