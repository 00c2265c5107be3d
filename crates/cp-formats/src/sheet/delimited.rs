//! CSV, with any of the usual separators. It is split here because the rows that follow a stray quote
//! must not vanish into a cell, as they do in lenient readers.

use itertools::Itertools;

use super::grid::{HEADER_WITHIN, MAX_ROWS, Origin, Record, Sheet, Value, too_many_rows};
use super::header::Header;
use super::title::Vocabulary;
use crate::Error;

const OPEN_QUOTE: &str = "a quote is opened here and not closed; close it, or remove it";
const TOO_WIDE: &str =
    "it has more cells than the header; put quotes round a cell that holds the separator";

/// The rows that are not empty, split by the separator that gives the best header.
pub(super) fn sheet(text: &str, vocabulary: &Vocabulary) -> Result<Sheet, Error> {
    let start = text.trim_start().chars().take(9).collect::<String>().to_lowercase();
    if ["<?xml", "<html", "<!doctype", "<table"].iter().any(|tag| start.starts_with(tag)) {
        return Err(Error::new(
            "this is a web page or XML; open it in a spreadsheet program, and save it as .xlsx or .csv",
        ));
    }
    let head = |separator| {
        let (head, widths): (Vec<_>, Vec<_>) = split(text, separator).take(HEADER_WITHIN).unzip();
        let header = Header::find(&head, vocabulary)
            .map(|header| (header.known(), head[header.index].number, widths[header.index]));
        (separator, header, head.iter().map(|record| record.cells.len()).sum::<usize>())
    };
    // The last of equals wins, and a comma is the likeliest.
    let (separator, header, _) = (['|', '\t', ';', ','].into_iter().map(head))
        .max_by_key(|&(_, header, cells)| header.map_or((0, cells), |header| (header.0, 0)))
        .unwrap_or((',', None, 0));
    let (mut records, mut notes) = (Vec::new(), Vec::new());
    let (mut has_exact_row, mut wider_row) = (false, None);
    for (mut record, cells) in split(text, separator) {
        if records.len() >= MAX_ROWS {
            return Err(too_many_rows());
        }
        if let Some((2.., _, width)) = header.filter(|header| header.1 < record.number) {
            if record.cells.last().is_some_and(|cell| cell.position >= width) {
                record.fault = record.fault.or(Some(TOO_WIDE));
            }
            has_exact_row |= cells == width;
            wider_row =
                wider_row.or((cells > width && record.fault.is_none()).then_some(record.number));
            let is_row = |line: &str| line.matches(separator).count() + 1 >= width;
            if notes.is_empty() && record.texts().any(|cell| cell.1.lines().skip(1).any(is_row)) {
                notes.push(format!(
                    "row {} has a cell in quotes whose lines look like rows; if they are, remove the quotes",
                    record.number
                ));
            }
        }
        records.push(record);
    }
    notes.extend(wider_row.filter(|_| has_exact_row).map(|row| {
        format!("row {row} has more separators than the others; if a cell holds one, put quotes round it")
    }));
    Ok(Sheet { name: None, is_visible: true, records: Ok(records), notes })
}

/// The records that are not empty, and how many cells each has, empty ones included.
fn split(mut rest: &str, separator: char) -> impl Iterator<Item = (Record, usize)> {
    let records = (1..).map_while(move |number| {
        if rest.is_empty() {
            return None;
        }
        let (mut record, mut width) = (Record { number, ..Record::default() }, 0);
        loop {
            let (text, after) = field(rest, separator).unwrap_or_else(|| {
                record.fault = Some(OPEN_QUOTE);
                let (text, after) = unquoted(rest, separator);
                (text.into(), after)
            });
            record.cells.extend(Value::new(width, &text, Origin::Typed));
            width += 1;
            rest = after.get(1..).unwrap_or("");
            if !after.starts_with(separator) {
                return Some((record, width));
            }
        }
    });
    records.filter(|(record, _)| !record.cells.is_empty())
}

fn unquoted(text: &str, separator: char) -> (&str, &str) {
    text.split_at(text.find([separator, '\n']).unwrap_or(text.len()))
}

/// The first cell of `text`, and all from its separator on; `None` if its quote is not closed.
fn field(text: &str, separator: char) -> Option<(String, &str)> {
    let Some(inner) = text.trim_start_matches(' ').strip_prefix('"') else {
        let (text, after) = unquoted(text, separator);
        return Some((text.into(), after));
    };
    let mut end = inner.find('"')?;
    while inner[end + 1..].starts_with('"') {
        end += 2 + inner[end + 2..].find('"')?;
    }
    let (tail, after) = unquoted(&inner[end + 1..], separator);
    // A quote on a later line with text right behind it opens another cell.
    let is_closed = tail.trim().is_empty() || !inner[..end].contains('\n');
    is_closed.then(|| (inner[..end].split("\"\"").join("\"") + tail, after))
}
