//! Successors differ, and a path of fixed arcs is not closed while a node outside it must be
//! visited (Francis and Stuckey 2014). O(n) for each run and for each fixed arc.

use cp_core::{Conflict, Event, Explanation, IntVar, Propagator, SavedArray, Setup, Store};

const NONE: i64 = -1;

pub(super) struct Paths {
    next: Vec<IntVar>,
    /// The fixed arcs that have been taken in, by their tails and by their heads.
    after: SavedArray,
    before: SavedArray,
    /// For each node, the start of its path in this run.
    path_of: Vec<i64>,
    /// The nodes that must be visited.
    required: Vec<usize>,
}

impl Paths {
    pub(super) fn new(next: &[IntVar]) -> Self {
        Self {
            next: next.to_vec(),
            after: SavedArray::default(),
            before: SavedArray::default(),
            path_of: vec![NONE; next.len()],
            required: Vec::with_capacity(next.len()),
        }
    }

    fn take_arc(&self, store: &mut Store, from: usize, to: i64) -> Result<(), Conflict> {
        store.set(self.after.at(from), to);
        store.set(self.before.at(to as usize), from as i64);
        store.note(&[from as i64]);
        let mut others = self.next.iter().enumerate().filter(|other| other.0 != from);
        others.try_for_each(|(_, &var)| store.remove(var, to))
    }

    fn keep_open(&mut self, store: &mut Store, start: usize) -> Result<(), Conflict> {
        let mut end = start;
        self.path_of[end] = start as i64;
        while let Ok(next) = usize::try_from(store.get(self.after.at(end))) {
            end = next;
            self.path_of[end] = start as i64;
        }
        if store.contains(self.next[end], start as i64)
            && let Some(&outside) =
                self.required.iter().find(|&&it| self.path_of[it] != start as i64)
        {
            store.note(&[start as i64, end as i64, outside as i64]);
            store.remove(self.next[end], start as i64)?;
        }
        Ok(())
    }

    /// Adds the fixed arc out of `node` to the reason, and returns its target.
    fn add_arc(&self, why: &mut Explanation<'_>, node: i64) -> i64 {
        let (var, target) = (self.next[node as usize], why.min(self.next[node as usize]));
        why.add(var.equals(target));
        target
    }
}

impl Propagator for Paths {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for (node, &var) in self.next.iter().enumerate() {
            setup.watch_tagged(var, Event::Any, node);
        }
        self.after = setup.new_saved_array(self.next.iter().map(|_| NONE));
        self.before = setup.new_saved_array(self.next.iter().map(|_| NONE));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        while let Some(node) = store.next_changed() {
            if let Some(target) = store.value(self.next[node])
                && store.get(self.after.at(node)) == NONE
            {
                self.take_arc(store, node, target)?;
            }
        }
        let nodes = 0..self.next.len();
        self.path_of.fill(NONE);
        self.required.clear();
        self.required.extend(nodes.clone().filter(|&it| !store.contains(self.next[it], it as i64)));
        for start in nodes {
            if store.get(self.before.at(start)) == NONE && store.get(self.after.at(start)) != NONE {
                self.keep_open(store, start)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        match *why.note() {
            [taker] => drop(self.add_arc(why, taker)),
            [mut node, end, outside] => {
                why.add(self.next[outside as usize].differs(outside));
                while node != end {
                    node = self.add_arc(why, node);
                }
            }
            _ => why.whole_domains(),
        }
    }

    fn name(&self) -> &'static str {
        "subcircuit paths"
    }
}
