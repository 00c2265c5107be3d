//! The tests of `cp-order`.

mod large;
mod oracles;
