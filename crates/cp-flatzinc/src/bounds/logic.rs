//! The rules of the calls that can be reified: comparisons, clauses and membership.

use super::inference::Inference;
use super::span::{OPEN, Span, hull, is_empty, meet, product, weakened, written};
use crate::builtins::{Comparison, Kind};
use crate::program::{Arguments, Call, Expr, Tie};

/// A weight and what it multiplies.
pub(super) type Term = (i128, Expr);

/// The values that a comparison allows its sum to have (`true`), or that it forbids (`false`).
fn meaning(comparison: Comparison) -> (Span, bool) {
    match comparison {
        Comparison::Equal => ((0, 0), true),
        Comparison::NotEqual => ((0, 0), false),
        Comparison::AtMost => ((-OPEN, 0), true),
        Comparison::Less => ((0, OPEN), false),
        Comparison::AtLeast => ((0, OPEN), true),
        Comparison::Greater => ((-OPEN, 0), false),
    }
}

/// Whether a value of `span` lies in `set`, if all of them agree.
fn lies_in(span: Span, set: impl Iterator<Item = Span>) -> Option<bool> {
    match set.map(|range| meet(span, range)).find(|&common| !is_empty(common)) {
        Some(common) => (common == span).then_some(true),
        None => Some(false),
    }
}

impl Inference<'_> {
    /// Narrows by what is known of the call's truth, or else tries to settle that.
    pub(super) fn apply(&mut self, call: &Call) {
        let arguments = self.program.arguments(call);
        let control = arguments.control.unwrap_or(Expr::Int(1));
        let is_binding = |truth: bool| truth || call.tie == Tie::Equivalent;
        let wanted = self.value(control).map(|value| value == 1);
        if wanted.is_some_and(|truth| !is_binding(truth)) {
            return;
        }
        let literals = |count| arguments.flat().enumerate().map(move |(at, var)| (var, at < count));
        let flip = |truth: Option<bool>| truth.map(|truth| !truth);
        let found = match call.builtin.kind {
            Kind::Linear(comparison) => {
                let terms = arguments.terms().map(|(weight, expr)| (weight.into(), expr));
                let (range, is_inside) = meaning(comparison);
                let inside = wanted.map(|truth| truth == is_inside);
                self.sum_in(&terms.collect::<Vec<_>>(), range, inside).map(|it| it == is_inside)
            }
            Kind::Any => self.clause(literals(usize::MAX), wanted),
            Kind::All => flip(self.clause(literals(0), flip(wanted))),
            Kind::Clause => self.clause(literals(arguments.list(0).len()), wanted),
            Kind::Xor => self.parity(arguments, wanted),
            Kind::Member => self.member(arguments, wanted),
            kind => return self.function(kind, arguments),
        };
        if let Some(truth) = found.filter(|&truth| is_binding(!truth)) {
            self.fix(control, truth);
        }
    }

    fn term_span(&self, (weight, expr): Term) -> Span {
        product((weight, weight), self.span(expr))
    }

    /// `sign · sum ≤ limit`: a term is bounded if all the others are bounded below.
    fn at_most(&mut self, terms: &[Term], sign: i128, limit: i128) {
        let terms =
            terms.iter().filter(|term| term.0 != 0).map(|&(weight, expr)| (sign * weight, expr));
        let terms: Vec<_> = terms.map(|term| (term, self.term_span(term).0)).collect();
        let open = terms.iter().filter(|term| term.1 == -OPEN).count();
        let total: i128 = terms.iter().map(|term| term.1).sum();
        for ((weight, expr), least) in terms {
            if limit < OPEN && open == usize::from(least == -OPEN) {
                let steps = (limit - (total - least)).div_euclid(weight.abs());
                self.narrow(expr, if weight > 0 { (-OPEN, steps) } else { (-steps, OPEN) });
            }
        }
    }

    /// Like the other rules here, it enforces the truth that is `wanted`, if one is, and returns the
    /// truth that the spans had settled already.
    pub(super) fn sum_in(
        &mut self,
        terms: &[Term],
        range: Span,
        wanted: Option<bool>,
    ) -> Option<bool> {
        let add = |one: i128, other: i128, open| {
            if one == open || other == open { open } else { one + other }
        };
        let sum = terms.iter().map(|&term| self.term_span(term)).fold((0, 0), |sum, span| {
            weakened((add(sum.0, span.0, -OPEN), add(sum.1, span.1, OPEN)))
        });
        let (min, max) = match wanted {
            Some(true) => range,
            Some(false) if sum.0 >= range.0 && range.1 < OPEN => (range.1 + 1, OPEN),
            Some(false) if sum.1 <= range.1 && range.0 > -OPEN => (-OPEN, range.0 - 1),
            _ => return lies_in(sum, [range].into_iter()),
        };
        self.at_most(terms, 1, max);
        self.at_most(terms, -1, -min);
        lies_in(sum, [range].into_iter())
    }

    /// Some Boolean has the truth that comes with it.
    fn clause(
        &mut self,
        literals: impl Iterator<Item = (Expr, bool)> + Clone,
        wanted: Option<bool>,
    ) -> Option<bool> {
        if literals.clone().any(|(var, truth)| self.value(var) == Some(truth.into())) {
            return Some(true);
        }
        let mut free = literals.clone().filter(|&(var, _)| self.value(var).is_none());
        match (free.next(), free.next(), wanted) {
            (None, ..) => return Some(false),
            (Some((var, truth)), None, Some(true)) => self.fix(var, truth),
            (.., Some(false)) => literals.for_each(|(var, truth)| self.fix(var, !truth)),
            _ => {}
        }
        None
    }

    fn parity(&mut self, arguments: Arguments<'_>, wanted: Option<bool>) -> Option<bool> {
        let is_odd = arguments.flat().filter(|&var| self.value(var) == Some(1)).count() % 2 == 1;
        let mut free = arguments.flat().filter(|&var| self.value(var).is_none());
        match (free.next(), free.next(), wanted) {
            (None, ..) => return Some(is_odd),
            (Some(var), None, Some(truth)) => self.fix(var, truth != is_odd),
            _ => {}
        }
        None
    }

    fn member(&mut self, arguments: Arguments<'_>, wanted: Option<bool>) -> Option<bool> {
        let (var, ranges) = (arguments.at(0), arguments.set(1).iter().map(written));
        let span = self.span(var);
        self.spend(ranges.len());
        match wanted {
            Some(true) => self.narrow(var, hull(ranges.clone().map(|range| meet(range, span)))),
            Some(false) => {
                for (min, max) in ranges.clone().chain(ranges.clone().rev()) {
                    let now = self.span(var);
                    if (min..=max).contains(&now.0) && max < OPEN {
                        self.narrow(var, (max + 1, OPEN));
                    } else if (min..=max).contains(&now.1) && min > -OPEN {
                        self.narrow(var, (-OPEN, min - 1));
                    }
                }
            }
            None => {}
        }
        lies_in(span, ranges)
    }
}
