//! The searches of this crate, and how each begins.

use cp_core::restarts::{Fallback, Strategy};
use cp_core::{Brancher, Budget, IntVar, Limits, Model, Solution};
use cp_learn::Learning;
use cp_search::{FailureDirected, shave};

use crate::restarting::Restarting;
use crate::seat::Step;
use crate::{Cutoffs, Goal, Portfolio, Problem, Turn};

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

/// The home of a search's model, which must outlive the search.
pub(crate) type Room<'a> = Option<(Model, Goal<'a>)>;
type Prepare<'a, E> = Box<dyn FnOnce(&mut Model) -> Result<(), E> + 'a>;

/// A search that is still to begin.
pub(crate) struct Order<'a, E> {
    pub(crate) problem: &'a dyn Problem<Error = E>,
    pub(crate) role: Role,
    pub(crate) prepare: Option<Prepare<'a, E>>,
    pub(crate) shaves: bool,
    pub(crate) leaps: bool,
}

/// What a running search needs, but for its model.
pub(crate) struct Worker<'a, E> {
    pub(crate) portfolio: &'a Portfolio,
    pub(crate) problem: &'a dyn Problem<Error = E>,
    pub(crate) goal: &'a Goal<'a>,
    pub(crate) role: Role,
    pub(crate) seed: u64,
}

impl<'p, E: 'p> Order<'p, E> {
    pub(crate) fn step<'a>(self, portfolio: &'p Portfolio, room: &'a mut Room<'p>) -> Step<'a, E> {
        let (mut order, mut running) = (Some((self, room)), None::<Step<'a, E>>);
        Box::new(move |turn| match order.take() {
            Some((order, room)) => {
                running = order.begin(portfolio, room, turn)?;
                Ok(running.as_ref().map(|_| 0))
            }
            None => running.as_mut().map_or(Ok(None), |step| step(turn)),
        })
    }

    fn begin<'a>(
        self,
        portfolio: &'p Portfolio,
        room: &'a mut Room<'p>,
        turn: &mut Turn<'_>,
    ) -> Result<Option<Step<'a, E>>, E> {
        let Self { problem, role, prepare, shaves, leaps } = self;
        *room = problem.build(portfolio.clock())?;
        let Some((model, goal)) = room else { return Ok(None) };
        let worker = Worker { portfolio, problem, goal, role, seed: turn.seed };
        prepare.map_or(Ok(()), |prepare| prepare(model))?;
        if model.is_failed() {
            return worker.end(model, true).map(|_| None);
        }
        if let Some(objective) = goal.objective {
            // A conflict stays in the model, and the search reports it.
            if shaves && shave(model, &[objective], &mut Budget::new(&worker.limits())).is_ok() {
                portfolio.exchange().raise_bound(model.min(objective));
            }
            if leaps {
                worker.leap(model, objective, turn)?;
            }
        }
        Ok(Some(worker.search(model)))
    }
}

impl<'a, E: 'a> Worker<'a, E> {
    fn search(self, model: &'a mut Model) -> Step<'a, E> {
        let (brancher, goal) = (self.brancher(), self.goal);
        match self.role {
            Role::DepthFirst => Box::new(move |turn| {
                let is_exhausted = self.depth_first(model, &[], turn)?;
                self.end(model, is_exhausted)
            }),
            Role::Parts { parts, shard } => {
                Box::new(move |turn| self.in_parts(model, parts, shard, turn))
            }
            Role::Restarting(cutoffs) => {
                self.dives(model, Restarting(Fallback::new(brancher), cutoffs))
            }
            Role::FailureDirected => {
                let strategy = FailureDirected::new(brancher).tasks(&goal.tasks);
                self.dives(model, strategy.booleans(&goal.choices))
            }
            Role::Learning => self.dives(model, learning(brancher, goal)),
            Role::Neighbourhoods => {
                let strategy = self.neighbourhoods();
                self.dives(model, strategy)
            }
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
            let (changes, failures) = (search.model().change_count(), turn.stats.failures);
            let found = search.step();
            *turn.stats = search.stats();
            if let Some(solution) = found {
                self.deliver(solution, turn)?;
            } else if search.is_over() {
                return self.end(search.model(), search.status().is_proved());
            }
            let changes =
                search.model().change_count() - changes + self.goal.tasks.len().max(1) as u64;
            let failures = turn.stats.failures - failures;
            let Goal { effort_of_a_change, effort_of_a_failure, .. } = *self.goal;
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
            self.portfolio.stop();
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
