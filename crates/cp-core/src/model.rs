//! Variables and constraints together, and the propagation loop.

use std::any::Any;
use std::fmt;
use std::ops::{Deref, DerefMut};

use crate::clauses::Clauses;
use crate::store::trail::Reason;
use crate::{
    Atom, Budget, Conflict, Constraint, Halt, IntVar, Limits, PostError, Propagator, Setup, Store,
};

/// A constraint problem: variables, constraints, and the current state of their search.
///
/// It dereferences to its [`Store`], which reads and narrows domains.
pub struct Model {
    pub(crate) store: Store,
    pub(crate) propagators: Vec<Slot>,
    pub(crate) clauses: Clauses,
    /// An error that stops all work.
    pub(crate) error: Option<PostError>,
    /// Whether a variable lost its values out of range. Solutions are then true, and proofs are not.
    pub(crate) is_clipped: bool,
    /// How many running searches forbid propagators to extend the model.
    pub(crate) frozen: usize,
    /// Kept, so that creating a variable during search need not allocate.
    pub(crate) ranges: Vec<(i64, i64)>,
}

pub(crate) struct Slot {
    /// Absent only while the propagator extends the model.
    pub(crate) propagator: Option<Box<dyn Propagator>>,
    runs: u64,
    changes: u64,
    conflicts: u64,
}

/// The propagators of one posted constraint. Valid until backtracking removes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Posted {
    first: u32,
    end: u32,
}

/// What one propagator has done since it was posted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PropagatorStats {
    /// Its [name](Propagator::name).
    pub name: &'static str,
    /// Calls of `propagate`.
    pub runs: u64,
    /// Changes of domains.
    pub changes: u64,
    /// Runs that failed.
    pub conflicts: u64,
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

impl Model {
    /// An empty model.
    pub fn new() -> Self {
        Self {
            store: Store::new(),
            propagators: Vec::new(),
            clauses: Clauses::default(),
            error: None,
            is_clipped: false,
            frozen: 0,
            ranges: Vec::new(),
        }
    }

    /// Adds a constraint. It is propagated when a search or [`propagate`](Self::propagate) runs.
    ///
    /// # Errors
    /// If the constraint is misused, or the model already has an [error](Self::error).
    pub fn post(&mut self, constraint: impl Constraint) -> Result<Posted, PostError> {
        self.stop_at_error()?;
        let first = self.propagators.len() as u32;
        let result = constraint.post(self);
        let posted = Posted { first, end: self.propagators.len() as u32 };
        result.map(|()| posted).inspect_err(|_| self.deactivate(posted))
    }

    pub(crate) fn add_propagator(
        &mut self,
        mut propagator: Box<dyn Propagator>,
    ) -> Result<(), PostError> {
        let index = self.propagators.len() as u32;
        self.store.queue.add_record();
        let mut setup = Setup { store: &mut self.store, propagator: index, error: None };
        propagator.subscribe(&mut setup);
        let error = setup.error;
        self.propagators.push(Slot {
            propagator: Some(propagator),
            runs: 0,
            changes: 0,
            conflicts: 0,
        });
        self.store.queue.schedule(index);
        error.map_or(Ok(()), |error| {
            self.store.retire_propagator(index);
            Err(error)
        })
    }

    /// Requires that at least one of `literals` holds.
    ///
    /// # Errors
    /// If a literal's variable is not from this model, or some variable was created out of range.
    pub fn post_clause(
        &mut self,
        literals: impl IntoIterator<Item = Atom>,
    ) -> Result<(), PostError> {
        if self.is_clipped && self.level() == 0 {
            self.stop_at_error()?;
        }
        let mut literals: Vec<Atom> = literals.into_iter().collect();
        literals.iter().try_for_each(|literal| self.check(&[literal.var()]))?;
        if literals.iter().any(|&literal| self.is_true(literal)) {
            return Ok(());
        }
        literals.retain(|&literal| !self.is_false(literal));
        literals.sort_unstable();
        literals.dedup();
        if literals.len() > 1 {
            let clause = self.clauses.add(&mut self.store, &literals);
            self.clauses.posted.push(clause);
        } else {
            // A conflict stays in the store.
            let _ = self.store.enforce(literals.pop().unwrap_or(Atom::FALSE));
        }
        Ok(())
    }

