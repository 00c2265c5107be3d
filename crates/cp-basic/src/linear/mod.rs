//! Linear equations and inequalities.

mod bounds;
mod differs;
mod domain;
mod long_sum;
mod missing;
mod row;
mod same;

use cp_core::{Atom, Consistency, Constraint, IntVar, Model, PostError};

use crate::condition::{Reification, reifiable};
use bounds::{AtMost, Equals};
use differs::Differs;
use domain::DomainSum;
use long_sum::LongSum;
use row::{Row, Term};
use same::Same;

/// From this many terms on, updating a sum is cheaper than adding it up again.
const LONG: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Comparison {
    AtMost,
    AtLeast,
    Equals,
    Differs,
}

/// Compares a weighted sum of variables with a constant. Without a comparison, the sum is 0. After
/// several, as in `.at_least(3).at_most(5)`, all of them hold, and a condition speaks of them all.
///
/// Inequalities and `≠` are domain consistent. An equation is filtered as two inequalities, which
/// is bounds consistency if all coefficients are ±1.
///
/// Posting is refused if the magnitudes of the terms and the constant can add up to over 2⁶².
#[derive(Clone, Debug)]
#[must_use]
pub struct Linear {
    terms: Vec<(i64, IntVar)>,
    comparisons: Vec<(Comparison, i64)>,
    consistency: Consistency,
    reification: Reification,
}

reifiable!(Linear);

impl Linear {
    /// The sum of `coefficient · variable`. A variable may occur several times.
    pub fn new(terms: impl IntoIterator<Item = (i64, IntVar)>) -> Self {
        Self {
            terms: terms.into_iter().collect(),
            comparisons: Vec::new(),
            consistency: Consistency::Bounds,
            reification: Reification::default(),
        }
    }

    /// The plain sum of `vars`.
    pub fn sum(vars: &[IntVar]) -> Self {
        Self::new(vars.iter().map(|&var| (1, var)))
    }

    /// The sum is `≤ constant`.
    pub fn at_most(self, constant: i64) -> Self {
        self.compared(Comparison::AtMost, constant)
    }

    /// The sum is `≥ constant`.
    pub fn at_least(self, constant: i64) -> Self {
        self.compared(Comparison::AtLeast, constant)
    }

    /// The sum is `constant`.
    pub fn equals(self, constant: i64) -> Self {
        self.compared(Comparison::Equals, constant)
    }

    /// The sum is not `constant`.
    pub fn differs(self, constant: i64) -> Self {
        self.compared(Comparison::Differs, constant)
    }

    fn compared(mut self, comparison: Comparison, constant: i64) -> Self {
        self.comparisons.push((comparison, constant));
        self
    }

    /// With [`Consistency::Domain`], an equation also removes inner values without support. That
    /// is NP-hard, so it waits until the domains are small enough for about a million steps.
    pub fn consistency(self, consistency: Consistency) -> Self {
        Self { consistency, ..self }
    }
}

impl Constraint for Linear {
    fn post(mut self, model: &mut Model) -> Result<(), PostError> {
        if self.comparisons.is_empty() {
            self = self.equals(0);
        }
        let rows = self.comparisons.iter().map(|&(comparison, constant)| {
            Ok((comparison, Row::normalised(model, &mut self.terms, constant)?))
        });
        let rows: Vec<_> = rows.collect::<Result<_, PostError>>()?;
        let post = |model: &mut Model, (comparison, row): &(Comparison, Row), holds, condition| {
            post_half(model, Row { condition, ..row.clone() }, *comparison, holds, self.consistency)
        };
        for (holds, condition) in self.reification.halves(model)? {
            if holds || rows.len() == 1 {
                rows.iter().try_for_each(|row| post(model, row, holds, condition))?;
                continue;
            }
            // One of the comparisons must fail. Each Boolean follows from the sum, so that no
            // solution is counted twice.
            let mut escapes = vec![!condition];
            for row in &rows {
                let fails = model.bool_var().at_least(1);
                post(model, row, false, fails)?;
                post(model, row, true, !fails)?;
                escapes.push(fails);
            }
            model.post_clause(escapes)?;
        }
        Ok(())
    }
}

/// Under the row's condition the comparison holds, or it does not.
fn post_half(
    model: &mut Model,
    row: Row,
    comparison: Comparison,
    holds: bool,
    consistency: Consistency,
) -> Result<(), PostError> {
    match (comparison, holds) {
        (Comparison::AtMost, true) => post_at_most(model, row),
        (Comparison::AtMost, false) => post_at_most(model, row.negated().strict()),
        (Comparison::AtLeast, true) => post_at_most(model, row.negated()),
        (Comparison::AtLeast, false) => post_at_most(model, row.strict()),
        (Comparison::Equals, true) | (Comparison::Differs, false) => {
            post_equals(model, row, consistency)
        }
        (Comparison::Equals, false) | (Comparison::Differs, true) => post_differs(model, row),
    }
}

/// Posts `$propagator` with its terms inline if there are two or three, so that its loops unroll.
macro_rules! post_by_length {
    ($model:expr, $propagator:ident, $row:expr) => {
        match $row.terms[..] {
            [a, b] => $model.post($propagator($row.with_terms([a, b]))),
            [a, b, c] => $model.post($propagator($row.with_terms([a, b, c]))),
            _ => $model.post($propagator($row)),
        }
        .map(drop)
    };
}

/// The only variable of a row in lowest terms, or zero if it has none.
fn sole_var(terms: &[Term]) -> Option<IntVar> {
    (terms.len() < 2).then(|| terms.first().map_or(0.into(), |term| term.var))
}

fn post_at_most(model: &mut Model, mut row: Row) -> Result<(), PostError> {
    row.reduce();
    if let Some(var) = sole_var(&row.terms) {
        return model.post_clause([!row.condition, var.at_most(row.constant)]);
    }
    let excess = row.range(model).1 - row.constant;
    if excess <= 0 {
        Ok(())
    } else if row.terms.iter().all(|term| term.span(model) == term.weight && term.weight >= excess)
    {
        // Each term has two values, and one at its least is enough.
        let literals: Vec<Atom> =
            row.terms.iter().map(|term| term.var.at_most(model.min(term.var))).collect();
        model.post_clause(literals.into_iter().chain([!row.condition]))
    } else if row.terms.len() >= LONG {
        model.post(LongSum::new(model, row)).map(drop)
    } else {
        post_by_length!(model, AtMost, row)
    }
}

fn post_equals(model: &mut Model, mut row: Row, consistency: Consistency) -> Result<(), PostError> {
    if !row.reduce() {
        return model.post_clause([!row.condition]);
    }
    if let Some(var) = sole_var(&row.terms) {
        return model.post_clause([!row.condition, var.equals(row.constant)]);
    }
    if consistency == Consistency::Domain {
        if let [Term { weight: 1, var: one }, Term { weight: 1, var: other }] = row.terms[..]
            && model.check(&[-other + row.constant]).is_ok()
        {
            return model.post(Same::new([one, -other + row.constant], row.condition)).map(drop);
        }
        model.post(DomainSum::new(row.clone()))?;
    }
    if row.terms.len() >= LONG {
        post_at_most(model, row.clone())?;
        post_at_most(model, row.negated())
    } else {
        post_by_length!(model, Equals, row)
    }
}

fn post_differs(model: &mut Model, mut row: Row) -> Result<(), PostError> {
    if !row.reduce() {
        return Ok(());
    }
    match sole_var(&row.terms) {
        Some(var) => model.post_clause([!row.condition, var.differs(row.constant)]),
        None => post_by_length!(model, Differs, row),
    }
}
