//! The sequencers' turns on the first thread, beside the general searches.
//!
//! The sequencers are far better at improving and proving a makespan, so they keep the thread for
//! as long as they can do more. But they can miss a first schedule, or a refutation, that
//! propagation finds at once. So while there is no schedule, a lone thread is shared evenly.

use cp_core::Budget;
use cp_portfolio::Seat;

use super::SolveError;
use super::first::FEWEST_TASKS;
use super::team::Team;
use crate::ovens::Ovens;

/// What a node costs for each task, in the effort units of the other searches.
const EFFORT_OF_A_TASK: u64 = 15;

/// To be the first seat. It pays half, to get as much as the two others together.
pub(super) fn seat<'a>(mut ovens: Ovens<'a>, team: &'a Team<'a>) -> Seat<'a, SolveError> {
    let (portfolio, mut is_due) = (&team.portfolio, false);
    let node_effort = EFFORT_OF_A_TASK * team.problem.tasks().len().max(FEWEST_TASKS) as u64;
    let keeps_thread = || portfolio.threads() > 1 || portfolio.best_value().is_some();
    let seat = Seat::own(move |turn| {
        let before = turn.stats.nodes;
        while !portfolio.is_over() && (std::mem::take(&mut is_due) || keeps_thread()) {
            let mut budget = Budget::new(&portfolio.clock().limits());
            let goes_on = ovens.improve(&mut budget);
            *turn.stats += budget.stats;
            ovens.schedule().into_iter().try_for_each(|schedule| team.keep(schedule))?;
            portfolio.exchange().raise_bound(ovens.bound());
            turn.report();
            if !goes_on {
                return Ok(None);
            }
        }
        is_due = true;
        Ok(Some(1 + node_effort * (turn.stats.nodes - before)))
    });
    seat.price(|_, _| 0.5)
}
