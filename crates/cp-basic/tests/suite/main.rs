//! Every constraint against the oracles.

mod allocation;
mod arithmetic;
mod arrays;
mod linear;
mod logic;
mod oracles;
mod precedences;
mod reasons;
