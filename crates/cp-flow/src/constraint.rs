//! The network flow constraint.

use cp_core::{Constraint, IntVar, MAX_VALUE, Model, PostError, Priority};

use crate::filters::{ArcBounds, Cycles, Equation, LeastCost};
use crate::residual::Residual;

const NAME: &str = "network flow";

/// The terms of the cost may add up to this, which leaves room in an `i128`.
const LARGEST_COST: i128 = 1 << 120;

/// On domains wider than this the equations wait for the flow filters, which refute at once what
/// the equations would refute one value at a time.
const WIDEST_FOR_EAGER_EQUATIONS: i64 = 1000;

pub(crate) fn invalid(cause: impl Into<String>) -> PostError {
    PostError::invalid(NAME, cause)
}

/// A filter of [`NetworkFlow`], beyond the bounds of the equations, which always run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Fails when no flow fits the bounds, and fixes each arc that has the same flow in all that
    /// do. Domain consistent if every arc has at most two consecutive values. O(n + m) for n
    /// nodes and m arcs, after the repair of the flow.
    Cycles,
    /// Bounds consistency, by up to two maximum flows for each arc.
    Bounds,
    /// Raises the cost to that of the cheapest flow, and narrows arcs by their reduced costs.
    LeastCost,
    /// The mirror image of [`Rule::LeastCost`], for a cost that is maximised.
    GreatestCost,
}

/// At each node, outflow minus inflow is the node's balance.
///
/// Flows may be negative. Loops and parallel arcs are allowed. Balances that do not sum to zero
/// have no solution.
#[derive(Clone, Debug)]
#[must_use]
pub struct NetworkFlow {
    arcs: Vec<(i64, i64)>,
    balances: Vec<i64>,
    flows: Vec<IntVar>,
    offset: i64,
    costs: Vec<(Vec<i64>, IntVar)>,
    rules: Vec<Rule>,
}

impl NetworkFlow {
    /// `flows[a]` runs from node `arcs[a].0` to node `arcs[a].1`. There is a node for each
    /// balance, numbered from 0. The filters are [`Rule::Cycles`] and [`Rule::LeastCost`].
    pub fn new(arcs: &[(i64, i64)], balances: &[i64], flows: &[IntVar]) -> Self {
        Self {
            arcs: arcs.to_vec(),
            balances: balances.to_vec(),
            flows: flows.to_vec(),
            offset: 0,
            costs: Vec::new(),
            rules: vec![Rule::Cycles, Rule::LeastCost],
        }
    }

    /// Numbers the nodes from `offset`.
    pub fn offset(self, offset: i64) -> Self {
        Self { offset, ..self }
    }

    /// Also requires that `total` is the sum of `weights[a] * flows[a]`. Each call adds a cost.
    pub fn cost(mut self, weights: &[i64], total: IntVar) -> Self {
        self.costs.push((weights.to_vec(), total));
        self
    }

    /// Replaces the filters. Every choice has the same solutions. Without a
    /// [cost](Self::cost), the rules for it do nothing.
    pub fn rules(self, rules: &[Rule]) -> Self {
        Self { rules: rules.to_vec(), ..self }
    }

    fn check_length(&self, length: usize, what: &str) -> Result<(), PostError> {
        match self.arcs.len() {
            arcs if arcs == length => Ok(()),
            arcs => Err(invalid(format!("there are {arcs} arcs but {length} {what}"))),
        }
    }

    fn network(&self) -> Result<Residual, PostError> {
        let nodes = self.balances.len();
        let index = |node: i64| {
            let index = node.checked_sub(self.offset).and_then(|index| usize::try_from(index).ok());
            index.filter(|&index| index < nodes).ok_or_else(|| {
                let first = self.offset;
                invalid(format!("an arc ends at {node}, but the {nodes} nodes count from {first}"))
            })
        };
        let arcs = self.arcs.iter().map(|&(from, to)| Ok((index(from)?, index(to)?)));
        Ok(Residual::new(&self.balances, &arcs.collect::<Result<Vec<_>, PostError>>()?))
    }

    fn check_cost(&self, model: &Model, weights: &[i64], total: IntVar) -> Result<(), PostError> {
        self.check_length(weights.len(), "weights")?;
        model.check(&[total])?;
        let largest = weights.iter().zip(&self.flows).fold(0_i128, |sum, (&weight, &var)| {
            let flow = model.max(var).max(-model.min(var));
            sum.saturating_add(i128::from(weight).abs() * i128::from(flow))
        });
        let fits = weights.iter().all(|weight| (-MAX_VALUE..=MAX_VALUE).contains(weight));
        if fits && largest <= LARGEST_COST { Ok(()) } else { Err(PostError::overflow(NAME)) }
    }

    fn post_equations(&self, model: &mut Model, network: &Residual) -> Result<(), PostError> {
        let is_wide = |&var: &IntVar| model.max(var) - model.min(var) > WIDEST_FOR_EAGER_EQUATIONS;
        let priority =
            if self.flows.iter().any(is_wide) { Priority::Quadratic } else { Priority::Linear };
        for (node, steps) in network.steps.iter().enumerate() {
            let crossing = steps.iter().filter(|&&step| network.target[step] != node);
            let terms =
                crossing.map(|&step| (if step % 2 == 0 { 1 } else { -1 }, self.flows[step / 2]));
            model.post(Equation::new(terms, self.balances[node], priority))?;
        }
        for (weights, total) in &self.costs {
            let terms = weights.iter().copied().zip(self.flows.iter().copied());
            model.post(Equation::new(terms.chain([(-1, *total)]), 0, priority))?;
        }
        Ok(())
    }
}

impl Constraint for NetworkFlow {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        self.check_length(self.flows.len(), "flows")?;
        model.check(&self.flows)?;
        self.costs
            .iter()
            .try_for_each(|(weights, total)| self.check_cost(model, weights, *total))?;
        let network = self.network()?;
        if network.excess.iter().sum::<i128>() != 0 {
            model.fail();
            return Ok(());
        }
        self.post_equations(model, &network)?;
        if self.rules.contains(&Rule::Cycles) {
            model.post(Cycles::new(network.clone(), &self.flows))?;
        }
        if self.rules.contains(&Rule::Bounds) {
            model.post(ArcBounds::new(network.clone(), &self.flows))?;
        }
        for (weights, total) in &self.costs {
            if self.rules.contains(&Rule::LeastCost) {
                model.post(LeastCost::new(
                    network.clone(),
                    &self.flows,
                    weights.clone(),
                    *total,
                ))?;
            }
            if self.rules.contains(&Rule::GreatestCost) {
                let negated = weights.iter().map(|weight| -weight).collect();
                model.post(LeastCost::new(network.clone(), &self.flows, negated, -*total))?;
            }
        }
        Ok(())
    }
}
