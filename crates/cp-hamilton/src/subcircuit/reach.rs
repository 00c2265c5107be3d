//! A node stays out unless it is strongly connected with one that must be visited.
//!
//! The reason is a set that holds one of the two and that no arc leaves (Francis and Stuckey 2014).
//! Domains are read by words: O(n²/64) forward, and as much for each pass backward.

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Setup, Store};

pub(super) struct Reach {
    next: Vec<IntVar>,
    /// A set of nodes, as bits and as a list.
    members: Vec<u64>,
    listed: Vec<usize>,
}

impl Reach {
    pub(super) fn new(next: &[IntVar]) -> Self {
        let (members, listed) = (vec![0; next.len().div_ceil(64)], Vec::with_capacity(next.len()));
        Self { next: next.to_vec(), members, listed }
    }

    fn has(&self, node: usize) -> bool {
        self.members[node / 64] >> (node % 64) & 1 == 1
    }

    fn insert(&mut self, node: usize) {
        self.members[node / 64] |= 1 << (node % 64);
    }

    /// Collects what `root` reaches. `arcs(var, first, wanted)` gives a word of a domain, of which
    /// only the bits of `wanted` matter.
    fn spread(&mut self, root: usize, arcs: impl Fn(IntVar, i64, u64) -> u64) {
        self.members.fill(0);
        self.listed.clear();
        self.insert(root);
        self.listed.push(root);
        let mut done = 0;
        while let Some(&node) = self.listed.get(done) {
            done += 1;
            for (index, word) in self.members.iter_mut().enumerate() {
                let mut new = arcs(self.next[node], 64 * index as i64, !*word) & !*word;
                *word |= new;
                while new != 0 {
                    self.listed.push(64 * index + new.trailing_zeros() as usize);
                    new &= new - 1;
                }
            }
        }
    }

    /// Collects those of the listed nodes that reach the first.
    fn gather(&mut self, store: &Store) {
        self.members.fill(0);
        let root = self.listed.remove(0);
        self.insert(root);
        // Those found last are likely to lead back first.
        self.listed.reverse();
        let Self { next, members, listed } = self;
        let mut left = usize::MAX;
        while listed.len() < left {
            left = listed.len();
            listed.retain(|&node| {
                let mut words = (0..).step_by(64).zip(members.iter());
                let leads_in = words.any(|(first, word)| store.word(next[node], first) & word != 0);
                members[node / 64] |= u64::from(leads_in) << (node % 64);
                !leads_in
            });
        }
    }
}

/// The bits of `wanted` that `var` had, from `first` on.
fn past_word(why: &Explanation<'_>, var: IntVar, first: i64, wanted: u64) -> u64 {
    let bits = (why.min(var) - first).max(0)..=(why.max(var) - first).min(63);
    let present = bits.filter(|bit| wanted >> bit & 1 == 1 && why.contains(var, first + bit));
    present.fold(0, |word, bit| word | 1 << bit)
}

impl Propagator for Reach {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.next, Event::Any);
        setup.priority(Priority::LogLinear);
        setup.idempotent();
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let mut nodes = 0..self.next.len();
        let Some(root) = nodes.clone().find(|&it| !store.contains(self.next[it], it as i64)) else {
            return Ok(());
        };
        self.spread(root, |var, first, _| store.word(var, first));
        self.gather(store);
        nodes.try_for_each(|node| {
            if !self.has(node) && store.value(self.next[node]) != Some(node as i64) {
                store.note(&[root as i64, node as i64]);
                store.fix(self.next[node], node as i64)?;
            }
            Ok(())
        })
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let (root, node) = (why.note()[0] as usize, why.note()[1] as usize);
        why.add(self.next[root].differs(root as i64));
        self.spread(root, |var, first, wanted| past_word(why, var, first, wanted));
        if self.has(node) {
            self.spread(node, |var, first, wanted| past_word(why, var, first, wanted));
        }
        self.listed.retain(|&inside| {
            let arc = self.next[inside].equals(why.min(self.next[inside]));
            let is_fixed = why.is_true(arc);
            if is_fixed {
                why.add(arc);
            }
            !is_fixed
        });
        for outside in (0..self.next.len()).filter(|&it| !self.has(it) && !self.listed.is_empty()) {
            // A node that stays out is nobody else's successor.
            let stays_out = self.next[outside].equals(outside as i64);
            if self.listed.len() > 1 && why.is_true(stays_out) {
                why.add(stays_out);
            } else {
                self.listed.iter().for_each(|&it| why.add(self.next[it].differs(outside as i64)));
            }
        }
    }

    fn name(&self) -> &'static str {
        "subcircuit reach"
    }
}
