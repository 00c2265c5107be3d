#![doc = include_str!("../README.md")]

mod lex;
mod precede;

use std::collections::BTreeSet;

use cp_core::{Conflict, Constraint, IntVar, MAX_VALUE, Model, PostError};

use lex::Pair;
use precede::Chain;

/// Rows of variables are in lexicographic order, as the words of a dictionary are. The rows may
/// differ in length: a proper prefix of a row is less than it.
#[derive(Clone, Debug)]
#[must_use]
pub struct Lex {
    rows: Vec<Vec<IntVar>>,
    strict: bool,
}

impl Lex {
    /// `lower` comes before `upper`.
    pub fn less(lower: &[IntVar], upper: &[IntVar]) -> Self {
        Self::chain(&[lower, upper]).strict()
    }

    /// `lower` comes before `upper`, or equals it.
    pub fn less_or_equal(lower: &[IntVar], upper: &[IntVar]) -> Self {
        Self::chain(&[lower, upper])
    }

    /// Each row comes before the next, or equals it.
    pub fn chain(rows: &[impl AsRef<[IntVar]>]) -> Self {
        Self { rows: rows.iter().map(|row| row.as_ref().to_vec()).collect(), strict: false }
    }

    /// Forbids equal rows.
    pub fn strict(self) -> Self {
        Self { strict: true, ..self }
    }
}

impl Constraint for Lex {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        self.rows.iter().try_for_each(|row| model.check(row))?;
        let mut pairs = self.rows.windows(2);
        pairs.try_for_each(|rows| Pair::new(&rows[0], &rows[1], self.strict).post(model))
    }
}

/// Each value of a chain may only occur after the one before it has. Other values are free.
#[derive(Clone, Debug)]
#[must_use]
pub struct ValuePrecede {
    vars: Vec<IntVar>,
    /// `None` for all positive numbers.
    values: Option<Vec<i64>>,
}

impl ValuePrecede {
    /// `after` may only occur after `before` has.
    pub fn new(vars: &[IntVar], before: i64, after: i64) -> Self {
        Self::chain(vars, &[before, after])
    }

    /// The chain is `values`. A value that is listed twice would have to precede itself, so
    /// neither it nor any later one occurs.
    pub fn chain(vars: &[IntVar], values: &[i64]) -> Self {
        Self { vars: vars.to_vec(), values: Some(values.to_vec()) }
    }

    /// The chain is 1, 2, 3 and so on without end: MiniZinc's `seq_precede_chain`.
    pub fn sequence(vars: &[IntVar]) -> Self {
        Self { vars: vars.to_vec(), values: None }
    }

    /// Removes the values of the chain that can never occur, and returns the others.
    fn possible_values(&self, model: &mut Model) -> Result<Vec<i64>, Conflict> {
        let length = self.vars.len();
        let Some(values) = &self.values else {
            self.vars.iter().try_for_each(|&var| model.set_max(var, length as i64))?;
            return Ok((1..=length as i64).collect());
        };
        let (mut later, mut end) = (BTreeSet::new(), values.len().min(length));
        for (index, &value) in values.iter().enumerate().rev() {
            if !later.insert(value) || !(-MAX_VALUE..=MAX_VALUE).contains(&value) {
                end = end.min(index);
            }
        }
        for &value in &values[end..] {
            self.vars.iter().try_for_each(|&var| model.remove(var, value))?;
        }
        Ok(values[..end].to_vec())
    }
}

impl Constraint for ValuePrecede {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        model.check(&self.vars)?;
        match self.possible_values(model) {
            Ok(values) if values.len() > 1 => Chain::new(model, self.vars, values).post(model),
            _ => Ok(()),
        }
    }
}
