//! The rules of the calls that the solver library declares.

use rustc_hash::FxHashMap;

use super::inference::Inference;
use super::logic::Term;
use super::span::{OPEN, Span, hull};
use crate::builtins::Kind;
use crate::program::{Arguments, Expr};

impl Inference<'_> {
    pub(super) fn global(&mut self, kind: Kind, arguments: Arguments<'_>) {
        // An array comes before its first index.
        let indices = |position: usize| {
            let first = i128::from(arguments.at(position + 1).int());
            (first, first + arguments.list(position).len() as i128 - 1)
        };
        match kind {
            Kind::Table => {
                let vars = arguments.list(0);
                for (column, &var) in vars.iter().enumerate() {
                    let cells = arguments.list(1).iter().skip(column).step_by(vars.len());
                    self.narrow(var, hull(cells.map(|&cell| self.span(cell))));
                }
            }
            Kind::Circuit | Kind::Symmetric => self.narrow_all(arguments.list(0), indices(0)),
            Kind::Inverse => {
                self.narrow_all(arguments.list(0), indices(2));
                self.narrow_all(arguments.list(2), indices(0));
            }
            Kind::Cardinality => {
                self.narrow_all(arguments.list(2), (0, arguments.list(0).len() as i128));
                self.cover(arguments, 3);
            }
            Kind::CardinalityBounds => self.cover(arguments, 4),
            Kind::Flow => self.balances(arguments, 3),
            Kind::FlowCost => {
                self.balances(arguments, 4);
                let weights = arguments.ints(3).into_iter().map(i128::from);
                let costs = weights.zip(arguments.list(2).iter().copied());
                self.sums_to_zero(&costs.chain([(-1, arguments.at(6))]).collect::<Vec<_>>());
            }
            Kind::Disjunctive => self.narrow_all(arguments.list(1), (0, OPEN)),
            Kind::Cumulative => self.loads(arguments),
            Kind::LongestBatch => {
                let longest = arguments.ints(5).into_iter().max().unwrap_or(0);
                self.lengths(arguments, |_| longest.into());
            }
            Kind::Stretch => {
                let periods = arguments.ints(4).into_iter().zip(arguments.ints(5));
                let down = periods.map(|(from, to)| (i128::from(to) - i128::from(from)).max(0));
                let down: i128 = down.sum();
                self.lengths(arguments, |at| down + i128::from(arguments.list(3)[at].int()));
            }
            Kind::Family(family) => self.family(family, arguments),
            _ => {}
        }
    }

    /// No length is negative, and that of a present task is at most `longest` of its position.
    fn lengths(&mut self, arguments: Arguments<'_>, longest: impl Fn(usize) -> i128) {
        for (at, (&length, &present)) in arguments.list(1).iter().zip(arguments.list(2)).enumerate()
        {
            self.narrow(length, (0, if self.span(present).0 == 1 { longest(at) } else { OPEN }));
        }
    }

    pub(super) fn narrow_all(&mut self, vars: &[Expr], to: Span) {
        vars.iter().for_each(|&var| self.narrow(var, to));
    }

    pub(super) fn sums_to_zero(&mut self, terms: &[Term]) {
        self.sum_in(terms, (0, 0), Some(true));
    }

    /// Only the cover's values are taken if it is closed, or if its counts need all variables.
    fn cover(&mut self, arguments: Arguments<'_>, closed: usize) {
        let (vars, cover) = (arguments.list(0), arguments.list(1));
        let least = |(value, &count): (&Expr, _)| (value.int(), self.span(count).0.max(0));
        let counts: FxHashMap<i64, i128> = cover.iter().zip(arguments.list(2)).map(least).collect();
        if arguments.at(closed).int() == 1 || counts.values().sum::<i128>() >= vars.len() as i128 {
            self.narrow_all(vars, hull(cover.iter().map(|&value| self.span(value))));
        }
    }

    fn balances(&mut self, arguments: Arguments<'_>, position: usize) {
        let first = i128::from(arguments.at(position + 1).int());
        let balances = arguments.list(position).iter();
        let mut nodes: Vec<Vec<Term>> = balances.map(|&balance| vec![(-1, balance)]).collect();
        for (end, sign) in [(0, 1), (1, -1)] {
            for (node, &flow) in arguments.ints(end).into_iter().zip(arguments.list(2)) {
                let node = usize::try_from(i128::from(node) - first).ok();
                // An unknown node is reported when the model is built.
                let Some(terms) = node.and_then(|node| nodes.get_mut(node)) else { return };
                terms.push((sign, flow));
            }
        }
        nodes.iter().for_each(|terms| self.sums_to_zero(terms));
    }

    /// A task that surely runs demands no more than the capacity.
    fn loads(&mut self, arguments: Arguments<'_>) {
        let [durations, presences, demands] = [1, 2, 3].map(|position| arguments.list(position));
        let capacity = arguments.at(4);
        self.narrow_all(durations, (0, OPEN));
        self.narrow(capacity, (0, OPEN));
        // A demand that may be negative is reported when the model is built.
        if demands.iter().any(|&demand| self.span(demand).0 < 0) {
            return;
        }
        for (at, &demand) in demands.iter().enumerate() {
            if self.span(durations[at]).0 > 0 && self.value(presences[at]) == Some(1) {
                self.sum_in(&[(1, demand), (-1, capacity)], (-OPEN, 0), Some(true));
            }
        }
    }
}
