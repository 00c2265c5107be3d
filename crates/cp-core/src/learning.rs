//! What a learning search needs of the engine: the origin and the reason of each true atom, and
//! clauses that outlive backtracking. Authors of models and propagators need none of it.

use crate::store::trail::{Change, Reason};
use crate::{Atom, Conflict, Explanation, IntVar, Model, Relation};

/// A learnt clause of a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseId(u32);

impl ClauseId {
    /// A small number, which a later clause may get again once this one is forgotten.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The change that made an atom true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// The atom. Unless reasons [keep values](Model::keep_values), a `≠` that no hole made true
    /// gives way to the bound that implies it.
    pub atom: Atom,
    /// The place of the change among all changes on the current branch.
    pub position: usize,
    /// The level of the change.
    pub level: usize,
}

/// What made a change or a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The search. There is no reason.
    Decision,
    /// A posted or learnt clause.
    Clause(ClauseId),
    /// A propagator, or a domain's own holes.
    Propagation,
}

impl Model {
    /// Starts or stops recording reasons at the levels above the current one. What is true now
    /// is taken as given and appears in no reason.
    pub fn record_reasons(&mut self, record: bool) {
        self.store.record_above = if record { self.level() } else { usize::MAX };
        self.store.enter_level();
    }

    /// Whether reasons speak of values as such; at first they do not. If so, a reason may hold an `=`,
    /// which has an [origin](Self::origin) of its own, and a `≠` stays one though a bound made it true.
    /// Set it before reasons are recorded.
    pub fn keep_values(&mut self, keep: bool) {
        self.store.keeps_values = keep;
    }

    /// The variable of each change above `level`, oldest first, with repeats.
    pub fn changes_above(&self, level: usize) -> impl ExactSizeIterator<Item = IntVar> {
        let first =
            self.store.levels.get(level).map_or(self.store.trail.len(), |level| level.trail);
        self.store.trail[first..].iter().map(|entry| IntVar::from_side(entry.side & !1))
    }

    /// The change that made a true bound or `≠` true, or `None` if it is given. An `=` has one
    /// only if it is from a reason that [keeps values](Self::keep_values): else ask about its two bounds.
    #[inline]
    pub fn origin(&self, atom: Atom) -> Option<Origin> {
        match atom.relation {
            Relation::AtLeast => self.origin_of_bound(atom),
            Relation::Equal => self.origin_at(atom, self.store.value_entry(atom.side)),
            Relation::NotEqual => self.origin_of_removal(atom),
        }
    }

    #[inline]
    fn origin_at(&self, atom: Atom, position: u32) -> Option<Origin> {
        let (position, level) = (position as usize, self.store.trail[position as usize].level);
        (level as usize > self.store.record_above).then_some(Origin {
            atom,
            position,
            level: level as usize,
        })
    }

    #[inline]
    fn origin_of_bound(&self, atom: Atom) -> Option<Origin> {
        let store = &self.store;
        let was_true_before = |position: u32| {
            store.is_recorded(position) && store.trail[position as usize].data[0] >= atom.value
        };
        self.origin_at(atom, store.rewind(atom.side, was_true_before).1)
    }

    fn origin_of_removal(&self, atom: Atom) -> Option<Origin> {
        let (var, value) = (atom.var(), atom.value);
        if let position @ 1.. = self.store.hole_entry(atom.side, value) {
            return self.origin_at(atom, position);
        }
        let bound = match value {
            _ if value < self.min(var) => var.at_least(value + 1),
            _ if value > self.max(var) => var.at_most(value - 1),
            _ => return None,
        };
        // Once the bound has an origin, the value lies in the variable's initial range.
        let holes = &self.store.interiors[var.index()].holes;
        let origin = self.origin_of_bound(bound).filter(|_| holes.contains(value))?;
        Some(if self.store.keeps_values { Origin { atom, ..origin } } else { origin })
    }

    /// The same change with the weakest bound that implies `origin.atom`, if it is a change of a bound.
    pub fn as_bound(&self, origin: Origin) -> Option<Origin> {
        let (entry, value) = (&self.store.trail[origin.position], origin.atom.value);
        let atom = match origin.atom.relation {
            Relation::AtLeast => origin.atom,
            Relation::NotEqual if entry.change != Change::Run => {
                Atom::bound(entry.side, if entry.side & 1 == 0 { value + 1 } else { 1 - value })
            }
            _ => return None,
        };
        Some(Origin { atom, ..origin })
    }

