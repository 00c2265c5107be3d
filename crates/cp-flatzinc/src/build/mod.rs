//! From a program to a model.

mod aliases;
mod decompositions;
mod families;
mod globals;
mod plant;

use cp_basic::{
    Absolute, AllOf, AnyOf, Arithmetic, Element, Linear, Maximum, Member, Minimum, Precedences, Xor,
};
use cp_core::{Atom, Budget, Consistency, Constraint, IntVar, Model, PostError, Task};

use crate::Error;
use crate::builtins::{Comparison, Kind};
use crate::program::{Arguments, Call, Expr, Program, Tie};

/// Inequalities between variables wider than this go into one network, which refutes a cycle of
/// them at once and not a step at a time.
const WIDE: i64 = 1 << 20;

/// A model for learning gives at most this many pairs of tasks a Boolean for their order.
const MOST_ORDERED_PAIRS: usize = 100_000;

/// What the parts of a program have become in a model.
pub(crate) struct Views {
    vars: Vec<IntVar>,
    /// The tasks of each resource.
    pub(crate) resources: Vec<Vec<Task>>,
}

impl Views {
    #[inline]
    pub(crate) fn of(&self, expr: Expr) -> IntVar {
        if let Expr::Var(var) = expr { self.vars[var as usize] } else { expr.int().into() }
    }

    pub(crate) fn all(&self, exprs: &[Expr]) -> Vec<IntVar> {
        exprs.iter().map(|&expr| self.of(expr)).collect()
    }
}

struct Builder {
    model: Model,
    views: Views,
    orders: Option<Precedences>,
    /// How many more pairs of tasks may get a Boolean for their order.
    pairs_left: usize,
    for_learning: bool,
}

impl Program {
    /// The model of the program, with its variables within `bounds`, unless the budget runs out.
    pub(crate) fn build(
        &self,
        bounds: &[(i64, i64)],
        for_learning: bool,
        budget: &mut Budget,
    ) -> Result<Option<(Model, Views)>, Error> {
        let views = |vars| Views { vars, resources: Vec::new() };
        let mut model = Model::new();
        if bounds.iter().any(|(min, max)| min > max) {
            model.fail();
            return Ok(Some((model, views(vec![0.into(); bounds.len()]))));
        }
        let views = views(aliases::create_vars(self, bounds, &mut model));
        let pairs_left = if for_learning { MOST_ORDERED_PAIRS } else { 0 };
        let mut builder = Builder { model, views, orders: None, pairs_left, for_learning };
        for call in &self.calls {
            if builder.model.is_failed() {
                break;
            }
            if budget.is_exhausted() {
                return Ok(None);
            }
            builder.call(call, self.arguments(call)).map_err(|error| {
                Error::at(call.line as usize, format!("{}: {error}", call.builtin.name))
            })?;
        }
        if let Some(network) = builder.orders.take() {
            builder.post(network).map_err(|error| Error::Internal(error.to_string()))?;
        }
        Ok(Some((builder.model, builder.views)))
    }
}

impl Builder {
    fn post(&mut self, constraint: impl Constraint) -> Result<(), PostError> {
        self.model.post(constraint).map(drop)
    }

