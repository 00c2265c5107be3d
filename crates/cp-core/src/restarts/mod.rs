//! The frame of searches that keep returning to the root, and cooperate there.
//!
//! A [`Strategy`] makes one dive at a time. [`Restarts`] does the rest: the objective bound,
//! limits, proofs, and the [`Exchange`] with other searches.

mod agenda;
mod exchange;
mod fallback;
mod listing;

use std::fmt;
use std::sync::Arc;

pub use agenda::Agenda;
pub use exchange::Exchange;
pub use fallback::Fallback;
use listing::Listing;

use crate::{
    Atom, Budget, Halt, IntVar, Limits, Model, Outcome, PostError, SearchStats, Solution, Status,
};

/// A way to search, such as clause learning or failure-directed search.
pub trait Strategy {
    /// Called once, at the propagated root.
    ///
    /// # Errors
    /// An error ends the search, and becomes the model's [error](Model::error).
    fn start(&mut self, model: &mut Model, dive: &Dive) -> Result<(), PostError>;

    /// Searches from the propagated root until a solution or a restart. It may leave levels
    /// open, and may add to the root whatever removes no wanted solution.
    ///
    /// # Errors
    /// [`Halt::Conflict`] if it has proved that the root has no solution left.
    fn dive(&mut self, model: &mut Model, dive: &mut Dive) -> Result<Step, Halt>;

    /// Called at the root when the search is dropped, to remove what backtracking will not.
    fn finish(&mut self, _model: &mut Model) {}
}

/// How a dive ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Step {
    /// It is time to start again from the root.
    Restart,
    /// A solution, and the decisions that led to it. A listing goes on in their order.
    Found(Solution, Vec<Atom>),
}

/// What a [`Strategy`] knows of its search.
#[derive(Debug)]
#[non_exhaustive]
pub struct Dive {
    /// The running limits. The strategy counts its nodes and failures here.
    pub budget: Budget,
    /// The best solution and bound so far.
    pub exchange: Exchange,
    /// What is minimised.
    pub objective: Option<IntVar>,
    /// The seed for random choices.
    pub seed: u64,
    /// The level of the root.
    pub root: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Fresh,
    Running,
    Exhausted,
    Interrupted,
}

/// A search by a [`Strategy`]: an iterator over solutions. Dropping it restores the model.
///
/// Without an objective it lists all solutions, in a time linear in their number: after a dive has
/// found one, depth-first search goes on from there for as long as more come easily. It refuses a
/// model that [grows](crate::Propagator::extend) during search.
#[must_use]
pub struct Restarts<'a, S: Strategy> {
    model: &'a mut Model,
    strategy: S,
    dive: Dive,
    is_maximizing: bool,
    projection: Option<Vec<IntVar>>,
    listing: Listing,
    phase: Phase,
}

impl Model {
    /// Searches with `strategy`.
    pub fn search<S: Strategy>(&mut self, strategy: S) -> Restarts<'_, S> {
        self.push_level();
        let (budget, root) = (Budget::new(&Limits::new()), self.level());
        let dive = Dive { budget, exchange: Exchange::new(), objective: None, seed: 0, root };
        Restarts {
            model: self,
            strategy,
            dive,
            is_maximizing: false,
            projection: None,
            listing: Listing::default(),
            phase: Phase::Fresh,
        }
    }
}

