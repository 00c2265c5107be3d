//! Domain consistency for an equation, by dynamic programming over partial sums (Trick 2003).
//!
//! A forward pass lists the remainders that the first terms can leave; a backward pass keeps those
//! that the later terms can make up. The variable with the most values goes last and is only
//! looked up, so three terms cost the product of the two smaller domains.

use cp_core::{Conflict, Event, Explanation, Priority, Propagator, Setup, Store};

use super::missing::MissingValues;
use super::row::{Row, Term};
use crate::value_set::ValueSet;

/// A run gives up when its terms would take more steps than this.
const MOST_STEPS: u64 = 1 << 20;

pub(super) struct DomainSum {
    row: Row,
    /// For each term but the last: what it and the later terms may have to add up to, sorted.
    remainders: Vec<Vec<i64>>,
    supported: Vec<ValueSet>,
    missing: MissingValues,
}

impl DomainSum {
    /// The row has two terms at least.
    pub(super) fn new(row: Row) -> Self {
        let remainders = vec![Vec::new(); row.terms.len() - 1];
        let supported = row.terms.iter().map(|_| ValueSet::default()).collect();
        Self { row, remainders, supported, missing: MissingValues::default() }
    }

    /// Returns false if there are too many remainders.
    fn forward(&mut self, store: &Store) -> bool {
        let (mut least, mut most) = self.row.range(store);
        let mut steps = 0_u64;
        self.remainders[0].clear();
        self.remainders[0].push(self.row.constant);
        for position in 0..self.remainders.len() {
            let Term { weight, var } = self.row.terms[position];
            let (done, later) = self.remainders.split_at_mut(position + 1);
            // Without remainders there is still a step for each value.
            let remainders = done[position].len().max(1) as u64;
            steps = steps.saturating_add(store.size(var).saturating_mul(remainders));
            if steps > MOST_STEPS {
                return false;
            }
            let Some(next) = later.first_mut() else { break };
            least -= weight * store.min(var);
            most -= weight * store.max(var);
            next.clear();
            for value in store.values(var) {
                let left = done[position].iter().map(|remainder| remainder - weight * value);
                next.extend(left.filter(|left| (least..=most).contains(left)));
            }
            next.sort_unstable();
            next.dedup();
        }
        true
    }

    fn backward(&mut self, store: &Store) {
        let last = self.remainders.len();
        let closing = self.row.terms[last];
        for position in (0..last).rev() {
            let Term { weight, var } = self.row.terms[position];
            let (done, later) = self.remainders.split_at_mut(position + 1);
            done[position].retain(|remainder| {
                let mut is_useful = false;
                for value in store.values(var) {
                    let left = remainder - weight * value;
                    let completes = if let Some(next) = later.first() {
                        next.binary_search(&left).is_ok()
                    } else {
                        let needed = if closing.weight == 1 { left } else { left / closing.weight };
                        let fits =
                            needed * closing.weight == left && store.contains(closing.var, needed);
                        if fits {
                            self.supported[last].insert(needed);
                        }
                        fits
                    };
                    if completes {
                        self.supported[position].insert(value);
                        is_useful = true;
                    }
                }
                is_useful
            });
        }
    }
}

impl Propagator for DomainSum {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.row.watch(setup, Event::Any);
        setup.priority(Priority::Quadratic);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        if !store.is_true(self.row.condition) {
            return Ok(());
        }
        self.row.terms.sort_unstable_by_key(|term| store.size(term.var));
        if !self.forward(store) {
            return Ok(());
        }
        for (term, supported) in self.row.terms.iter().zip(&mut self.supported) {
            supported.reset(store, term.var);
        }
        self.backward(store);
        let mut sets = self.row.terms.iter().zip(&mut self.supported);
        sets.try_for_each(|(term, supported)| supported.restrict(store, term.var))
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        self.missing.explain(&self.row, why);
    }

    fn name(&self) -> &'static str {
        "linear domain"
    }
}
