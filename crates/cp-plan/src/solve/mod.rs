//! Solving a problem: a first schedule, then for each level of the objective a constraint model and a
//! portfolio of searches, and last the tidying.

mod bound;
mod count;
mod effort;
mod first;
mod large;
mod levels;
mod options;
mod seats;
mod sequencing;
mod shard;
mod team;

use std::time::Duration;

use cp_core::{Cancel, Status};
use cp_portfolio::Clock;

#[cfg(test)]
pub(crate) use bound::simple_bound;
pub use options::{Options, Outcome, Progress, SolveError, Strategy};
pub use shard::{Shard, ShardError};

use crate::aim::Aim;
use crate::improve::tidy;
use crate::{Problem, Schedule, check};
use levels::Levels;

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
    let (has_objective, mut reported) = (!problem.sums().is_empty(), Progress::default());
    let mut report = |progress: Progress| {
        if has_objective && std::mem::replace(&mut reported, progress) != progress {
            on_progress(&progress);
        }
    };

    let mut levels = Levels::new(problem, options, &clock);
    let first = first::head_start(&Aim::first(problem), options, &clock, &mut report);
    // A lone oven that is packed for the least makespan has little to spare.
    let is_packed = first.ovens.is_some() && has_objective && problem.resources().len() == 1;
    levels.search(first, &mut report)?;

    let Levels { best, bound, is_proved, stats, .. } = levels;
    let schedule = match best.map(|best| best.1) {
        Some(best) if !options.expects_no_schedule => {
            Some(tidied(problem, best, options.seed, is_packed, &clock)?)
        }
        other => other,
    };
    let progress =
        Progress::of(schedule.as_ref().map(|schedule| schedule.levels(problem)).as_deref(), bound);
    report(progress);
    let status = match Status::so_far(schedule.is_some()).optimal_if(is_proved) {
        Status::Optimal if !has_objective => Status::Feasible,
        status => status,
    };
    Ok(Outcome {
        status,
        schedule,
        progress: if has_objective { progress } else { Progress::default() },
        stats,
    })
}

/// Tidying goes on for this long when the clock is up already, as after Ctrl-C.
const GRACE: Duration = Duration::from_millis(30);

fn tidied(
    problem: &Problem,
    best: Schedule,
    seed: u64,
    is_brief: bool,
    clock: &Clock,
) -> Result<Schedule, SolveError> {
    // On a large plan, merely beginning would take longer.
    if clock.is_up() && large::is_large(problem) {
        return Ok(best);
    }
    let grace = clock.is_up().then(|| Clock::new(Some(GRACE), Cancel::new()));
    let tidy = tidy(problem, best.clone(), seed, is_brief, grace.as_ref().unwrap_or(clock));
    if tidy != best {
        verify(problem, &tidy)?;
    }
    Ok(tidy)
}

fn verify(problem: &Problem, schedule: &Schedule) -> Result<(), SolveError> {
    check(problem, schedule)
        .first()
        .map_or(Ok(()), |violation| Err(SolveError::Internal(violation.to_string())))
}