    fn call(&mut self, call: &Call, arguments: Arguments<'_>) -> Result<(), PostError> {
        let views = &self.views;
        let var = |position| views.of(arguments.at(position));
        let truth = |expr| views.of(expr).at_least(1);
        let condition = arguments.control.map_or(Atom::TRUE, truth);
        macro_rules! post_tied {
            ($constraint:expr) => {
                self.post(match call.tie {
                    Tie::Equivalent => $constraint.iff(condition),
                    Tie::Plain | Tie::Implied => $constraint.only_if(condition),
                })
            };
        }
        match call.builtin.kind {
            Kind::Linear(comparison) => match self.linear(call, comparison, arguments)? {
                Some(linear) => post_tied!(linear),
                None => Ok(()),
            },
            Kind::All => post_tied!(AllOf::new(arguments.flat().map(truth))),
            Kind::Any => post_tied!(AnyOf::new(arguments.flat().map(truth))),
            Kind::Clause => {
                let [positive, negative] =
                    [0, 1].map(|at| arguments.list(at).iter().map(|&expr| truth(expr)));
                post_tied!(AnyOf::new(positive.chain(negative.map(|atom| !atom))))
            }
            Kind::Xor => {
                let vars: Vec<IntVar> = arguments.flat().map(|expr| views.of(expr)).collect();
                post_tied!(Xor::new(&vars))
            }
            Kind::Member => {
                post_tied!(Member::new(
                    var(0),
                    arguments.set(1).iter().map(|range| range.0..=range.1)
                ))
            }
            Kind::Absolute => {
                let consistency = call.consistency.unwrap_or(Consistency::Bounds);
                self.post(Absolute::new(var(0), var(1)).consistency(consistency))
            }
            Kind::Product => self.post(Arithmetic::product(var(0), var(1), var(2))),
            Kind::Quotient => self.post(Arithmetic::quotient(var(0), var(1), var(2))),
            Kind::Remainder => self.post(Arithmetic::remainder(var(0), var(1), var(2))),
            Kind::Power => self.post(Arithmetic::power(var(0), var(1), var(2))),
            Kind::Maximum | Kind::Minimum => {
                let (result, operands) = arguments.extremum();
                let (result, operands) = (views.of(result), views.all(operands));
                match call.builtin.kind {
                    Kind::Maximum => self.post(Maximum::new(&operands, result)),
                    _ => self.post(Minimum::new(&operands, result)),
                }
            }
            Kind::Element => {
                let element = Element::new(var(0) - 1, &views.all(arguments.list(1)), var(2));
                self.post(element.consistency(call.consistency.unwrap_or(Consistency::Domain)))
            }
            _ => self.global(call, arguments),
        }
    }

    /// The constraint of a linear call, unless it has joined the network of wide inequalities.
    fn linear(
        &mut self,
        call: &Call,
        comparison: Comparison,
        arguments: Arguments<'_>,
    ) -> Result<Option<Linear>, PostError> {
        let (mut terms, mut constant) =
            (Vec::with_capacity(arguments.terms().size_hint().0), 0_i64);
        for (weight, expr) in arguments.terms() {
            if let Expr::Int(value) = expr {
                let moved = weight.checked_mul(value).and_then(|term| constant.checked_sub(term));
                constant = moved.ok_or(PostError::overflow("linear"))?;
            } else {
                terms.push((weight, self.views.of(expr)));
            }
        }
        // Sums stay far from the limits of 64 bits, so saturation changes no answer.
        match comparison {
            Comparison::Less => constant = constant.saturating_sub(1),
            Comparison::Greater => constant = constant.saturating_add(1),
            _ => {}
        }
        if let [(1, before), (-1, after)] | [(-1, after), (1, before)] = terms[..]
            && matches!((comparison, call.tie), (Comparison::AtMost | Comparison::Less, Tie::Plain))
            && self.model.max(before) - self.model.min(before) > WIDE
            && self.model.check(&[after + constant]).is_ok()
        {
            self.orders.get_or_insert_default().add(before, after + constant);
            return Ok(None);
        }
        let is_pair = matches!(terms[..], [(-1 | 1, _), (-1 | 1, _)]);
        let usual = if is_pair { Consistency::Domain } else { Consistency::Bounds };
        let sum = Linear::new(terms).consistency(call.consistency.unwrap_or(usual));
        Ok(Some(match comparison {
            Comparison::Equal => sum.equals(constant),
            Comparison::NotEqual => sum.differs(constant),
            Comparison::AtMost | Comparison::Less => sum.at_most(constant),
            Comparison::AtLeast | Comparison::Greater => sum.at_least(constant),
        }))
    }
}
