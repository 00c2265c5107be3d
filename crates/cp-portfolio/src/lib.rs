#![doc = include_str!("../README.md")]

mod bounding;
mod clock;
mod depth_first;
mod halving;
mod line_up;
mod neighbourhoods;
mod portfolio;
mod probing;
mod problem;
mod restarting;
mod seat;
mod worker;

pub use clock::Clock;
pub use neighbourhoods::Resource;
pub use portfolio::Portfolio;
pub use problem::{Focus, Goal, Problem};
pub use restarting::Cutoffs;
pub use seat::{Seat, Turn};
pub use worker::Role;
