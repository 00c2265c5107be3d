//! Counting schedules.

use cp_core::{Budget, Status};
use cp_portfolio::{Clock, Role, Seat};

use super::team::Team;
use super::{Options, Outcome, Progress, SolveError, Strategy, verify};
use crate::Problem;
use crate::aim::Aim;
use crate::model::Purpose;
use crate::ovens::Ovens;

const PARTS_FOR_A_THREAD: usize = 64;
/// Shards must agree on the parts, so these do not depend on a machine's threads.
const PARTS_FOR_SHARDS: usize = 2048;
const PARTS_FOR_A_SHARD: usize = 32;

pub(super) fn run(
    problem: &Problem,
    options: &Options,
    clock: &Clock,
) -> Result<Outcome, SolveError> {
    if let Some(task) = problem.tasks().iter().find(|task| task.latest_end().is_none()) {
        return Err(SolveError::Uncountable(task.name().to_owned()));
    }
    let aim = Aim::any_schedule(problem);
    if options.shard.is_none()
        && let Some(outcome) = count_ovens(&aim, options, clock)?
    {
        return Ok(outcome);
    }
    let team = Team::new(aim, options, clock, Purpose::PLAIN);
    let portfolio = &team.portfolio;
    let role = match (options.shard, options.strategy) {
        (Some(shard), _) => Role::Parts {
            parts: PARTS_FOR_SHARDS.max(PARTS_FOR_A_SHARD * shard.count()),
            shard: (shard.index() - 1, shard.count()),
        },
        (None, Strategy::Learning) => Role::Learning,
        (None, Strategy::FailureDirected) => Role::FailureDirected,
        (None, _) if portfolio.threads() == 1 => Role::DepthFirst,
        (None, _) => Role::Parts { parts: PARTS_FOR_A_THREAD * portfolio.threads(), shard: (0, 1) },
    };
    let is_seated = |thread| thread == 0 || matches!(role, Role::Parts { .. });
    let seats = |thread| Vec::from_iter(is_seated(thread).then(|| Seat::new(&team, role)));
    portfolio.run(seats, &mut || {})?;
    let schedule = team.best_schedule();
    let status = Status::so_far(schedule.is_some()).complete_if(portfolio.is_proved());
    Ok(Outcome { status, schedule, progress: Progress::default(), stats: portfolio.stats() })
}

/// Counts the schedules without listing them, if the problem allows it and that takes at most
/// half of the time.
fn count_ovens(aim: &Aim, options: &Options, clock: &Clock) -> Result<Option<Outcome>, SolveError> {
    let Some(mut ovens) = Ovens::new(aim, options).filter(Ovens::is_exact) else {
        return Ok(None);
    };
    let limits =
        options.time_limit.into_iter().fold(clock.limits(), |limits, all| limits.time(all / 2));
    let mut budget = Budget::new(&limits);
    let Some(total) = ovens.count(&mut budget)? else { return Ok(None) };
    while total > 0 && ovens.improve(&mut budget) {}
    let schedule = ovens.schedule();
    if total > 0 && schedule.is_none() {
        return Ok(None);
    }
    schedule.iter().try_for_each(|schedule| verify(aim.problem, schedule))?;
    let mut stats = budget.stats;
    stats.solutions = total;
    let status = if total > 0 { Status::Complete } else { Status::Infeasible };
    Ok(Some(Outcome { status, schedule, progress: Progress::default(), stats }))
}
