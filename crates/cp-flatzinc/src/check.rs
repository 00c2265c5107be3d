//! Checks a solution against the program's own text. It shares no code with the propagators.

mod families;
mod plant;

use crate::builtins::{Comparison, Kind};
use crate::program::{Arguments, Call, Expr, Program, Tie};

impl Program {
    /// The first call that the values of the variables violate.
    pub(crate) fn violated(&self, values: &[i64]) -> Option<&Call> {
        self.calls.iter().find(|call| {
            let check = Check { arguments: self.arguments(call), values };
            let is_asked = check.arguments.control.is_none_or(|control| check.value(control) == 1);
            check.holds(call.builtin.kind) != is_asked && (is_asked || call.tie == Tie::Equivalent)
        })
    }
}

struct Check<'a> {
    arguments: Arguments<'a>,
    values: &'a [i64],
}

fn power(base: i128, exponent: i128) -> Option<i128> {
    let steps = exponent.abs().min(128 + exponent.abs() % 2) as u32;
    if exponent < 0 {
        1_i128.checked_div(base.saturating_pow(steps))
    } else {
        base.checked_pow(steps)
    }
}

/// Whether the demands of `(start, end, demand)` never add up to more than `capacity`.
fn fits(tasks: impl Iterator<Item = (i128, i128, i128)>, capacity: i128) -> bool {
    let mut events: Vec<_> =
        tasks.flat_map(|(start, end, demand)| [(start, demand), (end, -demand)]).collect();
    events.sort_unstable();
    let mut load = 0;
    capacity >= 0
        && events.into_iter().all(|(_, change)| {
            load += change;
            load <= capacity
        })
}

