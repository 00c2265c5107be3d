//! Sets of values as ranges, and what it takes for a variable to avoid one.

use std::ops::RangeInclusive;

use cp_core::{Conflict, Explanation, IntVar, MAX_VALUE, Store};

/// Rising ranges with gaps between them, within the values that variables can have.
#[derive(Clone, Debug)]
pub(crate) struct Ranges(Vec<(i64, i64)>);

impl Ranges {
    pub(crate) fn new(ranges: impl IntoIterator<Item = RangeInclusive<i64>>) -> Self {
        let ends = ranges.into_iter().filter(|range| !range.is_empty());
        let mut all: Vec<_> = ends
            .map(|range| ((*range.start()).max(-MAX_VALUE), (*range.end()).min(MAX_VALUE)))
            .filter(|(first, last)| first <= last)
            .collect();
        all.sort_unstable();
        all.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(all)
    }

    pub(crate) fn complement(&self) -> Self {
        let firsts = [-MAX_VALUE].into_iter().chain(self.0.iter().map(|range| range.1 + 1));
        let lasts = self.0.iter().map(|range| range.0 - 1).chain([MAX_VALUE]);
        Self::new(firsts.zip(lasts).map(|(first, last)| first..=last))
    }

    /// The value, if the set has exactly one.
    pub(crate) fn single(&self) -> Option<i64> {
        if let [(first, last)] = self.0[..] { (first == last).then_some(first) } else { None }
    }

    /// The ranges that overlap `min..=max`.
    pub(crate) fn within(&self, min: i64, max: i64) -> impl Iterator<Item = (i64, i64)> {
        let below = self.0.partition_point(|range| range.1 < min);
        self.0[below..].iter().copied().take_while(move |range| range.0 <= max)
    }

    /// Whether `var` has a value in the set.
    pub(crate) fn meets(&self, store: &Store, var: IntVar) -> bool {
        self.within(store.min(var), store.max(var))
            .any(|(first, last)| store.next_value(var, first).is_some_and(|value| value <= last))
    }

    /// Adds the reason why `var` had no value in the set.
    pub(crate) fn explain_avoided(&self, why: &mut Explanation<'_>, var: IntVar) {
        let (min, max) = (why.min(var), why.max(var));
        let (below, rest) = self.0.split_at(self.0.partition_point(|range| range.1 < min));
        if let Some(&(_, last)) = below.last() {
            why.add(var.at_least(last + 1));
        }
        for &(first, last) in rest {
            if first > max {
                return why.add(var.at_most(first - 1));
            }
            why.add_holes(var, first, last);
        }
    }
}

/// Removes `first..=last`. Unlike [`Store::remove_range`], it leaves a new bound for the caller
/// to explain, which takes the old bound as well.
pub(crate) fn exclude(
    store: &mut Store,
    var: IntVar,
    first: i64,
    last: i64,
) -> Result<(), Conflict> {
    if first == last {
        store.remove(var, first)
    } else if first <= store.min(var) {
        store.set_min(var, last + 1)
    } else if last >= store.max(var) {
        store.set_max(var, first - 1)
    } else {
        store.remove_range(var, first..=last)
    }
}