impl<S: Strategy> Restarts<'_, S> {
    /// Makes each solution have a smaller `objective` than the last. A search has one objective:
    /// this replaces any earlier one.
    pub fn minimize(mut self, objective: IntVar) -> Self {
        (self.dive.objective, self.is_maximizing) = (Some(objective), false);
        self
    }

    /// Makes each solution have a greater `objective` than the last, in place of any earlier
    /// objective. [`objective_bound`](Self::objective_bound) tells how great it can get. The
    /// [`Exchange`] and [`bound`](Self::bound) speak of `-objective`, which is minimised.
    pub fn maximize(mut self, objective: IntVar) -> Self {
        (self.dive.objective, self.is_maximizing) = (Some(-objective), true);
        self
    }

    /// Sets limits in place of any earlier ones, and starts their clock.
    pub fn limits(mut self, limits: &Limits) -> Self {
        self.dive.budget.set_limits(limits);
        self
    }

    /// Sets the seed, 0 by default. The same seed gives the same search.
    pub fn seed(mut self, seed: u64) -> Self {
        self.dive.seed = seed;
        self
    }

    /// Gives one solution for each assignment of `vars` and of those given before. Has no effect
    /// under an objective.
    pub fn projected(mut self, vars: &[IntVar]) -> Self {
        self.projection.get_or_insert_default().extend(vars);
        self
    }

    /// Shares solutions, bounds and clauses with other searches that minimise the same objective
    /// of an identically built model. Has no effect without an objective. A search has one
    /// exchange: this replaces any earlier one.
    pub fn exchange(mut self, exchange: &Exchange) -> Self {
        self.dive.exchange = exchange.clone();
        self
    }

    /// Runs to the end. Under an objective, the outcome has the exchange's best solution.
    pub fn solve(mut self) -> Outcome {
        let error = self.model.stop_at_error();
        let last = error.ok().and_then(|()| self.by_ref().last());
        let best = self.dive.objective.and(self.dive.exchange.best()).map(Arc::unwrap_or_clone);
        let error = self.model.error().cloned();
        Outcome { status: self.status(), solution: best.or(last), stats: self.stats(), error }
    }

    /// Makes one dive, so that several searches can take turns. Returns its solution, if any.
    pub fn step(&mut self) -> Option<Solution> {
        if self.is_over() {
            return None;
        }
        match if self.listing.is_active() { self.list_next() } else { self.dive_once() } {
            Ok(solution) => return solution,
            Err(Halt::Interrupted) => self.phase = Phase::Interrupted,
            Err(Halt::Conflict) if self.model.is_clipped => self.phase = Phase::Interrupted,
            Err(Halt::Conflict) => {
                self.phase = Phase::Exhausted;
                if self.dive.objective.is_some() {
                    self.dive.exchange.raise_bound(i64::MAX);
                }
            }
        }
        self.model.backtrack_to(self.dive.root);
        None
    }

    /// Starts over with another [exchange](Self::exchange), and forgets all that was deduced from the
    /// old one. The statistics and the limits run on.
    pub fn start_over(&mut self, exchange: &Exchange) {
        self.leave();
        self.model.push_level();
        (self.dive.exchange, self.listing, self.phase) =
            (exchange.clone(), Listing::default(), Phase::Fresh);
    }

    fn leave(&mut self) {
        self.model.backtrack_to(self.dive.root);
        self.strategy.finish(self.model);
        self.model.backtrack_to(self.dive.root - 1);
    }

    /// Whether the search has ended, by a proof or at a limit.
    pub fn is_over(&self) -> bool {
        matches!(self.phase, Phase::Exhausted | Phase::Interrupted)
    }

    /// What is established so far.
    pub fn status(&self) -> Status {
        let optimising = self.dive.objective.is_some();
        let has_solution =
            self.stats().solutions > 0 || (optimising && self.dive.exchange.best_value().is_some());
        let settle = if optimising { Status::optimal_if } else { Status::complete_if };
        settle(Status::so_far(has_solution), self.phase == Phase::Exhausted)
    }

    /// A value of the objective that no solution beats: a lower bound after
    /// [`minimize`](Self::minimize), and an upper bound after [`maximize`](Self::maximize). `None`
    /// if none is known yet, or there is proved to be no solution.
    pub fn objective_bound(&self) -> Option<i64> {
        let least = self.dive.objective.and(self.bound()).filter(|&least| least < i64::MAX)?;
        Some(if self.is_maximizing { least.saturating_neg() } else { least })
    }

    /// The exchange's [bound](Exchange::bound), which after [`maximize`](Self::maximize) is on the
    /// negated objective. For your own sign, use [`objective_bound`](Self::objective_bound).
    pub fn bound(&self) -> Option<i64> {
        self.dive.exchange.bound()
    }

    /// The effort so far.
    pub fn stats(&self) -> SearchStats {
        self.dive.budget.stats
    }

    /// The model, for its [statistics](Model::propagator_stats). It is at the root, unless a listing
    /// has paused at a solution.
    pub fn model(&self) -> &Model {
        self.model
    }

    fn dive_once(&mut self) -> Result<Option<Solution>, Halt> {
        self.settle_root()?;
        if self.dive.budget.is_exhausted() {
            return Err(Halt::Interrupted);
        }
        if self.phase == Phase::Fresh {
            self.phase = Phase::Running;
            self.strategy
                .start(self.model, &self.dive)
                .map_err(|error| self.model.misuse(error))?;
        }
        self.model.frozen += 1;
        let step = self.strategy.dive(self.model, &mut self.dive);
        self.model.frozen -= 1;
        self.model.backtrack_to(self.dive.root);
        let Step::Found(solution, decisions) = step? else {
            self.dive.budget.stats.restarts += 1;
            return Ok(None);
        };
        if let Some(objective) = self.dive.objective {
            if !self.dive.exchange.offer(solution.value(objective), solution.clone()) {
                return Ok(None);
            }
        } else {
            self.listing.begin(
                self.model,
                solution.clone(),
                &decisions,
                self.projection.as_deref(),
            );
        }
        self.dive.budget.stats.solutions += 1;
        Ok(Some(solution))
    }

    fn list_next(&mut self) -> Result<Option<Solution>, Halt> {
        self.model.frozen += 1;
        let solution = self.listing.next(self.model, &mut self.dive.budget, self.dive.root);
        self.model.frozen -= 1;
        let stats = &mut self.dive.budget.stats;
        solution.inspect(|solution| match solution {
            Some(_) => stats.solutions += 1,
            None => stats.restarts += 1,
        })
    }

    /// Applies what the exchange knows, propagates, and reports the bound that results.
    fn settle_root(&mut self) -> Result<(), Halt> {
        let (model, exchange) = (&mut *self.model, &self.dive.exchange);
        if self.phase == Phase::Fresh {
            let checked = model.check(self.projection.as_deref().unwrap_or_default());
            checked
                .and(model.check(self.dive.objective.as_slice()))
                .map_err(|error| model.misuse(error))?;
        }
        let Some(objective) = self.dive.objective else {
            return model.propagate_within(&mut self.dive.budget);
        };
        if model.error.is_some() {
            return Err(Halt::Interrupted);
        }
        model.set_min(objective, exchange.bound().unwrap_or(i64::MIN))?;
        model.set_max(
            objective,
            exchange.best_value().map_or(i64::MAX, |best| best.saturating_sub(1)),
        )?;
        model.propagate_within(&mut self.dive.budget)?;
        if !model.is_clipped {
            exchange.raise_bound(model.min(objective));
        }
        Ok(())
    }
}

impl<S: Strategy> Iterator for Restarts<'_, S> {
    type Item = Solution;

    fn next(&mut self) -> Option<Solution> {
        while !self.is_over() {
            if let Some(solution) = self.step() {
                return Some(solution);
            }
        }
        None
    }
}

impl<S: Strategy> Drop for Restarts<'_, S> {
    fn drop(&mut self) {
        self.leave();
    }
}

/// The term `index` (from 0) of 1, 1, 2, 1, 1, 2, 4, … (Luby, Sinclair and Zuckerman 1993).
pub fn luby(index: u64) -> u64 {
    let mut place = index + 1;
    while !(place + 1).is_power_of_two() {
        place -= (1 << place.ilog2()) - 1;
    }
    place.div_ceil(2)
}

impl<S: Strategy> fmt::Debug for Restarts<'_, S> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Restarts")
            .field("status", &self.status())
            .field("stats", &self.stats())
            .finish_non_exhaustive()
    }
}
