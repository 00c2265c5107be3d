//! Optimising: which searches run on which thread, and at what price.

use std::sync::Mutex;

use cp_formats::Objective;
use cp_portfolio::{Problem as _, Role, Seat};

use super::annealing::Annealing;
use super::batch::Sequencing;
use super::effort::{EFFORT_OF_A_SLICE, effort_of_a_change, effort_of_a_dive, price};
use super::population::LocalSearch;
use super::serial::Serial;
use super::tabu::Tabu;
use super::team::Team;
use super::{SolveError, Strategy};

/// Among several threads, even ones mostly prove and odd ones mostly improve.
const IMPROVER_LEADS: [f64; 2] = [0.25, 4.0];

pub(super) fn seats<'a>(
    team: &'a Team<'a>,
    thread: usize,
    sequencing: &Mutex<Option<Sequencing<'a>>>,
) -> Vec<Seat<'a, SolveError>> {
    let (problem, strategy) = (team.problem, team.options.strategy);
    let role = match strategy {
        Strategy::DepthFirst if thread > 0 => return Vec::new(),
        Strategy::DepthFirst => Role::DepthFirst,
        Strategy::FailureDirected => Role::FailureDirected,
        Strategy::Auto | Strategy::Learning => Role::Learning,
    };
    // The prover keeps to the shard. The others may improve wherever they can.
    let prover = Seat::new(team, role).advance(effort_of_a_dive(problem)).prepare(move |model| {
        team.publish(model)?;
        let mut shard = team.options.shard.iter();
        Ok(shard.try_for_each(|shard| shard.restrict(model, problem, team.layout()))?)
    });
    if strategy != Strategy::Auto {
        return vec![prover];
    }
    let sequencer = sequencing.lock().ok().filter(|_| thread == 0).and_then(|mut own| own.take());
    let mut seats = Vec::from_iter(sequencer.map(|sequencer| sequencer.seat(team)));
    seats.push(prover.shaves(thread == 0));
    seats.extend(improvers(team, thread));
    seats
}

fn improvers<'a>(team: &'a Team<'a>, thread: usize) -> Vec<Seat<'a, SolveError>> {
    let (problem, is_alone) = (team.problem, team.portfolio.threads() == 1);
    let lead = if is_alone { 1.0 } else { IMPROVER_LEADS[thread % 2] };
    let tasks = problem.tasks().len().max(1) as f64;
    let has_objective = problem.objective() != Objective::None;
    let slow = price(tasks, 50.0, 20.0 * tasks.powi(4), lead);
    let first = match team.best_schedule().filter(|_| has_objective) {
        Some(first) if Tabu::suits(problem) => {
            let tabu = local(team, move |seed| Tabu::new(problem, &first, seed));
            return vec![tabu.price(price(tasks, 250.0, 0.1 * tasks.powi(4), lead))];
        }
        Some(first) if Serial::suits(problem) => {
            local(team, move |seed| Serial::new(problem, &first, seed))
        }
        _ => local(team, move |seed| Annealing::new(problem, team.best_schedule().as_ref(), seed)),
    };
    let mut seats = vec![first.price(slow)];
    // Each search has a model of its own, so a thread that mostly proves has just one more.
    if has_objective && (is_alone || thread % 2 == 1) {
        let seat = Seat::new(team, Role::Neighbourhoods).advance(effort_of_a_dive(problem));
        seats.push(seat.price(price(tasks, 40.0, tasks.powi(4).min(2e8), lead)));
    }
    seats
}

/// A local search, with a model in which to express its schedules for the other searches.
fn local<'a, S: LocalSearch + 'a>(
    team: &'a Team<'a>,
    start: impl Fn(u64) -> S + 'a,
) -> Seat<'a, SolveError> {
    let (mut search, mut model, mut has_news) = (None, None, false);
    // The effort to spend on searching before the next schedule is expressed, which takes long in
    // a large model.
    let mut debt = 0_u64;
    Seat::own(move |turn| {
        let search = search.get_or_insert_with(|| start(turn.seed));
        if let Some(schedule) = search.improve(team.portfolio.best_value().unwrap_or(i64::MAX)) {
            team.keep(schedule)?;
            has_news = true;
        }
        debt = debt.saturating_sub(EFFORT_OF_A_SLICE);
        if debt == 0 && std::mem::take(&mut has_news) {
            if model.is_none() {
                model = team.build(team.portfolio.clock())?;
            }
            let Some((model, _)) = &mut model else { return Ok(None) };
            let before = model.change_count();
            team.publish(model)?;
            debt = 10 * effort_of_a_change(team.problem) * (model.change_count() - before);
        }
        Ok(Some(EFFORT_OF_A_SLICE))
    })
}
