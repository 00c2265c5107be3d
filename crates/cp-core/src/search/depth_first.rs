//! The search loop.

use std::fmt;

use super::{Brancher, Decision, Outcome, Solution, Status};
use crate::{Budget, Conflict, Halt, IntVar, Limits, Model, PostError, Saved, SearchStats, Store};

/// A node whose second branch is still to be tried.
struct Open {
    decision: Decision,
    /// Whether the node only completes an assignment that the brancher has finished.
    completes: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Fresh,
    AtSolution,
    Exhausted,
    Interrupted,
}

/// A depth-first search: an iterator over solutions.
///
/// When the brancher is done, the search itself fixes any variables that are left, so every
/// solution is total. It keeps no call stack. Dropping it restores the model.
#[must_use]
pub struct Search<'a, B> {
    model: &'a mut Model,
    brancher: B,
    budget: Budget,
    objective: Option<IntVar>,
    /// The greatest objective value that is still of interest.
    ceiling: i64,
    is_maximizing: bool,
    /// The least objective value when the search last had no other branch open.
    floor: Option<i64>,
    projected: bool,
    outer_level: usize,
    open: Vec<Open>,
    /// How many variables, in order of creation, are known to be fixed.
    fixed_prefix: Saved,
    phase: Phase,
}

impl Model {
    /// Searches for all solutions.
    pub fn solutions<B: Brancher>(&mut self, brancher: B) -> Search<'_, B> {
        let outer_level = self.level();
        self.push_level();
        Search {
            fixed_prefix: self.new_saved(0),
            model: self,
            brancher,
            budget: Budget::new(&Limits::new()),
            objective: None,
            ceiling: i64::MAX,
            is_maximizing: false,
            floor: None,
            projected: false,
            outer_level,
            open: Vec::new(),
            phase: Phase::Fresh,
        }
    }

    /// Searches by branch and bound: each solution has a smaller `objective` than the last.
    pub fn minimize<B: Brancher>(&mut self, objective: IntVar, brancher: B) -> Search<'_, B> {
        let mut search = self.solutions(brancher);
        search.objective = Some(objective);
        search
    }

    /// Searches by branch and bound: each solution has a greater `objective` than the last.
    pub fn maximize<B: Brancher>(&mut self, objective: IntVar, brancher: B) -> Search<'_, B> {
        let mut search = self.minimize(-objective, brancher);
        search.is_maximizing = true;
        search
    }
}

