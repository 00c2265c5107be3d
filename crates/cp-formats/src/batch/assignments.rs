//! As much of MiniZinc's data files as the oven files need: `name = value;`, where a value is a number,
//! a list of numbers or of sets, or a matrix.

use std::collections::HashMap;
use std::fmt::Display;

use itertools::Itertools;

use crate::error::quoted;
use crate::lines::{count, natural, position};
use crate::{Error, did_you_mean};

pub(super) struct Assignments(HashMap<&'static str, Value>);

pub(super) struct Value {
    name: &'static str,
    line: usize,
    text: String,
}

impl Assignments {
    /// Refuses a name that is not `known`, since it may stand for a constraint.
    pub(super) fn read(text: &str, known: &[&'static str]) -> Result<Self, Error> {
        let text =
            text.lines().map(|line| line.split(['%', '#']).next().unwrap_or(line)).join("\n");
        let (mut values, mut next_line) = (HashMap::new(), 1);
        for whole in text.split(';') {
            let statement = whole.trim_start();
            next_line += whole.matches('\n').count();
            let line = next_line - statement.matches('\n').count();
            if statement.is_empty() {
                continue;
            }
            let fail = |cause| Error::on_line(line, cause);
            let (name, value) = statement.split_once('=').ok_or_else(|| {
                fail(format!("expected name = value, found {}", quoted(statement.trim())))
            })?;
            let name = name.trim();
            let &name = known.iter().find(|&&other| other == name).ok_or_else(|| {
                fail(format!(
                    "unknown field {}{}",
                    quoted(name),
                    did_you_mean(name, known.iter().copied())
                ))
            })?;
            if value.contains('=') {
                return Err(fail(format!("the semicolon after {name} is missing")));
            }
            if values.insert(name, Value { name, line, text: value.trim().into() }).is_some() {
                return Err(fail(format!("{name} is given twice")));
            }
        }
        Ok(Self(values))
    }

    pub(super) fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    pub(super) fn required(&self, name: &str) -> Result<&Value, Error> {
        self.get(name).ok_or_else(|| {
            let last = self.0.values().map(|value| value.line).max().unwrap_or(1);
            Error::on_line(last, format!("the file ends with no field {name:?}"))
        })
    }
}

impl Value {
    pub(super) fn error(&self, cause: impl Display) -> Error {
        Error::on_line(self.line, format_args!("{}: {cause}", self.name))
    }

    pub(super) fn number(&self) -> Result<i64, Error> {
        natural(&self.text).map_err(|cause| self.error(cause))
    }

    pub(super) fn count(&self, what: &str, limit: usize) -> Result<usize, Error> {
        count(self.number()?, what, limit).map_err(|cause| self.error(cause))
    }

    pub(super) fn list(&self, length: usize) -> Result<Vec<i64>, Error> {
        self.sized(self.numbers(self.between(&self.text, '[', ']')?)?, length, "numbers")
    }

    /// The positions of the things that `numbers` name, from 1, among `count`.
    pub(super) fn positions(
        &self,
        numbers: &[i64],
        what: &str,
        count: usize,
    ) -> Result<Vec<usize>, Error> {
        let positions = numbers.iter().map(|&number| position(number, what, count));
        positions.try_collect().map_err(|cause| self.error(cause))
    }

    /// `[{1, 2}, {2}]`.
    pub(super) fn sets(&self, length: usize) -> Result<Vec<Vec<i64>>, Error> {
        let sets = self.between(&self.text, '[', ']')?.split_inclusive('}');
        let sets = sets.map(|set| set.trim_matches(is_separator)).filter(|set| !set.is_empty());
        let sets = sets.map(|set| self.numbers(self.between(set, '{', '}')?));
        self.sized(sets.try_collect()?, length, "sets")
    }

    /// `[| 1, 2 | 3, 4 |]`. Up to `padding` more rows are dropped.
    pub(super) fn matrix(
        &self,
        height: usize,
        padding: usize,
        width: usize,
    ) -> Result<Vec<Vec<i64>>, Error> {
        let rows = self.between(self.between(&self.text, '[', ']')?, '|', '|')?.split('|');
        let rows = rows.map(|row| self.sized(self.numbers(row)?, width, "numbers in each row"));
        let mut rows: Vec<_> = rows.try_collect()?;
        if rows.len() <= height + padding {
            rows.truncate(height);
        }
        self.sized(rows, height, "rows")
    }

    fn between<'a>(&self, text: &'a str, open: char, close: char) -> Result<&'a str, Error> {
        (text.trim().strip_prefix(open).and_then(|rest| rest.strip_suffix(close))).ok_or_else(
            || self.error(format!("expected {open} ... {close}, found {}", quoted(text))),
        )
    }

    fn numbers(&self, text: &str) -> Result<Vec<i64>, Error> {
        let words = text.split(is_separator).filter(|word| !word.is_empty());
        words.map(natural).try_collect().map_err(|cause| self.error(cause))
    }

    fn sized<T>(&self, items: Vec<T>, length: usize, what: &str) -> Result<Vec<T>, Error> {
        if items.len() != length {
            return Err(self.error(format!("expected {length} {what}, found {}", items.len())));
        }
        Ok(items)
    }
}

fn is_separator(c: char) -> bool {
    c == ',' || c.is_whitespace()
}
