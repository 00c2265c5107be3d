//! The rules of arithmetic and of array access.

use super::inference::Inference;
use super::span::{
    OPEN, Span, distance_from_zero, hull, is_empty, magnitude, meet, negated, product, quotient,
    within,
};
use crate::builtins::Kind;
use crate::program::{Arguments, Expr};

impl Inference<'_> {
    pub(super) fn function(&mut self, kind: Kind, arguments: Arguments<'_>) {
        let three = || [0, 1, 2].map(|position| arguments.at(position));
        match kind {
            Kind::Absolute => {
                let (operand, result) = (arguments.at(0), arguments.at(1));
                let span = self.span(operand);
                self.narrow(result, (distance_from_zero(span), magnitude(span)));
                self.narrow(operand, within(self.span(result).1));
            }
            Kind::Product => self.product(three()),
            Kind::Quotient => self.quotient(three()),
            Kind::Remainder => self.remainder(three()),
            Kind::Power => self.power(three()),
            Kind::Maximum => self.extremum(arguments, |span| span),
            Kind::Minimum => self.extremum(arguments, negated),
            Kind::Element => self.element(arguments),
            _ => self.global(kind, arguments),
        }
    }

    fn is_nonzero(&self, expr: Expr) -> bool {
        distance_from_zero(self.span(expr)) > 0
    }

    fn product(&mut self, [left, right, result]: [Expr; 3]) {
        self.narrow(result, product(self.span(left), self.span(right)));
        if left == right {
            self.narrow(result, (0, OPEN));
            let square = self.span(result).1.max(0);
            self.narrow(left, within(if square < OPEN { square.isqrt() } else { OPEN }));
        }
        for (factor, other) in [(left, right), (right, left)] {
            if self.is_nonzero(other) || self.is_nonzero(result) {
                self.narrow(factor, quotient(self.span(result), self.span(other)));
            }
        }
    }

    fn quotient(&mut self, [dividend, divisor, result]: [Expr; 3]) {
        self.narrow(result, quotient(self.span(dividend), self.span(divisor)));
        // Rounding loses less than one.
        let (min, max) = self.span(result);
        self.narrow(dividend, product((min - 1, max + 1), self.span(divisor)));
        if self.is_nonzero(result) {
            self.narrow(divisor, within(magnitude(self.span(dividend))));
        }
    }

    /// A remainder has the sign of the dividend, and is no greater than it and less than the divisor.
    fn remainder(&mut self, [dividend, divisor, result]: [Expr; 3]) {
        self.narrow(result, hull([self.span(dividend), (0, 0)]));
        self.narrow(result, within(magnitude(self.span(divisor)) - 1));
        match self.span(result) {
            (min @ 1.., _) => self.narrow(dividend, (min, OPEN)),
            (_, max @ ..0) => self.narrow(dividend, (-OPEN, max)),
            _ => {}
        }
    }

    fn power(&mut self, [base, exponent, result]: [Expr; 3]) {
        let steps = self.span(exponent).1.clamp(0, 128) as u32;
        self.narrow(result, within(magnitude(self.span(base)).max(1).saturating_pow(steps)));
        if self.span(base).0 >= 0 || self.value(exponent).is_some_and(|value| value % 2 == 0) {
            self.narrow(result, (0, OPEN));
        }
        let size = magnitude(self.span(result));
        if self.span(exponent).0 >= 1 {
            self.narrow(base, within(size));
        }
        if distance_from_zero(self.span(base)) >= 2 {
            let least = if self.is_nonzero(result) { 0 } else { -OPEN };
            self.narrow(
                exponent,
                (least, if size < OPEN { size.max(1).ilog2().into() } else { OPEN }),
            );
        }
    }

    /// A maximum, of the spans as `view` shows them.
    fn extremum(&mut self, arguments: Arguments<'_>, view: fn(Span) -> Span) {
        let (result, operands) = arguments.extremum();
        let spans = operands.iter().map(|&operand| view(self.span(operand)));
        let greatest =
            spans.fold((-OPEN, -OPEN), |most, span| (most.0.max(span.0), most.1.max(span.1)));
        self.narrow(result, view(greatest));
        let (min, max) = view(self.span(result));
        operands.iter().for_each(|&operand| self.narrow(operand, view((-OPEN, max))));
        let mut reaching = operands.iter().filter(|&&operand| view(self.span(operand)).1 >= min);
        if let (Some(&only), None) = (reaching.next(), reaching.next()) {
            self.narrow(only, view((min, OPEN)));
        }
    }

    fn element(&mut self, arguments: Arguments<'_>) {
        let (index, items, result) = (arguments.at(0), arguments.list(1), arguments.at(2));
        let (first, last) = self.span(index);
        let pairs =
            (1..).zip(items).map(|(at, &item)| (at, meet(self.span(item), self.span(result))));
        let possible: Vec<_> =
            pairs.filter(|&(at, span)| first <= at && at <= last && !is_empty(span)).collect();
        self.narrow(index, hull(possible.iter().map(|&(at, _)| (at, at))));
        self.narrow(result, hull(possible.iter().map(|&(_, span)| span)));
        if let [(at, span)] = possible[..] {
            self.narrow(items[at as usize - 1], span);
        }
    }
}
