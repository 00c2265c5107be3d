//! Elementary statements about one variable.

use std::ops::Not;

use crate::mark::{Mark, ignore_mark};
use crate::{IntVar, MAX_VALUE};

/// How an [`Atom`] compares its variable with its value. `x ≤ v` is `-x ≥ -v`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    /// `≥`
    AtLeast,
    /// `=`
    Equal,
    /// `≠`
    NotEqual,
}

/// One of `x ≥ v`, `x ≤ v`, `x = v` and `x ≠ v`: a branching decision, a literal of a clause or
/// a part of an explanation. Made by [`IntVar::at_least`] and its siblings; `!` negates it.
#[derive(Clone, Copy)]
pub struct Atom {
    /// Always the positive side for `=` and `≠`.
    pub(crate) side: u32,
    pub(crate) relation: Relation,
    pub(crate) value: i64,
    owner: u16,
}

ignore_mark!(
    Atom,
    |atom| side: u32 = atom.side, relation: Relation = atom.relation, value: i64 = atom.value
);

impl Atom {
    /// Holds in every model.
    pub const TRUE: Self = Self::bound(0, 0);
    /// Holds in no model.
    pub const FALSE: Self = Self::bound(1, 1);

    #[inline]
    pub(crate) fn new(var: IntVar, relation: Relation, value: i64) -> Self {
        let value = value.saturating_sub(var.offset).clamp(-MAX_VALUE - 1, MAX_VALUE + 1);
        let owner = var.mark.owner;
        if relation != Relation::AtLeast && var.is_negated() {
            Self { side: var.side ^ 1, relation, value: -value, owner }
        } else {
            Self { side: var.side, relation, value, owner }
        }
    }

    #[inline]
    pub(crate) const fn bound(side: u32, value: i64) -> Self {
        Self::plain(side, Relation::AtLeast, value)
    }

    #[inline]
    pub(crate) const fn plain(side: u32, relation: Relation, value: i64) -> Self {
        Self { side, relation, value, owner: 0 }
    }

    /// The left-hand side: a view without offset, negated only in an upper bound.
    #[inline]
    pub fn var(self) -> IntVar {
        IntVar::marked(self.side, Mark { owner: self.owner, shape: 0 })
    }

    /// The same statement, which any model that is built like this atom's may post.
    #[must_use]
    pub fn portable(self) -> Self {
        Self { owner: 0, ..self }
    }

    /// The comparison.
    #[inline]
    pub fn relation(self) -> Relation {
        self.relation
    }

    /// The right-hand side.
    #[inline]
    pub fn value(self) -> i64 {
        self.value
    }
}

impl Not for Atom {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        match self.relation {
            Relation::AtLeast => Self { side: self.side ^ 1, value: 1 - self.value, ..self },
            Relation::Equal => Self { relation: Relation::NotEqual, ..self },
            Relation::NotEqual => Self { relation: Relation::Equal, ..self },
        }
    }
}
