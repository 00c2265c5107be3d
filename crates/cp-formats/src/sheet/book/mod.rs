//! Workbooks. Cells become the text that a CSV file would hold, with dates as year-month-day.

mod archive;
mod cells;
mod ods;
mod value;
mod xls;
mod xlsx;
mod xml;

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::grid::Sheet;
use crate::Error;
use crate::text::{check_size, is_zip};

fn damaged(cause: impl Display) -> Error {
    Error::new(format!("this is not a readable .xlsx workbook, nor .ods or .xls: {cause}"))
}

/// The sheets with cells, hidden ones included.
pub(in crate::sheet) fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Error> {
    check_size(bytes.len() as u64)?;
    let read =
        || {
            if !is_zip(bytes) {
                return xls::sheets(bytes);
            }
            let mut archive = archive::Archive::open(bytes)?;
            match archive.text("workbook.xml")? {
                Some(workbook) => xlsx::sheets(bytes, &workbook, &mut archive),
                None => ods::sheets(&archive.text("content.xml")?.ok_or_else(|| {
                    damaged("it is a zip archive of another kind; save it as .xlsx")
                })?),
            }
        };
    // The workbook library trusts some numbers in the file, such as those of rows, and can panic on them.
    let sheets = catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged("it holds a value that no spreadsheet writes")))?;
    if sheets.is_empty() { Err(Error::new("the workbook has no sheet")) } else { Ok(sheets) }
}
