//! Why a value has no support in an equation: the lost values that would give it one.
//!
//! The other terms get their lost values back one term after another. A value stays lost, and is
//! named, only if with it the earlier terms as they now are and the later ones as they were could
//! make up the constant.

use cp_core::{Explanation, Relation};

use super::row::{Row, Term};
use crate::condition::removed_value;

/// Beyond this many steps, the reason is the domains of the other terms.
const MOST_STEPS: u64 = 1 << 16;

#[derive(Default)]
pub(super) struct MissingValues {
    others: Vec<Term>,
    /// For each of the others, what the terms after it could add up to, sorted.
    sums: Vec<Vec<i64>>,
    /// What the terms so far can leave of the constant, and the same for one more term.
    remainders: [Vec<i64>; 2],
    steps: u64,
}

impl MissingValues {
    pub(super) fn explain(&mut self, row: &Row, why: &mut Explanation<'_>) {
        let removal = why.conclusion().filter(|atom| atom.relation() == Relation::NotEqual);
        let index = removal.map(|atom| atom.var().index());
        let is_target = |term: &&Term| Some(term.var.index()) == index;
        let Some(target) = row.terms.iter().find(is_target) else { return why.whole_domains() };
        let remainder = row.constant - target.weight * removed_value(why, target.var);
        why.add(row.condition);
        self.others.clear();
        self.others.extend(row.terms.iter().filter(|term| !is_target(term)));
        self.steps = 0;
        if self.list_sums(why).and_then(|()| self.name_values(why, remainder)).is_none() {
            self.others.iter().for_each(|term| why.add_domain(term.var));
        }
    }

    /// Counts a step for each of `sums` with each value of `first..=last`, if there is time.
    fn afford(&mut self, sums: usize, first: i64, last: i64) -> Option<()> {
        let steps = (last.abs_diff(first) + 1).saturating_mul(sums.max(1) as u64);
        self.steps = self.steps.saturating_add(steps);
        (self.steps <= MOST_STEPS).then_some(())
    }

    fn list_sums(&mut self, why: &Explanation<'_>) -> Option<()> {
        self.sums.resize_with(self.others.len(), Vec::new);
        self.sums.iter_mut().for_each(Vec::clear);
        self.sums.last_mut()?.push(0);
        for place in (1..self.others.len()).rev() {
            let Term { weight, var } = self.others[place];
            let (min, max) = (why.min(var), why.max(var));
            self.afford(self.sums[place].len(), min, max)?;
            let [sums, later] = self.sums.get_disjoint_mut([place - 1, place]).ok()?;
            for value in (min..=max).filter(|&value| why.contains(var, value)) {
                sums.extend(later.iter().map(|sum| sum + weight * value));
            }
            sums.sort_unstable();
            sums.dedup();
        }
        Some(())
    }

    fn name_values(&mut self, why: &mut Explanation<'_>, remainder: i64) -> Option<()> {
        let given = |why: &Explanation<'_>, term: &Term| {
            (term.weight * why.given_min(term.var), -term.weight * why.given_min(-term.var))
        };
        let spans = self.others.iter().map(|term| given(why, term));
        let (mut least, mut most) =
            spans.fold((0, 0), |sum, span| (sum.0 + span.0, sum.1 + span.1));
        self.remainders[0].clear();
        self.remainders[0].push(remainder);
        for place in 0..self.others.len() {
            let term @ Term { weight, var } = self.others[place];
            let (low, high) = given(why, &term);
            (least, most) = (least - low, most - high);
            let [lowest, highest] = [self.remainders[0].first(), self.remainders[0].last()];
            let Some((lowest, highest)) = lowest.zip(highest) else { break };
            // With any other value, the later terms could never make up the rest.
            let first = low.max(lowest - most).div_euclid(weight);
            let last = high.min(highest - least).div_euclid(weight);
            if first > last {
                break;
            }
            self.afford(self.remainders[0].len(), first, last)?;
            let [remainders, next] = &mut self.remainders;
            let rests = |value: i64| remainders.iter().map(move |left| left - weight * value);
            let completes = |value: &i64| {
                rests(*value).any(|rest| self.sums[place].binary_search(&rest).is_ok())
            };
            let (min, max) = (why.min(var), why.max(var));
            let below = (first..min.min(last + 1)).rev().find(completes);
            let above = (first.max(max + 1)..=last).find(completes);
            below.into_iter().for_each(|value| why.add(var.at_least(value + 1)));
            above.into_iter().for_each(|value| why.add(var.at_most(value - 1)));
            next.clear();
            for value in below.map_or(first, |value| value + 1)..above.unwrap_or(last + 1) {
                if completes(&value) {
                    why.add(var.differs(value));
                } else {
                    next.extend(rests(value).filter(|rest| (least..=most).contains(rest)));
                }
            }
            next.sort_unstable();
            next.dedup();
            self.remainders.swap(0, 1);
        }
        Some(())
    }
}
