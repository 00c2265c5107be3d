//! Handles to integer variables, with shifted and negated views.

use std::ops::{Add, Neg, Sub};

use crate::mark::{Mark, ignore_mark};
use crate::{Atom, Relation};

/// Every variable lies in `-MAX_VALUE..=MAX_VALUE`, so a sum of nine values fits an `i64`.
pub const MAX_VALUE: i64 = 1_000_000_000_000_000_000;

/// Offsets stop here: far enough out to be refused at posting, near enough never to overflow.
const MAX_OFFSET: i64 = 4 * MAX_VALUE;

/// An integer variable of a [`Model`](crate::Model), or a view of one.
///
/// `x + 3`, `x - 3`, `-x` and [`IntVar::constant`] are views: they need no propagator and no
/// memory, and serve wherever a variable does. A Boolean is a variable in `0..=1`.
///
/// Posting refuses a variable of another model. A search also accepts those of a model that is
/// built in the same way, so that several can cooperate.
#[derive(Clone, Copy)]
pub struct IntVar {
    /// Twice the variable's index, plus one if the view is negated. The store keeps one lower
    /// bound for each side, so an upper bound is the negated lower bound of the other side.
    pub(crate) side: u32,
    pub(crate) mark: Mark,
    pub(crate) offset: i64,
}

ignore_mark!(IntVar, |var| side: u32 = var.side, offset: i64 = var.offset);

impl IntVar {
    /// A fixed value, valid in every model.
    #[inline]
    pub fn constant(value: i64) -> Self {
        Self::from_side(0) + value
    }

    #[inline]
    pub(crate) const fn from_side(side: u32) -> Self {
        Self::marked(side, Mark { owner: 0, shape: 0 })
    }

    #[inline]
    pub(crate) const fn marked(side: u32, mark: Mark) -> Self {
        Self { side, mark, offset: 0 }
    }

    /// A small number shared by all views of one variable. Constants have index 0.
    #[inline]
    pub fn index(self) -> usize {
        (self.side >> 1) as usize
    }

    /// Whether the view falls when its variable rises.
    #[inline]
    pub fn is_negated(self) -> bool {
        self.side & 1 == 1
    }

    /// What the view adds to its (possibly negated) variable.
    #[inline]
    pub fn offset(self) -> i64 {
        self.offset
    }

    /// The statement `self ≥ value`.
    #[inline]
    pub fn at_least(self, value: i64) -> Atom {
        Atom::new(self, Relation::AtLeast, value)
    }

    /// The statement `self ≤ value`.
    #[inline]
    pub fn at_most(self, value: i64) -> Atom {
        (-self).at_least(value.saturating_neg())
    }

    /// The statement `self = value`.
    #[inline]
    pub fn equals(self, value: i64) -> Atom {
        Atom::new(self, Relation::Equal, value)
    }

    /// The statement `self ≠ value`.
    #[inline]
    pub fn differs(self, value: i64) -> Atom {
        Atom::new(self, Relation::NotEqual, value)
    }

    /// The value of the underlying variable at which this view, within its bounds, is `value`.
    #[inline]
    pub(crate) fn to_base(self, value: i64) -> i64 {
        if self.is_negated() { self.offset - value } else { value - self.offset }
    }

    /// The value of this view when the underlying variable is `base`.
    #[inline]
    pub(crate) fn to_view(self, base: i64) -> i64 {
        if self.is_negated() { self.offset - base } else { self.offset + base }
    }
}

impl From<i64> for IntVar {
    #[inline]
    fn from(value: i64) -> Self {
        Self::constant(value)
    }
}

impl Add<i64> for IntVar {
    type Output = Self;

    #[inline]
    fn add(self, shift: i64) -> Self {
        // A view that has left the range stays outside, so no later shift hides the lost digits.
        if self.offset.abs() == MAX_OFFSET {
            return self;
        }
        let offset = self.offset.saturating_add(shift).clamp(-MAX_OFFSET, MAX_OFFSET);
        Self { offset, ..self }
    }
}

impl Sub<i64> for IntVar {
    type Output = Self;

    #[inline]
    fn sub(self, shift: i64) -> Self {
        self.add(shift.saturating_neg())
    }
}

impl Neg for IntVar {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { side: self.side ^ 1, offset: -self.offset, ..self }
    }
}
