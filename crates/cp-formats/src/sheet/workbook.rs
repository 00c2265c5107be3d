//! Excel workbooks. Cells become the text that a CSV file would hold, with dates as year-month-day.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use chrono::{NaiveDate, TimeDelta};
use itertools::Itertools;

use super::Record;
use super::archive::{check_sizes, damaged};
use super::table::{Column, MAX_ROWS, find_header, too_many_rows};
use crate::text::check_size;
use crate::{Error, did_you_mean};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The rows of the sheet called `wanted`, or of the visible sheet whose header has the most known columns.
pub(super) fn records(
    bytes: &[u8],
    columns: &[Column],
    wanted: Option<&str>,
) -> Result<Vec<Record>, Error> {
    check_sizes(bytes)?;
    // The workbook library trusts some numbers in the file, such as those of rows, and can panic on them.
    catch_unwind(AssertUnwindSafe(|| best_sheet(bytes, columns, wanted)))
        .unwrap_or_else(|_| Err(damaged("it holds a value that no spreadsheet writes")))
}

fn best_sheet(
    bytes: &[u8],
    columns: &[Column],
    wanted: Option<&str>,
) -> Result<Vec<Record>, Error> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .cloned()
        .collect_vec();
    if let Some(name) = wanted {
        if !sheets.iter().any(|sheet| sheet.name == name) {
            return Err(Error::new(format!(
                "there is no sheet {name:?}{}",
                did_you_mean(name, sheets.iter().map(|sheet| &*sheet.name))
            )));
        }
        return sheet(&mut workbook, name);
    }
    let mut candidates = Vec::new();
    for visible in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible) {
        let records = sheet(&mut workbook, &visible.name)?;
        if let Some((_, known)) = find_header(&records, columns) {
            candidates.push((known, &visible.name, records));
        }
    }
    let mut best = candidates.into_iter().max_set_by_key(|candidate| candidate.0);
    if best.len() > 1 {
        let names = best.iter().map(|candidate| format!("{:?}", candidate.1)).join(" and ");
        return Err(Error::new(format!(
            "the sheets {names} could each be meant; name the sheet to read"
        )));
    }
    Ok(best.pop().map(|candidate| candidate.2).unwrap_or_default())
}

/// Reads cell by cell: a stray cell far away must not cost the whole rectangle.
fn sheet(workbook: &mut Workbook, name: &str) -> Result<Vec<Record>, Error> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut records, mut bytes) = (Vec::<Record>::new(), 0);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        let text = text_of(cell.get_value());
        if text.trim().is_empty() {
            continue;
        }
        // A long shared string in many cells is larger here than in the file.
        bytes += text.len() as u64;
        check_size(bytes)?;
        let number = row as usize + 1;
        if records.last().is_none_or(|record| record.number != number) {
            if records.len() >= MAX_ROWS {
                return Err(too_many_rows());
            }
            records.push(Record { number, cells: Vec::new() });
        }
        if let Some(record) = records.last_mut() {
            record.push(column as usize, &text);
        }
    }
    Ok(records)
}

fn text_of(value: &DataRef) -> String {
    match value {
        DataRef::Int(value) => value.to_string(),
        // A formula's result can be off in its last bit, which the spreadsheet does not show.
        DataRef::Float(value) if (value - value.round()).abs() < 1e-9 => value.round().to_string(),
        DataRef::Float(value) => value.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::DateTime(date) => date_text(date),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

fn date_text(date: &ExcelDateTime) -> String {
    const LAST_DAY: f64 = 2_958_465.0;
    let days = date.as_f64();
    if !(0.0..LAST_DAY).contains(&days) {
        return format!("{days} days");
    }
    if date.is_duration() || days < 1.0 {
        let seconds = (days * 86_400.0).round() as i64;
        return format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    let (year, month, day, hour, minute, second, milli) = date.to_ymd_hms_milli();
    let seconds = (i64::from(hour) * 60 + i64::from(minute)) * 60
        + i64::from(second)
        + i64::from(milli >= 500);
    let midnight = NaiveDate::from_ymd_opt(year.into(), month.into(), day.into())
        .and_then(|day| day.and_hms_opt(0, 0, 0));
    midnight.map_or_else(
        || format!("{days} days"),
        |midnight| (midnight + TimeDelta::seconds(seconds)).to_string(),
    )
}
