//! Excel workbooks. The library gives values and styles, and a walk through the XML all else.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use itertools::Itertools;

use super::archive::Archive;
use super::cells::{Budget, Cells, Position, UNSAVED, sheet};
use super::damaged;
use super::value::text_of;
use super::xml::{Node, walk};
use crate::Error;
use crate::sheet::grid::{Origin, Sheet};

const YES: &[&str] = &["1", "true"];

/// `index` is the part that lists the sheets.
pub(super) fn sheets(
    bytes: &[u8],
    index: &str,
    archive: &mut Archive,
) -> Result<Vec<Sheet>, Error> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut targets, mut paths, mut is_uncalculated) = (HashMap::new(), Vec::new(), false);
    let mut visit = |node: Node| {
        match node {
            Node::Open("Relationship", tag) => targets.extend(tag.get("Id").zip(tag.get("Target"))),
            Node::Open("sheet", tag) => {
                paths.push(tag.get("id").and_then(|id| targets.remove(&id)))
            }
            Node::Open("calcPr", tag) => is_uncalculated = tag.is("fullCalcOnLoad", YES),
            _ => {}
        }
        Ok(())
    };
    walk(&archive.text("workbook.xml.rels")?.unwrap_or_default(), &mut visit)?;
    walk(index, &mut visit)?;
    let (mut sheets, mut budget) = (Vec::new(), Budget::default());
    let listed = workbook.sheets_metadata().iter().cloned().zip(paths).collect_vec();
    for (about, path) in listed.into_iter().filter(|sheet| sheet.0.typ == SheetType::WorkSheet) {
        let read = || {
            let xml = path.map(|path| archive.text(&path)).transpose()?.flatten();
            let xml = xml.ok_or_else(|| damaged("the sheet is missing"))?;
            // One part can be named for any number of sheets.
            budget.spend(xml.len() / 8)?;
            let (mut cells, hidden) = marks(&xml, is_uncalculated, &mut budget)?;
            drop(xml);
            values(&mut workbook, &about.name, &mut cells, &mut budget)?;
            hidden.into_iter().for_each(|row| cells.hide(row));
            Ok(cells)
        };
        let cells = read();
        sheets.push(sheet(&about.name, about.visible == SheetVisible::Visible, cells, &mut budget));
    }
    Ok(sheets)
}

fn values(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    cells: &mut Cells,
    budget: &mut Budget,
) -> Result<(), Error> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    loop {
        let (cell, style) = match reader.next_cell_with_style_id() {
            Ok(Some(found)) => found,
            Ok(None) => return Ok(()),
            // The library does not know the newer errors, such as #SPILL!, but `marks` has them.
            Err(XlsxError::CellError(_)) => continue,
            Err(error) => return Err(damaged(error)),
        };
        let position = (cell.get_position().0 as usize, cell.get_position().1 as usize);
        let (text, origin) = text_of(cell.get_value().clone().into());
        cells.put(position, (&text, origin), budget)?;
        let font = reader.styles().get(style).and_then(|style| style.font.as_ref());
        if font.is_some_and(|font| font.strikethrough) {
            cells.strike(position);
        }
    }
}

/// The merged ranges, the errors and the formulas without a value; and the hidden rows. A program that
/// cannot calculate writes no value, or 0, and then marks the workbook as `is_uncalculated`.
fn marks(
    xml: &str,
    is_uncalculated: bool,
    budget: &mut Budget,
) -> Result<(Cells, Vec<usize>), Error> {
    let (mut cells, mut hidden, mut at) = (Cells::default(), Vec::new(), (0, 0));
    let (mut kind, mut has_formula, mut value, mut in_value) = (None, false, None, false);
    walk(xml, |node| {
        match node {
            Node::Open("row", tag) => {
                at = (tag.count("r").map_or(at.0, |number| number.saturating_sub(1)), 0);
                hidden.extend(tag.is("hidden", YES).then_some(at.0));
            }
            Node::Close("row") => at.0 += 1,
            Node::Open("c", tag) => {
                at = tag.get("r").and_then(|name| position(&name)).unwrap_or(at);
                (kind, has_formula, value) = (tag.get("t"), false, None);
            }
            Node::Open("f", _) => has_formula = true,
            Node::Open("v" | "is", _) => (value, in_value) = (Some(String::new()), true),
            Node::Close("v" | "is") => in_value = false,
            Node::Text(text) if in_value => value.get_or_insert_default().push_str(text),
            Node::Close("c") => {
                match (kind.as_deref(), value.as_deref()) {
                    (Some("e"), Some(text)) => cells.put(at, (text, Origin::Error), budget)?,
                    (Some("str" | "inlineStr"), Some(_)) => {}
                    (_, None | Some("")) if has_formula => cells.put(at, UNSAVED, budget)?,
                    (_, Some("0")) if has_formula && is_uncalculated => {
                        cells.put(at, UNSAVED, budget)?
                    }
                    _ => {}
                }
                at.1 += 1;
            }
            Node::Open("mergeCell", tag) => {
                let range = tag.get("ref").unwrap_or_default();
                cells
                    .merged
                    .extend(range.split(':').filter_map(position).collect_tuple::<(_, _)>());
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok((cells, hidden))
}

/// The position of a cell such as `AB12`.
fn position(name: &str) -> Option<Position> {
    let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let add = |column: u32, letter: char| {
        column.checked_mul(26)?.checked_add(letter.to_digit(36)?.checked_sub(9)?)
    };
    let column = letters.chars().try_fold(0, add)?.checked_sub(1)?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)? as usize, column as usize))
}
