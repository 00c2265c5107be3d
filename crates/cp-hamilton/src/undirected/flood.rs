//! A breadth-first search, for reasons.

use super::Graph;
use crate::adjacency::NONE;

#[derive(Default)]
pub(super) struct Flood {
    /// The vertices in the order reached.
    pub(super) reached: Vec<usize>,
    /// The edge by which each vertex was reached.
    entry: Vec<usize>,
}

impl Flood {
    /// Goes from `seed` along each edge for which `is_open(edge, its far end)`.
    pub(super) fn run(
        &mut self,
        graph: &Graph,
        seed: usize,
        is_open: impl Fn(usize, usize) -> bool,
    ) {
        self.entry.resize(graph.vertices, NONE);
        self.reached.drain(..).for_each(|vertex| self.entry[vertex] = NONE);
        self.reached.reserve(graph.vertices);
        self.reached.push(seed);
        let mut done = 0;
        while let Some(&vertex) = self.reached.get(done) {
            for edge in graph.incident.of(vertex) {
                let other = graph.across(edge, vertex);
                if !self.has_reached(other) && is_open(edge, other) {
                    self.entry[other] = edge;
                    self.reached.push(other);
                }
            }
            done += 1;
        }
    }

    pub(super) fn has_reached(&self, vertex: usize) -> bool {
        self.entry[vertex] != NONE || vertex == self.reached[0]
    }

    /// The edges of a shortest way from `vertex` back to the seed.
    pub(super) fn way_back(&self, graph: &Graph, mut vertex: usize) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let edge = Some(self.entry[vertex]).filter(|&edge| edge != NONE)?;
            vertex = graph.across(edge, vertex);
            Some(edge)
        })
    }
}
