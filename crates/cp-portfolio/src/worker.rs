//! The searches of this crate, and how each begins.

use std::rc::Rc;

use cp_core::restarts::{Fallback, Strategy};
use cp_core::{Brancher, Budget, IntVar, Limits, Model, Solution};
use cp_learn::Learning;
use cp_search::{FailureDirected, shave};

use crate::neighbourhoods::neighbourhoods;
use crate::restarting::Restarting;
use crate::seat::Step;
use crate::{Cutoffs, Goal, Portfolio, Problem, Seat, Turn};

/// A search that works on any model. Each can find solutions and prove. To list solutions, seat
/// only one, or `Parts` on each thread: two others would both give each solution.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Role {
    /// Depth-first search, or branch and bound. It keeps the thread until it ends.
    DepthFirst,
    /// The same in parts, which all seats of this role claim one by one.
    Parts {
        /// The tree is cut into at least this many, if it is that large.
        parts: usize,
        /// With `(index, count)`, only every `count`-th part is searched, from `index` on.
        shard: (usize, usize),
    },
    /// Depth-first search that starts again after a number of failures.
    Restarting(Cutoffs),
    /// Failure-directed search.
    FailureDirected,
    /// Clause learning.
    Learning,
    /// Clause learning around the best solution. It needs an objective.
    Neighbourhoods,
}

/// What a running search needs, but for its model.
pub(crate) struct Worker<'a, E> {
    pub(crate) portfolio: &'a Portfolio,
    pub(crate) problem: &'a dyn Problem<Error = E>,
    pub(crate) goal: Rc<Goal<'a>>,
    pub(crate) role: Role,
    pub(crate) seed: u64,
}

impl<'a, E: 'a> Seat<'a, E> {
    pub(crate) fn begin(
        &mut self,
        portfolio: &'a Portfolio,
        (problem, role): (&'a dyn Problem<Error = E>, Role),
        model: &'a mut Model,
        turn: &mut Turn<'_>,
    ) -> Result<Option<Step<'a, E>>, E> {
        let Some((built, goal)) = problem.build(portfolio.clock())? else { return Ok(None) };
        let worker = Worker { portfolio, problem, goal: Rc::new(goal), role, seed: turn.seed };
        *model = built;
        self.prepare.take().map_or(Ok(()), |prepare| prepare(model))?;
        if model.is_failed() {
            return worker.end(model, true).map(|_| None);
        }
        // A conflict stays in the model, and the search reports it.
        if let Some(objective) = worker.goal.objective.filter(|_| self.shaves)
            && shave(model, &[objective], &mut Budget::new(&worker.limits())).is_ok()
        {
            portfolio.exchange().raise_bound(model.min(objective));
        }
        if self.leaps {
            worker.leap(model, turn)?;
        }
        Ok(Some(worker.search(model)))
    }
}

impl<'a, E: 'a> Worker<'a, E> {
    fn search(self, model: &'a mut Model) -> Step<'a, E> {
        let Self { problem, seed, .. } = self;
        let (brancher, goal) = (self.brancher(), self.goal.clone());
        match self.role {
            Role::DepthFirst => Box::new(move |turn| {
                let is_exhausted = self.depth_first(model, &[], turn)?;
                self.end(model, is_exhausted)
            }),
            Role::Parts { parts, shard } => {
                Box::new(move |turn| self.in_parts(model, parts, shard, turn))
            }
            Role::Restarting(after) => {
                self.dives(model, Restarting(Fallback::new(brancher), after))
            }
            Role::FailureDirected => {
                let strategy = FailureDirected::new(brancher).tasks(&goal.tasks);
                self.dives(model, strategy.booleans(&goal.choices))
            }
            Role::Learning => self.dives(model, learning(brancher, &goal)),
            Role::Neighbourhoods => self.dives(model, neighbourhoods(problem, goal, seed)),
        }
    }

    /// One dive at each turn.
    fn dives(self, model: &'a mut Model, strategy: impl Strategy + 'a) -> Step<'a, E> {
        let search = model.search(strategy).seed(self.seed).limits(&self.limits());
        let mut search = match self.goal.objective {
            Some(objective) => search.minimize(objective).exchange(self.portfolio.exchange()),
            None => search.projected(&self.goal.shown),
        };
        Box::new(move |turn| {
            let (changes, failures) = (search.model().change_count(), search.stats().failures);
            let found = search.step();
            *turn.stats = search.stats();
            if let Some(solution) = found {
                self.deliver(solution, turn)?;
            } else if search.is_over() {
                return self.end(search.model(), search.status().is_proved());
            }
            let Goal { effort_of_a_change, effort_of_a_failure, ref tasks, .. } = *self.goal;
            let changes = search.model().change_count() - changes + tasks.len().max(1) as u64;
            let failures = search.stats().failures - failures;
            Ok(Some(effort_of_a_change.max(1) * changes + effort_of_a_failure * failures))
        })
    }

    pub(crate) fn brancher(&self) -> Box<dyn Brancher + 'a> {
        self.problem.brancher(self.role, self.seed)
    }

    pub(crate) fn limits(&self) -> Limits {
        self.portfolio.clock().limits()
    }

    /// Hands a solution to the caller, and tells whether more are wanted.
    pub(crate) fn accept(&self, value_of: &dyn Fn(IntVar) -> i64) -> Result<bool, E> {
        let wants_more = self.problem.accept(value_of)?;
        if !wants_more {
            self.portfolio.done.cancel();
        }
        Ok(wants_more)
    }

    /// Like [`accept`](Self::accept), and tells the other searches too.
    pub(crate) fn deliver(&self, solution: Solution, turn: &mut Turn<'_>) -> Result<bool, E> {
        let wants_more = self.accept(&|var| solution.value(var))?;
        if let Some(value) = self.goal.objective.map(|objective| solution.value(objective)) {
            self.portfolio.record(value);
            self.portfolio.exchange().offer(value, solution);
            turn.report();
        }
        Ok(wants_more)
    }

    /// Leaves the thread, with a proof if the whole model `is_exhausted`.
    pub(crate) fn end(&self, model: &Model, is_exhausted: bool) -> Result<Option<u64>, E> {
        if let Some(error) = model.error() {
            return Err(self.problem.refusal(error.clone()));
        }
        if is_exhausted {
            self.portfolio.exchange().raise_bound(i64::MAX);
        }
        Ok(None)
    }
}

pub(crate) fn learning<B: Brancher>(brancher: B, goal: &Goal<'_>) -> Learning<B> {
    goal.active.iter().fold(Learning::new(brancher), |learning, vars| learning.decide_on(vars))
}
