//! Each variable that is fixed to the value of another one costs a value.
//!
//! So the count is at most the number of variables less the repeats. If it can be no less, no open
//! variable takes a value that is in use. O(n) for each variable that becomes fixed.

use cp_core::{Conflict, Event, Explanation, IntVar, Propagator, Saved, Setup, Store};

pub(crate) struct Repeats {
    vars: Vec<IntVar>,
    /// How many variables repeat a value.
    spare: IntVar,
    /// The values in use with their first takers' positions, oldest first.
    firsts: Vec<(i64, usize)>,
    /// The same for the later takers, each with the position of the first.
    repeats: Vec<(i64, [usize; 2])>,
    /// The lengths of the two lists, and how many of the values have left the open variables.
    lengths: [Saved; 2],
    removed: Saved,
    is_listed: Vec<Saved>,
}

impl Repeats {
    pub(crate) fn new(vars: &[IntVar], count: IntVar) -> Self {
        Self {
            vars: vars.to_vec(),
            spare: -count + vars.len() as i64,
            firsts: Vec::with_capacity(vars.len()),
            repeats: Vec::with_capacity(vars.len()),
            lengths: Default::default(),
            removed: Saved::default(),
            is_listed: Vec::new(),
        }
    }

    fn list_fixed(&mut self, store: &mut Store) {
        self.firsts.truncate(store.get(self.lengths[0]) as usize);
        self.repeats.truncate(store.get(self.lengths[1]) as usize);
        while let Some(position) = store.next_changed() {
            if let Some(value) = store.value(self.vars[position])
                && store.get(self.is_listed[position]) == 0
            {
                store.set(self.is_listed[position], 1);
                match self.firsts.iter().find(|first| first.0 == value) {
                    Some(first) => self.repeats.push((value, [first.1, position])),
                    None => self.firsts.push((value, position)),
                }
            }
        }
        store.set(self.lengths[0], self.firsts.len() as i64);
        store.set(self.lengths[1], self.repeats.len() as i64);
    }
}

impl Propagator for Repeats {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for (position, &var) in self.vars.iter().enumerate() {
            setup.watch_tagged(var, Event::Fixed, position);
        }
        setup.watch(self.spare, Event::Max);
        self.lengths = [0, 0].map(|length| setup.new_saved(length));
        self.removed = setup.new_saved(0);
        self.is_listed = self.vars.iter().map(|_| setup.new_saved(0)).collect();
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.list_fixed(store);
        let repeats = self.repeats.len() as i64;
        store.note(&[repeats]);
        store.set_min(self.spare, repeats)?;
        if store.max(self.spare) > repeats {
            return Ok(());
        }
        for &(value, taker) in &self.firsts[store.get(self.removed) as usize..] {
            store.note(&[repeats, value, taker as i64]);
            for (&var, &is_listed) in self.vars.iter().zip(&self.is_listed) {
                if store.get(is_listed) == 0 {
                    store.remove(var, value)?;
                }
            }
        }
        store.set(self.removed, self.firsts.len() as i64);
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let mut needed = why.note()[0];
        if let &[_, value, taker] = why.note() {
            why.add(self.spare.at_most(needed));
            why.add(self.vars[taker as usize].equals(value));
        } else {
            needed = why.concluded_min(self.spare).unwrap_or(needed);
        }
        for &(value, takers) in &self.repeats[..needed as usize] {
            takers.into_iter().for_each(|taker| why.add(self.vars[taker].equals(value)));
        }
    }

    fn name(&self) -> &'static str {
        "nvalue repeats"
    }
}
