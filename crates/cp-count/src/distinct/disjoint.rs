//! Variables with disjoint ranges take different values (Beldiceanu 2001).
//!
//! A sweep by upper bounds finds a largest set of such witnesses, and it holds every fixed value.
//! If the count allows no more, every variable lies within a witness's range. The sweep takes O(n)
//! after a sort that starts from the previous order.

use std::cmp::Reverse;

use cp_core::{Conflict, Event, Explanation, IntVar, MAX_VALUE, Priority, Propagator};
use cp_core::{Relation, Setup, Store};

use crate::ranges::exclude;

const BOUND: i64 = 0;
const GAPS: i64 = 1;

pub(crate) struct Disjoint {
    vars: Vec<IntVar>,
    count: IntVar,
    /// The upper bound, lower bound and position of each variable.
    sorted: Vec<(i64, Reverse<i64>, usize)>,
    /// The note: the rule, then the position, lower bound and upper bound of each witness.
    note: Vec<i64>,
    gaps: Vec<(i64, i64)>,
}

impl Disjoint {
    pub(crate) fn new(vars: &[IntVar], count: IntVar) -> Self {
        Self {
            vars: vars.to_vec(),
            count,
            sorted: (0..vars.len()).map(|position| (0, Reverse(0), position)).collect(),
            note: Vec::with_capacity(3 * vars.len() + 1),
            gaps: Vec::with_capacity(vars.len() + 1),
        }
    }

    /// Finds the witnesses and the gaps around them, and returns how many there are.
    fn sweep(&mut self, store: &Store) -> i64 {
        for entry in &mut self.sorted {
            let var = self.vars[entry.2];
            (entry.0, entry.1) = (store.max(var), Reverse(store.min(var)));
        }
        self.sorted.sort_unstable();
        self.note.clear();
        self.note.push(BOUND);
        self.gaps.clear();
        let mut free = -MAX_VALUE;
        for &(max, Reverse(min), position) in &self.sorted {
            if min >= free {
                self.note.extend([position as i64, min, max]);
                self.gaps.extend((free < min).then_some((free, min - 1)));
                free = max + 1;
            }
        }
        self.gaps.push((free, MAX_VALUE + 1));
        self.note.len() as i64 / 3
    }
}

impl Propagator for Disjoint {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.vars, Event::Bounds);
        setup.watch(self.count, Event::Max);
        setup.priority(Priority::LogLinear);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let witnesses = self.sweep(store);
        if witnesses > store.min(self.count) {
            store.note(&self.note);
            store.set_min(self.count, witnesses)?;
        }
        if witnesses < store.max(self.count) {
            return Ok(());
        }
        self.note[0] = GAPS;
        store.note(&self.note);
        for &var in &self.vars {
            let below = self.gaps.partition_point(|gap| gap.1 < store.min(var));
            for &(first, last) in &self.gaps[below..] {
                if first > store.max(var) {
                    break;
                }
                exclude(store, var, first, last)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let (rule, witnesses) = (why.note()[0], why.note()[1..].chunks_exact(3));
        let all = witnesses.len() as i64;
        if rule == BOUND {
            // Only the borders between neighbours matter.
            let needed = why.concluded_min(self.count).unwrap_or(all) as usize;
            for (lower, upper) in witnesses.clone().zip(witnesses.take(needed).skip(1)) {
                why.add(self.vars[lower[0] as usize].at_most(lower[2]));
                why.add(self.vars[upper[0] as usize].at_least(lower[2] + 1));
            }
            return;
        }
        why.add(self.count.at_most(all));
        for witness in witnesses {
            let (var, min, max) = (self.vars[witness[0] as usize], witness[1], witness[2]);
            if min == max {
                why.add(var.equals(min));
            } else {
                why.add(var.at_least(min));
                why.add(var.at_most(max));
            }
        }
        if let Some(bound) = why.conclusion().filter(|atom| atom.relation() == Relation::AtLeast) {
            why.add_min(bound.var());
        }
    }

    fn name(&self) -> &'static str {
        "nvalue disjoint ranges"
    }
}
