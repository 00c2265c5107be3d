//! Looking up names, and checking numbers.

use std::collections::HashMap;

use cp_formats::did_you_mean;
use cp_formats::limits::MAX_NUMBER;

use crate::ProblemError;

/// The numbers of the things of one sort.
pub(super) struct Names<'a> {
    what: &'static str,
    in_order: Vec<&'a str>,
    numbers: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    pub(super) fn new(
        what: &'static str,
        in_order: Vec<&'a str>,
        limit: usize,
    ) -> Result<Self, ProblemError> {
        let count = in_order.len();
        if count > limit {
            return Err(ProblemError::of_plan(format!(
                "it has {count} {what} entries, and the limit is {limit}"
            )));
        }
        let mut numbers = HashMap::with_capacity(count);
        for (number, &name) in in_order.iter().enumerate() {
            if name.trim().is_empty() {
                return Err(ProblemError::of_plan(format!(
                    "{what} number {} has an empty name",
                    number + 1
                )));
            }
            if numbers.insert(name, number).is_some() {
                return Err(ProblemError::of(what, name, "the name is used twice".into()));
            }
        }
        Ok(Self { what, in_order, numbers })
    }

    pub(super) fn find(&self, name: &str) -> Result<usize, String> {
        self.numbers.get(name).copied().ok_or_else(|| {
            format!(
                "unknown {} {name:?}{}",
                self.what,
                did_you_mean(name, self.in_order.iter().copied())
            )
        })
    }
}

pub(super) fn in_range(what: &str, value: i64) -> Result<i64, String> {
    match value {
        ..0 => Err(format!("the {what} is negative ({value})")),
        0..=MAX_NUMBER => Ok(value),
        _ => Err(format!("the {what} {value} is above the limit of {MAX_NUMBER}")),
    }
}

pub(super) fn optional_in_range(what: &str, value: Option<i64>) -> Result<Option<i64>, String> {
    value.map(|value| in_range(what, value)).transpose()
}

pub(super) fn signed_in_range(what: &str, value: i64) -> Result<i64, String> {
    match value {
        ..0 if value >= -MAX_NUMBER => Ok(value),
        ..0 => Err(format!("the {what} {value} is below the limit of -{MAX_NUMBER}")),
        _ => in_range(what, value),
    }
}
