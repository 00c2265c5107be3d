#![doc = include_str!("../README.md")]

mod costs;
mod diagram;
mod explain;
mod losses;
mod propagator;
mod unroll;

use std::ops::RangeInclusive;

use cp_core::{Constraint, IntVar, Model, PostError};

use propagator::Paths;
use unroll::{Machine, Transition};

/// The variables spell a word that a finite automaton accepts.
#[derive(Clone, Debug)]
#[must_use]
pub struct Regular {
    vars: Vec<IntVar>,
    machine: Machine,
    cost: Option<(Vec<i64>, IntVar)>,
}

impl Regular {
    /// Each transition is `(from, value, to)`. States are any numbers. A state may have no
    /// transition on a value, or several.
    pub fn new(
        vars: &[IntVar],
        start: usize,
        accepting: &[usize],
        transitions: impl IntoIterator<Item = (usize, i64, usize)>,
    ) -> Self {
        let ranges = transitions.into_iter().map(|(from, value, to)| (from, value..=value, to));
        Self {
            vars: vars.to_vec(),
            machine: machine("regular", start, accepting, ranges),
            cost: None,
        }
    }

    /// Also requires that `total` is the sum of the costs of the transitions taken: MiniZinc's
    /// `cost_regular`. `costs` has one entry for each transition, in their order. No state may then
    /// have two transitions on one value.
    pub fn cost(self, costs: &[i64], total: IntVar) -> Self {
        Self { cost: Some((costs.to_vec(), total)), ..self }
    }
}

impl Constraint for Regular {
    fn post(mut self, model: &mut Model) -> Result<(), PostError> {
        if let Some((costs, total)) = &self.cost {
            model.check(&[*total])?;
            self.machine.set_costs(costs)?;
        }
        post(model, &self.vars, self.machine, self.cost.map(|cost| cost.1))
    }
}

/// The variables spell a path from the root of a multi-valued decision diagram to its terminal.
#[derive(Clone, Debug)]
#[must_use]
pub struct Mdd {
    vars: Vec<IntVar>,
    machine: Machine,
}

impl Mdd {
    /// Each edge is `(from, values, to)`. Nodes are any numbers, and the values of a node's edges
    /// may overlap. A path has one edge for each variable.
    pub fn new(
        vars: &[IntVar],
        root: usize,
        terminal: usize,
        edges: impl IntoIterator<Item = (usize, RangeInclusive<i64>, usize)>,
    ) -> Self {
        Self { vars: vars.to_vec(), machine: machine("mdd", root, &[terminal], edges) }
    }
}

impl Constraint for Mdd {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        post(model, &self.vars, self.machine, None)
    }
}

fn machine(
    name: &'static str,
    start: usize,
    accepting: &[usize],
    edges: impl IntoIterator<Item = (usize, RangeInclusive<i64>, usize)>,
) -> Machine {
    let edges = edges.into_iter().filter(|edge| !edge.1.is_empty());
    let transitions = edges.map(|(from, values, to)| Transition {
        from,
        values: values.into_inner(),
        to,
        cost: 0,
    });
    Machine { name, start, accepting: accepting.to_vec(), transitions: transitions.collect() }
}

fn post(
    model: &mut Model,
    vars: &[IntVar],
    machine: Machine,
    total: Option<IntVar>,
) -> Result<(), PostError> {
    model.check(vars)?;
    let Some(diagram) = machine.unroll(model, vars)? else {
        model.fail();
        return Ok(());
    };
    if diagram.keep_labels(model).is_err() {
        return Ok(());
    }
    Paths::new(diagram, total).post(model)
}
