//! The count is at most the number of values that some variable can still take.
//!
//! If it can be no less, a value that only one variable can take is taken. Each value remembers a
//! variable that has it, so a run mostly costs one look for each value.

use cp_core::{Conflict, Event, Explanation, IntVar, Propagator, Saved, Setup, Store};

use crate::ranges::Ranges;

/// With more values than this for each variable, the rule would cost more than it finds.
const MOST_VALUES_EACH: usize = 8;

pub(crate) struct Supply {
    vars: Vec<IntVar>,
    /// How many of the values no variable takes.
    unused: IntVar,
    /// Each value with the position of a variable that had it. The lost ones come first, oldest
    /// first, and stay in place until backtracking.
    values: Vec<(i64, usize)>,
    lost: Saved,
}

impl Supply {
    /// `None` if there are too many values.
    pub(crate) fn new(store: &Store, vars: &[IntVar], count: IntVar) -> Option<Self> {
        let most = MOST_VALUES_EACH * vars.len();
        let union = Ranges::new(vars.iter().flat_map(|&var| store.ranges(var)));
        let values = union.within(i64::MIN, i64::MAX).flat_map(|(first, last)| first..=last);
        let values: Vec<_> = values.take(most + 1).map(|value| (value, 0)).collect();
        let unused = -count + values.len() as i64;
        (values.len() <= most).then(|| Self {
            vars: vars.to_vec(),
            unused,
            values,
            lost: Saved::default(),
        })
    }

    /// The positions of the variables that have `value`, going round from `start`.
    fn takers(&self, store: &Store, value: i64, start: usize) -> impl Iterator<Item = usize> {
        let round = (start..self.vars.len()).chain(0..start);
        round.filter(move |&position| store.contains(self.vars[position], value))
    }
}

impl Propagator for Supply {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.vars, Event::Any);
        setup.watch(self.unused, Event::Max);
        self.lost = setup.new_saved(0);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let mut lost = store.get(self.lost) as usize;
        for index in store.get(self.lost) as usize..self.values.len() {
            let (value, start) = self.values[index];
            let taker = self.takers(store, value, start).next();
            if let Some(taker) = taker {
                self.values[index].1 = taker;
            } else {
                self.values.swap(index, lost);
                lost += 1;
            }
        }
        store.set(self.lost, lost as i64);
        store.note(&[lost as i64]);
        store.set_min(self.unused, lost as i64)?;
        if store.max(self.unused) > lost as i64 {
            return Ok(());
        }
        for &(value, taker) in &self.values[lost..] {
            if store.value(self.vars[taker]) != Some(value)
                && self.takers(store, value, taker).all(|other| other == taker)
            {
                store.note(&[lost as i64, value, taker as i64]);
                store.fix(self.vars[taker], value)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let mut needed = why.note()[0];
        if let &[_, value, taker] = why.note() {
            why.add(self.unused.at_most(needed));
            let others = (0..).zip(&self.vars).filter(|other| other.0 != taker);
            others.for_each(|(_, var)| why.add(var.differs(value)));
        } else {
            needed = why.concluded_min(self.unused).unwrap_or(needed);
        }
        for &(value, _) in &self.values[..needed.max(0) as usize] {
            self.vars.iter().for_each(|var| why.add(var.differs(value)));
        }
    }

    fn name(&self) -> &'static str {
        "nvalue supply"
    }
}
