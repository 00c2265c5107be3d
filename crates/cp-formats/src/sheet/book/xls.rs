//! Excel 97 to 2003 workbooks. The library gives values and merged cells. Their records are looked at
//! first, for the sizes that it would trust, and for hidden rows and struck-out cells.

use std::io::{Cursor, Read};

use calamine::{Reader, SheetType, SheetVisible, Xls};
use itertools::Itertools;

use super::cells::{Budget, Cells, Position, sheet};
use super::damaged;
use super::value::text_of;
use crate::Error;
use crate::sheet::grid::Sheet;

const END: usize = 0x000a;
const PASSWORD: usize = 0x002f;
const FONT: usize = 0x0031;
const SHEET: usize = 0x0085;
const NUMBERS: usize = 0x00bd;
const FORMAT: usize = 0x00e0;
const DIMENSIONS: usize = 0x0200;
const ROW: usize = 0x0208;
const BEGIN: usize = 0x0809;
/// The records that start with a row, a column and a format.
const CELLS: [usize; 8] = [0x0006, NUMBERS, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];
/// The cells of a full sheet, which the rectangles of all sheets together may not pass.
const MAX_AREA: usize = 65_536 * 256;

#[derive(Default)]
struct Marks {
    hidden: Vec<usize>,
    struck: Vec<Position>,
}

pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Error> {
    let marks = marks(&stream(bytes)?)?;
    let mut workbook = Xls::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut budget) = (Vec::new(), Budget::default());
    let listed = workbook.sheets_metadata().iter().cloned().zip(marks).collect_vec();
    for (about, marks) in listed.into_iter().filter(|sheet| sheet.0.typ == SheetType::WorkSheet) {
        let (range, mut cells) =
            (workbook.worksheet_range(&about.name).map_err(damaged)?, Cells::default());
        let place = |(row, column): (u32, u32)| (row as usize, column as usize);
        let (top, left) = place(range.start().unwrap_or_default());
        for (row, column, value) in range.used_cells() {
            let (text, origin) = text_of(value.clone());
            cells.put((top + row, left + column), (&text, origin), &mut budget)?;
        }
        let merged = workbook.merge_cells_by_sheet_name(&about.name).map_err(damaged)?;
        cells.merged = merged.iter().map(|range| (place(range.start), place(range.end))).collect();
        marks.hidden.into_iter().for_each(|row| cells.hide(row));
        marks.struck.into_iter().for_each(|position| cells.strike(position));
        sheets.push(sheet(
            &about.name,
            about.visible == SheetVisible::Visible,
            Ok(cells),
            &mut budget,
        ));
    }
    Ok(sheets)
}

fn protected() -> Error {
    Error::new("the workbook is protected by a password; save a copy without one")
}

fn stream(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(protected());
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let name = name.ok_or_else(|| damaged("it is an Office file of another kind"))?;
    let mut stream = Vec::new();
    let part = file.open_stream(name).map_err(damaged)?;
    part.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
    Ok(stream)
}

/// The number in the two bytes at `offset`; 0 past the end.
fn word(data: &[u8], offset: usize) -> usize {
    data.get(offset..offset + 2)
        .map_or(0, |bytes| usize::from(bytes[0]) | usize::from(bytes[1]) << 8)
}

fn double_word(data: &[u8], offset: usize) -> usize {
    word(data, offset) | word(data, offset + 2) << 16
}

/// The kinds and contents of the records of one sheet, or of the workbook itself, without its charts.
fn records(mut rest: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let (mut has_begun, mut charts) = (false, 0usize);
    std::iter::from_fn(move || {
        loop {
            let (kind, data);
            (kind, (data, rest)) = (word(rest, 0), rest.get(4..)?.split_at_checked(word(rest, 2))?);
            match kind {
                BEGIN if has_begun => charts += 1,
                BEGIN => has_begun = true,
                END => charts = charts.checked_sub(1)?,
                _ if charts == 0 => return Some((kind, data)),
                _ => {}
            }
        }
    })
}

/// The marks of each sheet, in the order in which they are listed.
fn marks(stream: &[u8]) -> Result<Vec<Marks>, Error> {
    let (mut struck_fonts, mut fonts, mut starts) = (Vec::new(), Vec::new(), Vec::new());
    for (kind, data) in records(stream) {
        match kind {
            PASSWORD => return Err(protected()),
            FONT => struck_fonts.push(word(data, 2) & 0x08 != 0),
            // No font has the number 4.
            FORMAT => fonts.push(word(data, 0) - usize::from(word(data, 0) > 4)),
            SHEET => starts.push(double_word(data, 0)),
            _ => {}
        }
    }
    let is_struck =
        |format| fonts.get(format).and_then(|&font: &usize| struck_fonts.get(font)) == Some(&true);
    let (mut area, mut bytes) = (0usize, 0usize);
    let mut sheet = |start: usize| {
        let (mut marks, mut rows, mut columns) = (Marks::default(), 0, 0);
        for (kind, data) in records(stream.get(start..).unwrap_or_default()) {
            let (row, column) = (word(data, 0), word(data, 2));
            bytes += data.len() + 4;
            match kind {
                ROW if word(data, 12) & 0x20 != 0 => marks.hidden.push(row),
                DIMENSIONS => {
                    let [top, bottom, left, right] = match data.len() {
                        14 => [
                            double_word(data, 0),
                            double_word(data, 4),
                            word(data, 8),
                            word(data, 10),
                        ],
                        _ => [0, 2, 4, 6].map(|offset| word(data, offset)),
                    };
                    let is_upside_down =
                        bottom > 0 && right > 0 && (top > bottom || (left > right && left < 256));
                    if bottom.saturating_mul(right) > MAX_AREA || is_upside_down {
                        return Err(damaged("it claims a size that no sheet has"));
                    }
                }
                _ if CELLS.contains(&kind) => {
                    let count = if kind == NUMBERS { data.len() / 6 } else { 1 };
                    (rows, columns) = (rows.max(row + 1), columns.max(column + count));
                    marks.struck.extend(is_struck(word(data, 4)).then_some((row, column)));
                }
                _ => {}
            }
        }
        area = area.saturating_add(rows.saturating_mul(columns));
        if area > MAX_AREA || bytes > stream.len() {
            return Err(damaged("its sheets span too many cells; save it as .xlsx"));
        }
        Ok(marks)
    };
    starts.into_iter().map(&mut sheet).collect()
}
