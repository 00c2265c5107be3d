//! What batches as long as their longest task need of their own: `pairs` keeps batches together and
//! apart, and `leaders` no longer than needed.

mod leaders;
mod pairs;

pub(super) use leaders::Leaders;
pub(super) use pairs::VaryingPairs;
