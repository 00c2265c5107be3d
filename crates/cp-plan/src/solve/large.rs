//! Large problems are first improved without a model, whose propagation would take all the time.

use std::sync::atomic::{AtomicU64, Ordering};

use cp_portfolio::{Seat, Turn};

use super::team::Team;
use super::{SolveError, Strategy};
use crate::Problem;
use crate::improve::{Descent, Lanes, LocalSearch, Polisher, Tabu};
use crate::model::is_refuted_at_once;

/// Smaller problems have local searches that do better.
const FEWEST_TASKS: usize = 1000;
/// The fruitless work, for each squared task, after which the searches take over.
const PATIENCE: u64 = 1000;
/// The same for each task while there is no schedule: only the searches can prove that none exists.
const PATIENCE_WITHOUT_A_SCHEDULE: u64 = 200_000;

pub(super) fn is_large(problem: &Problem) -> bool {
    problem.tasks().len() >= FEWEST_TASKS
}

/// Finds and improves the team's schedule until that stops paying. Returns how often it did.
pub(super) fn polish(team: &Team<'_>, report: &mut dyn FnMut()) -> Result<u64, SolveError> {
    let (problem, tasks) = (team.problem, team.problem.tasks().len());
    let (portfolio, options) = (&team.portfolio, team.options);
    let is_over = || portfolio.is_over();
    if options.strategy != Strategy::Auto
        || !is_large(problem)
        || Tabu::suits(&team.aim)
        || options.expects_no_schedule
        || is_over()
    {
        return Ok(0);
    }
    if portfolio.best_value().is_none() && is_refuted_at_once(problem, portfolio.clock())? {
        portfolio.exchange().raise_bound(i64::MAX);
        return Ok(0);
    }
    let patience = || match portfolio.best_value() {
        Some(_) => PATIENCE * (tasks as u64).pow(2),
        None => PATIENCE_WITHOUT_A_SCHEDULE * tasks as u64,
    };
    let improvements = AtomicU64::new(0);
    let work = |turn: &mut Turn<'_>| {
        let (aim, clock) = (&team.aim, portfolio.clock());
        let mut polisher: Box<dyn LocalSearch> = if Lanes::suits(aim) {
            Box::new(Lanes::new(aim, team.best_schedule().as_ref(), turn.seed))
        } else if Polisher::suits(aim) {
            Box::new(Polisher::new(aim, turn.seed, clock))
        } else {
            Box::new(Descent::new(aim, team.best_schedule().as_ref(), turn.seed, clock))
        };
        // Its best schedule must also have stood for twice as long as it took to find.
        let has_stalled =
            |(steps, at_best): (u64, u64)| steps - at_best > patience().max(2 * at_best);
        while !is_over() && !has_stalled(polisher.steps()) {
            if let Some(schedule) = polisher.improve(portfolio.best_value().unwrap_or(i64::MAX)) {
                team.keep(schedule)?;
                improvements.fetch_add(1, Ordering::Relaxed);
            }
            turn.report();
        }
        Ok::<_, SolveError>(None)
    };
    portfolio.run(|_| vec![Seat::own(work)], report)?;
    Ok(improvements.into_inner())
}
