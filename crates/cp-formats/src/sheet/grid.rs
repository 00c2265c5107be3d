//! The cells of a file as text, whatever its format.

use super::title::Vocabulary;
use super::{SheetOptions, delimited};
use crate::Error;
use crate::limits::MAX_TASKS;
use crate::text::{decode_as, is_old_office, is_zip};

/// The header is looked for among this many rows that are not empty.
pub(super) const HEADER_WITHIN: usize = 50;
pub(super) const MAX_ROWS: usize = MAX_TASKS + HEADER_WITHIN;

pub(super) fn too_many_rows() -> Error {
    Error::new(format!("the table has more rows than the limit of {MAX_TASKS}"))
}

/// Whether the file starts as a workbook does: `.xlsx`, `.ods` or `.xls`.
pub fn is_workbook(bytes: &[u8]) -> bool {
    is_zip(bytes) || is_old_office(bytes)
}

/// Where the text of a cell comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "xlsx"), allow(dead_code))]
pub(super) enum Origin {
    Typed,
    /// A workbook's number, in which a point always starts the decimals.
    Number,
    /// A formula that failed.
    Error,
    /// A formula whose result is not in the file.
    Unsaved,
}

/// A cell that is not empty.
#[derive(Clone)]
pub(super) struct Value {
    pub(super) position: usize,
    pub(super) text: String,
    pub(super) origin: Origin,
    pub(super) is_struck: bool,
}

impl Value {
    /// The trimmed text, if any is left.
    pub(super) fn new(position: usize, text: &str, origin: Origin) -> Option<Self> {
        let text =
            text.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}');
        (!text.is_empty()).then(|| Self { position, text: text.into(), origin, is_struck: false })
    }
}

/// A row that is not empty.
#[derive(Clone, Default)]
pub(super) struct Record {
    /// As the spreadsheet shows it.
    pub(super) number: usize,
    /// Sorted by position.
    pub(super) cells: Vec<Value>,
    pub(super) is_hidden: bool,
    /// Whether it is one cell, merged across the table.
    pub(super) is_banner: bool,
    /// Why its cells cannot be told apart.
    pub(super) fault: Option<&'static str>,
}

impl Record {
    pub(super) fn get(&self, position: usize) -> Option<&Value> {
        let index = self.cells.binary_search_by_key(&position, |cell| cell.position).ok()?;
        Some(&self.cells[index])
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = (usize, &str)> {
        self.cells.iter().map(|cell| (cell.position, &*cell.text))
    }
}

/// A sheet of a workbook, or a text file.
pub(super) struct Sheet {
    pub(super) name: Option<String>,
    pub(super) is_visible: bool,
    /// Damage matters only in a sheet that is read.
    pub(super) records: Result<Vec<Record>, Error>,
    pub(super) notes: Vec<String>,
}

/// The sheets of a file. Text is split at the separator that gives `vocabulary` the best header.
pub(super) fn sheets(
    bytes: &[u8],
    vocabulary: &Vocabulary,
    options: &SheetOptions,
) -> Result<Vec<Sheet>, Error> {
    if is_workbook(bytes) {
        return workbook(bytes);
    }
    Ok(vec![delimited::sheet(&decode_as(bytes, options.encoding.as_deref())?, vocabulary)?])
}

#[cfg(feature = "xlsx")]
pub(super) use super::book::sheets as workbook;

#[cfg(not(feature = "xlsx"))]
pub(super) fn workbook(_: &[u8]) -> Result<Vec<Sheet>, Error> {
    Err(Error::new("reading a workbook needs the feature `xlsx` of cp-formats"))
}