impl Check<'_> {
    fn value(&self, expr: Expr) -> i128 {
        if let Expr::Var(var) = expr { self.values[var as usize] } else { expr.int() }.into()
    }

    fn at(&self, position: usize) -> i128 {
        self.value(self.arguments.at(position))
    }

    fn each(&self, position: usize) -> impl ExactSizeIterator<Item = i128> {
        self.arguments.list(position).iter().map(|&expr| self.value(expr))
    }

    fn list(&self, position: usize) -> Vec<i128> {
        self.each(position).collect()
    }

    /// The entry of an array argument whose indices start at `first`.
    fn entry(&self, position: usize, first: i128, index: i128) -> Option<i128> {
        let entry = self.arguments.list(position).get(usize::try_from(index - first).ok()?)?;
        Some(self.value(*entry))
    }

    /// Whether following one array and then another leads back. Each comes before its first index.
    fn leads_back(&self, one: usize, other: usize) -> bool {
        let mut steps = (self.at(one + 1)..).zip(self.each(one));
        steps.all(|(index, next)| self.entry(other, self.at(other + 1), next) == Some(index))
    }

    /// The start, end and position of each present task.
    fn tasks(&self) -> impl Iterator<Item = (i128, i128, usize)> {
        let all = self.each(0).zip(self.each(1)).zip(self.each(2)).enumerate();
        all.filter(|task| task.1.1 == 1)
            .map(|(at, ((start, duration), _))| (start, start + duration, at))
    }

    fn holds(&self, kind: Kind) -> bool {
        let mut flat = self.arguments.flat().map(|expr| self.value(expr));
        match kind {
            Kind::Linear(comparison) => {
                let terms = self
                    .arguments
                    .terms()
                    .map(|(weight, expr)| i128::from(weight) * self.value(expr));
                let sum = terms.fold(0, i128::wrapping_add);
                match comparison {
                    Comparison::Equal => sum == 0,
                    Comparison::NotEqual => sum != 0,
                    Comparison::AtMost => sum <= 0,
                    Comparison::Less => sum < 0,
                    Comparison::AtLeast => sum >= 0,
                    Comparison::Greater => sum > 0,
                }
            }
            Kind::All => flat.all(|value| value == 1),
            Kind::Any => flat.any(|value| value == 1),
            Kind::Clause => {
                self.each(0).any(|value| value == 1) || self.each(1).any(|value| value == 0)
            }
            Kind::Xor => flat.sum::<i128>() % 2 == 1,
            Kind::Member => self
                .arguments
                .set(1)
                .iter()
                .any(|&(min, max)| (min.into()..=max.into()).contains(&self.at(0))),
            Kind::Absolute => self.at(0).abs() == self.at(1),
            Kind::Product => self.at(0) * self.at(1) == self.at(2),
            Kind::Quotient => self.at(0).checked_div(self.at(1)) == Some(self.at(2)),
            Kind::Remainder => self.at(0).checked_rem(self.at(1)) == Some(self.at(2)),
            Kind::Power => power(self.at(0), self.at(1)) == Some(self.at(2)),
            Kind::Maximum | Kind::Minimum => {
                let (result, operands) = self.arguments.extremum();
                let values = operands.iter().map(|&operand| self.value(operand));
                Some(self.value(result))
                    == if kind == Kind::Maximum { values.max() } else { values.min() }
            }
            Kind::Element => self.entry(1, 1, self.at(0)) == Some(self.at(2)),
            Kind::Table => {
                let mut rows = self.arguments.list(1).chunks(self.each(0).len().max(1));
                rows.any(|row| row.iter().map(|&cell| self.value(cell)).eq(self.each(0)))
            }
            Kind::Inverse => self.leads_back(0, 2) && self.leads_back(2, 0),
            Kind::Symmetric => self.leads_back(0, 0),
            Kind::AllDifferent => {
                let mut values = self.list(0);
                values.sort_unstable();
                values
                    .windows(2)
                    .all(|pair| pair[0] != pair[1] || self.each(1).any(|free| free == pair[0]))
            }
            Kind::Circuit => {
                let (first, count) = (self.at(1), self.each(0).len());
                let walk = std::iter::successors(Some(first), |&node| self.entry(0, first, node));
                let back = walk.skip(1).take(count).position(|node| node == first);
                count == 0 || (count > 1 && back == Some(count - 1))
            }
            Kind::Cardinality => self.has_counts(2, 3),
            Kind::CardinalityBounds => self.has_counts(3, 4),
            Kind::Flow => self.balances(3),
            Kind::FlowCost => {
                let cost: i128 =
                    self.each(2).zip(self.each(3)).map(|(flow, weight)| flow * weight).sum();
                self.balances(4) && cost == self.at(6)
            }
            Kind::Disjunctive => {
                let mut tasks: Vec<_> =
                    self.tasks().filter(|task| task.0 < task.1 || self.at(3) == 1).collect();
                tasks.sort_unstable();
                tasks.windows(2).all(|pair| pair[0].1 <= pair[1].0)
            }
            Kind::Cumulative => {
                let demands = self.list(3);
                fits(self.tasks().map(|(start, end, at)| (start, end, demands[at])), self.at(4))
            }
            Kind::Batch => self.forms_batches(),
            Kind::LongestBatch => self.forms_longest_batches(),
            Kind::Stretch => self.stretches(),
            Kind::Family(family) => self.family(family),
        }
    }

    fn has_counts(&self, upper: usize, closed: usize) -> bool {
        let (values, cover) = (self.list(0), self.list(1));
        let count = |covered| values.iter().filter(|&value| value == covered).count() as i128;
        let mut limits = cover.iter().zip(self.each(2).zip(self.each(upper)));
        limits.all(|(covered, (least, most))| (least..=most).contains(&count(covered)))
            && (self.at(closed) != 1 || values.iter().all(|value| cover.contains(value)))
    }

    fn balances(&self, position: usize) -> bool {
        let mut rest = self.list(position);
        for (end, sign) in [(0, -1), (1, 1)] {
            for (node, flow) in self.each(end).zip(self.each(2)) {
                let Some(rest) = rest.get_mut((node - self.at(position + 1)) as usize) else {
                    return false;
                };
                *rest += sign * flow;
            }
        }
        rest.iter().all(|&rest| rest == 0)
    }

    fn forms_batches(&self) -> bool {
        let (durations, setups) = (self.list(3), self.list(4));
        let tasks = self.each(0).zip(self.each(1).map(|family| family as usize)).zip(self.each(2));
        let mut tasks: Vec<_> = tasks.filter(|((_, family), _)| durations[*family] > 0).collect();
        tasks.sort_unstable();
        let mut batches = tasks.chunk_by(|one, other| one.0 == other.0);
        batches.all(|batch| batch.iter().map(|task| task.1).sum::<i128>() <= self.at(5))
            && tasks.windows(2).all(|pair| {
                let ((start, family), (next, to)) = (pair[0].0, pair[1].0);
                pair[0].0 == pair[1].0
                    || start + durations[family] + setups[family * durations.len() + to] <= next
            })
    }
}