impl<B: Brancher> Search<'_, B> {
    /// Sets limits in place of any earlier ones, and starts their clock.
    pub fn limits(mut self, limits: &Limits) -> Self {
        self.budget.set_limits(limits);
        self
    }

    /// Gives one solution for each assignment that the brancher finishes, however many ways
    /// there are to fix the other variables. Has no effect under an objective.
    pub fn projected(mut self) -> Self {
        self.projected = true;
        self
    }

    /// Moves to the next solution and shows it without a copy: all its variables are fixed.
    pub fn advance(&mut self) -> Option<&Store> {
        let step = match self.phase {
            Phase::Exhausted | Phase::Interrupted => return None,
            Phase::Fresh => self.start(),
            Phase::AtSolution => self.leave_solution(),
        };
        self.phase = self.descend(step);
        (self.phase == Phase::AtSolution).then_some(&self.model.store)
    }

    /// Runs to the end, and keeps the last solution.
    pub fn solve(mut self) -> Outcome {
        let error = self.model.stop_at_error();
        let solution = error.ok().and_then(|()| self.by_ref().last());
        self.outcome(solution)
    }

    /// Runs to the end without copying solutions. Their number is in the outcome's statistics.
    pub fn count_solutions(mut self) -> Outcome {
        if self.model.stop_at_error().is_ok() {
            while self.advance().is_some() {}
        }
        self.outcome(None)
    }

    fn outcome(&self, solution: Option<Solution>) -> Outcome {
        let error = self.model.error().cloned();
        Outcome { status: self.status(), solution, stats: self.stats(), error }
    }

    /// What is established so far.
    pub fn status(&self) -> Status {
        let settle =
            if self.objective.is_some() { Status::optimal_if } else { Status::complete_if };
        settle(Status::so_far(self.stats().solutions > 0), self.is_proved())
    }

    fn is_proved(&self) -> bool {
        self.phase == Phase::Exhausted && !self.model.is_clipped
    }

    /// A value of the objective that no solution beats: a lower bound after
    /// [`minimize`](Model::minimize), and an upper bound after [`maximize`](Model::maximize).
    /// `None` if none is known yet, or there is proved to be no solution.
    pub fn objective_bound(&self) -> Option<i64> {
        let best = self.ceiling.checked_add(1);
        let least = match self.floor {
            _ if self.model.is_clipped => None,
            _ if self.is_proved() => best,
            floor => floor.map(|floor| best.map_or(floor, |best| best.min(floor))),
        };
        least.map(|least| if self.is_maximizing { -least } else { least })
    }

    /// The effort so far.
    pub fn stats(&self) -> SearchStats {
        self.budget.stats
    }

    /// The model at the current node, for its [statistics](Model::propagator_stats).
    pub fn model(&self) -> &Model {
        self.model
    }

    fn start(&mut self) -> Result<(), Halt> {
        let checked = self.model.check(self.objective.as_slice());
        checked
            .and_then(|()| self.brancher.start(self.model))
            .map_err(|error| self.model.misuse(error))
    }

    fn leave_solution(&mut self) -> Result<(), Halt> {
        if let Some(objective) = self.objective {
            self.ceiling = self.model.min(objective) - 1;
        } else if self.projected {
            while self.open.pop_if(|open| open.completes).is_some() {}
        }
        Err(Halt::Conflict)
    }

    /// Runs from the result of the latest step to a solution or the end.
    fn descend(&mut self, mut step: Result<(), Halt>) -> Phase {
        loop {
            let (decision, branch) = match step.and_then(|()| self.propagate_and_decide()) {
                Err(Halt::Interrupted) => return Phase::Interrupted,
                Ok(None) => {
                    self.budget.stats.solutions += 1;
                    return Phase::AtSolution;
                }
                Ok(Some(open)) => {
                    let decision = open.decision;
                    self.open.push(open);
                    self.model.push_level();
                    (decision, 0)
                }
                Err(Halt::Conflict) => {
                    let Some(open) = self.open.pop() else { return Phase::Exhausted };
                    // The second branch needs no level: nothing at this node remains to be tried.
                    self.model.backtrack_to(self.outer_level + 1 + self.open.len());
                    (open.decision, 1)
                }
            };
            if self.budget.is_exhausted() {
                return Phase::Interrupted;
            }
            self.budget.stats.nodes += 1;
            if self.commit(decision, branch).is_err() {
                self.model.fail();
            }
            step = Ok(());
        }
    }

    #[inline]
    fn commit(&mut self, decision: Decision, branch: usize) -> Result<(), Conflict> {
        if let Some(objective) = self.objective {
            self.model.set_max(objective, self.ceiling)?;
        }
        match decision {
            Decision::Try(atom) => self.model.enforce(if branch == 0 { atom } else { !atom }),
            Decision::Custom(token) => self.brancher.commit(self.model, token, branch),
            Decision::Fail | Decision::Done => Ok(()),
        }
    }

    /// The node to open next, or `None` at a solution.
    #[inline]
    fn propagate_and_decide(&mut self) -> Result<Option<Open>, Halt> {
        let decision = match self.model.propagate_within(&mut self.budget) {
            Ok(()) => {
                if self.open.is_empty() {
                    self.floor = self.objective.map(|objective| self.model.min(objective));
                }
                self.brancher.decide(self.model)
            }
            Err(Halt::Conflict) => Decision::Fail,
            Err(Halt::Interrupted) => return Err(Halt::Interrupted),
        };
        match decision {
            _ if self.model.error.is_some() => Err(Halt::Interrupted),
            Decision::Fail => {
                self.budget.stats.failures += 1;
                self.brancher.on_conflict(self.model);
                Err(Halt::Conflict)
            }
            Decision::Done => Ok(self.first_unfixed().map(|var| Open {
                decision: Decision::Try(var.at_most(self.model.min(var))),
                completes: true,
            })),
            Decision::Try(atom) if self.model.is_true(atom) || self.model.is_false(atom) => {
                Err(self
                    .model
                    .misuse(PostError::invalid("search", "the brancher chose a decided atom")))
            }
            decision => Ok(Some(Open { decision, completes: false })),
        }
    }

    #[inline]
    fn first_unfixed(&mut self) -> Option<IntVar> {
        let known = self.model.get(self.fixed_prefix) as u32;
        let mut later =
            (known..self.model.interiors.len() as u32).map(|index| IntVar::from_side(2 * index));
        let var = later.find(|&var| !self.model.is_fixed(var))?;
        self.model.set(self.fixed_prefix, var.index() as i64);
        Some(var)
    }
}

impl<B: Brancher> Iterator for Search<'_, B> {
    type Item = Solution;

    fn next(&mut self) -> Option<Solution> {
        self.advance().map(Solution::capture)
    }
}

impl<B> Drop for Search<'_, B> {
    fn drop(&mut self) {
        self.model.backtrack_to(self.outer_level);
    }
}

impl<B: Brancher> fmt::Debug for Search<'_, B> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Search")
            .field("status", &self.status())
            .field("stats", &self.stats())
            .finish_non_exhaustive()
    }
}
