#![doc = include_str!("../README.md")]

mod distinct;
mod ranges;
mod tally;
mod unknown_value;

use std::ops::RangeInclusive;

use cp_core::{Constraint, IntVar, Model, PostError};

use distinct::{Disjoint, Repeats, Supply};
use ranges::Ranges;
use tally::Tally;
use unknown_value::UnknownValue;

/// Exactly `count` of the variables equal a value.
#[derive(Clone, Debug)]
#[must_use]
pub struct Count {
    vars: Vec<IntVar>,
    value: IntVar,
    count: IntVar,
}

impl Count {
    /// `value` and `count` are variables or numbers.
    pub fn new(vars: &[IntVar], value: impl Into<IntVar>, count: impl Into<IntVar>) -> Self {
        Self { vars: vars.to_vec(), value: value.into(), count: count.into() }
    }
}

impl Constraint for Count {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        model.check(&self.vars)?;
        model.check(&[self.value, self.count])?;
        if let Some(value) = model.value(self.value) {
            return Among::new(&self.vars, [value..=value], self.count).post(model);
        }
        if limit(model, self.count, 0, self.vars.len()) {
            model.post(UnknownValue::new(self.vars, self.value, self.count))?;
        }
        Ok(())
    }
}

/// Exactly `count` of the variables take a value of a set.
#[derive(Clone, Debug)]
#[must_use]
pub struct Among {
    vars: Vec<IntVar>,
    values: Ranges,
    count: IntVar,
}

impl Among {
    /// The set is the union of `ranges`, which may overlap, be empty and come in any order.
    pub fn new(
        vars: &[IntVar],
        ranges: impl IntoIterator<Item = RangeInclusive<i64>>,
        count: impl Into<IntVar>,
    ) -> Self {
        Self { vars: vars.to_vec(), values: Ranges::new(ranges), count: count.into() }
    }
}

impl Constraint for Among {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        model.check(&self.vars)?;
        model.check(&[self.count])?;
        if limit(model, self.count, 0, self.vars.len()) {
            model.post(Tally::new(self.vars, self.values, self.count))?;
        }
        Ok(())
    }
}

/// The variables take exactly `count` different values.
#[derive(Clone, Debug)]
#[must_use]
pub struct NValue {
    vars: Vec<IntVar>,
    count: IntVar,
}

impl NValue {
    /// `count` is a variable or a number.
    pub fn new(vars: &[IntVar], count: impl Into<IntVar>) -> Self {
        Self { vars: vars.to_vec(), count: count.into() }
    }
}

impl Constraint for NValue {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        let Self { mut vars, count } = self;
        model.check(&vars)?;
        model.check(&[count])?;
        vars.sort_unstable();
        vars.dedup();
        if !limit(model, count, vars.len().min(1), vars.len()) || vars.is_empty() {
            return Ok(());
        }
        model.post(Disjoint::new(&vars, count))?;
        model.post(Repeats::new(&vars, count))?;
        Supply::new(model, &vars, count).map_or(Ok(()), |supply| supply.post(model))
    }
}

/// Keeps `count` within `least..=most`. If that cannot be, fails the model and returns false.
fn limit(model: &mut Model, count: IntVar, least: usize, most: usize) -> bool {
    model.set_min(count, least as i64).and_then(|()| model.set_max(count, most as i64)).is_ok()
}
