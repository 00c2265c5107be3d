//! The assignment bound, with reduced-cost filtering (Focacci, Lodi and Milano 1999).
//!
//! A circuit gives each node a different successor. With a price on leaving and on entering each
//! node, such that no arc weighs less than its two prices, it costs at least all prices plus what
//! any one of its arcs weighs beyond them. The Hungarian method finds the best prices. Entry
//! prices and pairs are kept between calls; each pair that is lost costs one shortest path.

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Setup, Store};

use super::Matrix;
use crate::adjacency::NONE;

/// Entry prices only fall. They start afresh long before they could overflow.
const LOWEST_PRICE: i128 = -(1 << 90);

/// After about this many steps, limits and other propagators get a turn.
const STEPS_IN_A_RUN: usize = 1 << 23;

/// The first word of a note. The entry prices follow, in two words each.
const PRICED: i64 = 0;
/// For each node there follows whether it is one of a set with too few targets, and whether it is one
/// of those targets.
const CROWDED: i64 = 1;

pub(crate) struct Assignment {
    matrix: Matrix,
    total: IntVar,
    leaving: Vec<i128>,
    entering: Vec<i128>,
    successor: Vec<usize>,
    predecessor: Vec<usize>,
    /// For each target in the shortest path search: its distance, and the source that gave it.
    distance: Vec<(i128, usize)>,
    /// The targets, with those whose distance is final at the front.
    targets: Vec<usize>,
    note: Vec<i64>,
}

impl Assignment {
    pub(crate) fn new(matrix: Matrix, total: IntVar) -> Self {
        let nodes = matrix.next.len();
        Self {
            matrix,
            total,
            leaving: vec![0; nodes],
            entering: vec![0; nodes],
            successor: vec![NONE; nodes],
            predecessor: vec![NONE; nodes],
            distance: vec![(0, NONE); nodes],
            targets: (0..nodes).collect(),
            note: Vec::new(),
        }
    }

    #[inline]
    fn reduced(&self, node: usize, target: usize, weight: i64) -> i128 {
        i128::from(weight) - self.leaving[node] - self.entering[target]
    }

    /// Fits the leaving prices to the present arcs, and drops the pairs that are gone or too dear.
    fn reprice(&mut self, store: &Store) {
        if self.entering.iter().any(|&price| price < LOWEST_PRICE) {
            self.entering.fill(0);
        }
        for node in 0..self.leaving.len() {
            let paired = self.successor[node];
            let offers = self.matrix.arcs(store, node);
            let offers =
                offers.map(|(to, weight)| (i128::from(weight) - self.entering[to], to != paired));
            let (price, is_other) = offers.min().unwrap_or_default();
            self.leaving[node] = price;
            if is_other && paired != NONE {
                (self.successor[node], self.predecessor[paired]) = (NONE, NONE);
            }
        }
    }

    /// Dijkstra's search from `start` to a target without predecessor. Returns that target's
    /// place in `targets`.
    fn search(&mut self, store: &Store, start: usize) -> Result<usize, Conflict> {
        self.distance.fill((i128::MAX, NONE));
        let (mut node, mut reach) = (start, 0);
        for place in 0..self.targets.len() {
            for (target, weight) in self.matrix.arcs(store, node) {
                let further = reach + self.reduced(node, target, weight);
                if further < self.distance[target].0 {
                    self.distance[target] = (further, node);
                }
            }
            let open = place..self.targets.len();
            let nearest = open.min_by_key(|&other| self.distance[self.targets[other]].0);
            self.targets.swap(place, nearest.unwrap_or(place));
            let target = self.targets[place];
            (node, reach) = (self.predecessor[target], self.distance[target].0);
            if reach == i128::MAX {
                break;
            } else if node == NONE {
                return Ok(place);
            }
        }
        Err(Conflict)
    }

    /// Notes that `start` and the predecessors of the targets that its search reached have no others.
    fn note_crowd(&mut self, store: &mut Store, start: usize) {
        self.note.clear();
        self.note.push(CROWDED);
        for (node, &successor) in self.successor.iter().enumerate() {
            let is_reached = |target: usize| target != NONE && self.distance[target].1 != NONE;
            self.note
                .extend([node == start || is_reached(successor), is_reached(node)].map(i64::from));
        }
        store.note(&self.note);
    }

    fn note_prices(&mut self, store: &mut Store) {
        self.note.clear();
        self.note.push(PRICED);
        self.note
            .extend(self.entering.iter().flat_map(|&price| [(price >> 64) as i64, price as i64]));
        store.note(&self.note);
    }

    /// Pairs `start` along a shortest path, and returns how many targets the search settled.
    fn augment(&mut self, store: &Store, start: usize) -> Result<usize, Conflict> {
        let place = self.search(store, start)?;
        let mut target = self.targets[place];
        let reach = self.distance[target].0;
        self.leaving[start] += reach;
        for &nearer in &self.targets[..place] {
            let shift = reach - self.distance[nearer].0;
            self.entering[nearer] -= shift;
            self.leaving[self.predecessor[nearer]] += shift;
        }
        while target != NONE {
            let node = self.distance[target].1;
            self.predecessor[target] = node;
            target = std::mem::replace(&mut self.successor[node], target);
        }
        Ok(place + 1)
    }
}

impl Propagator for Assignment {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.matrix.next, Event::Any);
        setup.watch(self.total, Event::Max);
        setup.priority(Priority::Quadratic);
        setup.idempotent();
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.reprice(store);
        let (nodes, mut steps) = (self.leaving.len(), 0);
        for node in 0..nodes {
            if steps > STEPS_IN_A_RUN {
                store.run_again();
                return Ok(());
            }
            if self.successor[node] == NONE {
                let settled = self.augment(store, node);
                if settled.is_err() && store.is_explaining() {
                    self.note_crowd(store, node);
                }
                steps += nodes * settled?;
            }
        }
        if store.is_explaining() {
            self.note_prices(store);
        }
        // The prices add up to the weight of the pairs, which fits.
        let least: i128 = self.leaving.iter().chain(&self.entering).sum();
        store.set_min(self.total, least as i64)?;
        let slack = i128::from(store.max(self.total)) - least;
        (0..nodes).try_for_each(|node| {
            self.matrix
                .remove_arcs(store, node, |to, weight| self.reduced(node, to, weight) > slack)
        })
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let Some((&kind, words)) = why.note().split_first() else { return why.whole_domains() };
        let words = words.as_chunks::<2>().0;
        if kind == CROWDED {
            let crowd = (0..words.len()).filter(|&node| words[node][0] == 1);
            return self.matrix.explain_confinement(why, crowd, |target| words[target][1] == 1);
        }
        let price =
            |node: usize| i128::from(words[node][0]) << 64 | i128::from(words[node][1] as u64);
        let is_done = self.matrix.explain_by_prices(why, (1, self.total), price);
        debug_assert!(is_done, "the assignment fits after all");
        if !is_done {
            why.whole_domains();
        }
    }

    fn name(&self) -> &'static str {
        "circuit assignment"
    }
}
