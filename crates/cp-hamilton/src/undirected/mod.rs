//! The Hamiltonian cycle of an undirected graph, on one Boolean for each edge.

mod cut_vertices;
mod degrees;
mod flood;

use std::rc::Rc;

use cp_core::{Conflict, Constraint, IntVar, Model, PostError};

use crate::TreeBrancher;
use crate::adjacency::Adjacency;
use crate::weighted::{Edge, HeldKarp};
use cut_vertices::CutVertices;
use degrees::Degrees;

/// The chosen edges of an undirected graph form one cycle through all its vertices.
///
/// Where direction does not matter this is the stronger model: it has half the solutions of a
/// [`Circuit`](crate::Circuit), and can say that an edge is used without saying which way. Loops
/// are never used, so one vertex has no solution, and two need two parallel edges.
#[derive(Clone, Debug)]
#[must_use]
pub struct Cycle {
    vertices: usize,
    edges: Vec<(usize, usize)>,
    used: Vec<IntVar>,
    costs: Vec<(Vec<i64>, IntVar)>,
    brancher: TreeBrancher,
}

/// Edges with their Booleans, and the edges at each vertex, loops left out.
#[derive(Clone)]
pub(crate) struct Graph {
    pub(crate) vertices: usize,
    edges: Vec<(usize, usize)>,
    pub(crate) used: Vec<IntVar>,
    pub(crate) incident: Adjacency,
}

impl Graph {
    pub(crate) fn new(vertices: usize, edges: &[(usize, usize)], used: &[IntVar]) -> Self {
        let mut incident = Adjacency::new(vertices, 2 * edges.len());
        incident.fill(|| {
            let proper = edges.iter().enumerate().filter(|(_, (one, other))| one != other);
            proper.flat_map(|(edge, &(one, other))| [(one, edge), (other, edge)])
        });
        Self { vertices, edges: edges.to_vec(), used: used.to_vec(), incident }
    }

    #[inline]
    pub(crate) fn across(&self, edge: usize, vertex: usize) -> usize {
        self.edges[edge].0 ^ self.edges[edge].1 ^ vertex
    }
}

impl Cycle {
    /// `used[e]` is 1 if the cycle through `0..vertices` takes `edges[e]`, and else 0.
    pub fn new(vertices: usize, edges: &[(usize, usize)], used: &[IntVar]) -> Self {
        let (edges, used) = (edges.to_vec(), used.to_vec());
        Self { vertices, edges, used, costs: Vec::new(), brancher: TreeBrancher::new() }
    }

    /// Also requires that `total` is the sum of `weights[e]` over the edges taken, and filters by
    /// the Held-Karp bound. Each call adds a cost.
    pub fn cost(mut self, weights: &[i64], total: IntVar) -> Self {
        self.costs.push((weights.to_vec(), total));
        self
    }

    /// A brancher that follows the Held-Karp bound on the first cost, once the constraint is posted.
    pub fn brancher(&self) -> TreeBrancher {
        self.brancher.clone()
    }

    fn check(&self, model: &Model) -> Result<(), PostError> {
        let (count, vertices) = (self.edges.len(), self.vertices);
        let weights = self.costs.iter().map(|(weights, _)| (weights.len(), "weights"));
        for (length, what) in [(self.used.len(), "variables")].into_iter().chain(weights) {
            if length != count {
                return Err(PostError::invalid(
                    "cycle",
                    format!("there are {count} edges but {length} {what}"),
                ));
            }
        }
        check_ends("cycle", vertices, &self.edges)?;
        self.costs.iter().try_for_each(|&(_, total)| model.check(&[total]))?;
        model.check(&self.used)
    }

    fn narrow(&self, model: &mut Model) -> Result<(), Conflict> {
        for (&var, (one, other)) in self.used.iter().zip(&self.edges) {
            model.set_min(var, 0)?;
            model.set_max(var, (one != other).into())?;
        }
        match self.vertices {
            0 => self.costs.iter().try_for_each(|&(_, total)| model.fix(total, 0)),
            vertices if vertices == 1 || vertices > self.edges.len() => Err(model.fail()),
            _ => Ok(()),
        }
    }
}

/// Refuses an edge with an end outside `0..vertices`.
pub(crate) fn check_ends(
    name: &'static str,
    vertices: usize,
    edges: &[(usize, usize)],
) -> Result<(), PostError> {
    edges.iter().map(|&(one, other)| one.max(other)).find(|&end| end >= vertices).map_or(
        Ok(()),
        |end| {
            Err(PostError::invalid(name, format!("an edge ends at {end}, outside 0..{vertices}")))
        },
    )
}

impl Constraint for Cycle {
    fn post(mut self, model: &mut Model) -> Result<(), PostError> {
        self.check(model)?;
        if self.narrow(model).is_err() || self.vertices == 0 {
            return Ok(());
        }
        let graph = Rc::new(Graph::new(self.vertices, &self.edges, &self.used));
        model.post(Degrees::new(Rc::clone(&graph)))?;
        model.post(CutVertices::new(graph))?;
        for (weights, total) in self.costs {
            let edges = self.edges.iter().zip(weights).zip(&self.used);
            let edges =
                edges.filter(|((ends, _), _)| ends.0 != ends.1).map(|((&ends, weight), var)| {
                    Edge { ends: ends.into(), weight, used: var.at_least(1) }
                });
            let brancher = std::mem::replace(&mut self.brancher, TreeBrancher::new());
            model.post(HeldKarp::new(self.vertices, edges.collect(), total, brancher)?)?;
        }
        Ok(())
    }
}
