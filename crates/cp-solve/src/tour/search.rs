//! The search for a tour: where luck matters, a race of one seed on each thread.

use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use cp_core::PostError;
use cp_formats::{TourKind, Tsplib};
use cp_hamilton::{Tour, TourOutcome, TourSearch};
use cp_portfolio::{Clock, Portfolio, Seat, Turn};

use super::has_length;
use crate::progress::ProgressLine;
use crate::run::Run;

pub(super) fn search(file: &Tsplib, run: &Run) -> Result<TourOutcome> {
    let distance = |from, to| file.distance(from, to);
    let search = match file.kind() {
        TourKind::Asymmetric => TourSearch::directed(file.nodes(), distance),
        _ => TourSearch::undirected(file.nodes(), distance),
    };
    let search = file.edges().into_iter().fold(search, TourSearch::along);
    // Seeds differ in luck with a cycle or a local search, but would repeat a count or a proof.
    let is_exact = file.nodes() <= TourSearch::<fn(usize, usize) -> i64>::MOST_EXACT_NODES;
    let threads = if run.args.count || has_length(file) && is_exact { 1 } else { run.threads() };
    let clock = Clock::new(run.time_left(), run.cancel.clone());
    let portfolio = Portfolio::new(&clock, threads, run.args.seed);
    let search = search.through(file.fixed_edges()).limits(&portfolio.clock().limits());

    let (progress, outcomes) = (Mutex::new(ProgressLine::start(run)), Mutex::new(Vec::new()));
    let show = |tour: &Tour| {
        let progress = progress.lock().unwrap_or_else(PoisonError::into_inner);
        if portfolio.best_value().is_none_or(|best| tour.length < best) {
            portfolio.record(tour.length);
            progress.update(has_length(file).then_some(tour.length), None);
        }
    };
    let with_seed = |seed| {
        let search = search.clone().seed(seed);
        if run.args.count { search.count() } else { search.solve(show) }
    };
    let racer = |turn: &mut Turn<'_>| {
        let outcome = with_seed(turn.seed)?;
        *turn.stats = outcome.stats;
        if outcome.status.is_proved() {
            portfolio.exchange().raise_bound(i64::MAX);
        }
        outcomes.lock().unwrap_or_else(PoisonError::into_inner).push(outcome);
        Ok::<_, PostError>(None)
    };
    portfolio.run(|_| vec![Seat::own(racer)], &mut || {})?;

    let outcomes = outcomes.into_inner().unwrap_or_else(PoisonError::into_inner);
    let bound = outcomes.iter().filter_map(|outcome| outcome.bound).max();
    let rank = |outcome: &TourOutcome| {
        (!outcome.status.is_proved(), outcome.tour.as_ref().map_or(i64::MAX, |tour| tour.length))
    };
    let Some(mut best) = outcomes.into_iter().min_by_key(rank) else {
        // Time was up before any turn, but a first tour costs next to nothing.
        return Ok(with_seed(run.args.seed)?);
    };
    best.bound = if best.status.is_proved() { best.bound } else { bound };
    best.stats = portfolio.stats();
    Ok(best)
}
