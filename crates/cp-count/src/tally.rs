//! Counts the variables that lie in a set of values.
//!
//! The count is at least the number that are surely inside, and at most the number that are not
//! surely outside. When it can only be one of these two, all open variables go the other way. A
//! run looks only at the variables that changed.

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Saved, Setup, Store};

use crate::ranges::{Ranges, exclude};

const OUTSIDE: usize = 0;
const INSIDE: usize = 1;

pub(crate) struct Tally {
    vars: Vec<IntVar>,
    /// The values of each side, and how many variables lie there.
    sets: [Ranges; 2],
    counts: [IntVar; 2],
    single: Option<i64>,
    /// How many variables are known to lie on each side.
    known: [Saved; 2],
    /// A permutation of the positions: the known ones, oldest first, then the open ones. The known
    /// part stays as it is until backtracking, so reasons can be read from it.
    order: Vec<usize>,
    place: Vec<usize>,
    side: Vec<usize>,
}

impl Tally {
    pub(crate) fn new(vars: Vec<IntVar>, values: Ranges, count: IntVar) -> Self {
        Self {
            counts: [-count + vars.len() as i64, count],
            single: values.single(),
            sets: [values.complement(), values],
            known: Default::default(),
            order: (0..vars.len()).collect(),
            place: (0..vars.len()).collect(),
            side: vec![OUTSIDE; vars.len()],
            vars,
        }
    }

    fn side_of(&self, store: &Store, var: IntVar) -> Option<usize> {
        match self.single {
            Some(value) if store.contains(var, value) => store.is_fixed(var).then_some(INSIDE),
            Some(_) => Some(OUTSIDE),
            None => {
                [OUTSIDE, INSIDE].into_iter().find(|side| !self.sets[1 - side].meets(store, var))
            }
        }
    }

    /// Keeps the variables from `first_open` on away from `side`, which is full.
    fn close(&self, store: &mut Store, side: usize, first_open: usize) -> Result<(), Conflict> {
        let known = store.get(self.known[side]);
        for &position in &self.order[first_open..] {
            let var = self.vars[position];
            for (first, last) in self.sets[side].within(store.min(var), store.max(var)) {
                store.note(&[side as i64, known, position as i64, first, last]);
                exclude(store, var, first, last)?;
            }
        }
        store.retire();
        Ok(())
    }

    /// Adds the first `count` variables that were known to lie on `side`.
    fn add_known(&self, why: &mut Explanation<'_>, side: usize, count: i64) {
        let known = self.order.iter().filter(|&&position| self.side[position] == side);
        for var in known.take(count.max(0) as usize).map(|&position| self.vars[position]) {
            match self.single {
                Some(value) if side == INSIDE => why.add(var.equals(value)),
                Some(value) => why.add(var.differs(value)),
                None => self.sets[1 - side].explain_avoided(why, var),
            }
        }
    }
}

impl Propagator for Tally {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for (position, &var) in self.vars.iter().enumerate() {
            setup.watch_tagged(var, Event::Any, position);
        }
        setup.watch(self.counts[INSIDE], Event::Bounds);
        setup.priority(Priority::Constant);
        setup.idempotent();
        self.known = [0, 0].map(|count| setup.new_saved(count));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let mut known = self.known.map(|saved| store.get(saved));
        let mut first_open = (known[OUTSIDE] + known[INSIDE]) as usize;
        while let Some(position) = store.next_changed() {
            if self.place[position] >= first_open
                && let Some(side) = self.side_of(store, self.vars[position])
            {
                let moved = self.order[first_open];
                self.order.swap(self.place[position], first_open);
                self.place.swap(position, moved);
                self.side[position] = side;
                known[side] += 1;
                first_open += 1;
            }
        }
        for side in [OUTSIDE, INSIDE] {
            store.set(self.known[side], known[side]);
            if known[side] > store.min(self.counts[side]) {
                store.note(&[side as i64, known[side]]);
                store.set_min(self.counts[side], known[side])?;
            }
        }
        let full =
            [OUTSIDE, INSIDE].into_iter().find(|&at| store.max(self.counts[at]) == known[at]);
        full.map_or(Ok(()), |side| self.close(store, side, first_open))
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let (side, known) = (why.note()[0] as usize, why.note()[1]);
        let &[position, first, last] = &why.note()[2..] else {
            return self.add_known(
                why,
                side,
                why.concluded_min(self.counts[side]).unwrap_or(known),
            );
        };
        why.add(self.counts[side].at_most(known));
        self.add_known(why, side, known);
        let var = self.vars[position as usize];
        if why.concluded_min(var).is_some() {
            why.add(var.at_least(first));
        } else if why.concluded_min(-var).is_some() {
            why.add(var.at_most(last));
        }
    }

    fn name(&self) -> &'static str {
        "count"
    }
}
