//! Each vertex has two edges, and no path of chosen edges is closed before it covers all
//! vertices. This alone decides the cycle. O(1) for each decided edge, and a pass over the edges
//! of a vertex when it gets its last choice or becomes the end of a longer path.

use std::rc::Rc;

use cp_core::{Conflict, Event, Explanation, Propagator, Saved, SavedArray, Setup, Store};

use super::Graph;
use super::flood::Flood;

/// The kinds of notes: a vertex has all the edges of one value that it can; an edge would close a path.
const FULL: i64 = 0;
const CLOSING: i64 = 1;

pub(super) struct Degrees {
    graph: Rc<Graph>,
    /// For each edge, 1 once it is counted below.
    counted: SavedArray,
    /// For each vertex, how many more of its edges can take the value 0, and the value 1.
    spare: [SavedArray; 2],
    /// For either end of a path, its other end.
    other_end: SavedArray,
    missing_edges: Saved,
    has_started: Saved,
    flood: Flood,
}

impl Degrees {
    pub(super) fn new(graph: Rc<Graph>) -> Self {
        let (array, saved) = Default::default();
        Self {
            graph,
            counted: array,
            spare: [array; 2],
            other_end: array,
            missing_edges: saved,
            has_started: saved,
            flood: Flood::default(),
        }
    }

    /// When `vertex` can have no more edges of `value`, gives its open ones the other value.
    fn enforce(&self, store: &mut Store, vertex: usize, value: i64) -> Result<(), Conflict> {
        let spare = store.get(self.spare[value as usize].at(vertex));
        if spare > 0 {
            return Ok(());
        }
        store.note(&[FULL, vertex as i64, value]);
        if spare < 0 {
            return Err(Conflict);
        }
        self.graph.incident.of(vertex).try_for_each(|edge| {
            let var = self.graph.used[edge];
            if store.is_fixed(var) { Ok(()) } else { store.fix(var, 1 - value) }
        })
    }

    fn count(&self, store: &mut Store, edge: usize, value: i64) -> Result<(), Conflict> {
        let (one, other) = self.graph.edges[edge];
        store.set(self.counted.at(edge), 1);
        for vertex in [one, other] {
            let spare = self.spare[value as usize].at(vertex);
            store.set(spare, store.get(spare) - 1);
            self.enforce(store, vertex, value)?;
        }
        if value == 1 { self.join(store, edge) } else { Ok(()) }
    }

    fn join(&self, store: &mut Store, edge: usize) -> Result<(), Conflict> {
        let missing = store.get(self.missing_edges) - 1;
        store.set(self.missing_edges, missing);
        let ends: [usize; 2] = self.graph.edges[edge].into();
        let [first, last] = ends.map(|end| store.get(self.other_end.at(end)) as usize);
        store.set(self.other_end.at(first), last as i64);
        store.set(self.other_end.at(last), first as i64);
        if missing > 1 {
            for closing in self.graph.incident.of(first) {
                if closing != edge && self.graph.across(closing, first) == last {
                    store.note(&[CLOSING, closing as i64]);
                    store.fix(self.graph.used[closing], 0)?;
                }
            }
        }
        Ok(())
    }
}

impl Propagator for Degrees {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        let (graph, vertices) = (&self.graph, 0..self.graph.vertices);
        for (edge, &var) in graph.used.iter().enumerate() {
            setup.watch_tagged(var, Event::Fixed, edge);
        }
        self.counted =
            setup.new_saved_array(graph.edges.iter().map(|(one, other)| (one == other).into()));
        self.spare = [
            setup.new_saved_array(
                vertices.clone().map(|vertex| graph.incident.of(vertex).len() as i64 - 2),
            ),
            setup.new_saved_array(vertices.clone().map(|_| 2)),
        ];
        self.other_end = setup.new_saved_array(vertices.map(|vertex| vertex as i64));
        self.missing_edges = setup.new_saved(graph.vertices as i64);
        self.has_started = setup.new_saved(0);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        if store.get(self.has_started) == 0 {
            store.set(self.has_started, 1);
            (0..self.graph.vertices).try_for_each(|vertex| self.enforce(store, vertex, 0))?;
        }
        while let Some(edge) = store.next_changed() {
            if let Some(value) = store.value(self.graph.used[edge])
                && store.get(self.counted.at(edge)) == 0
            {
                self.count(store, edge, value)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let graph = &*self.graph;
        match *why.note() {
            [FULL, vertex, value] => {
                let edges = graph.incident.of(vertex as usize);
                let allowed = if value == 1 { 2 } else { edges.len() as i64 - 2 };
                let mut needed = allowed + i64::from(why.conclusion().is_none());
                for var in edges.map(|edge| graph.used[edge]) {
                    let atom = if value == 1 { var.at_least(1) } else { var.at_most(0) };
                    if needed > 0 && why.is_true(atom) {
                        why.add(atom);
                        needed -= 1;
                    }
                }
            }
            [CLOSING, closing] => {
                let (first, last) = graph.edges[closing as usize];
                let is_chosen =
                    |edge, _| edge != closing as usize && why.min(graph.used[edge]) == 1;
                self.flood.run(graph, first, is_chosen);
                self.flood.way_back(graph, last).for_each(|edge| why.add_min(graph.used[edge]));
            }
            _ => why.whole_domains(),
        }
    }

    fn name(&self) -> &'static str {
        "cycle degrees"
    }
}
