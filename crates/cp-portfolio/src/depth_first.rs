//! Depth-first search, whole or in parts that the threads claim.

use std::sync::atomic::Ordering::SeqCst;

use cp_core::{Atom, Brancher, Budget, Conflict, Decision, IntVar, Model, Solution};
use cp_search::Subtrees;

use crate::worker::Worker;
use crate::{Portfolio, Turn};

/// Keeps the objective below the best value of the other searches, at every node.
struct Improving<'a>(&'a Portfolio, IntVar);

impl Brancher for Improving<'_> {
    fn decide(&mut self, model: &mut Model) -> Decision {
        let is_behind = self.0.best_value().is_some_and(|best| best <= model.max(self.1));
        if is_behind { Decision::Custom(0) } else { Decision::Done }
    }

    fn commit(&mut self, model: &mut Model, _: u64, branch: usize) -> Result<(), Conflict> {
        let best = self.0.best_value().filter(|_| branch == 0).ok_or(Conflict)?;
        model.set_max(self.1, best - 1)
    }
}

impl<'a, E: 'a> Worker<'a, E> {
    /// Searches where all atoms of `part` hold, and tells whether it saw everything there.
    pub(crate) fn depth_first(
        &mut self,
        model: &mut Model,
        part: &[Atom],
        turn: &mut Turn<'_>,
    ) -> Result<bool, E> {
        let objective = self.goal.objective;
        let (portfolio, brancher) = (self.portfolio, self.branchers()());
        let better = objective.zip(portfolio.best_value()).map(|(var, best)| var.at_most(best - 1));
        model.push_level();
        // A conflict stays in the model, and the search reports it.
        let _ = part.iter().chain(&better).try_for_each(|&atom| model.enforce(atom));
        let search = match objective {
            Some(var) => {
                model.minimize(var, Box::new(Improving(portfolio, var).then(brancher)) as _)
            }
            None => model.solutions(brancher).projected(),
        };
        let mut search = search.limits(&self.limits());
        while let Some(store) = search.advance()
            && match objective {
                Some(_) => self.deliver(Solution::capture(store), turn)?,
                None => self.list(&|var| store.min(var))?,
            }
        {}
        *turn.stats += search.stats();
        let is_exhausted = search.status().is_proved();
        drop(search);
        model.pop_level();
        Ok(is_exhausted)
    }

    pub(crate) fn in_parts(
        &mut self,
        model: &mut Model,
        count: usize,
        shard: (usize, usize),
        turn: &mut Turn<'_>,
    ) -> Result<Option<u64>, E> {
        let mut budget = Budget::new(&self.limits());
        let subtrees = self.portfolio.parts.get_or_init(|| {
            let all = Subtrees::split(
                model,
                self.problem.brancher(self.role, self.seed),
                count,
                &mut budget,
            );
            all.ok().map(|all| all.shard(shard.0, shard.1))
        });
        let Some(subtrees) = subtrees else { return self.end(model, false) };
        // Once for all parts. A conflict stays in the model, and time that is up stays so.
        let _ = model.propagate_within(&mut budget);
        // The last to leave knows that all parts are searched. One that is cut short never leaves.
        self.portfolio.busy.fetch_add(1, SeqCst);
        while let Some(part) = subtrees.claim() {
            if !self.depth_first(model, part, turn)? {
                return self.end(model, false);
            }
        }
        self.end(model, self.portfolio.busy.fetch_sub(1, SeqCst) == 1)
    }
}
