//! The least cost of the best timing, where earliness pulls against the other terms.
//!
//! If one term gains what another loses as tasks move, bounds alone refute a value one unit of time at a
//! time. So earliness reaches the objective's sum through a damper, which ends such creeping. And a sum under
//! the differences that are in force is the dual of a least-cost flow (Ahuja, Magnanti and Orlin 1993), which
//! gives its exact minimum in steps that do not depend on the unit.

mod crowd;
mod damper;
mod flow;

use std::collections::HashMap;

use cp_core::{
    Atom, Conflict, Event, Explanation, IntVar, PostError, Priority, Propagator, Setup, Store,
};

use super::Builder;
use super::terms::Sum;
use damper::Damper;
use flow::Graph;

/// The arcs that the flow may look at for each time that it is woken.
const ALLOWANCE: i64 = 4000;
/// Larger networks get no proof anyway.
const MOST_DIFFERENCES: usize = 20_000;

impl Builder<'_> {
    /// The same sum of variables that are at least those of `sum`.
    pub(super) fn damped(&mut self, sum: &Sum) -> Result<Sum, PostError> {
        let each = |&(weight, var): &(i64, IntVar)| {
            let above = self.model.int_var(self.model.min(var)..=self.model.max(var));
            self.model.post(Damper(var, above)).map(|_| (weight, above))
        };
        sum.iter().map(each).collect()
    }

    /// `levels` are the sums of the earlier levels, each less its cap, and last the one that is minimised.
    pub(super) fn balance(&mut self, levels: &[Sum]) -> Result<(), PostError> {
        let Some(sum) = self.one_sum(levels).filter(|_| self.network.0.len() <= MOST_DIFFERENCES)
        else {
            return Ok(());
        };
        let (mut vars, mut numbers) = (vec![IntVar::constant(0)], HashMap::from([(0, 0)]));
        let mut node = |view: IntVar| {
            *numbers.entry(view.index()).or_insert_with(|| {
                let plain = view - view.offset();
                vars.push(if view.is_negated() { -plain } else { plain });
                vars.len() - 1
            })
        };
        let (mut arcs, mut conditions) = (Vec::new(), Vec::new());
        for one in &self.network.0 {
            let (before, after) = match [one.before, one.after].map(IntVar::is_negated) {
                [false, false] => (one.before, one.after),
                [true, true] => (-one.after, -one.before),
                _ => continue,
            };
            arcs.push((node(before), node(after), before.offset() - after.offset()));
            conditions.push(one.condition);
        }
        let signed = |&(weight, var): &(i64, IntVar)| {
            (node(var), if var.is_negated() { -weight } else { weight })
        };
        let weights: Vec<_> = sum.iter().map(signed).collect();
        let graph = Graph::new(vars.len(), &arcs, &weights);
        let constant: i64 = sum.iter().map(|(weight, var)| weight * var.offset()).sum();
        let total = self.layout.objective - constant;
        self.model.post(Balance { graph, vars, conditions, total, credit: 0, note: Vec::new() })?;
        Ok(())
    }

    /// A sum that is at most the last level's. Each earlier one weighs more than all later ones together, so
    /// that no shift in time can trade it for them. `None` if the numbers grow too large.
    fn one_sum(&self, levels: &[Sum]) -> Option<Sum> {
        let (mut sum, mut factor, mut size) = (Sum::new(), 1_i64, 0_i64);
        for level in levels.iter().rev() {
            let mut next = factor;
            for &(weight, var) in level {
                let (weight, model) = (weight.checked_mul(factor)?, &self.model);
                let reach = model.min(var).abs().max(model.max(var).abs()) + var.offset().abs() + 1;
                size = size.checked_add(weight.checked_mul(reach)?)?;
                next = next.checked_add(weight)?;
                sum.push((weight, var));
            }
            factor = next;
        }
        (size <= cp_core::MAX_VALUE / 4).then_some(sum)
    }
}

/// `total` is at least the graph's weighted sum. The rule is redundant, so it runs only when it can afford to.
struct Balance {
    graph: Graph,
    /// That of each node.
    vars: Vec<IntVar>,
    /// That of each difference.
    conditions: Vec<Atom>,
    total: IntVar,
    credit: i64,
    /// The least sum, and then each arc with flow and its flow.
    note: Vec<i64>,
}

impl Propagator for Balance {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.priority(Priority::Cubic);
        setup.watch(self.total, Event::Max);
        setup.watch_all(&self.vars, Event::Bounds);
        self.conditions.iter().for_each(|condition| setup.watch(condition.var(), Event::Min));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.credit = (self.credit + ALLOWANCE).min(0);
        if self.credit < 0 {
            return Ok(());
        }
        let bounds = self.vars.iter().map(|&var| (store.min(var), store.max(var)));
        let least = self.graph.minimise(bounds, |arc| store.is_true(self.conditions[arc]));
        self.credit -= self.graph.take_work();
        let Some(least) = least.filter(|&least| least > store.min(self.total)) else {
            return Ok(());
        };
        self.note.clear();
        self.note.push(least);
        self.note.extend(self.graph.flows().flat_map(|(arc, flow)| [arc as i64, flow]));
        store.note(&self.note);
        store.set_min(self.total, least)
    }

    /// The arcs with flow. What the least sum has to spare weakens the bounds among them.
    fn explain(&mut self, why: &mut Explanation<'_>) {
        let (Some(needed), [least, flows @ ..]) = (why.concluded_min(self.total), why.note())
        else {
            return why.whole_domains();
        };
        let mut spare = least - needed;
        for pair in flows.chunks_exact(2) {
            let (arc, flow) = (pair[0] as usize, pair[1]);
            let side = match (self.conditions.get(arc), self.graph.ends(arc)) {
                (Some(&condition), _) => {
                    why.add(condition);
                    continue;
                }
                (None, (0, node)) => self.vars[node],
                (None, (node, _)) => -self.vars[node],
            };
            let given_up = (spare / flow).min(why.min(side) - why.given_min(side));
            spare -= given_up * flow;
            why.add(side.at_least(why.min(side) - given_up));
        }
    }
}
