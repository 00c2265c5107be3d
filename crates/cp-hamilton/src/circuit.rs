//! The circuit constraint on successor variables.

use cp_core::{Conflict, Constraint, IntVar, Model, PostError};

use crate::TreeBrancher;
use crate::filters::{Chains, Connectivity, Dominators};
use crate::weighted::{Assignment, HeldKarp, Matrix, Sum};

/// A filter of [`Circuit`], beyond the chain rule, which always runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Fails unless the graph is strongly connected, and prunes by the shape of one depth-first
    /// tree. O(n + m) for n nodes and m arcs.
    Connectivity,
    /// Fixes every arc whose loss would disconnect the graph, and removes the arcs that lead
    /// back to a dominator. Several passes over the arcs.
    Bridges,
    /// Bounds the cost by the cheapest way to give each node a different successor, and removes
    /// arcs by their reduced costs. O(n²) for each arc lost from that assignment.
    Assignment,
    /// Bounds the cost by Held and Karp's 1-trees, and removes and fixes arcs by their reduced
    /// costs. Much the stronger bound, at some dozens of spanning trees a run.
    HeldKarp,
}

/// The successors form one cycle through all nodes: node `i` is followed by `successors[i]`.
///
/// No node follows itself, so a single node has no solution. With no nodes the constraint holds.
#[derive(Clone, Debug)]
#[must_use]
pub struct Circuit {
    successors: Vec<IntVar>,
    offset: i64,
    rules: Vec<Rule>,
    costs: Vec<(Vec<Vec<i64>>, IntVar)>,
    brancher: TreeBrancher,
}

impl Circuit {
    /// A circuit through nodes numbered from 0, filtered by [`Rule::Connectivity`] and
    /// [`Rule::HeldKarp`].
    pub fn new(successors: &[IntVar]) -> Self {
        Self {
            successors: successors.to_vec(),
            offset: 0,
            rules: vec![Rule::Connectivity, Rule::HeldKarp],
            costs: Vec::new(),
            brancher: TreeBrancher::new(),
        }
    }

    /// Numbers the nodes from `offset`.
    pub fn offset(self, offset: i64) -> Self {
        Self { offset, ..self }
    }

    /// Also requires that `total` is the sum of `weights[i][j]` over the arcs of the circuit. The
    /// matrix is indexed from 0, whatever the offset. Its diagonal is ignored. Each call adds a cost.
    pub fn cost(mut self, weights: &[impl AsRef<[i64]>], total: IntVar) -> Self {
        let rows = weights.iter().map(|row| row.as_ref().to_vec()).collect();
        self.costs.push((rows, total));
        self
    }

    /// Replaces the filters. Every choice has the same solutions. Without a
    /// [cost](Self::cost), the rules for it do nothing.
    pub fn rules(self, rules: &[Rule]) -> Self {
        Self { rules: rules.to_vec(), ..self }
    }

    /// A brancher that follows [`Rule::HeldKarp`] on the first cost, once the constraint is posted.
    pub fn brancher(&self) -> TreeBrancher {
        self.brancher.clone()
    }

    fn post_costs(mut self, model: &mut Model, next: &[IntVar]) -> Result<(), PostError> {
        for (rows, total) in self.costs {
            let matrix = Matrix::new(model, next, rows)?;
            model.post(Sum::new(matrix.clone(), total))?;
            if self.rules.contains(&Rule::Assignment) {
                model.post(Assignment::new(matrix.clone(), total))?;
            }
            if self.rules.contains(&Rule::HeldKarp) && !next.is_empty() {
                let edges = matrix.split_nodes(model);
                let brancher = std::mem::replace(&mut self.brancher, TreeBrancher::new());
                model.post(HeldKarp::new(2 * next.len(), edges, total, brancher)?)?;
            }
        }
        Ok(())
    }

    fn check(&self, model: &Model) -> Result<(), PostError> {
        model.check(&self.successors)?;
        let nodes = self.successors.len();
        self.costs.iter().try_for_each(|(rows, total)| {
            if rows.len() != nodes || rows.iter().any(|row| row.len() != nodes) {
                let cause = format!("the weights of {nodes} nodes must be {nodes} rows of {nodes}");
                return Err(PostError::invalid("circuit", cause));
            }
            model.check(&[*total])
        })
    }

    fn keep_other_nodes(&self, model: &mut Model) -> Result<(), Conflict> {
        let last = self.offset.saturating_add(self.successors.len() as i64 - 1);
        self.successors.iter().enumerate().try_for_each(|(node, &var)| {
            model.set_min(var, self.offset)?;
            model.set_max(var, last)?;
            model.remove(var, self.offset + node as i64)
        })
    }
}

impl Constraint for Circuit {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        self.check(model)?;
        if self.keep_other_nodes(model).is_err() {
            return Ok(());
        }
        let next: Vec<IntVar> = self.successors.iter().map(|&var| var - self.offset).collect();
        model.post(Chains::new(&next))?;
        if self.rules.contains(&Rule::Connectivity) {
            model.post(Connectivity::new(&next))?;
        }
        if self.rules.contains(&Rule::Bridges) && !next.is_empty() {
            let dominators = Dominators::new(model, &next);
            model.post(dominators)?;
        }
        self.post_costs(model, &next)
    }
}
