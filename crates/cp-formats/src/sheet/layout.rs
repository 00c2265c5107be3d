//! How a table was understood.

use std::fmt;

use itertools::Itertools;

use super::table::Table;
use crate::error::quoted;

/// How one table was understood. It prints as a few lines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// The name of its sheet, in a workbook.
    pub sheet: Option<String>,
    /// The row with the titles, counted from 1.
    pub header_row: usize,
    /// The columns that have a title, from left to right.
    pub columns: Vec<LayoutColumn>,
    /// How many rows were read.
    pub rows: usize,
    /// In a table of orders, how many it holds. Rows that share an order count once.
    pub orders: Option<usize>,
    /// The first and the last date in a table of orders, as [`Calendar::date`](crate::Calendar::date)
    /// writes them.
    pub dates: Option<(String, String)>,
}

/// One column of a [`Layout`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LayoutColumn {
    /// Its title, as it is written.
    pub title: String,
    /// What it was read as, such as `duration`; `None` if it was ignored.
    pub meaning: Option<String>,
    /// The unit that its title gives, such as `h` or `kg`.
    pub unit: Option<String>,
}

impl Table {
    pub(super) fn layout(&self, rows: usize) -> Layout {
        let column = |(position, title): (usize, &str)| {
            let found = self.found.iter().find(|found| found.position == position);
            LayoutColumn {
                title: title.into(),
                meaning: found.map(|found| found.key.clone()),
                unit: found.and_then(|found| found.unit).map(String::from),
            }
        };
        Layout {
            sheet: self.sheet.clone(),
            header_row: self.header.number,
            columns: self.header.texts().map(column).collect(),
            rows,
            ..Layout::default()
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_COLUMNS: usize = 40;
        let count = |count, what| format!("{count} {what}{}", if count == 1 { "" } else { "s" });
        if let Some(sheet) = &self.sheet {
            write!(f, "sheet {}: ", quoted(sheet))?;
        }
        if let Some(orders) = self.orders {
            write!(f, "{} in ", count(orders, "order"))?;
        }
        write!(f, "{} below row {}", count(self.rows, "row"), self.header_row)?;
        if let Some((first, last)) = &self.dates {
            write!(f, ", with dates from {first} to {last}")?;
        }
        let meanings = self.columns.iter().take(MOST_COLUMNS).map(|column| {
            let unit = column.unit.as_ref().map(|unit| format!(" in {unit}")).unwrap_or_default();
            let meaning = column.meaning.as_deref().unwrap_or("ignored");
            format!("{}: {meaning}{unit}", quoted(&column.title))
        });
        let more = (self.columns.len() > MOST_COLUMNS).then(|| "...".to_string());
        for line in &meanings.chain(more).chunks(4) {
            write!(f, "\n  {}", line.format(", "))?;
        }
        Ok(())
    }
}
