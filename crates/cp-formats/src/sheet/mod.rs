//! Tables as people save them from a spreadsheet.

#[cfg(feature = "xlsx")]
mod book;
mod cell;
mod dates;
mod delimited;
mod grid;
mod header;
mod import;
mod layout;
mod list;
mod log;
mod marks;
mod number;
mod orders;
mod plant;
mod table;
#[cfg(feature = "template")]
mod template;
mod title;
mod unit;

pub(crate) use cell::Cell;
pub use grid::is_workbook;
pub use import::Import;
pub use layout::{Layout, LayoutColumn};
pub use orders::Orders;
pub(crate) use orders::check_meaning;
pub(crate) use table::Table;
#[cfg(feature = "template")]
pub use template::template;
pub(crate) use title::{Column, Content};

/// What a table cannot say about itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SheetOptions {
    pub(crate) encoding: Option<String>,
    sheet: Option<String>,
    columns: Vec<(String, Option<String>)>,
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

    /// Says what the orders' column with this title means: one of [`Orders::meanings`], or `None` to
    /// ignore it. This wins over the plan's [`columns`](crate::Plan::columns).
    #[must_use]
    pub fn column(mut self, title: impl Into<String>, meaning: Option<&str>) -> Self {
        self.columns.push((title.into(), meaning.map(String::from)));
        self
    }
}
