//! All that reading has to tell: faults, notes, and where each thing stands.

use std::collections::HashMap;
use std::fmt::Display;

use itertools::Itertools;

use super::layout::Layout;
use super::table::{Row, Table};
use super::title::{Column, Vocabulary};
use crate::error::quoted;
use crate::{Error, did_you_mean};

/// How many faults, or notes on columns, are shown.
pub(super) const SCREENFUL: usize = 20;

#[derive(Clone, Debug, Default)]
pub(super) struct Log {
    pub(super) faults: Vec<Error>,
    pub(super) notes: Vec<String>,
    pub(super) layouts: Vec<Layout>,
    /// The units in which a workbook gives capacities.
    pub(super) capacity_units: Vec<&'static str>,
    /// Whether a workbook says what to minimise.
    pub(super) has_objective: bool,
    /// By sort and name, such as `task` and `gears`.
    pub(super) places: HashMap<(&'static str, String), Place>,
}

/// The row that something comes from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) layout: usize,
    pub(super) row: usize,
    /// Whether what validation will find there is among the faults already.
    pub(super) is_told: bool,
}

impl Log {
    /// The value, or else the fault is kept and reading goes on.
    pub(super) fn keep<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|fault| self.faults.push(fault)).ok()
    }

    /// What `read` makes of the cell in the column `key`, unless that is empty or at fault.
    pub(super) fn read<'a, T>(
        &mut self,
        row: Row<'a>,
        key: &str,
        read: impl FnOnce(super::Cell<'a>) -> Result<T, Error>,
    ) -> Option<T> {
        self.keep(read(row.get(key)?))
    }

    pub(super) fn note(&mut self, table: &Table, text: impl Display) {
        let sheet = table.sheet.as_ref().map(|name| format!("sheet {}: ", quoted(name)));
        self.notes.push(format!("{}{text}", sheet.unwrap_or_default()));
    }

    /// One note for all of `rows`, if there are any.
    pub(super) fn note_rows(&mut self, table: &Table, rows: &[usize], text: impl Display) {
        const MOST: usize = 8;
        let (some, others) = rows.split_at(rows.len().min(MOST));
        let list = some.iter().join(", ");
        match (some.len(), others.len()) {
            (0, _) => {}
            (1, _) => self.note(table, format_args!("row {list}: {text}")),
            (_, 0) => self.note(table, format_args!("rows {list}: {text}")),
            (_, more) => self.note(table, format_args!("rows {list} and {more} more: {text}")),
        }
    }

    /// Remembers where a thing stands in the table whose layout comes next. Returns `false`, with a
    /// fault, if its name is taken.
    pub(super) fn place(&mut self, sort: &'static str, name: &str, row: Row, key: &str) -> bool {
        let place = Place { layout: self.layouts.len(), row: row.number(), is_told: false };
        let first = *self.places.entry((sort, name.into())).or_insert(place);
        let is_new = (first.layout, first.row) == (place.layout, place.row);
        if !is_new {
            let sheet = self.layouts.get(first.layout).and_then(|layout| layout.sheet.as_deref());
            let sheet = sheet.map(|name| format!(" of sheet {}", quoted(name))).unwrap_or_default();
            let cause = format!(
                "the name {} is used twice, first in row {}{sheet}",
                quoted(name),
                first.row
            );
            self.faults.push(row.error(key, cause));
        }
        is_new
    }

    /// The cause for an unknown name. A hint takes time, so only a fault that may be shown gets one.
    pub(super) fn unknown<'a>(
        &self,
        sort: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a String>,
    ) -> String {
        let known = known.into_iter().take_while(|_| self.faults.len() < 2 * SCREENFUL);
        format!("unknown {sort} {}{}", quoted(name), did_you_mean(name, known.map(String::as_str)))
    }

    /// Tells what is wrong with the header, and what there is beside the cells that will be read.
    pub(super) fn survey(&mut self, table: &Table, vocabulary: &Vocabulary) {
        if let Some(fault) = &table.fault {
            return self.faults.push(fault.clone());
        }
        table.notes.iter().for_each(|text| self.note(table, text));
        let mut ignored = table.other_columns().filter(|cell| vocabulary.own(cell.1) != Some(None));
        // A misspelt or annotated title must not lose its column without a word.
        for (_, title) in ignored.by_ref().take(SCREENFUL) {
            let senses = vocabulary.senses(title);
            let rival =
                senses.iter().find_map(|sense| table.title(vocabulary.columns[sense.column].key()));
            let hint = match rival {
                Some(rival) => format!(", because {} is read in its place", quoted(rival)),
                None if senses.is_empty() => {
                    let keys = vocabulary.columns.iter().map(Column::key);
                    did_you_mean(title, keys.filter(|key| table.column(key).is_none()))
                }
                None => String::new(),
            };
            self.note(table, format_args!("the column {} is ignored{hint}", quoted(title)));
        }
        if let more @ 1.. = ignored.count() {
            self.note(table, format_args!("{more} more columns are ignored"));
        }
        let rows = |test: &dyn Fn(Row) -> bool| {
            table.rows().filter(|&row| test(row)).map(Row::number).collect_vec()
        };
        let untitled = rows(&|row| {
            row.record.fault.is_none()
                && row.record.texts().any(|cell| table.header.get(cell.0).is_none())
        });
        self.note_rows(table, &untitled, "a cell with no title above it is ignored");
        let cure = "but read like any other; delete a row to leave it out";
        self.note_rows(table, &rows(&|row| row.record.is_hidden), format_args!("hidden, {cure}"));
        let is_struck = |row: Row| {
            row.cells()
                .any(|(found, _)| row.record.get(found.position).is_some_and(|cell| cell.is_struck))
        };
        self.note_rows(table, &rows(&is_struck), format_args!("struck out, {cure}"));
    }
}

pub(super) fn verdict(faults: Vec<Error>) -> Result<(), Error> {
    if faults.is_empty() { Ok(()) } else { Err(summary(faults)) }
}

/// All `faults` as one error, by sheet and row, and cut to a screenful.
pub(super) fn summary(mut faults: Vec<Error>) -> Error {
    faults.sort_by(|a, b| a.place().cmp(b.place()));
    faults.dedup();
    let shown = faults.iter().take(SCREENFUL).format("\n  ");
    Error::new(match faults.len() {
        1 => shown.to_string(),
        count @ ..=SCREENFUL => format!("{count} errors:\n  {shown}"),
        count => format!(
            "the first {SCREENFUL} errors:\n  {shown}\n  and at least {} more",
            count - SCREENFUL
        ),
    })
}
