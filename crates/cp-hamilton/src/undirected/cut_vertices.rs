//! A graph with a Hamiltonian cycle stays connected without any one vertex. One depth-first search
//! checks that (Hopcroft and Tarjan 1973). O(n + m).

use std::rc::Rc;

use cp_core::{Conflict, Event, Explanation, Priority, Propagator, Setup, Store};

use super::Graph;
use super::flood::Flood;
use crate::adjacency::NONE;

struct Frame {
    vertex: usize,
    cursor: usize,
    /// The least depth that the subtree has an edge to.
    low: usize,
}

pub(super) struct CutVertices {
    graph: Rc<Graph>,
    depth: Vec<usize>,
    path: Vec<Frame>,
    flood: Flood,
}

impl CutVertices {
    pub(super) fn new(graph: Rc<Graph>) -> Self {
        let (depth, path) = (vec![NONE; graph.vertices], Vec::with_capacity(graph.vertices));
        Self { graph, depth, path, flood: Flood::default() }
    }

    fn enter(&mut self, vertex: usize) {
        self.depth[vertex] = self.path.len();
        self.path.push(Frame { vertex, cursor: 0, low: NONE });
    }
}

impl Propagator for CutVertices {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.graph.used, Event::Max);
        setup.priority(Priority::Quadratic);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.depth.fill(NONE);
        self.path.clear();
        self.enter(0);
        while let Some(frame) = self.path.last_mut() {
            if let Some(edge) = self.graph.incident.get(frame.vertex, frame.cursor) {
                frame.cursor += 1;
                if store.max(self.graph.used[edge]) == 1 {
                    let other = self.graph.across(edge, frame.vertex);
                    match self.depth[other] {
                        NONE => self.enter(other),
                        depth => frame.low = frame.low.min(depth),
                    }
                }
                continue;
            }
            let Frame { vertex, low, .. } = *frame;
            self.path.pop();
            // The root's first subtree must hold all other vertices.
            let [_, .., parent] = &mut self.path[..] else { break };
            if low >= self.depth[parent.vertex] {
                store.note(&[vertex as i64, parent.vertex as i64]);
                return Err(Conflict);
            }
            parent.low = parent.low.min(low);
        }
        let Some(unreached) = self.depth.iter().position(|&depth| depth == NONE) else {
            return Ok(());
        };
        let is_root_alone = !self.depth.contains(&1);
        store.note(&if is_root_alone { [0, -1] } else { [unreached as i64, 0] });
        Err(Conflict)
    }

    /// The note is a vertex, and another or -1. Without the second, the first cannot reach all others.
    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[seed, cut] = why.note() else { return why.whole_domains() };
        let (graph, is_cut) = (&*self.graph, |vertex: usize| vertex as i64 == cut);
        let is_open = |edge, other| !is_cut(other) && why.max(graph.used[edge]) == 1;
        self.flood.run(graph, seed as usize, is_open);
        for &vertex in &self.flood.reached {
            for edge in graph.incident.of(vertex) {
                let other = graph.across(edge, vertex);
                if !is_cut(other) && !self.flood.has_reached(other) {
                    why.add(graph.used[edge].at_most(0));
                }
            }
        }
    }

    fn name(&self) -> &'static str {
        "cycle cut vertices"
    }
}
