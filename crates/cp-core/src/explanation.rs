//! Reasons for past changes.

use std::fmt;

use crate::store::trail::{Change, Reason};
use crate::{Atom, IntVar, Relation, Store};

/// Holes wider than this are not listed value by value; the decisions stand in for them.
const WIDEST_LISTED_HOLE: i64 = 4096;

/// A request to [explain](crate::Propagator::explain) a change or a conflict.
///
/// The propagator [adds](Self::add) atoms that were true just before the change and that,
/// with its constraint, imply the [conclusion](Self::conclusion). All questions about domains
/// are answered as of that moment. [`Saved`](crate::Saved) integers have no history: what an
/// explanation needs of them goes into the [note](Store::note).
pub struct Explanation<'a> {
    pub(crate) store: &'a Store,
    pub(crate) atoms: &'a mut Vec<Atom>,
    /// Trail entries from this position on had not happened yet.
    pub(crate) moment: u32,
    pub(crate) conclusion: Option<Atom>,
    pub(crate) reason: Reason,
}

impl<'a> Explanation<'a> {
    /// The atom to explain, or `None` if the propagator itself returned a conflict.
    ///
    /// After `set_min` or `set_max` it is that bound or a weaker one, which allows a weaker,
    /// more general reason. After a removal it is one `≠`. After `fix` it is either bound, or
    /// the `=` if the value was a hole.
    #[inline]
    pub fn conclusion(&self) -> Option<Atom> {
        self.conclusion
    }

    /// `v`, if the conclusion is `var ≥ v`. For an upper bound, ask about `-var`.
    #[inline]
    pub fn concluded_min(&self, var: IntVar) -> Option<i64> {
        self.conclusion
            .filter(|atom| atom.relation == Relation::AtLeast && atom.side == var.side)
            .map(|atom| atom.value + var.offset)
    }

    /// The latest [note](Store::note) of the run before the change; empty if there was none.
    #[inline]
    pub fn note(&self) -> &'a [i64] {
        let start = self.reason.note as usize + 1;
        &self.store.notes[start..start + self.store.notes[start - 1] as usize]
    }

    /// The least value at that moment.
    #[inline]
    pub fn min(&self, var: IntVar) -> i64 {
        self.store.rewind(var.side, |position| position >= self.moment).0 + var.offset
    }

    /// The least value that `var` had when the search began to record reasons. A reason need
    /// not mention it.
    #[inline]
    pub fn given_min(&self, var: IntVar) -> i64 {
        self.store.rewind(var.side, |position| self.store.is_recorded(position)).0 + var.offset
    }

    /// The greatest value at that moment.
    #[inline]
    pub fn max(&self, var: IntVar) -> i64 {
        -self.min(-var)
    }

    /// Whether `value` was in the domain at that moment.
    pub fn contains(&self, var: IntVar, value: i64) -> bool {
        self.store.contains(var, value)
            || (self.min(var)..=self.max(var)).contains(&value) && {
                let base = var.to_base(value);
                self.store.interiors[var.index()].holes.contains(base)
                    || self.store.hole_entry(var.side, base) >= self.moment
            }
    }

    /// Whether `atom` was true at that moment.
    #[inline]
    pub fn is_true(&self, atom: Atom) -> bool {
        let var = atom.var();
        match atom.relation {
            Relation::AtLeast => self.min(var) >= atom.value,
            Relation::Equal => self.min(var) == atom.value && self.max(var) == atom.value,
            Relation::NotEqual => !self.contains(var, atom.value),
        }
    }

    /// Adds an atom that was true at that moment to the reason.
    #[inline]
    pub fn add(&mut self, atom: Atom) {
        debug_assert!(self.is_true(atom), "{atom:?} was not true when it was used");
        match atom.relation {
            _ if atom.var().index() == 0 => {}
            Relation::Equal if self.store.value_entry(atom.side) == 0 => {
                self.atoms
                    .extend([atom.var().at_least(atom.value), atom.var().at_most(atom.value)]);
            }
            _ => self.atoms.push(atom),
        }
    }

    /// Adds the lower bound that `var` had.
    #[inline]
    pub fn add_min(&mut self, var: IntVar) {
        self.add(var.at_least(self.min(var)));
    }

    /// Adds the upper bound that `var` had.
    #[inline]
    pub fn add_max(&mut self, var: IntVar) {
        self.add_min(-var);
    }

    /// Adds the whole domain that `var` had.
    pub fn add_domain(&mut self, var: IntVar) {
        let (min, max) = (self.min(var), self.max(var));
        if min == max {
            return self.add(var.equals(min));
        }
        self.add(var.at_least(min));
        self.add(var.at_most(max));
        self.add_holes(var, min, max);
    }

    /// Adds the holes that `var` had in `first..=last`, apart from those that it always has.
    pub fn add_holes(&mut self, var: IntVar, first: i64, last: i64) {
        let (first, last) = (first.max(self.min(var)), last.min(self.max(var)));
        if first > last {
            return;
        }
        let (one, other) = (var.to_base(first), var.to_base(last));
        let base = IntVar::from_side(var.side & !1);
        let mut position = self.store.interiors[var.index()].entry;
        while self.store.is_recorded(position) {
            let entry = &self.store.trail[position as usize];
            let (from, to) = (entry.data[0].max(one.min(other)), entry.data[1].min(one.max(other)));
            if position < self.moment {
                if to - from >= WIDEST_LISTED_HOLE {
                    return self.add_decisions();
                }
                self.atoms.extend((from..=to).map(|value| base.differs(value)));
            }
            position = entry.previous;
        }
    }

    /// Adds the whole domains of all variables that the propagator declared: the default.
    pub fn whole_domains(&mut self) {
        for var in self.store.queue.scope(self.reason.author) {
            self.add_domain(var);
        }
    }

    /// Adds the decisions so far, which imply everything that was true.
    pub(crate) fn add_decisions(&mut self) {
        let first = self.store.levels.get(self.store.record_above).map_or(0, |level| level.trail);
        for entry in self.store.trail.get(first.max(1)..self.moment as usize).unwrap_or_default() {
            if entry.reason == Reason::DECISION {
                let var = IntVar::from_side(entry.side);
                match entry.change {
                    Change::Run => {
                        self.atoms.extend(
                            (entry.data[0]..=entry.data[1]).map(|value| var.differs(value)),
                        );
                    }
                    Change::Bound | Change::BoundByRemoval => {
                        self.atoms.push(var.at_least(entry.data[1]))
                    }
                    Change::Assigned => self.atoms.push(var.equals(entry.data[0])),
                    Change::BoundPastHoles
                    | Change::BoundByValue
                    | Change::Fixed
                    | Change::Word => {}
                }
            }
        }
    }
}

impl Store {
    /// Whether the trail entry at `position` has a recorded reason.
    #[inline]
    pub(crate) fn is_recorded(&self, position: u32) -> bool {
        self.trail[position as usize].level as usize > self.record_above
    }
}

impl fmt::Debug for Explanation<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Explanation")
            .field("conclusion", &self.conclusion)
            .finish_non_exhaustive()
    }
}
