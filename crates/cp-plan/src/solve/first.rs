//! A first schedule and bound, before any model is searched.

use cp_core::{Budget, SearchStats};
use cp_formats::Term;
use cp_portfolio::Clock;

use super::bound::simple_bound;
use super::effort::{EFFORT_OF_A_SLICE, effort_of_a_model};
use super::large::is_large;
use super::{Options, Progress, Strategy};
use crate::Schedule;
use crate::aim::Aim;
use crate::features::Feature;
use crate::improve::{Dense, Flow, LocalSearch, Tabu, dispatch, repair};
use crate::lateness::Lateness;
use crate::model::is_refuted_at_once;
use crate::ovens::Ovens;

/// Before the general search starts, a relaxation gets about this many nodes, divided by the
/// number of tasks.
const RELAXATION_EFFORT: u64 = 2_000_000;
/// The same for ovens that are the whole problem: about a tenth of a second.
const WHOLE_EFFORT: u64 = 8_000_000;
/// The nodes for the least maximum lateness on a lone oven: about a fifth of a second.
const LATENESS_EFFORT: u64 = 5_000_000;
/// A run builds about this many models.
const MODELS: u64 = 3;
/// A node costs about as much with fewer tasks as with this many.
pub(super) const FEWEST_TASKS: usize = 100;

/// What is known before the general search starts.
pub(super) struct HeadStart<'a> {
    pub(super) schedule: Option<Schedule>,
    /// Its value in each level.
    levels: Vec<i64>,
    /// No schedule has a smaller value in the first level. It is `i64::MAX` if there is no schedule.
    pub(super) bound: i64,
    pub(super) stats: SearchStats,
    /// The ovens' search, to be continued, if they are all that matters.
    pub(super) ovens: Option<Ovens<'a>>,
}

/// From an earlier schedule, from the batch resources and, unless those settle it, by dispatching.
pub(super) fn head_start<'a>(
    aim: &Aim<'a>,
    options: &Options,
    clock: &Clock,
    report: &mut dyn FnMut(Progress),
) -> HeadStart<'a> {
    let problem = aim.problem;
    let mut known = HeadStart {
        schedule: None,
        levels: Vec::new(),
        bound: simple_bound(aim),
        stats: SearchStats::default(),
        ovens: None,
    };
    // A model that cannot be built fails again for the search, which reports it.
    let is_refuted = || is_refuted_at_once(problem, clock).unwrap_or(false);
    if known.is_closed(aim) || options.expects_no_schedule && is_refuted() {
        return HeadStart { bound: i64::MAX, ..known };
    }
    if aim.has(Feature::Previous) {
        known.offer(aim, repair(aim, options.seed, clock));
    }
    if let Some(mut ovens) = Ovens::new(aim, options) {
        let effort = if ovens.is_all() { WHOLE_EFFORT } else { RELAXATION_EFFORT };
        let most_nodes = effort / problem.tasks().len().max(FEWEST_TASKS) as u64;
        let mut budget = Budget::new(&clock.limits().nodes(most_nodes));
        let mut goes_on = true;
        while goes_on && !known.is_closed(aim) {
            goes_on = ovens.improve(&mut budget);
            known.bound = known.bound.max(ovens.bound());
            known.offer(aim, ovens.schedule());
            if aim.is(Term::Makespan) && known.bound < i64::MAX {
                report(Progress {
                    objective: known.levels.first().copied(),
                    bound: Some(known.bound),
                });
            }
        }
        (known.stats, known.ovens) = (budget.stats, Some(ovens).filter(Ovens::is_all));
    }
    if !known.is_closed(aim) {
        let bound = known.bound;
        // In a large problem, propagation can take longer than it takes to meet the deadlines.
        let is_hopeless = || {
            if known.schedule.is_none()
                && !options.expects_no_schedule
                && !is_large(problem)
                && is_refuted()
            {
                known.bound = i64::MAX;
            }
            known.bound == i64::MAX
        };
        let schedule = dispatch(aim, bound, options.seed, clock, is_hopeless);
        known.offer(aim, schedule);
    }
    if options.strategy == Strategy::Auto && !options.expects_no_schedule {
        known.shorten(aim, options.seed, clock, report);
    }
    if let Some(lateness) = Lateness::new(aim).filter(|_| options.strategy == Strategy::Auto) {
        known.settle(aim, lateness, Budget::new(&clock.limits().nodes(LATENESS_EFFORT)));
    }
    known
}

impl HeadStart<'_> {
    /// A shop's local search gets about as long as the models would take to build, while it gains. It often
    /// meets the bound, and else the shorter horizon makes them smaller.
    fn shorten(&mut self, aim: &Aim, seed: u64, clock: &Clock, report: &mut dyn FnMut(Progress)) {
        let problem = aim.problem;
        let mut search: Box<dyn LocalSearch> = match &self.schedule {
            _ if self.is_closed(aim) || clock.is_up() => return,
            _ if Flow::suits(aim) => Box::new(Flow::new(problem, seed)),
            _ if Dense::suits(aim) => Box::new(Dense::new(problem, seed)),
            Some(first) if Tabu::suits(aim) => Box::new(Tabu::new(problem, first, seed)),
            _ => return,
        };
        let (slices, mut gained) = (MODELS * effort_of_a_model(problem) / EFFORT_OF_A_SLICE, 0);
        for slice in 0..2 * slices {
            report(Progress { objective: self.levels.first().copied(), bound: Some(self.bound) });
            if self.is_closed(aim) || clock.is_up() || slice > gained + slices / 2 {
                break;
            }
            let better = search.improve(self.levels.first().copied().unwrap_or(i64::MAX));
            gained = if better.is_some() { slice } else { gained };
            self.offer(aim, better);
        }
    }

    fn settle(&mut self, aim: &Aim, mut lateness: Lateness, mut budget: Budget) {
        while let Some(&record) = self.levels.first().filter(|_| !self.is_closed(aim)) {
            match lateness.beat(record, &mut budget) {
                Some(None) => self.bound = record,
                Some(better) => self.offer(aim, better),
                None => break,
            }
        }
        self.stats += budget.stats;
    }

    fn is_closed(&self, aim: &Aim) -> bool {
        self.bound
            >= self.schedule.as_ref().and_then(|_| aim.value_of(&self.levels)).unwrap_or(i64::MAX)
    }

    fn offer(&mut self, aim: &Aim, schedule: Option<Schedule>) {
        let Some(levels) = schedule.as_ref().map(|schedule| schedule.levels(aim.problem)) else {
            return;
        };
        if self.schedule.is_none() || levels < self.levels {
            (self.schedule, self.levels) = (schedule, levels);
        }
    }
}