    /// Stops propagating a constraint until backtracking. What it has removed stays removed.
    pub fn deactivate(&mut self, posted: Posted) {
        for index in posted.first..posted.end.min(self.propagators.len() as u32) {
            self.store.retire_propagator(index);
        }
    }

    /// Lets `change` edit and resubscribe each propagator of type `P` in `posted`, then queues
    /// it. New watches vanish on backtracking; the edit must undo itself through
    /// [`Saved`](crate::Saved) state, and the propagator may [sleep](Store::sleep) but never retire.
    ///
    /// # Errors
    /// If there is no such propagator, or `change` watches a bad variable.
    pub fn modify<P: Propagator>(
        &mut self,
        posted: Posted,
        mut change: impl FnMut(&mut P, &mut Setup<'_>),
    ) -> Result<(), PostError> {
        let mut is_found = false;
        for index in posted.first..posted.end.min(self.propagators.len() as u32) {
            let slot = self.propagators[index as usize].propagator.as_deref_mut();
            if let Some(propagator) = slot.and_then(|any| (any as &mut dyn Any).downcast_mut()) {
                self.store.queue.reopen(index);
                let mut setup = Setup { store: &mut self.store, propagator: index, error: None };
                change(propagator, &mut setup);
                let error = setup.error;
                self.store.wake(index);
                self.store.queue.schedule(index);
                error.map_or(Ok(()), Err)?;
                is_found = true;
            }
        }
        if is_found {
            Ok(())
        } else {
            Err(PostError::invalid("modify", "no such propagator is posted"))
        }
    }

    /// A misuse that could not be returned where it happened: a variable created out of range, a
    /// bad variable given to a search, or an error of [`Propagator::extend`]. Searches then give
    /// no proof, and their [outcome](crate::Outcome::error) names it.
    pub fn error(&self) -> Option<&PostError> {
        self.error.as_ref().or(self.is_clipped.then_some(&PostError::OutOfRange))
    }

    /// Returns the model's error, which from now on stops all work.
    pub(crate) fn stop_at_error(&mut self) -> Result<(), PostError> {
        self.error = self.error().cloned();
        self.error.clone().map_or(Ok(()), Err)
    }

    /// Records a misuse found during search as the model's [error](Self::error).
    pub fn misuse(&mut self, error: PostError) -> Halt {
        self.error.get_or_insert(error);
        Halt::Interrupted
    }

    /// Runs the propagators until none has work left, without any limit.
    ///
    /// # Errors
    /// [`Halt::Conflict`] if there is no solution, [`Halt::Interrupted`] if the model has an
    /// [error](Self::error).
    pub fn propagate(&mut self) -> Result<(), Halt> {
        self.stop_at_error().map_err(|_| Halt::Interrupted)?;
        self.propagate_within(&mut Budget::new(&Limits::new()))
    }

    /// Like [`propagate`](Self::propagate), but stops when `budget` runs out of time or is
    /// cancelled. A later call continues the work.
    pub fn propagate_within(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        if self.error.is_some() {
            return Err(Halt::Interrupted);
        }
        loop {
            self.propagate_clauses()?;
            let Some((index, priority)) = self.store.queue.pop() else { return Ok(()) };
            let changes = self.run(index)?;
            if budget.spend(priority, changes) {
                return Err(Halt::Interrupted);
            }
        }
    }

    #[inline]
    fn propagate_clauses(&mut self) -> Result<(), Conflict> {
        if self.store.is_failed() {
            Err(Conflict)
        } else if self.store.unseen.is_empty() {
            Ok(())
        } else {
            self.clauses.propagate(&mut self.store)
        }
    }

    /// Runs a propagator, and tells how many changes it made.
    #[inline]
    fn run(&mut self, index: u32) -> Result<u64, Halt> {
        let (store, slot) = (&mut self.store, &mut self.propagators[index as usize]);
        let changes_before = store.change_count;
        store.reason = Reason { author: index, note: 0 };
        if slot.propagator.as_mut().is_some_and(|propagator| propagator.propagate(store).is_err()) {
            store.fail();
        }
        store.reason = Reason::DECISION;
        let changes = store.change_count - changes_before;
        let requests = std::mem::take(&mut store.requests);
        store.queue.finish(index, changes > 0, requests.again);
        slot.runs += 1;
        slot.changes += changes;
        if store.is_failed() {
            slot.conflicts += 1;
            return Err(Halt::Conflict);
        }
        if requests.extension {
            self.extend(index as usize)?;
        }
        Ok(changes)
    }

    fn extend(&mut self, index: usize) -> Result<(), Halt> {
        if self.frozen > 0 {
            return Err(self.misuse(PostError::invalid(
                "search",
                "only depth-first search can solve a model that grows",
            )));
        }
        if let Some(mut propagator) = self.propagators[index].propagator.take() {
            if let Err(error) = propagator.extend(self) {
                self.error.get_or_insert(error);
            }
            self.propagators[index].propagator = Some(propagator);
        }
        self.stop_at_error().map_err(|_| Halt::Interrupted)
    }

    /// Opens a level: a point to which [`backtrack_to`](Self::backtrack_to) can return.
    #[inline]
    pub fn push_level(&mut self) {
        // Clauses see a change only once, so they must see it at its own level. A conflict stays
        // in the store.
        let _ = self.propagate_clauses();
        self.store.open_level(self.propagators.len(), self.clauses.posted.len());
    }

    /// Undoes everything since the latest open [`push_level`](Self::push_level), if there is one.
    #[inline]
    pub fn pop_level(&mut self) {
        self.backtrack_to(self.level().saturating_sub(1));
    }

    /// Closes levels until `level` are open: restores domains and saved integers, and drops the
    /// variables and constraints created since.
    #[inline]
    pub fn backtrack_to(&mut self, level: usize) {
        let Some(closed) = self.store.levels.get(level) else { return };
        self.propagators.truncate(closed.propagators);
        if closed.clauses < self.clauses.posted.len() {
            let dropped = self.clauses.posted.split_off(closed.clauses);
            self.clauses.remove(dropped);
        }
        self.store.close_levels(level);
    }

    /// The variables of the propagator or clause that failed at this node.
    pub fn conflict_vars(&self) -> impl Iterator<Item = IntVar> {
        let reason = self.store.failure.map_or(Reason::DECISION, |failure| failure.reason);
        let is_clause = reason.author == Reason::CLAUSE_AUTHOR;
        let literals = if is_clause { self.clauses.literals(reason.clause().0) } else { &[] };
        self.store.queue.scope(reason.author).chain(literals.iter().map(|literal| literal.var()))
    }

    /// Statistics of each propagator, in the order of posting.
    pub fn propagator_stats(&self) -> impl Iterator<Item = PropagatorStats> {
        self.propagators.iter().filter_map(|slot| {
            let name = slot.propagator.as_ref()?.name();
            Some(PropagatorStats {
                name,
                runs: slot.runs,
                changes: slot.changes,
                conflicts: slot.conflicts,
            })
        })
    }
}

impl Deref for Model {
    type Target = Store;

    #[inline]
    fn deref(&self) -> &Store {
        &self.store
    }
}

impl DerefMut for Model {
    #[inline]
    fn deref_mut(&mut self) -> &mut Store {
        &mut self.store
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Model")
            .field("vars", &self.vars().len())
            .field("propagators", &self.propagators.len())
            .field("level", &self.level())
            .finish_non_exhaustive()
    }
}
