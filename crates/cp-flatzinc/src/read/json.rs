//! The items of JSON FlatZinc.

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::document::{Array, Constraint, Method, Solve, Source, Type, Variable};
use super::items::{
    Declared, NO_FLOATS, NO_SET_VARIABLES, Reader, TOO_LONG, check_depth, consistency, form,
};
use crate::Error;
use crate::program::{Annotation, Expr, Slice};

fn unexpected(wanted: &str, found: &Value, line: usize) -> Error {
    Error::at(line, format!("expected {wanted}, found `{:.24}`", found.to_string()))
}

fn int(value: &Value, line: usize) -> Result<i64, Error> {
    value.as_i64().or(value.as_bool().map(i64::from)).ok_or_else(|| match value.as_f64() {
        Some(number) if number.abs() >= i64::MAX as f64 => Error::at(line, TOO_LONG),
        Some(_) => Error::at(line, NO_FLOATS),
        None => unexpected("a value", value, line),
    })
}

impl Reader {
    pub(super) fn json(&mut self, text: &[u8]) -> Result<(), Error> {
        let (mut source, document) = Source::open(text)?;
        // Arrays have no type here, so how to print one follows from its entries.
        let mut booleans = FxHashSet::default();
        for (name, item) in &document.variables {
            let variable: Variable = source.item(item)?;
            booleans.extend((variable.kind == Type::Bool).then_some(name.as_str()));
            self.json_variable(name, &variable, source.line)?;
        }
        for (name, item) in &document.arrays {
            let Array { entries } = source.item(item)?;
            let is_bool = |entry: &Value| {
                entry.is_boolean() || entry.as_str().is_some_and(|name| booleans.contains(name))
            };
            let is_boolean = entries.iter().all(is_bool);
            booleans.extend(is_boolean.then_some(name.as_str()));
            let value = self.json_array(&entries, source.line)?;
            let has_sets = matches!(self.program.entries(&value), [Expr::Set(_), ..]);
            let letter = if has_sets { b's' } else { b'v' };
            let declared = Declared { letter, length: Some(entries.len()), domain: None };
            self.declare(name.as_bytes(), declared, Some(value), source.line)?;
        }
        for item in document.constraints {
            self.json_constraint(&source.item(item)?, source.line)?;
        }
        for item in document.output {
            let name: String = source.item(item)?;
            let value = self.named(name.as_bytes(), source.line)?;
            let entries = self.program.entries(&value);
            if !matches!(entries, [Expr::Set(_), ..]) {
                let index_sets = vec![(1, entries.len() as i64)];
                self.show(name.as_bytes(), value, booleans.contains(name.as_str()), index_sets);
            }
        }
        self.json_solve(&source.item(document.solve)?, source.line)?;
        self.check_size(source.line)
    }

    fn json_variable(&mut self, name: &str, variable: &Variable, line: usize) -> Result<(), Error> {
        let letter = match variable.kind {
            Type::Bool => b'b',
            Type::Int => b'v',
            Type::Float => return Err(Error::at(line, NO_FLOATS)),
            Type::Set => return Err(Error::at(line, NO_SET_VARIABLES)),
        };
        let value = variable.rhs.as_ref().map(|value| self.json_basic(value, line)).transpose()?;
        let domain = variable.domain.as_ref().map(|set| self.json_ranges(set, line)).transpose()?;
        self.declare(name.as_bytes(), Declared { letter, length: None, domain }, value, line)?;
        self.check_size(line)
    }

    fn json_constraint(&mut self, constraint: &Constraint, line: usize) -> Result<(), Error> {
        let mut call = self.begin_call(constraint.id.as_bytes(), line)?;
        for argument in &constraint.args {
            let value = match argument {
                Value::Array(entries) => self.json_array(entries, line)?,
                _ => self.json_basic(argument, line)?,
            };
            self.arguments.push(value);
        }
        let mut names = constraint.ann.iter().filter_map(Value::as_str).rev();
        call.form = names.clone().find_map(|name| form(name.as_bytes()));
        call.consistency = names.find_map(|name| consistency(name.as_bytes()));
        self.end_call(call)?;
        self.check_size(line)
    }

