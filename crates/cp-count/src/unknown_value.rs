//! Counts the occurrences of a value that is itself a variable.
//!
//! A candidate goes if too many variables are fixed to it, or too few can take it. Once the value
//! is fixed, the rules are those of a constant. O(n) for each candidate.

use cp_core::{Conflict, Event, Explanation, IntVar, Propagator, Setup, Store};

/// While the value has more candidates than this, none is examined.
const MOST_CANDIDATES: u64 = 256;

/// In a note, in place of a position: the conclusion is about the count, or about the value.
const COUNT: i64 = -1;
const VALUE: i64 = -2;

pub(crate) struct UnknownValue {
    vars: Vec<IntVar>,
    value: IntVar,
    /// How many variables differ from the value, and how many equal it.
    counts: [IntVar; 2],
}

impl UnknownValue {
    pub(crate) fn new(vars: Vec<IntVar>, value: IntVar, count: IntVar) -> Self {
        Self { counts: [-count + vars.len() as i64, count], vars, value }
    }

    /// How many variables surely differ from `value`, and how many surely equal it.
    fn known(&self, store: &Store, value: i64) -> [i64; 2] {
        self.vars.iter().fold([0, 0], |[differing, equal], &var| {
            let has = store.contains(var, value);
            [differing + i64::from(!has), equal + i64::from(has && store.is_fixed(var))]
        })
    }

    fn count(&self, store: &mut Store, value: i64) -> Result<(), Conflict> {
        for (side, known) in self.known(store, value).into_iter().enumerate() {
            store.note(&[side as i64, known, value, COUNT]);
            store.set_min(self.counts[side], known)?;
            if store.max(self.counts[side]) > known {
                continue;
            }
            // With a variable twice, the changes so far may have put more on this side.
            if self.known(store, value)[side] > known {
                return Ok(());
            }
            for (position, &var) in self.vars.iter().enumerate() {
                if store.contains(var, value) && !store.is_fixed(var) {
                    store.note(&[side as i64, known, value, position as i64]);
                    store.enforce(if side == 1 {
                        var.differs(value)
                    } else {
                        var.equals(value)
                    })?;
                }
            }
        }
        Ok(())
    }
}

impl Propagator for UnknownValue {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.vars, Event::Any);
        setup.watch(self.value, Event::Any);
        setup.watch(self.counts[1], Event::Bounds);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        if let Some(value) = store.value(self.value) {
            return self.count(store, value);
        }
        let mut next = (store.size(self.value) <= MOST_CANDIDATES).then(|| store.min(self.value));
        while let Some(value) = next {
            for (side, known) in self.known(store, value).into_iter().enumerate() {
                let most = store.max(self.counts[side]);
                if known > most {
                    store.note(&[side as i64, most + 1, value, VALUE]);
                    store.remove(self.value, value)?;
                }
            }
            next = store.next_value(self.value, value + 1);
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[side, mut needed, value, subject] = why.note() else { return why.whole_domains() };
        let count = self.counts[side as usize];
        match subject {
            COUNT => needed = why.concluded_min(count).unwrap_or(needed),
            VALUE => why.add(count.at_most(needed - 1)),
            _ => why.add(count.at_most(needed)),
        }
        if subject != VALUE {
            why.add(self.value.equals(value));
        }
        for (position, &var) in (0..).zip(&self.vars) {
            let atom = if side == 1 { var.equals(value) } else { var.differs(value) };
            if needed > 0 && position != subject && why.is_true(atom) {
                why.add(atom);
                needed -= 1;
            }
        }
    }

    fn name(&self) -> &'static str {
        "count of a variable"
    }
}
