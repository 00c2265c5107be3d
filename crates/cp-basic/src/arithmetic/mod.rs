//! Products, quotients, remainders, powers and absolute values.
//!
//! Each operation only says where its result can lie for two ranges of arguments. One propagator
//! turns that into filtering: it cuts from either end of an argument the longest stretch whose
//! image misses the result, found by bisection in `O(log width)` evaluations.

mod absolute;
mod images;
mod reasons;

use cp_core::{
    Conflict, Constraint, Event, Explanation, IntVar, Model, PostError, Priority, Propagator,
    Setup, Store,
};

pub use absolute::Absolute;
use images::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operation {
    Product,
    Quotient,
    Remainder,
    Power,
}

/// `result = left ∘ right`, for a product, quotient, remainder or power. Filters bounds.
///
/// Nothing overflows: arguments whose result lies beyond the result's domain are no solution.
#[derive(Clone, Copy, Debug)]
pub struct Arithmetic {
    operation: Operation,
    vars: [IntVar; 3],
}

impl Arithmetic {
    /// `result = left · right`.
    pub fn product(left: IntVar, right: IntVar, result: IntVar) -> Self {
        Self { operation: Operation::Product, vars: [left, right, result] }
    }

    /// `result = dividend / divisor`, rounded towards zero. The divisor is not 0.
    pub fn quotient(dividend: IntVar, divisor: IntVar, result: IntVar) -> Self {
        Self { operation: Operation::Quotient, vars: [dividend, divisor, result] }
    }

    /// `result = dividend % divisor`, with the sign of the dividend. The divisor is not 0.
    pub fn remainder(dividend: IntVar, divisor: IntVar, result: IntVar) -> Self {
        Self { operation: Operation::Remainder, vars: [dividend, divisor, result] }
    }

    /// `result = base ^ exponent`, where `0 ^ 0` is 1. A negative exponent gives the quotient
    /// `1 / base ^ -exponent`, so the base is then not 0.
    pub fn power(base: IntVar, exponent: IntVar, result: IntVar) -> Self {
        Self { operation: Operation::Power, vars: [base, exponent, result] }
    }
}

impl Constraint for Arithmetic {
    fn post(mut self, model: &mut Model) -> Result<(), PostError> {
        model.check(&self.vars)?;
        let [left, right, result] = self.vars;
        if self.operation == Operation::Product && left == right {
            self = Self::power(left, 2.into(), result);
        }
        if matches!(self.operation, Operation::Quotient | Operation::Remainder) {
            model.post_clause([self.vars[1].differs(0)])?;
        }
        model.post(Bisection(self)).map(drop)
    }
}

struct Bisection(Arithmetic);

impl Bisection {
    #[inline]
    fn image(&self, [left, right]: [Span; 2]) -> Span {
        match self.0.operation {
            Operation::Product => images::product(left, right),
            Operation::Quotient => images::quotient(left, right),
            Operation::Remainder => images::remainder(left, right),
            Operation::Power => images::power(left, right),
        }
    }

    #[inline]
    fn arguments(&self, store: &Store) -> [Span; 2] {
        [Span::of(store, self.0.vars[0]), Span::of(store, self.0.vars[1])]
    }

    /// Cuts the hopeless values off the lower end of an argument, or the upper if `sign` is -1.
    #[inline]
    fn trim(&self, store: &mut Store, argument: usize, sign: i64) -> Result<(), Conflict> {
        let var = if sign < 0 { -self.0.vars[argument] } else { self.0.vars[argument] };
        let (mut spans, result) = (self.arguments(store), Span::of(store, self.0.vars[2]));
        let start = store.min(var);
        let mut is_hopeless_to = |last: i64| {
            spans[argument] = Span::hull([sign * start, sign * last]);
            !self.image(spans).meets(result)
        };
        if !is_hopeless_to(start) {
            return Ok(());
        }
        let (mut hopeless, mut beyond) = (start, store.max(var) + 1);
        while beyond - hopeless > 1 {
            let middle = hopeless + (beyond - hopeless) / 2;
            *(if is_hopeless_to(middle) { &mut hopeless } else { &mut beyond }) = middle;
        }
        store.set_min(var, beyond)
    }
}

impl Propagator for Bisection {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.0.vars, Event::Bounds);
        setup.priority(Priority::Constant);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let (image, result) = (self.image(self.arguments(store)), self.0.vars[2]);
        if image.min > image.max {
            return Err(Conflict);
        }
        store.set_min(result, image.min)?;
        store.set_max(result, image.max)?;
        for argument in 0..2 {
            if !store.is_fixed(self.0.vars[argument]) {
                self.trim(store, argument, 1)?;
                self.trim(store, argument, -1)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        reasons::explain(why, self.0.vars, |[left, right, result]| {
            let image = self.image([left, right]);
            image.min > image.max || !image.meets(result)
        });
    }

    fn name(&self) -> &'static str {
        match self.0.operation {
            Operation::Product => "product",
            Operation::Quotient => "quotient",
            Operation::Remainder => "remainder",
            Operation::Power => "power",
        }
    }
}
