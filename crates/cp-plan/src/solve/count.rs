//! Counting schedules.

use cp_core::Status;
use cp_formats::Objective;
use cp_portfolio::{Clock, Role, Seat};

use super::model::Purpose;
use super::team::Team;
use super::{Options, Outcome, Progress, SolveError, Strategy};
use crate::Problem;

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
    if options.shard.is_none()
        && let Some(outcome) = super::batch::count(problem, options, clock)?
    {
        return Ok(outcome);
    }
    let purpose = Purpose { objective: Objective::None, ceiling: None, order_literals: false };
    let team = Team::new(problem, options, clock, purpose);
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
