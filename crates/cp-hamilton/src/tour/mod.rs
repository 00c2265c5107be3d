//! A solver for shortest tours and Hamiltonian cycles, built on the constraints of this crate.

mod encoding;
mod local_search;
mod ring;
mod scarcest;
mod solve;

use std::collections::BTreeSet;

use cp_core::{Limits, PostError, SearchStats, Status};

use crate::undirected::check_ends;

/// A round trip through all nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tour {
    /// Each node once, from node 0. The last is followed by the first.
    pub nodes: Vec<usize>,
    /// The sum of its distances.
    pub length: i64,
}

/// What a [`TourSearch`] has established.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TourOutcome {
    /// `Optimal`, `Feasible`, `Infeasible` or `Unknown`; `Complete` after a full count.
    pub status: Status,
    /// The shortest tour found. Counting keeps none.
    pub tour: Option<Tour>,
    /// No tour is shorter than this.
    pub bound: Option<i64>,
    /// The effort, and the number of tours found.
    pub stats: SearchStats,
}

/// Finds a shortest tour: local search for a good one, then branch and bound on 1-trees.
///
/// For a Hamiltonian cycle, give the [edges](Self::along) and the distance 0. Where the distances
/// differ, more than [`MOST_EXACT_NODES`](Self::MOST_EXACT_NODES) nodes get only the local search,
/// unless they are undirected and their edges are listed.
#[derive(Clone, Debug)]
#[must_use]
pub struct TourSearch<D> {
    nodes: usize,
    distance: D,
    is_directed: bool,
    allowed: Option<BTreeSet<(usize, usize)>>,
    required: BTreeSet<(usize, usize)>,
    limits: Limits,
    seed: u64,
}

impl<D: Fn(usize, usize) -> i64> TourSearch<D> {
    /// The most nodes for which a model of all pairs is built.
    pub const MOST_EXACT_NODES: usize = 1000;

    /// Tours of `0..nodes`, where `distance(from, to)` may depend on the direction.
    pub fn directed(nodes: usize, distance: D) -> Self {
        let (required, limits) = (BTreeSet::new(), Limits::new());
        Self { nodes, distance, is_directed: true, allowed: None, required, limits, seed: 0 }
    }

    /// Tours of `0..nodes` without a direction. `distance` is given the smaller node first.
    pub fn undirected(nodes: usize, distance: D) -> Self {
        Self { is_directed: false, ..Self::directed(nodes, distance) }
    }

    /// Allows only these edges, those allowed before, and those that are [required](Self::through).
    pub fn along(mut self, edges: &[(usize, usize)]) -> Self {
        let edges = self.edge_set(edges);
        self.allowed.get_or_insert_default().extend(edges);
        self
    }

    /// Requires these edges, and those required before.
    pub fn through(mut self, edges: &[(usize, usize)]) -> Self {
        self.required.extend(self.edge_set(edges));
        self
    }

    /// Sets limits in place of any earlier ones. Their clock starts with the search.
    pub fn limits(self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..self }
    }

    /// Sets the seed of all random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    #[inline]
    fn edge(&self, from: usize, to: usize) -> (usize, usize) {
        if self.is_directed { (from, to) } else { (from.min(to), from.max(to)) }
    }

    fn edge_set(&self, edges: &[(usize, usize)]) -> BTreeSet<(usize, usize)> {
        edges.iter().map(|&(from, to)| self.edge(from, to)).collect()
    }

    #[inline]
    fn between(&self, from: usize, to: usize) -> i64 {
        let (from, to) = self.edge(from, to);
        if from == to { 0 } else { (self.distance)(from, to) }
    }

    fn check(&self) -> Result<(), PostError> {
        let edges: Vec<_> = self.allowed.iter().flatten().chain(&self.required).copied().collect();
        check_ends("tour", self.nodes, &edges)
    }

    /// The tour that visits all nodes in `order`, unless it breaks a restriction on edges.
    fn tour(&self, mut order: Vec<usize>) -> Result<Option<Tour>, PostError> {
        let start = order.iter().position(|&node| node == 0).unwrap_or(0);
        order.rotate_left(start);
        let arcs = || {
            order.iter().zip(order.iter().cycle().skip(1)).map(|(&from, &to)| self.edge(from, to))
        };
        let edges: BTreeSet<_> = arcs().collect();
        let is_allowed =
            |allowed| edges.difference(allowed).all(|edge| self.required.contains(edge));
        if !self.required.is_subset(&edges) || !self.allowed.as_ref().is_none_or(is_allowed) {
            return Ok(None);
        }
        let length =
            arcs().try_fold(0_i64, |sum, (from, to)| sum.checked_add(self.between(from, to)));
        let length = length.ok_or(PostError::overflow("tour"))?;
        Ok(Some(Tour { nodes: order, length }))
    }
}
