//! Questions about domains.

use std::ops::RangeInclusive;

use super::Store;
use super::holes::{Holes, bit_range};
use crate::mark::Mark;
use crate::{Atom, IntVar, MAX_VALUE, PostError, Relation};

impl Store {
    /// Checks that `vars` belong to this model and lie within [`MAX_VALUE`]. A constraint calls
    /// this before it reads their domains.
    ///
    /// # Errors
    /// [`PostError::UnknownVariable`] or [`PostError::OutOfRange`].
    pub fn check(&self, vars: &[IntVar]) -> Result<(), PostError> {
        vars.iter().try_for_each(|&var| {
            if !self.knows(var) {
                Err(PostError::UnknownVariable)
            } else if self.min(var) < -MAX_VALUE || self.max(var) > MAX_VALUE {
                Err(PostError::OutOfRange)
            } else {
                Ok(())
            }
        })
    }

    #[inline]
    pub(crate) fn lower(&self, side: u32) -> i64 {
        self.bounds[side as usize].value
    }

    #[inline]
    pub(super) fn holes(&self, side: u32) -> &Holes {
        &self.interiors[side as usize >> 1].holes
    }

    /// The least value.
    #[inline]
    pub fn min(&self, var: IntVar) -> i64 {
        self.lower(var.side) + var.offset
    }

    /// The greatest value.
    #[inline]
    pub fn max(&self, var: IntVar) -> i64 {
        var.offset - self.lower(var.side ^ 1)
    }

    /// Whether one value is left.
    #[inline]
    pub fn is_fixed(&self, var: IntVar) -> bool {
        self.lower(var.side) + self.lower(var.side ^ 1) == 0
    }

    /// The value, if only one is left.
    #[inline]
    pub fn value(&self, var: IntVar) -> Option<i64> {
        self.is_fixed(var).then(|| self.min(var))
    }

    /// Whether `value` is in the domain.
    #[inline(always)]
    pub fn contains(&self, var: IntVar, value: i64) -> bool {
        self.min(var) <= value
            && value <= self.max(var)
            && (!self.bounds[var.side as usize].has_holes
                || self.holes(var.side).contains(var.to_base(value)))
    }

    /// The number of values.
    #[inline]
    pub fn size(&self, var: IntVar) -> u64 {
        let (min, max) = (self.lower(var.side & !1), -self.lower(var.side | 1));
        if min == max { 1 } else { self.holes(var.side).count(min, max) }
    }

    /// The least value of the domain that is at least `from`.
    #[inline]
    pub fn next_value(&self, var: IntVar, from: i64) -> Option<i64> {
        if from <= self.min(var) {
            return Some(self.min(var));
        }
        (from <= self.max(var)).then(|| self.skip_holes(var.side, from - var.offset) + var.offset)
    }

    /// The first value of `side` from `value` on, which lies within its bounds.
    #[inline(always)]
    pub(super) fn skip_holes(&self, side: u32, value: i64) -> i64 {
        if !self.bounds[side as usize].has_holes {
            value
        } else if side & 1 == 0 {
            self.holes(side).next_present(value)
        } else {
            -self.holes(side).previous_present(-value)
        }
    }

    /// The values in rising order. To narrow while iterating, use
    /// [`next_value`](Self::next_value).
    pub fn values(&self, var: IntVar) -> impl Iterator<Item = i64> {
        std::iter::successors(Some(self.min(var)), move |value| self.next_value(var, value + 1))
    }

    /// The maximal runs of consecutive values, in rising order.
    pub fn ranges(&self, var: IntVar) -> impl Iterator<Item = RangeInclusive<i64>> {
        let run_from = move |first: i64| first..=self.run_end(var, first);
        std::iter::successors(Some(run_from(self.min(var))), move |run| {
            self.next_value(var, run.end() + 1).map(run_from)
        })
    }

    /// The end of the run of values that holds `value`.
    fn run_end(&self, var: IntVar, value: i64) -> i64 {
        let (holes, base) = (self.holes(var.side), var.to_base(value));
        var.to_view(if var.is_negated() {
            holes.run_start(base, self.lower(var.side ^ 1))
        } else {
            holes.run_end(base, -self.lower(var.side ^ 1))
        })
    }

    /// Sixty-four values at once: bit `i` is set if `first + i` is in the domain.
    #[inline(always)]
    pub fn word(&self, var: IntVar, first: i64) -> u64 {
        let low = self.min(var).max(first);
        let high = self.max(var).min(first.saturating_add(63));
        if low > high {
            return 0;
        }
        let within_bounds = bit_range(low - first, high - first);
        match *self.holes(var.side) {
            Holes::Word { first: base, bits } if !var.is_negated() => {
                within_bounds & (bits >> (low - var.offset - base) << (low - first))
            }
            Holes::None { .. } => within_bounds,
            _ => within_bounds & self.rare_word(var, first, low, high),
        }
    }

    /// The part `low..=high` of a word. Out of line, so that the common cases can be inlined.
    #[inline(never)]
    fn rare_word(&self, var: IntVar, first: i64, low: i64, high: i64) -> u64 {
        let holes = self.holes(var.side);
        if var.is_negated() {
            holes.word(var.to_base(high)).reverse_bits() >> (63 - (high - first))
        } else {
            holes.word(var.to_base(low)) << (low - first)
        }
    }

    /// Whether `atom` holds for every value left.
    #[inline(always)]
    pub fn is_true(&self, atom: Atom) -> bool {
        match atom.relation {
            Relation::AtLeast => self.lower(atom.side) >= atom.value,
            Relation::Equal => self.value(atom.var()) == Some(atom.value),
            Relation::NotEqual => !self.contains(atom.var(), atom.value),
        }
    }

    /// Whether `atom` holds for no value left.
    #[inline(always)]
    pub fn is_false(&self, atom: Atom) -> bool {
        self.is_true(!atom)
    }

    /// Whether a conflict has occurred at this node.
    #[inline]
    pub fn is_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// How many changes of domains there have been, those undone too: a measure of effort that
    /// does not depend on the clock.
    pub fn change_count(&self) -> u64 {
        self.change_count
    }

    /// The number of open [levels](crate::Model::push_level).
    #[inline]
    pub fn level(&self) -> usize {
        self.levels.len()
    }

    /// All variables, in the order of their creation. Their indices count from 1.
    pub fn vars(&self) -> impl ExactSizeIterator<Item = IntVar> + use<> {
        let mark = Mark { owner: self.owner, shape: 0 };
        (1..self.interiors.len() as u32).map(move |index| IntVar::marked(2 * index, mark))
    }

    /// About how many propagators watch `var`.
    pub fn degree(&self, var: IntVar) -> usize {
        self.queue.degree(var)
    }
}
