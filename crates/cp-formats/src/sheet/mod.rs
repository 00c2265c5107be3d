//! Tables as people save them from a spreadsheet.

#[cfg(feature = "xlsx")]
mod archive;
mod cell;
mod delimited;
mod orders;
mod table;
#[cfg(feature = "xlsx")]
mod workbook;

pub(crate) use cell::Cell;
pub use orders::Orders;
pub(crate) use table::{Column, Table};

/// What a table cannot say about itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SheetOptions {
    pub(crate) encoding: Option<String>,
    sheet: Option<String>,
}

impl SheetOptions {
    /// Options that leave everything to be recognised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the encoding of a text file: see [`decode_as`](crate::decode_as).
    #[must_use]
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Names the sheet to read, for a workbook in which several could be meant.
    #[must_use]
    pub fn sheet(self, name: impl Into<String>) -> Self {
        Self { sheet: Some(name.into()), ..self }
    }
}

/// A row's number as the spreadsheet shows it, and its cells that are not empty, trimmed, by position.
#[derive(Clone)]
struct Record {
    number: usize,
    cells: Vec<(usize, String)>,
}

impl Record {
    fn push(&mut self, position: usize, text: &str) {
        let text =
            text.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}');
        if !text.is_empty() {
            self.cells.push((position, text.into()));
        }
    }

    fn get(&self, position: usize) -> Option<&str> {
        self.cells.iter().find(|cell| cell.0 == position).map(|cell| &*cell.1)
    }
}
