//! The searches of this crate, and how each begins.

use std::rc::Rc;

use cp_core::restarts::{Fallback, Strategy};
use cp_core::{Brancher, Budget, InputOrder, IntVar, Limits, Model, Solution};
use cp_learn::Learning;
use cp_search::{FailureDirected, shave};

use crate::bounding::Target;
use crate::halving::{Halving, Streaks};
use crate::neighbourhoods::neighbourhoods;
use crate::probing::Creep;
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
    /// Clause learning that raises the bound, by refuting ever higher values of the objective.
    Bounding,
}

/// What a running search needs, but for its model.
pub(crate) struct Worker<'a, E> {
    pub(crate) portfolio: &'a Portfolio,
    pub(crate) problem: &'a dyn Problem<Error = E>,
    pub(crate) goal: Rc<Goal<'a>>,
    pub(crate) role: Role,
    pub(crate) seed: u64,
    pub(crate) creep: Creep,
    streaks: Streaks,
    /// To complete a solution under an objective.
    all_vars: Rc<[IntVar]>,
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
        *model = built;
        // Above the root, a model takes the variables of another that was built the same way.
        model.push_level();
        let (creep, streaks, all_vars) =
            (Creep::default(), Streaks::default(), model.vars().collect());
        let (goal, seed) = (Rc::new(goal), turn.seed);
        let mut worker = Worker { portfolio, problem, goal, role, seed, creep, streaks, all_vars };
        self.prepare.take().map_or(Ok(()), |prepare| prepare(model))?;
        if let Err(error) = model.check(worker.goal.objective.as_slice()) {
            return Err(problem.refusal(error));
        }
        worker.end(model, model.is_failed())?;
        if portfolio.is_over() {
            return Ok(None);
        }
        let mut hinted = None;
        portfolio.hinted.get_or_init(|| {
            // A hint could lead out of the shard whose solutions are listed.
            let is_shard = matches!(role, Role::Parts { shard: (_, 2..), .. });
            hinted = if is_shard { None } else { worker.follow_hint(model) };
            hinted.clone()
        });
        if let Some(solution) = hinted {
            worker.share(solution, turn)?;
        }
        if let Some(objective) = worker.goal.objective {
            worker.creep.floor = model.min(objective);
            let budget = &mut Budget::new(&worker.limits());
            // A conflict stays in the model, and the search reports it.
            if self.shaves && shave(model, &[objective], budget).is_ok() {
                portfolio.exchange().raise_bound(model.min(objective));
            }
            if self.leaps {
                worker.leap(model, objective, i64::MAX, turn)?;
            }
        }
        Ok(Some(worker.search(model)))
    }
}

impl<'a, E: 'a> Worker<'a, E> {
    fn search(mut self, model: &'a mut Model) -> Step<'a, E> {
        let (branchers, goal) = (self.branchers(), self.goal.clone());
        match self.role {
            Role::DepthFirst => Box::new(move |turn| {
                let is_exhausted = self.depth_first(model, &[], turn)?;
                self.end(model, is_exhausted)
            }),
            Role::Parts { parts, shard } => {
                Box::new(move |turn| self.in_parts(model, parts, shard, turn))
            }
            Role::Restarting(after) => {
                self.dives(model, Restarting(Fallback::new(branchers()), after))
            }
            Role::FailureDirected => {
                let strategy = FailureDirected::new(branchers()).tasks(&goal.tasks);
                self.dives(model, strategy.booleans(&goal.choices))
            }
            Role::Learning | Role::Bounding => self.dives(model, learning(branchers(), &goal)),
            Role::Neighbourhoods => self.dives(model, neighbourhoods(goal, branchers)),
        }
    }

    /// One dive at each turn.
    fn dives(mut self, model: &'a mut Model, strategy: impl Strategy + 'a) -> Step<'a, E> {
        let search = model.search(strategy).seed(self.seed).limits(&self.limits());
        let mut search = match self.goal.objective {
            Some(objective) => search.minimize(objective).exchange(self.portfolio.exchange()),
            None => search.projected(&self.goal.shown),
        };
        let mut target =
            (self.role == Role::Bounding && self.goal.objective.is_some()).then(Target::new);
        Box::new(move |turn| {
            let (changes, failures) = (search.model().change_count(), search.stats().failures);
            let found = search.step();
            *turn.stats = search.stats();
            if let Some(solution) = found {
                self.deliver(solution, turn)?;
            }
            let is_interrupted = search.is_over() && !search.status().is_proved();
            if let Some(target) = target.as_mut().filter(|_| !is_interrupted)
                && target.renew(self.portfolio.exchange(), search.stats().failures)
            {
                search.start_over(&target.exchange);
            } else if search.is_over() {
                return self.end(search.model(), search.status().is_proved());
            }
            let Goal { effort_of_a_change, effort_of_a_failure, ref tasks, .. } = *self.goal;
            let changes = search.model().change_count() - changes + tasks.len().max(1) as u64;
            let failures = search.stats().failures - failures;
            Ok(Some(effort_of_a_change.max(1) * changes + effort_of_a_failure * failures))
        })
    }

    /// Makes the caller's branchers. Under an objective they halve wide domains.
    pub(crate) fn branchers(&self) -> impl Fn() -> Box<dyn Brancher + 'a> + use<'a, E> {
        let Self { problem, role, seed, .. } = *self;
        let role = if matches!(role, Role::Parts { .. }) { Role::DepthFirst } else { role };
        let halving = self.goal.objective.map(|_| (self.all_vars.clone(), self.streaks.clone()));
        move || match (problem.brancher(role, seed), &halving) {
            (own, Some((vars, streaks))) => {
                Box::new(Halving(own.then(InputOrder::new(vars)), streaks.clone()))
            }
            (own, None) => own,
        }
    }

    pub(crate) fn limits(&self) -> Limits {
        self.portfolio.clock().limits()
    }

    /// Hands a solution to the caller, and tells whether more are wanted.
    fn accept(&self, value_of: &dyn Fn(IntVar) -> i64) -> Result<bool, E> {
        let wants_more = self.problem.accept(value_of)?;
        if !wants_more {
            self.portfolio.done.cancel();
        }
        Ok(wants_more)
    }

    /// Like [`accept`](Self::accept), unless the hint has already given this solution.
    pub(crate) fn list(&self, value_of: &dyn Fn(IntVar) -> i64) -> Result<bool, E> {
        let agrees = |hinted: &Solution| {
            self.goal.shown.iter().all(|&var| hinted.value(var) == value_of(var))
        };
        let hinted = self.portfolio.hinted.get().and_then(Option::as_ref);
        if hinted.is_some_and(agrees) { Ok(true) } else { self.accept(value_of) }
    }

    /// Like [`accept`](Self::accept), and tells the other searches too.
    pub(crate) fn share(&self, solution: Solution, turn: &mut Turn<'_>) -> Result<bool, E> {
        let wants_more = self.accept(&|var| solution.value(var))?;
        if let Some(value) = self.goal.objective.map(|objective| solution.value(objective)) {
            self.portfolio.record(value);
            self.portfolio.exchange().offer(value, solution);
            turn.report();
        }
        Ok(wants_more)
    }

    /// Takes a solution of the main search, and tells whether to go on.
    pub(crate) fn deliver(&mut self, solution: Solution, turn: &mut Turn<'_>) -> Result<bool, E> {
        if self.goal.objective.is_none() {
            return self.list(&|var| solution.value(var));
        }
        if self.share(solution, turn)? {
            self.watch(turn)?;
        }
        Ok(!self.portfolio.is_over())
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
