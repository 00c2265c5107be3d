//! The definition of batches as long as their longest task, in three propagators: `pairs` keeps
//! batches together and apart, `room` within the capacity, and `leaders` no longer than needed.

mod extent;
mod leaders;
mod pairs;
mod room;

pub(super) use leaders::Leaders;
pub(super) use pairs::VaryingPairs;
pub(super) use room::Room;
