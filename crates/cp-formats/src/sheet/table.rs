//! The rows under a header, and their cells by the keys of the columns.

use itertools::Itertools;

use super::SheetOptions;
use super::cell::Cell;
use super::grid::{self, HEADER_WITHIN, Origin, Record, Sheet};
use super::header::{Header, best_sheet};
use super::title::{Column, Content, Vocabulary, is_remark, plain_title};
use crate::Error;
use crate::error::quoted;

/// A column that was asked for and found.
#[derive(Clone)]
pub(super) struct Found {
    pub(super) key: String,
    pub(super) position: usize,
    pub(super) content: Content,
    pub(super) unit: Option<&'static str>,
}

/// The rows under a header.
pub(crate) struct Table {
    pub(super) sheet: Option<String>,
    pub(super) header: Record,
    pub(super) found: Vec<Found>,
    pub(super) body: Vec<Record>,
    pub(super) notes: Vec<String>,
    /// Why the header will not do. There are then no rows.
    pub(super) fault: Option<Error>,
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    table: &'a Table,
    pub(super) record: &'a Record,
}

impl Table {
    /// Of a workbook, reads the sheet that `options` name, or else the one called `usual`, or the best.
    pub(crate) fn read(
        bytes: &[u8],
        usual: &str,
        columns: &'static [Column],
        options: &SheetOptions,
    ) -> Result<Self, Error> {
        let vocabulary = Vocabulary::new(columns);
        let sheets = grid::sheets(bytes, &vocabulary, options)?;
        let is_usual = |sheet: &Sheet| {
            let header = |records: &Vec<_>| Header::find(records, &vocabulary).is_some();
            sheet.is_visible
                && sheet.name.as_deref() == Some(usual)
                && sheet.records.as_ref().is_ok_and(header)
        };
        let wanted = options.sheet.as_deref().or(sheets.iter().any(is_usual).then_some(usual));
        let sheet = best_sheet(sheets, &vocabulary, wanted)?;
        let table = Self::new(sheet, &vocabulary)?;
        table.fault.clone().map_or(Ok(table), Err)
    }

    pub(super) fn new(sheet: Sheet, vocabulary: &Vocabulary) -> Result<Self, Error> {
        let Sheet { name, records, notes, .. } = sheet;
        let mut records = records?;
        let header = Header::find(&records, vocabulary)
            .or_else(|| Header::guess(&records, vocabulary))
            .ok_or_else(|| {
                Error::in_sheet(name.as_deref(), 1, None, "no header found: it is empty")
            })?;
        let mut body = records.split_off(header.index);
        let titles = body.remove(0);
        // Exports that were meant for printing repeat the header on each page.
        body.retain(|record| !record.texts().eq(titles.texts()));
        let mut table =
            Self { sheet: name, header: titles, found: Vec::new(), body, notes, fault: None };
        let mut cause = table.header.fault.map(String::from);
        for (column, matches) in vocabulary.columns.iter().zip(&header.matches) {
            let Some(&(position, sense)) = matches.first() else { continue };
            let (key, content) = (column.key().into(), column.content);
            table.found.push(Found { key, position, content, unit: sense.unit });
            if let Some(&(other, _)) = matches.get(1) {
                let [first, second] = [position, other].map(|at| quoted(table.title_at(at)));
                cause = Some(format!(
                    "the column {:?} appears twice, as {first} and as {second}; rename one",
                    column.key()
                ));
            }
        }
        if !header.is_complete(vocabulary) {
            cause = Some(table.no_header(vocabulary));
        }
        if let Some(cause) = cause {
            table.fault = Some(table.error(table.header.number, cause));
            table.body.clear();
        }
        table.take_units(vocabulary);
        table.settle_marks();
        Ok(table)
    }

    /// Takes a row of units right under the header as a part of it.
    fn take_units(&mut self, vocabulary: &Vocabulary) {
        let Some(record) = self.body.first() else { return };
        let mut units = Vec::new();
        for (index, found) in self.found.iter().enumerate() {
            let word = record.get(found.position).map_or("", |cell| &cell.text).to_lowercase();
            let word = word.trim_matches(|c| "()[].-".contains(c));
            let column = vocabulary.columns.iter().find(|column| column.key() == found.key);
            match column.and_then(|column| column.unit(word.trim_start_matches("in "))) {
                Some(unit) if found.unit.is_none_or(|own| own == unit) => units.push((index, unit)),
                _ if word.is_empty() || is_remark(&plain_title(word)) => {}
                _ => return,
            }
        }
        if !units.is_empty() {
            self.body.remove(0);
        }
        units.into_iter().for_each(|(index, unit)| self.found[index].unit = Some(unit));
    }

