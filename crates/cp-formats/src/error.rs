//! The one error type of all readers.

use std::fmt::Display;

/// Why a file cannot be read. The message gives the line, row or field, and the cause. For a table it
/// lists all faults, one to a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    /// The sheet and the row, by which the faults of a table are sorted.
    place: (Option<String>, usize),
}

impl Error {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self { message: cause.to_string(), place: (None, 0) }
    }

    pub(crate) fn at(place: impl Display, cause: impl Display) -> Self {
        Self::new(format_args!("{place}: {cause}"))
    }

    pub(crate) fn in_sheet(
        sheet: Option<&str>,
        row: usize,
        column: Option<&str>,
        cause: impl Display,
    ) -> Self {
        let before = sheet.map(|name| format!("sheet {}, ", quoted(name))).unwrap_or_default();
        let after = column.map(|title| format!(", column {}", quoted(title))).unwrap_or_default();
        Self {
            message: format!("{before}row {row}{after}: {cause}"),
            place: (sheet.map(String::from), row),
        }
    }

    pub(crate) fn place(&self) -> &(Option<String>, usize) {
        &self.place
    }

    pub(crate) fn followed_by(self, text: &str) -> Self {
        Self { message: self.message + text, ..self }
    }

    pub(crate) fn on_line(line: usize, cause: impl Display) -> Self {
        Self::at(format_args!("line {line}"), cause)
    }
}

/// A piece of the input in quotes, cut short enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
