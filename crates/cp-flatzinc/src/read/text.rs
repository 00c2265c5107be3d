//! The items of FlatZinc text. One is held at a time, and no syntax tree is built.

use std::io::{self, BufRead};

use cp_core::Consistency;

use super::cursor::{Cursor, ends_in_code};
use super::items::{Declared, NO_SET_VARIABLES, Reader, consistency, form};
use super::values;
use crate::Error;
use crate::program::{Expr, Form};

/// What the annotations of a declaration or constraint ask for.
#[derive(Default)]
struct Marks {
    /// The index sets, if it is to be printed.
    output: Option<Vec<(i64, i64)>>,
    consistency: Option<Consistency>,
    form: Option<Form>,
}

/// Replaces `item` by the text up to the next semicolon that ends an item.
pub(super) fn next_item(input: &mut impl BufRead, item: &mut Vec<u8>) -> io::Result<()> {
    item.clear();
    let mut scanned = 0;
    while input.read_until(b';', item)? > 0 && !ends_in_code(item, &mut scanned) {}
    Ok(())
}

fn marks(cursor: &mut Cursor<'_>) -> Result<Marks, Error> {
    let mut marks = Marks::default();
    while cursor.eat("::") {
        match cursor.word().unwrap_or_default() {
            b"output_var" => marks.output = Some(Vec::new()),
            b"output_array" => {
                let index_sets = marks.output.insert(Vec::new());
                cursor.expect("(")?;
                cursor.expect("[")?;
                values::each(cursor, "]", |cursor| {
                    index_set(cursor).map(|set| index_sets.push(set))
                })?;
                cursor.expect(")")?;
            }
            _ if matches!(cursor.peek(), Some(b'(' | b'"')) => cursor.skip_group()?,
            b"" => return Err(cursor.unexpected("an annotation")),
            name => {
                marks.consistency = consistency(name).or(marks.consistency);
                marks.form = form(name).or(marks.form);
            }
        }
    }
    Ok(marks)
}

fn index_set(cursor: &mut Cursor<'_>) -> Result<(i64, i64), Error> {
    if cursor.eat("{") {
        return cursor.expect("}").map(|()| (1, 0));
    }
    let first = cursor.int()?;
    cursor.expect("..")?;
    Ok((first, cursor.int()?))
}

impl Reader {
    /// Reads `item`, and then all that follow it in `input`.
    pub(super) fn text(&mut self, mut item: Vec<u8>, mut input: impl BufRead) -> Result<(), Error> {
        let mut line = 1;
        loop {
            let mut cursor = Cursor::new(&item, line);
            match (cursor.peek(), self.program.solve_line) {
                (None, 0) => return Err(cursor.unexpected("a solve item")),
                (None, _) => return Ok(()),
                (Some(_), 0) => self.item(&mut cursor)?,
                (Some(_), _) => return Err(cursor.unexpected("nothing after the solve item")),
            }
            line = cursor.line;
            self.check_size(line)?;
            next_item(&mut input, &mut item)?;
        }
    }

    fn item(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Error> {
        if cursor.keyword("constraint") {
            self.constraint(cursor)?;
        } else if cursor.keyword("predicate") {
            cursor.name()?;
            cursor.skip_group()?;
        } else if cursor.keyword("solve") {
            self.solve(cursor)?;
        } else {
            self.declaration(cursor)?;
        }
        cursor.expect(";")
    }

    fn declaration(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Error> {
        let mut length = None;
        if cursor.keyword("array") {
            cursor.expect("[")?;
            length = Some(index_set(cursor)?.1.max(0) as usize);
            cursor.expect("]")?;
            cursor.expect("of")?;
        }
        let is_var = cursor.keyword("var");
        let is_set = cursor.keyword("set");
        if is_set && is_var {
            return Err(cursor.error(NO_SET_VARIABLES));
        } else if is_set {
            cursor.expect("of")?;
        }
        let is_bool = cursor.keyword("bool");
        let domain = match cursor.peek() {
            _ if is_bool || cursor.keyword("int") => None,
            _ if cursor.keyword("float") => return Err(cursor.no_floats()),
            Some(b'{' | b'-' | b'0'..=b'9') => match self.basic(cursor)? {
                Expr::Set(ranges) => Some(ranges).filter(|_| is_var),
                _ => return Err(cursor.unexpected("`..`")),
            },
            _ => return Err(cursor.unexpected("a declaration, a constraint or a solve item")),
        };
        cursor.expect(":")?;
        let name = cursor.name()?;
        let output = marks(cursor)?.output;
        let value = if is_var && length.is_none() && cursor.peek() != Some(b'=') {
            None
        } else {
            cursor.expect("=")?;
            Some(self.expr(cursor)?)
        };
        let letter = match (is_set, is_bool, is_var) {
            (true, ..) => b's',
            (_, true, _) => b'b',
            (.., true) => b'v',
            _ => b'i',
        };
        let value = self.declare(name, Declared { letter, length, domain }, value, cursor.line)?;
        if let Some(index_sets) = output.filter(|_| !is_set) {
            self.show(name, value, is_bool, index_sets);
        }
        Ok(())
    }

    fn constraint(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Error> {
        let mut call = self.begin_call(cursor.name()?, cursor.line)?;
        cursor.expect("(")?;
        values::each(cursor, ")", |cursor| {
            self.expr(cursor).map(|value| self.arguments.push(value))
        })?;
        let marks = marks(cursor)?;
        (call.consistency, call.form) = (marks.consistency, marks.form);
        self.end_call(call)
    }

    fn solve(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Error> {
        self.program.solve_line = cursor.line;
        while cursor.eat("::") {
            let annotation = self.annotation(cursor, 0)?;
            self.program.annotations.push(annotation);
        }
        let maximize = cursor.keyword("maximize");
        if maximize || cursor.keyword("minimize") {
            let value = self.basic(cursor)?;
            self.optimise(value, maximize, cursor.line)?;
        } else if !cursor.keyword("satisfy") {
            return Err(cursor.unexpected("`satisfy`, `minimize` or `maximize`"));
        }
        Ok(())
    }
}
