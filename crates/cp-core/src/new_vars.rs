//! Creating variables.

use std::ops::RangeInclusive;

use crate::{IntVar, MAX_VALUE, Model, PostError};

impl Model {
    /// A variable with the values of `range`. An empty range leaves the model without solutions.
    ///
    /// A range beyond [`MAX_VALUE`] is an [error](Self::error), which the next `post` returns, and
    /// so does a search's [outcome](crate::Outcome::error). Iterating over a search can return no
    /// error, so until one of those has, it gives the solutions that are in range, and no proof.
    pub fn int_var(&mut self, range: RangeInclusive<i64>) -> IntVar {
        self.int_var_from_ranges([range])
    }

    /// `count` variables with the values of `range`.
    pub fn int_vars(&mut self, count: usize, range: RangeInclusive<i64>) -> Vec<IntVar> {
        (0..count).map(|_| self.int_var(range.clone())).collect()
    }

    /// A variable in `0..=1`.
    pub fn bool_var(&mut self) -> IntVar {
        self.store.add_var(0, 1)
    }

    /// A variable with the given values, in any order.
    pub fn int_var_from_values(&mut self, values: impl IntoIterator<Item = i64>) -> IntVar {
        self.int_var_from_ranges(values.into_iter().map(|value| value..=value))
    }

    /// A variable with the union of `ranges`, in any order.
    pub fn int_var_from_ranges(
        &mut self,
        ranges: impl IntoIterator<Item = RangeInclusive<i64>>,
    ) -> IntVar {
        let mut sorted = std::mem::take(&mut self.ranges);
        sorted.clear();
        let ranges =
            ranges.into_iter().filter(|range| !range.is_empty()).map(RangeInclusive::into_inner);
        let mut is_clipped = false;
        for given in ranges {
            let (first, last) = (given.0.max(-MAX_VALUE), given.1.min(MAX_VALUE));
            is_clipped |= (first, last) != given;
            match sorted.last_mut() {
                _ if first > last => {}
                Some(before) if before.1.checked_add(1) == Some(first) => before.1 = last,
                _ => sorted.push((first, last)),
            }
        }
        self.is_clipped |= is_clipped;
        if is_clipped && sorted.is_empty() {
            self.error.get_or_insert(PostError::OutOfRange);
            sorted.push((0, 0));
        }
        sorted.sort_unstable();
        let var = self.var_from_sorted(&sorted);
        self.ranges = sorted;
        var
    }

    fn var_from_sorted(&mut self, ranges: &[(i64, i64)]) -> IntVar {
        let Some(max) = ranges.iter().map(|range| range.1).max() else {
            self.store.fail();
            return self.store.add_var(0, 0);
        };
        let (min, mut covered) = ranges[0];
        let var = self.store.add_var(min, max);
        for &(first, last) in ranges {
            if first > covered + 1 {
                self.store.add_initial_gap(var, covered + 1, first - 1);
            }
            covered = covered.max(last);
        }
        var
    }
}
