//! The tests of `cp-automaton`.

mod large;
mod oracles;
