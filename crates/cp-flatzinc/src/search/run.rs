//! A program as the portfolio sees it, and which search each thread makes.

use std::io::Write;
use std::sync::{Mutex, OnceLock, PoisonError};

use cp_core::{Brancher, Budget, IntVar, Model, PostError};
use cp_portfolio::{Clock, Goal, Portfolio, Problem, Role, Seat};

use super::Options;
use super::annotations::{is_search, restart};
use super::goal::Brief;
use super::stage::{Stage, Stages};
use crate::builtins::Kind;
use crate::output::Printer;
use crate::{Error, Program};

/// Many parts even out the load, and let a thread hear often of the others' solutions.
const PARTS_FOR_EACH_THREAD: usize = 256;

/// What the threads of one run have in common.
pub(super) struct Run<'a, W> {
    pub(super) program: &'a Program,
    pub(super) options: &'a Options,
    pub(super) bounds: Vec<(i64, i64)>,
    pub(super) most_solutions: Option<u64>,
    pub(super) printer: Mutex<Printer<'a, W>>,
    /// What holds of the first model, and so of all.
    pub(super) first: OnceLock<Brief>,
}

impl<W: Write> Run<'_, W> {
    pub(super) fn seats<'a>(
        &'a self,
        portfolio: &'a Portfolio,
        thread: usize,
    ) -> Vec<Seat<'a, Error>> {
        let (threads, annotations) = (portfolio.threads(), self.program.annotations.iter());
        let cutoffs = annotations.filter_map(restart).next_back().flatten();
        let role = match cutoffs.filter(|_| !self.options.free_search) {
            _ if self.learns() && !self.lists() => {
                return portfolio.line_up(self, thread, self.program.objective.is_some());
            }
            _ if self.learns() => Role::Learning,
            Some(cutoffs) => Role::Restarting(cutoffs),
            None if threads == 1 => Role::DepthFirst,
            None => Role::Parts { parts: PARTS_FOR_EACH_THREAD * threads, shard: (0, 1) },
        };
        // Searches that restart would each list the same solutions, so one thread does that.
        let is_seated = thread == 0 || !self.lists() || matches!(role, Role::Parts { .. });
        Vec::from_iter(is_seated.then(|| Seat::new(self, role)))
    }

    /// Whether several solutions are wanted that no objective tells apart.
    fn lists(&self) -> bool {
        self.program.objective.is_none() && self.most_solutions != Some(1)
    }

    /// Free search learns, except when it lists solutions.
    fn learns(&self) -> bool {
        let is_free = self.options.free_search || !self.program.annotations.iter().any(is_search);
        self.options.learning.unwrap_or(is_free && !self.lists())
    }

    fn brief(&self) -> &Brief {
        self.first.get().expect("a model has been built")
    }
}

impl<W: Write> Problem for Run<'_, W> {
    type Error = Error;

    fn build(&self, clock: &Clock) -> Result<Option<(Model, Goal<'_>)>, Error> {
        let budget = &mut Budget::new(&clock.limits());
        let built = self.program.build(&self.bounds, self.learns(), budget)?;
        let goal = |views| self.first.get_or_init(|| Brief::new(self.program, views)).goal();
        Ok(built.map(|(model, views)| (model, goal(views))))
    }

    fn brancher(&self, role: Role, seed: u64) -> Box<dyn Brancher + '_> {
        let mut stages = self.brief().stages.clone();
        stages.iter_mut().filter(|_| matches!(role, Role::Parts { .. })).for_each(Stage::halve);
        Box::new(Stages::new(stages, seed))
    }

    /// Learning teaches little about matchings and tours, unless they are part of a schedule.
    fn suits_plain_search(&self) -> bool {
        use Kind::{AllDifferent, Circuit, Inverse, Symmetric};
        let mut kinds = self.program.calls.iter().map(|call| call.builtin.kind);
        self.brief().views.resources.is_empty()
            && kinds.any(|kind| matches!(kind, AllDifferent | Circuit | Inverse | Symmetric))
    }

    fn accept(&self, value_of: &dyn Fn(IntVar) -> i64) -> Result<bool, Error> {
        let mut printer = self.printer.lock().unwrap_or_else(PoisonError::into_inner);
        let views = &self.brief().views;
        let is_wanted = |count| self.most_solutions.is_none_or(|most| count < most);
        if is_wanted(printer.count) {
            printer.accept(|expr| value_of(views.of(expr)))?;
        }
        Ok(is_wanted(printer.count))
    }

    fn refusal(&self, error: PostError) -> Error {
        Error::at(self.program.solve_line, error.to_string())
    }
}
