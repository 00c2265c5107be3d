//! Depth-first search, whole or in parts that the threads claim.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use cp_core::{Atom, Budget, Model, Solution};
use cp_search::Subtrees;

use crate::Turn;
use crate::worker::Worker;

#[derive(Debug, Default)]
pub(crate) struct Parts {
    /// `None` if time ran out first.
    subtrees: OnceLock<Option<Subtrees>>,
    are_claimed: AtomicBool,
    is_one_cut_short: AtomicBool,
}

impl Parts {
    /// To be asked once all threads have ended.
    pub(crate) fn are_searched(&self) -> bool {
        self.are_claimed.load(SeqCst) && !self.is_one_cut_short.load(SeqCst)
    }
}

impl<'a, E: 'a> Worker<'a, E> {
    /// Searches where all atoms of `part` hold, and tells whether it saw everything there.
    pub(crate) fn depth_first(
        &self,
        model: &mut Model,
        part: &[Atom],
        turn: &mut Turn<'_>,
    ) -> Result<bool, E> {
        let objective = self.goal.objective;
        let better =
            objective.zip(self.portfolio.best_value()).map(|(var, best)| var.at_most(best - 1));
        model.push_level();
        // A conflict stays in the model, and the search reports it.
        let _ = part.iter().chain(&better).try_for_each(|&atom| model.enforce(atom));
        let search = match objective {
            Some(objective) => model.minimize(objective, self.brancher()),
            None => model.solutions(self.brancher()).projected(),
        };
        let mut search = search.limits(&self.limits());
        while let Some(store) = search.advance()
            && match objective {
                Some(_) => self.deliver(Solution::capture(store), turn)?,
                None => self.accept(&|var| store.min(var))?,
            }
        {}
        *turn.stats += search.stats();
        let is_exhausted = search.status().is_proved();
        drop(search);
        model.pop_level();
        Ok(is_exhausted)
    }

    pub(crate) fn in_parts(
        &self,
        model: &mut Model,
        count: usize,
        shard: (usize, usize),
        turn: &mut Turn<'_>,
    ) -> Result<Option<u64>, E> {
        let (parts, mut budget) = (&self.portfolio.parts, Budget::new(&self.limits()));
        let subtrees = parts.subtrees.get_or_init(|| {
            let all = Subtrees::split(model, self.problem.splitter(self.seed), count, &mut budget);
            all.ok().map(|all| all.shard(shard.0, shard.1))
        });
        let Some(subtrees) = subtrees else { return self.end(model, false) };
        // Once for all parts. A conflict stays in the model, and time that is up stays so.
        let _ = model.propagate_within(&mut budget);
        while let Some(part) = subtrees.claim() {
            if !self.depth_first(model, part, turn)? {
                parts.is_one_cut_short.store(true, SeqCst);
                break;
            }
        }
        parts.are_claimed.store(true, SeqCst);
        self.end(model, false)
    }
}
