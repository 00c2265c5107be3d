//! Optimising: which searches run on which thread, and at what price.

use std::sync::Mutex;

use cp_formats::{Kind, Term};
use cp_portfolio::{Problem as _, Role, Seat};

use super::effort::{EFFORT_OF_A_SLICE, effort_of_a_change, effort_of_a_dive, price};
use super::large::is_large;
use super::team::Team;
use super::{SolveError, Strategy, sequencing};
use crate::features::Feature;
use crate::improve::{Annealing, Dense, Descent, Flow, Lanes, LocalSearch, Polisher, Serial, Tabu};
use crate::ovens::Ovens;

/// Among several threads, even ones mostly prove and odd ones mostly improve.
const IMPROVER_LEADS: [f64; 2] = [0.25, 4.0];
/// What work on the bound alone costs beside the prover: on the only thread, or else on the second.
const BOUNDING_PRICES: [f64; 2] = [10.0, 0.5];
/// It waits for about half a second of the prover's, in which most proofs are done.
const BOUNDING_DELAY: f64 = 5e8;
/// With more tasks, the prover's opening leaps would keep the improvers waiting.
const MOST_LEAPING_TASKS: usize = 500;

pub(super) fn seats<'a>(
    team: &'a Team<'a>,
    thread: usize,
    ovens: &Mutex<Option<Ovens<'a>>>,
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
        // The layout is that of the first model, whose variables a twin accepts only above its root.
        model.push_level();
        let mut shard = team.options.shard.iter();
        Ok(shard.try_for_each(|shard| shard.restrict(model, problem, team.layout()))?)
    });
    if strategy != Strategy::Auto {
        return vec![prover];
    }
    let ovens = ovens.lock().ok().filter(|_| thread == 0).and_then(|mut own| own.take());
    let mut seats = Vec::from_iter(ovens.map(|ovens| sequencing::seat(ovens, team)));
    // In projects and open shops, learning would shorten a poor schedule one unit at a time.
    let creeps = team.aim.is(Term::Makespan) && team.aim.has(Feature::Resource(Kind::Cumulative));
    let leaps = thread == 0 && creeps && problem.tasks().len() <= MOST_LEAPING_TASKS;
    seats.push(prover.shaves(thread == 0).leaps(leaps));
    seats.extend(improvers(team, thread));
    if thread == 1 % team.portfolio.threads() && !team.aim.sum.is_empty() && !is_large(problem) {
        let price = BOUNDING_PRICES[thread];
        seats.push(
            Seat::new(team, Role::Bounding)
                .advance(BOUNDING_DELAY + effort_of_a_dive(problem))
                .price(move |_, _| price),
        );
    }
    seats
}

fn improvers<'a>(team: &'a Team<'a>, thread: usize) -> Vec<Seat<'a, SolveError>> {
    let (problem, is_alone) = (team.problem, team.portfolio.threads() == 1);
    let lead = if is_alone { 1.0 } else { IMPROVER_LEADS[thread % 2] };
    let tasks = problem.tasks().len().max(1) as f64;
    let (aim, clock, has_objective) = (&team.aim, team.portfolio.clock(), !team.aim.sum.is_empty());
    let own = match team.best_schedule().filter(|_| has_objective) {
        _ if Flow::suits(aim) => vec![local(team, move |seed| Flow::new(problem, seed))],
        _ if Dense::suits(aim) => vec![local(team, move |seed| Dense::new(problem, seed))],
        Some(first) if Tabu::suits(aim) => {
            let tabu = local(team, move |seed| Tabu::new(problem, &first, seed));
            return vec![tabu.price(price(tasks, 250.0, 0.1 * tasks.powi(4), lead))];
        }
        _ if Serial::suits(aim) => {
            vec![local(team, move |seed| Serial::new(problem, team.best_schedule().as_ref(), seed))]
        }
        _ if Lanes::suits(aim) => {
            vec![local(team, move |seed| Lanes::new(aim, team.best_schedule().as_ref(), seed))]
        }
        _ if Annealing::suits(aim) => {
            vec![local(team, move |seed| Annealing::new(aim, team.best_schedule().as_ref(), seed))]
        }
        _ => {
            let descent = local(team, move |seed| {
                Descent::new(aim, team.best_schedule().as_ref(), seed, clock)
            });
            // Only dispatching keeps tied tasks together, and so can move them as one.
            let polishes = aim.has(Feature::Ties) && Polisher::suits(aim);
            let polisher =
                polishes.then(|| local(team, move |seed| Polisher::new(aim, seed, clock)));
            polisher.into_iter().chain([descent]).collect()
        }
    };
    let slow = |seat: Seat<'a, _>| seat.price(price(tasks, 50.0, 20.0 * tasks.powi(4), lead));
    let mut seats: Vec<_> = own.into_iter().map(slow).collect();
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
    let mut known = team.portfolio.best_value();
    Seat::own(move |turn| {
        let search = search.get_or_insert_with(|| start(turn.seed));
        if known != team.portfolio.best_value() {
            search.adopt(&|| team.best_schedule());
        }
        known = team.portfolio.best_value();
        if let Some(schedule) = search.improve(known.unwrap_or(i64::MAX)) {
            known = known.into_iter().chain(team.aim.value(&schedule)).min();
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
