//! The sequencers' turns on the first thread, beside the general searches.
//!
//! The sequencers are far better at improving and proving a makespan, so they keep the thread for
//! as long as they can do more. But they can miss a first schedule, or a refutation, that
//! propagation finds at once. So while there is no schedule, a lone thread is shared evenly.

use cp_core::Budget;
use cp_formats::Objective;
use cp_portfolio::Seat;

use super::FEWEST_TASKS;
use super::ovens::Ovens;
use crate::solve::SolveError;
use crate::solve::team::Team;

/// What a node costs for each task, in the effort units of the other searches.
const EFFORT_OF_A_TASK: u64 = 15;

pub(in crate::solve) struct Sequencing<'a>(Ovens<'a>);

impl<'a> Sequencing<'a> {
    pub(super) fn new(ovens: Ovens<'a>) -> Self {
        Self(ovens)
    }

    /// To be the first seat. It pays half, to get as much as the two others together.
    pub(in crate::solve) fn seat(self, team: &'a Team<'a>) -> Seat<'a, SolveError> {
        let (Self(mut ovens), portfolio, mut is_due) = (self, &team.portfolio, false);
        let has_makespan = team.problem.objective() == Objective::Makespan;
        let node_effort = EFFORT_OF_A_TASK * team.problem.tasks().len().max(FEWEST_TASKS) as u64;
        let keeps_thread = || portfolio.threads() > 1 || portfolio.best_value().is_some();
        let seat = Seat::own(move |turn| {
            let before = turn.stats.nodes;
            while !portfolio.is_over() && (std::mem::take(&mut is_due) || keeps_thread()) {
                let mut budget = Budget::new(&portfolio.clock().limits());
                let goes_on = ovens.improve(has_makespan, &mut budget);
                *turn.stats += budget.stats;
                ovens.schedule().into_iter().try_for_each(|schedule| team.keep(schedule))?;
                portfolio.exchange().raise_bound(ovens.bound(has_makespan));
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
}
