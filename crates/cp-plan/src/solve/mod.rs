//! Solving a problem: a first schedule by dispatching, a constraint model, and a portfolio of searches.

mod annealing;
mod batch;
mod bound;
mod cliques;
mod count;
mod downtime;
mod earliest;
mod effort;
mod large;
mod layout;
mod model;
#[cfg(test)]
mod model_tests;
mod neighbourhoods;
mod options;
mod orders;
mod population;
mod resources;
mod seats;
mod serial;
mod setup_cost;
mod shard;
mod tabu;
mod team;

use std::sync::Mutex;

use cp_core::Status;
use cp_formats::Objective;
use cp_portfolio::Clock;

pub use options::{Options, Outcome, Progress, SolveError, Strategy};
pub use shard::{Shard, ShardError};

use crate::{Problem, Schedule, check};
use batch::{HeadStart, head_start};
use model::Purpose;
use team::Team;

/// Finds the best schedule, or counts the schedules. `on_progress` is called on the caller's
/// thread when the best value or the bound has changed.
///
/// # Errors
/// See [`SolveError`]. A problem without a schedule, or a limit reached, is an [`Outcome`].
pub fn solve(
    problem: &Problem,
    options: &Options,
    mut on_progress: impl FnMut(&Progress),
) -> Result<Outcome, SolveError> {
    let clock = Clock::new(options.time_limit, options.cancel.clone());
    if options.count {
        return count::run(problem, options, &clock);
    }

    // A first schedule.
    let (HeadStart { schedule: first, bound, mut stats, mut reported }, sequencing) =
        head_start(problem, options, &clock, &mut on_progress);

    // The model, which may leave out all that is worse.
    let ceiling = first.as_ref().and_then(|schedule| schedule.objective(problem));
    let purpose = Purpose { objective: problem.objective(), ceiling, order_literals: true };
    let team = Team::new(problem, options, &clock, purpose);
    first.into_iter().try_for_each(|schedule| team.keep(schedule))?;
    let portfolio = &team.portfolio;
    portfolio.exchange().raise_bound(bound.max(bound::simple_bound(problem)));

    // The portfolio.
    let mut report = || {
        let progress = team.progress();
        if std::mem::replace(&mut reported, progress) != progress {
            on_progress(&progress);
        }
    };
    report();
    let polished = if sequencing.is_none() { large::polish(&team, &mut report)? } else { 0 };
    let sequencing = Mutex::new(sequencing);
    portfolio.run(|thread| seats::seats(&team, thread, &sequencing), &mut report)?;

    let schedule = team.best_schedule();
    stats += portfolio.stats();
    stats.solutions = polished + portfolio.exchange().improvements().max(schedule.is_some().into());
    let status = match Status::so_far(schedule.is_some()).optimal_if(portfolio.is_proved()) {
        Status::Optimal if problem.objective() == Objective::None => Status::Feasible,
        status => status,
    };
    Ok(Outcome { status, schedule, progress: team.progress(), stats })
}

fn verify(problem: &Problem, schedule: &Schedule) -> Result<(), SolveError> {
    check(problem, schedule)
        .first()
        .map_or(Ok(()), |violation| Err(SolveError::Internal(violation.to_string())))
}
