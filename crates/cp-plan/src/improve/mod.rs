//! The heuristics: they find and improve schedules, and prove nothing. Each names the
//! [features](crate::features) that it supports.

mod annealing;
mod dense;
mod descent;
mod dispatch;
mod flow;
mod lanes;
mod population;
mod serial;
mod tabu;

pub(crate) use annealing::Annealing;
pub(crate) use dense::Dense;
pub(crate) use descent::{Descent, repair, tidy};
pub(crate) use dispatch::{Polisher, dispatch};
pub(crate) use flow::Flow;
pub(crate) use lanes::Lanes;
pub(crate) use population::order_of;
pub(crate) use serial::Serial;
pub(crate) use tabu::Tabu;

use crate::Schedule;

/// A search that changes whole schedules.
pub(crate) trait LocalSearch {
    /// Searches for about two milliseconds, by count. Returns the best schedule that it saw, if
    /// its value is below `record`.
    fn improve(&mut self, record: i64) -> Option<Schedule>;

    /// The steps of the board that it has taken in all, and when it last found a better schedule.
    fn steps(&self) -> (u64, u64) {
        (0, 0)
    }

    /// Hears of a better schedule that another search has found.
    fn adopt(&mut self, _best: &dyn Fn() -> Option<Schedule>) {}
}