    fn no_header(&self, vocabulary: &Vocabulary) -> String {
        let required = vocabulary.columns.iter().filter(|column| column.is_required);
        format!(
            "no header found: none of the first {HEADER_WITHIN} rows has a column {}\n  \
             titles found: {}\n  titles known: {}",
            required.map(|column| quoted(column.key())).join(" and "),
            self.header.texts().take(30).map(|(_, title)| quoted(title)).join(", "),
            vocabulary.columns.iter().map(Column::key).join(", "),
        )
    }

    pub(super) fn error(&self, row: usize, cause: impl std::fmt::Display) -> Error {
        Error::in_sheet(self.sheet.as_deref(), row, None, cause)
    }

    pub(super) fn column(&self, key: &str) -> Option<&Found> {
        self.found.iter().find(|found| found.key == key)
    }

    pub(super) fn forget(&mut self, key: &str) {
        self.found.retain(|found| found.key != key);
    }

    pub(super) fn title_at(&self, position: usize) -> &str {
        self.header.get(position).map_or("", |cell| &cell.text)
    }

    pub(super) fn title(&self, key: &str) -> Option<&str> {
        self.column(key).map(|found| self.title_at(found.position))
    }

    /// The positions and titles of the columns that were not asked for.
    pub(super) fn other_columns(&self) -> impl Iterator<Item = (usize, &str)> {
        self.header.texts().filter(|cell| self.found.iter().all(|found| found.position != cell.0))
    }

    /// The rows that have something in a column that was asked for.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        let rows = self.body.iter().map(|record| Row { table: self, record });
        rows.filter(|row| row.record.fault.is_some() || row.cells().next().is_some())
    }

    /// The cells of the column `key` that are not empty.
    pub(super) fn cells<'a>(
        &'a self,
        key: &str,
    ) -> impl Iterator<Item = Cell<'a>> + Clone + use<'a> {
        let rows = move |found| {
            self.body.iter().filter_map(move |record| Row { table: self, record }.at(found))
        };
        self.column(key).into_iter().flat_map(rows)
    }
}

impl<'a> Row<'a> {
    pub(super) fn number(self) -> usize {
        self.record.number
    }

    /// Refuses a row whose cells cannot be told apart.
    pub(crate) fn check(self) -> Result<(), Error> {
        self.record.fault.map_or(Ok(()), |cause| Err(self.table.error(self.number(), cause)))
    }

    fn at(self, found: &Found) -> Option<Cell<'a>> {
        let value = self.record.get(found.position)?;
        let is_dash = ["-", "\u{2013}", "\u{2014}"].contains(&&*value.text);
        (found.content == Content::Name || !is_dash).then(|| Cell {
            unit: found.unit,
            text: &value.text,
            origin: value.origin,
            ..self.blank(self.table.title_at(found.position))
        })
    }

    fn blank(self, title: &'a str) -> Cell<'a> {
        let sheet = self.table.sheet.as_deref();
        Cell { sheet, row: self.number(), title, unit: None, text: "", origin: Origin::Typed }
    }

    /// Its cells in the columns that were asked for.
    pub(super) fn cells(self) -> impl Iterator<Item = (&'a Found, Cell<'a>)> {
        self.table.found.iter().filter_map(move |found| Some((found, self.at(found)?)))
    }

    /// The cell in the column `key`, unless it is empty or there is no such column.
    pub(crate) fn get(self, key: &str) -> Option<Cell<'a>> {
        self.at(self.table.column(key)?)
    }

    pub(crate) fn required(self, key: &str) -> Result<Cell<'a>, Error> {
        self.get(key).ok_or_else(|| match self.table.title(key) {
            Some(title) => self.blank(title).error("the cell is empty"),
            None => self.table.error(self.number(), format!("it needs a column {key:?}")),
        })
    }

    /// A fault of the cell in the column `key`, or of the row if there is no such column.
    pub(super) fn error(self, key: &str, cause: impl std::fmt::Display) -> Error {
        Error::in_sheet(self.table.sheet.as_deref(), self.number(), self.table.title(key), cause)
    }
}
