//! Membership of a constant set.

use std::ops::RangeInclusive;

use cp_core::{
    Atom, Conflict, Constraint, Event, Explanation, IntVar, MAX_VALUE, Model, PostError, Priority,
    Propagator, Setup, Store,
};

use crate::condition::{Reification, reifiable, watch_condition};
use crate::value_set::keep_ranges;

/// A variable takes one of a set of values. Domain consistent, also when reified.
#[derive(Clone, Debug)]
#[must_use]
pub struct Member {
    var: IntVar,
    ranges: Vec<(i64, i64)>,
    reification: Reification,
}

reifiable!(Member);

impl Member {
    /// Requires that `var` lies in one of `ranges`, which may come in any order and overlap.
    pub fn new(var: IntVar, ranges: impl IntoIterator<Item = RangeInclusive<i64>>) -> Self {
        let ranges = ranges.into_iter().map(RangeInclusive::into_inner).collect();
        Self { var, ranges, reification: Reification::default() }
    }
}

/// The values of the engine's range outside `ranges`, which are sorted by their starts.
fn complement(ranges: &[(i64, i64)]) -> Vec<(i64, i64)> {
    let (mut gaps, mut uncovered) = (Vec::new(), -MAX_VALUE);
    for &(first, last) in ranges.iter().filter(|(first, last)| first <= last) {
        gaps.push((uncovered, first.saturating_sub(1).min(MAX_VALUE)));
        uncovered = uncovered.max(last.saturating_add(1));
    }
    gaps.push((uncovered, MAX_VALUE));
    gaps.retain(|(first, last)| first <= last);
    gaps
}

impl Constraint for Member {
    fn post(mut self, model: &mut Model) -> Result<(), PostError> {
        let var = self.var;
        model.check(&[var])?;
        self.ranges.sort_unstable();
        let outside = complement(&self.ranges);
        for (holds, condition) in self.reification.halves(model)? {
            let ranges = if holds { complement(&outside) } else { outside.clone() };
            if condition == Atom::TRUE {
                // A conflict stays in the store.
                let _ = keep_ranges(model, var, ranges);
            } else {
                model.post(Within { var, ranges: ranges.into(), condition })?;
            }
        }
        Ok(())
    }
}

struct Within {
    var: IntVar,
    /// Sorted and disjoint.
    ranges: Box<[(i64, i64)]>,
    condition: Atom,
}

impl Propagator for Within {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch(self.var, Event::Any);
        watch_condition(setup, self.condition);
        setup.priority(Priority::Constant);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let var = self.var;
        let is_met = |&(first, last): &(i64, i64)| {
            store.next_value(var, first).is_some_and(|value| value <= last)
        };
        if !store.is_false(self.condition) {
            if !self.ranges.iter().any(is_met) {
                store.enforce(!self.condition)?;
            } else if store.is_true(self.condition) {
                store.note(&[0]);
                store.set_min(var, self.ranges[0].0)?;
                store.set_max(var, self.ranges[self.ranges.len() - 1].1)?;
                keep_ranges(store, var, self.ranges.iter().copied())?;
            } else {
                return Ok(());
            }
        }
        store.retire();
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        if !why.note().is_empty() {
            return why.add(self.condition);
        }
        let (var, min, max) = (self.var, why.min(self.var), why.max(self.var));
        // Each bound is needed only as far as it shuts out members.
        if let Some(below) = self.ranges.iter().rfind(|range| range.0 < min) {
            why.add(var.at_least(min.min(below.1 + 1)));
        }
        if let Some(above) = self.ranges.iter().find(|range| range.1 > max) {
            why.add(var.at_most(max.max(above.0 - 1)));
        }
        self.ranges.iter().for_each(|&(first, last)| why.add_holes(var, first, last));
    }

    fn name(&self) -> &'static str {
        "member"
    }
}
