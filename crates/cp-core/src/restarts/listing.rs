//! Listing the solutions near one that a dive has found.
//!
//! A clause for each solution, and a dive from the root for the next, would take quadratic time.
//! So plain depth-first search takes over for as long as solutions keep coming. When they stop, a
//! few clauses exclude all that it has seen (Lecoutre, Saïs, Tabary and Vidal 2007), and the
//! strategy dives again. Each clause makes it more patient, so their number depends on the longest
//! gap between two solutions, and not on how many solutions there are.

use crate::{Atom, Budget, Halt, IntVar, Model, Solution};

/// The failures in a row that end the first listing.
const FIRST_PATIENCE: u64 = 50;
/// One more failure is borne for this many clauses.
const CLAUSES_FOR_A_FAILURE: u64 = 4;

/// A bound on the current branch.
#[derive(Clone, Copy)]
struct Taken {
    atom: Atom,
    /// The place of its variable in the order. All variables before it are fixed.
    place: usize,
    /// Whether its negation is done with. Only a first branch opens a level.
    is_second: bool,
}

#[derive(Default)]
pub(super) struct Listing {
    /// The dive's solution, whose values are tried first. `None` while the strategy has its turn.
    guide: Option<Solution>,
    /// The first `shown` variables tell solutions apart, and the rest complete them.
    order: Vec<IntVar>,
    shown: usize,
    path: Vec<Taken>,
    /// Whether the search has left the guide, which the dive has listed.
    has_left_guide: bool,
    clauses: u64,
}

impl Listing {
    pub(super) fn is_active(&self) -> bool {
        self.guide.is_some()
    }

    /// Takes over at the root. The variables come in the order of the dive's `decisions`.
    pub(super) fn begin(
        &mut self,
        model: &mut Model,
        solution: Solution,
        decisions: &[Atom],
        projection: Option<&[IntVar]>,
    ) {
        let mut is_shown = vec![projection.is_none(); model.vars().len() + 1];
        projection.unwrap_or_default().iter().for_each(|var| is_shown[var.index()] = true);
        let mut is_ordered = vec![false; is_shown.len()];
        let indices = decisions.iter().map(|atom| atom.var().index()).chain(1..is_shown.len());
        let fresh = indices.filter(|&index| !std::mem::replace(&mut is_ordered[index], true));
        self.order = fresh.map(|index| IntVar::from_side(2 * index as u32)).collect();
        self.order.sort_by_key(|var| !is_shown[var.index()]);
        self.shown = self.order.partition_point(|var| is_shown[var.index()]);
        (self.guide, self.has_left_guide) = (Some(solution), false);
        self.path.clear();
        model.push_level();
    }

    /// The next solution, or `None` if it is the strategy's turn again, at `root`.
    ///
    /// # Errors
    /// [`Halt::Conflict`] if no solution is left.
    pub(super) fn next(
        &mut self,
        model: &mut Model,
        budget: &mut Budget,
        root: usize,
    ) -> Result<Option<Solution>, Halt> {
        // Nothing here is explained, and the trail stays short without reasons.
        let record_above = std::mem::replace(&mut model.store.record_above, usize::MAX);
        model.store.enter_level();
        let is_found = self.advance(model, budget);
        model.store.record_above = record_above;
        model.store.enter_level();
        if is_found? {
            return Ok(Some(Solution::capture(model)));
        }
        self.guide = None;
        model.backtrack_to(root);
        self.exclude_seen(model).map(|()| None)
    }

    /// Moves to the next solution, unless patience runs out.
    fn advance(&mut self, model: &mut Model, budget: &mut Budget) -> Result<bool, Halt> {
        if self.has_left_guide {
            self.backtrack(model, budget, self.shown)?;
        }
        let mut patience = FIRST_PATIENCE + self.clauses / CLAUSES_FOR_A_FAILURE;
        loop {
            if budget.is_exhausted() {
                return Err(Halt::Interrupted);
            }
            match model.propagate_within(budget).map(|()| self.decide(model)) {
                Ok(Some(first)) => {
                    model.push_level();
                    self.take(model, budget, first);
                }
                Ok(None) if self.has_left_guide || !self.is_at_guide(model) => {
                    self.has_left_guide = true;
                    return Ok(true);
                }
                Ok(None) => self.backtrack(model, budget, self.shown)?,
                Err(Halt::Interrupted) => return Err(Halt::Interrupted),
                Err(Halt::Conflict) => {
                    budget.stats.failures += 1;
                    self.backtrack(model, budget, self.order.len())?;
                    patience -= 1;
                    if patience == 0 {
                        return Ok(false);
                    }
                }
            }
        }
    }

    /// The first leaf is the guide, unless the strategy has excluded it.
    fn is_at_guide(&self, model: &Model) -> bool {
        let agrees = |guide: &Solution| {
            self.order[..self.shown].iter().all(|&var| guide.value(var) == model.min(var))
        };
        self.guide.as_ref().is_some_and(agrees)
    }

    /// Splits the first open variable at the guide's value, or else at its least.
    fn decide(&self, model: &Model) -> Option<Taken> {
        let from = self.path.last().map_or(0, |taken| taken.place);
        let place = (from..self.order.len()).find(|&place| !model.is_fixed(self.order[place]))?;
        let (var, min) = (self.order[place], model.min(self.order[place]));
        let wanted = self.guide.as_ref()?.value(var);
        let is_above_min = min < wanted && wanted <= model.max(var);
        let atom = if is_above_min { var.at_least(wanted) } else { var.at_most(min) };
        Some(Taken { atom, place, is_second: false })
    }

    fn take(&mut self, model: &mut Model, budget: &mut Budget, taken: Taken) {
        budget.stats.nodes += 1;
        self.path.push(taken);
        // A conflict stays in the model, and propagation reports it.
        let _ = model.enforce(taken.atom);
    }

    /// Takes the nearest second branch among the first `places` variables.
    fn backtrack(
        &mut self,
        model: &mut Model,
        budget: &mut Budget,
        places: usize,
    ) -> Result<(), Halt> {
        self.has_left_guide = true;
        while let Some(Taken { atom, place, is_second }) = self.path.pop() {
            if !is_second {
                model.pop_level();
                if place < places {
                    // The new bound implies the one before it, if that is on the same side.
                    self.path.pop_if(|last| last.is_second && last.atom.var() == (!atom).var());
                    self.take(model, budget, Taken { atom: !atom, place, is_second: true });
                    return Ok(());
                }
            }
        }
        Err(Halt::Conflict)
    }

    /// Each second branch on the path holds under the first branches above it.
    fn exclude_seen(&mut self, model: &mut Model) -> Result<(), Halt> {
        let mut escapes = Vec::new();
        for taken in &self.path {
            if taken.is_second {
                self.clauses += 1;
                model
                    .post_clause(escapes.iter().copied().chain([taken.atom]))
                    .map_err(|error| model.misuse(error))?;
            } else {
                escapes.push(!taken.atom);
            }
        }
        Ok(())
    }
}