    fn json_solve(&mut self, solve: &Solve, line: usize) -> Result<(), Error> {
        self.program.solve_line = line;
        self.program.annotations = self.json_annotations(&solve.ann, 0, line)?;
        if solve.method == Method::Satisfy {
            return Ok(());
        } else if solve.objective.is_null() {
            return Err(Error::at(line, "missing field `objective`"));
        }
        let value = self.json_basic(&solve.objective, line)?;
        self.optimise(value, solve.method == Method::Maximize, line)
    }

    fn json_array(&mut self, entries: &[Value], line: usize) -> Result<Expr, Error> {
        let first = self.program.cells.len();
        for entry in entries {
            let value = self.json_basic(entry, line)?;
            self.program.cells.push(value);
        }
        self.check_size(line)?;
        Ok(Expr::Array(Slice::since(first, &self.program.cells)))
    }

    /// Anything but an array literal.
    fn json_basic(&mut self, value: &Value, line: usize) -> Result<Expr, Error> {
        match (value.as_str(), value.get("set")) {
            (Some(name), _) => self.named(name.as_bytes(), line),
            (_, Some(ranges)) => self.json_ranges(ranges, line).map(Expr::Set),
            _ => int(value, line).map(Expr::Int),
        }
    }

    /// Stores ranges that may be empty, overlap or come in any order as sorted, disjoint ones.
    fn json_ranges(&mut self, list: &Value, line: usize) -> Result<Slice, Error> {
        let range = |pair: &Value| match pair.as_array().map(Vec::as_slice) {
            Some([min, max]) => Ok((int(min, line)?, int(max, line)?)),
            _ => Err(unexpected("a range such as [1, 9]", pair, line)),
        };
        let pairs = list.as_array().ok_or_else(|| unexpected("a list of ranges", list, line))?;
        let mut ranges = pairs.iter().map(range).collect::<Result<Vec<_>, _>>()?;
        ranges.retain(|(min, max)| min <= max);
        ranges.sort_unstable();
        ranges.dedup_by(|later, kept| {
            let overlaps = later.0 <= kept.1;
            kept.1 = if overlaps { kept.1.max(later.1) } else { kept.1 };
            overlaps
        });
        let first = self.program.ranges.len();
        self.program.ranges.extend(ranges);
        Ok(Slice::since(first, &self.program.ranges))
    }

    fn json_annotations(
        &mut self,
        entries: &[Value],
        depth: usize,
        line: usize,
    ) -> Result<Vec<Annotation>, Error> {
        entries.iter().map(|entry| self.json_annotation(entry, depth, line)).collect()
    }

    fn json_annotation(
        &mut self,
        value: &Value,
        depth: usize,
        line: usize,
    ) -> Result<Annotation, Error> {
        check_depth(depth, line)?;
        let mut within = |entries| self.json_annotations(entries, depth + 1, line);
        Ok(match (value, &value["id"], &value["args"]) {
            (_, Value::String(name), Value::Array(entries)) => {
                Annotation::Named(name.clone(), within(entries)?)
            }
            (Value::Array(entries), ..) => Annotation::List(within(entries)?),
            (Value::String(name), ..) => match self.names.get(name.as_bytes()) {
                Some(&value) => Annotation::Value(value),
                None => Annotation::Named(name.clone(), Vec::new()),
            },
            _ if value["string"].is_string() || value["set"][0][0].is_f64() => Annotation::Text,
            _ => match value.as_f64().filter(|_| value.is_f64()) {
                Some(number) => Annotation::Float(number),
                None => Annotation::Value(self.json_basic(value, line)?),
            },
        })
    }
}