    /// Appends to `reason` atoms of earlier origin that imply `origin.atom`. They are bounds and `≠`,
    /// unless reasons [keep values](Self::keep_values).
    pub fn explain(&mut self, origin: Origin, reason: &mut Vec<Atom>) -> Cause {
        let entry = self.store.trail[origin.position];
        let (var, [old, new]) = (IntVar::from_side(entry.side), entry.data);
        let moment = origin.position as u32;
        let conclusion = match entry.change {
            Change::BoundPastHoles => {
                let (store, atoms) = (&self.store, reason);
                let mut why =
                    Explanation { store, atoms, moment, conclusion: None, reason: entry.reason };
                why.add(var.at_least(old));
                why.add_holes(var, old, origin.atom.value - 1);
                return Cause::Propagation;
            }
            Change::BoundByValue => {
                reason.push(var.equals(new));
                return Cause::Propagation;
            }
            Change::Fixed => {
                reason.extend([var.at_least(new), var.at_most(new)]);
                return Cause::Propagation;
            }
            _ if entry.reason == Reason::DECISION => return Cause::Decision,
            Change::BoundByRemoval => {
                reason
                    .extend((origin.atom.relation == Relation::AtLeast).then(|| var.at_least(old)));
                var.differs(old)
            }
            Change::Bound => self.as_bound(origin).unwrap_or(origin).atom,
            Change::Assigned | Change::Run | Change::Word => origin.atom,
        };
        self.ask(entry.reason, moment, Some(conclusion), reason)
    }

    /// Appends to `reason` true atoms, of the kinds that [`explain`](Self::explain) gives, that cannot
    /// all hold in a solution. Does nothing unless the model is failed.
    pub fn explain_conflict(&mut self, reason: &mut Vec<Atom>) -> Cause {
        let Some(failure) = self.store.failure else { return Cause::Decision };
        self.store.prepare_jumps();
        let moment = self.store.trail.len() as u32;
        if let Some(atom) = failure.atom {
            let store = &self.store;
            Explanation { store, atoms: reason, moment, conclusion: None, reason: failure.reason }
                .add(!atom);
        }
        self.ask(failure.reason, moment, failure.atom, reason)
    }

    fn ask(
        &mut self,
        reason: Reason,
        moment: u32,
        conclusion: Option<Atom>,
        atoms: &mut Vec<Atom>,
    ) -> Cause {
        let mut why = Explanation { store: &self.store, atoms, moment, conclusion, reason };
        if reason.author == Reason::CLAUSE_AUTHOR {
            // The enforced literal keeps its place for as long as it is true. In a conflict it is false too.
            let ((clause, enforced), is_conflict) =
                (reason.clause(), moment as usize == self.store.trail.len());
            for (place, &literal) in self.clauses.literals(clause).iter().enumerate() {
                if place != enforced || is_conflict {
                    why.add(!literal);
                }
            }
            return Cause::Clause(ClauseId(clause));
        }
        match self
            .propagators
            .get_mut(reason.author as usize)
            .and_then(|slot| slot.propagator.as_mut())
        {
            Some(_) if reason.note == Reason::WHOLE_DOMAINS => why.whole_domains(),
            Some(propagator) => propagator.explain(&mut why),
            None => return Cause::Decision,
        }
        Cause::Propagation
    }

    /// Adds a clause that stays until it is [forgotten](Self::forget), and enforces its first
    /// literal. The others must be false, and the second must be the last to have become so.
    /// A clause of fewer than two literals is only enforced, and has no identifier.
    ///
    /// # Errors
    /// If the first literal is false too.
    pub fn learn(&mut self, literals: &[Atom]) -> Result<Option<ClauseId>, Conflict> {
        let clause = (literals.len() > 1).then(|| self.clauses.add(&mut self.store, literals));
        if let Some(clause) = clause {
            self.store.reason = Reason::of_clause(clause, 0);
        }
        let result = self.store.enforce(literals.first().copied().unwrap_or(Atom::FALSE));
        self.store.reason = Reason::DECISION;
        result.map(|()| clause.map(ClauseId))
    }

    /// Removes learnt clauses. None may be the reason of a recorded change, which is so at the
    /// level where recording began.
    pub fn forget(&mut self, clauses: impl IntoIterator<Item = ClauseId>) {
        self.clauses.remove(clauses.into_iter().map(|clause| clause.0));
    }
}
