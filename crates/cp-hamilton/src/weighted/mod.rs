//! The cost of a circuit. All bounds are computed in integers, and so are exact.

mod assignment;
mod brancher;
mod held_karp;
mod one_tree;
mod price_reasons;
mod reduced_costs;
mod sum;
mod tree_reasons;

use std::rc::Rc;

use cp_core::{Atom, Conflict, IntVar, PostError, Store};
use fixedbitset::FixedBitSet;

pub(crate) use assignment::Assignment;
pub use brancher::TreeBrancher;
pub(crate) use held_karp::{Edge, HeldKarp};
pub(crate) use sum::Sum;

/// No tour may weigh more than this. It leaves a factor of 256 for the sums of the bounds.
const HEAVIEST_TOUR: i64 = 1 << 55;

/// A bound on the magnitude of any sum of `count` of the `weights`.
fn heaviest_sum(count: usize, weights: impl Iterator<Item = i64>) -> Result<i64, PostError> {
    let largest = weights.map(i64::saturating_abs).max().unwrap_or(0);
    let sum = largest.saturating_mul(count as i64);
    if sum <= HEAVIEST_TOUR { Ok(sum) } else { Err(PostError::overflow("circuit")) }
}

/// Successors numbered from 0, with the weights of their arcs.
#[derive(Clone)]
pub(crate) struct Matrix {
    next: Vec<IntVar>,
    rows: Rc<[Vec<i64>]>,
    /// The targets that each node had at posting.
    posted: Rc<[FixedBitSet]>,
}

impl Matrix {
    pub(crate) fn new(
        store: &Store,
        next: &[IntVar],
        rows: Vec<Vec<i64>>,
    ) -> Result<Self, PostError> {
        let targets = |&var: &IntVar| store.values(var).map(|target| target as usize).collect();
        let posted = next.iter().map(targets).collect();
        let matrix = Self { next: next.to_vec(), rows: rows.into(), posted };
        let arcs = (0..next.len()).flat_map(|node| matrix.arcs(store, node));
        heaviest_sum(2 * next.len(), arcs.map(|(_, weight)| weight))?;
        Ok(matrix)
    }

    /// The targets and weights of the arcs that are left out of `node`.
    #[inline]
    fn arcs(&self, store: &Store, node: usize) -> impl Iterator<Item = (usize, i64)> {
        let row = &self.rows[node];
        store.values(self.next[node]).map(|target| (target as usize, row[target as usize]))
    }

    /// Removes the arcs out of `node` for which `is_too_dear(target, weight)`.
    #[inline]
    fn remove_arcs(
        &self,
        store: &mut Store,
        node: usize,
        is_too_dear: impl Fn(usize, i64) -> bool,
    ) -> Result<(), Conflict> {
        let mut from = 0;
        while let Some(target) = store.next_value(self.next[node], from) {
            if is_too_dear(target as usize, self.rows[node][target as usize]) {
                store.remove(self.next[node], target)?;
            }
            from = target + 1;
        }
        Ok(())
    }

    /// An undirected graph with the same tours (Jonker and Volgenant 1983): node `i` becomes the
    /// exit `2i` and the entrance `2i + 1`, joined by an edge that every tour uses.
    pub(crate) fn split_nodes(&self, store: &Store) -> Vec<Edge> {
        let edges_of = |(node, &var): (usize, &IntVar)| {
            let inner = Edge { ends: [2 * node, 2 * node + 1], weight: 0, used: Atom::TRUE };
            let outer = self.arcs(store, node).map(move |(target, weight)| Edge {
                ends: [2 * node, 2 * target + 1],
                weight,
                used: var.equals(target as i64),
            });
            std::iter::once(inner).chain(outer)
        };
        self.next.iter().enumerate().flat_map(edges_of).collect()
    }
}
