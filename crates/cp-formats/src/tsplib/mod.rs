//! TSPLIB files (Reinelt 1991): travelling salesman and Hamiltonian cycle problems.

mod entries;
mod metric;
mod read;
mod tour;

use std::str::FromStr;

use crate::Error;
use metric::Metric;

/// What a TSPLIB file asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TourKind {
    /// A shortest tour, where each distance is the same both ways (`TSP`).
    Symmetric,
    /// A shortest tour, where the direction matters (`ATSP`).
    Asymmetric,
    /// Any tour along the given undirected edges (`HCP`).
    Hamiltonian,
}

/// A TSPLIB file, read with [`str::parse`]. Nodes count from 0 here, and from 1 in the file.
#[derive(Clone, Debug, PartialEq)]
pub struct Tsplib {
    name: String,
    kind: TourKind,
    nodes: usize,
    weights: Weights,
    edges: Option<Vec<(usize, usize)>>,
    fixed_edges: Vec<(usize, usize)>,
}

#[derive(Clone, Debug, PartialEq)]
enum Weights {
    None,
    /// Row by row.
    Matrix(Vec<i64>),
    Points(Metric, Vec<[f64; 3]>),
}

impl Tsplib {
    /// The file's `NAME`, or nothing.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the file asks for. A `TSP` file whose full matrix is not symmetric counts as asymmetric.
    pub fn kind(&self) -> TourKind {
        self.kind
    }

    /// The number of nodes, at least 1.
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// The distance between two nodes, rounded as TSPLIB prescribes. It is 0 from a node to itself and
    /// in a Hamiltonian cycle problem, and its magnitude is at most [`MAX_NUMBER`](crate::limits::MAX_NUMBER).
    ///
    /// # Panics
    /// If either node does not exist.
    pub fn distance(&self, from: usize, to: usize) -> i64 {
        assert!(from < self.nodes && to < self.nodes, "there are only {} nodes", self.nodes);
        match &self.weights {
            Weights::Matrix(matrix) if from != to => matrix[from * self.nodes + to],
            Weights::Points(metric, points) if from != to => {
                metric.distance(points[from], points[to])
            }
            _ => 0,
        }
    }

    /// The edges that a tour may use, or `None` if it may use all. They have a direction only in an
    /// asymmetric problem. A Hamiltonian cycle problem always lists them.
    pub fn edges(&self) -> Option<&[(usize, usize)]> {
        self.edges.as_deref()
    }

    /// The edges that a tour must use. They have a direction only in an asymmetric problem.
    pub fn fixed_edges(&self) -> &[(usize, usize)] {
        &self.fixed_edges
    }
}

impl FromStr for Tsplib {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        read::read(text)
    }
}
