//! Expressions and annotations as text.

use super::cursor::{Cursor, Number, text};
use super::items::{Reader, check_depth};
use crate::Error;
use crate::program::{Annotation, Expr, Slice};

/// Reads the entries of a list, whose opening bracket is taken, up to `close`.
#[inline]
pub(super) fn each<'a>(
    cursor: &mut Cursor<'a>,
    close: &str,
    mut entry: impl FnMut(&mut Cursor<'a>) -> Result<(), Error>,
) -> Result<(), Error> {
    while !cursor.eat(close) {
        entry(cursor)?;
        if !cursor.eat(",") {
            return cursor.expect(close);
        }
    }
    Ok(())
}

impl Reader {
    pub(super) fn expr(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr, Error> {
        if !cursor.eat("[") {
            return self.basic(cursor);
        }
        let first = self.program.cells.len();
        each(cursor, "]", |cursor| self.basic(cursor).map(|entry| self.program.cells.push(entry)))?;
        Ok(Expr::Array(Slice::since(first, &self.program.cells)))
    }

    /// Anything but an array literal.
    pub(super) fn basic(&mut self, cursor: &mut Cursor<'_>) -> Result<Expr, Error> {
        if let Some(name) = cursor.word() {
            let value = self.named(name, cursor.line)?;
            return self.indexed(cursor, value);
        }
        let first = self.program.ranges.len();
        if cursor.eat("{") {
            each(cursor, "}", |cursor| {
                cursor.int().map(|value| self.program.ranges.push((value, value)))
            })?;
            self.program.ranges[first..].sort_unstable();
        } else {
            let value = cursor.int()?;
            if !cursor.eat("..") {
                return Ok(Expr::Int(value));
            }
            self.program.ranges.push((value, cursor.int()?));
        }
        Ok(Expr::Set(Slice::since(first, &self.program.ranges)))
    }

    fn indexed(&self, cursor: &mut Cursor<'_>, value: Expr) -> Result<Expr, Error> {
        if !matches!(value, Expr::Array(_)) || !cursor.eat("[") {
            return Ok(value);
        }
        let index = cursor.int()?;
        cursor.expect("]")?;
        let entry = self.program.entries(&value).get(index.wrapping_sub(1) as usize);
        entry
            .copied()
            .ok_or_else(|| cursor.error(format!("the index {index} is outside its array")))
    }

    pub(super) fn annotation(
        &mut self,
        cursor: &mut Cursor<'_>,
        depth: usize,
    ) -> Result<Annotation, Error> {
        check_depth(depth, cursor.line)?;
        if cursor.eat("[") {
            return self.annotations(cursor, "]", depth).map(Annotation::List);
        }
        if let Some(name) = cursor.word() {
            return match (cursor.eat("("), self.names.get(name)) {
                (true, _) => {
                    Ok(Annotation::Named(text(name), self.annotations(cursor, ")", depth)?))
                }
                (false, Some(&value)) => self.indexed(cursor, value).map(Annotation::Value),
                (false, None) => Ok(Annotation::Named(text(name), Vec::new())),
            };
        }
        match cursor.peek() {
            Some(b'"') => cursor.skip_group().map(|()| Annotation::Text),
            Some(b'{') => self.basic(cursor).map(Annotation::Value),
            _ => match (cursor.number()?, cursor.eat("..")) {
                (_, true) => cursor.number().map(|_| Annotation::Text),
                (Number::Int(value), false) => Ok(Annotation::Value(Expr::Int(value))),
                (Number::Float(value), false) => Ok(Annotation::Float(value)),
            },
        }
    }

    fn annotations(
        &mut self,
        cursor: &mut Cursor<'_>,
        close: &str,
        depth: usize,
    ) -> Result<Vec<Annotation>, Error> {
        let mut entries = Vec::new();
        each(cursor, close, |cursor| {
            self.annotation(cursor, depth + 1).map(|entry| entries.push(entry))
        })?;
        Ok(entries)
    }
}
