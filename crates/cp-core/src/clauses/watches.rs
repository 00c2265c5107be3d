//! Which clauses to look at when a domain changes.

use crate::{Atom, Relation, Store};

/// Values that lie this far apart share their lists.
const MOST_BUCKETS: u64 = 64;

/// Where a watch's clause is.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// At this start in the arena.
    Long(u32),
    /// The blocker is all the rest of it, and this is the note of its reason.
    Binary(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Watch {
    /// The value in the atom that makes the watched literal false.
    pub(super) value: i64,
    target: u32,
    /// Another literal of the clause: while it is true, the clause needs no visit. Its side is packed
    /// with its relation.
    blocker: u32,
    blocker_value: i64,
}

impl Watch {
    #[inline]
    pub(super) fn new(target: Target, watched: Atom, other: Atom) -> Self {
        let blocker = other.side << 2 | other.relation as u32;
        Self { value: (!watched).value, target: 0, blocker, blocker_value: other.value }.to(target)
    }

    #[inline]
    pub(super) fn to(self, target: Target) -> Self {
        match target {
            Target::Long(start) => Self { target: start << 1, ..self },
            Target::Binary(note) => Self { target: note << 1 | 1, ..self },
        }
    }

    #[inline]
    pub(super) fn target(&self) -> Target {
        let number = self.target >> 1;
        if self.target & 1 == 0 { Target::Long(number) } else { Target::Binary(number) }
    }

    #[inline]
    pub(super) fn blocker(&self) -> Atom {
        let relation = match self.blocker & 3 {
            0 => Relation::AtLeast,
            1 => Relation::Equal,
            _ => Relation::NotEqual,
        };
        Atom::plain(self.blocker >> 2, relation, self.blocker_value)
    }
}

/// The lists of one variable's `=` and `≠` literals, a pair for each bucket of values.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Buckets {
    first: u32,
    /// A power of two, or 0 until such a literal is watched.
    pub(super) count: u32,
}

/// A list of watches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum List {
    /// Those that a rise of this side can falsify.
    Side(u32),
    Value(u32),
}

impl Buckets {
    /// Where the literals are that `x ≠ value` makes false, or else `x = value`.
    #[inline]
    pub(super) fn list(self, value: i64, relation: Relation) -> List {
        let bucket = value as u32 & (self.count - 1);
        List::Value(self.first + 2 * bucket + u32::from(relation == Relation::Equal))
    }
}

#[derive(Debug, Default)]
pub(super) struct Watches {
    sides: Vec<Vec<Watch>>,
    values: Vec<Vec<Watch>>,
    /// Those of each variable that there was when the last clause came.
    pub(super) buckets: Vec<Buckets>,
}

impl Watches {
    /// Makes sure that each of the literals has a list.
    pub(super) fn prepare(&mut self, store: &Store, literals: &[Atom]) {
        if self.buckets.len() < store.interiors.len() {
            self.buckets.resize(store.interiors.len(), Buckets::default());
            self.sides.resize_with(store.bounds.len(), Vec::new);
        }
        for literal in literals.iter().filter(|literal| literal.relation != Relation::AtLeast) {
            let buckets = &mut self.buckets[literal.var().index()];
            if buckets.count == 0 {
                let count = store.first_width(literal.side).min(MOST_BUCKETS).next_power_of_two();
                *buckets = Buckets { first: self.values.len() as u32, count: count as u32 };
                self.values.resize_with(self.values.len() + 2 * count as usize, Vec::new);
            }
        }
    }

    #[inline]
    pub(super) fn list_of(&self, literal: Atom) -> List {
        let cause = !literal;
        match cause.relation {
            Relation::AtLeast => List::Side(cause.side),
            relation => self.buckets[cause.var().index()].list(cause.value, relation),
        }
    }

    #[inline]
    pub(super) fn list(&mut self, list: List) -> &mut Vec<Watch> {
        match list {
            List::Side(side) => &mut self.sides[side as usize],
            List::Value(list) => &mut self.values[list as usize],
        }
    }

    #[inline]
    pub(super) fn add(&mut self, target: Target, watched: Atom, other: Atom) {
        self.list(self.list_of(watched)).push(Watch::new(target, watched, other));
    }

    pub(super) fn list_count(&self) -> usize {
        self.sides.len() + self.values.len()
    }

    pub(super) fn all(&mut self) -> impl Iterator<Item = &mut Watch> {
        self.sides.iter_mut().chain(&mut self.values).flatten()
    }
}
