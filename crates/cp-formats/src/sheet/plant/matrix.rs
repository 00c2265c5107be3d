//! Setups as a matrix.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::setups::{Known, Scope};
use crate::error::quoted;
use crate::sheet::cell::Cell;
use crate::sheet::grid::{HEADER_WITHIN, Record, Value};
use crate::sheet::layout::Layout;
use crate::sheet::title::plain_title;
use crate::sheet::{Import, unit};
use crate::{Error, SetupSpec};

/// A row for each earlier family, and a column for each later one.
pub(super) fn read(
    sheet: &str,
    records: &[Record],
    scope: &Scope,
    known: &mut Known,
    import: &mut Import,
) -> Result<(), Error> {
    let labels: HashSet<_> =
        records.iter().map(|record| record.cells[0].text.to_lowercase()).collect();
    let left = records.last().map_or(0, |record| record.cells[0].position);
    let heads = |record: &Record| {
        record.cells.iter().filter(|cell| cell.position > left).cloned().collect_vec()
    };
    let mut top = records.iter().take(HEADER_WITHIN);
    let by_names = top.clone().position(|record| {
        heads(record).iter().any(|head| labels.contains(&head.text.to_lowercase()))
    });
    // Only the corner is left, perhaps under a line of help.
    if records.iter().all(|record| record.texts().all(|cell| cell.0 == left)) && records.len() <= 2
    {
        return Ok(());
    }
    let Some(index) = by_names.or_else(|| top.position(|record| !heads(record).is_empty())) else {
        let cause =
            "expected a row with the later families, and under it a row for each earlier one";
        return Err(Error::in_sheet(Some(sheet), records[0].number, None, cause));
    };
    let header = &records[index];
    let corner = header.get(left).map_or("from", |cell| &cell.text);
    if plain_title(corner).starts_with("to from") {
        let cause = "the earlier families must stand in the first column, and the later ones in this row; \
                     arrange them so, and write \"From \\ to\" here";
        return Err(Error::in_sheet(Some(sheet), header.number, Some(corner), cause));
    }
    // The unit may stand in the corner, or in a title above: "Setup times (min)".
    let mut captions = records[..=index].iter().rev().filter_map(|record| record.get(left));
    let unit = captions
        .find_map(|cell| unit::of_time(plain_title(&cell.text).rsplit(' ').next()?))
        .or(scope.unit);
    let mut later = HashMap::new();
    for head in heads(header) {
        let family = known.family(cell(sheet, header, &head.text, &head), import);
        later.insert(head.position, import.log.keep(family));
    }
    let mut earlier = Vec::new();
    for record in &records[index + 1..] {
        let label = record.get(left).ok_or_else(|| {
            Error::in_sheet(Some(sheet), record.number, Some(corner), "the cell is empty")
        });
        let from = label.and_then(|label| known.family(cell(sheet, record, corner, label), import));
        let Some(from) = import.log.keep(from) else { continue };
        earlier.push(from.clone());
        let is_given = |value: &&Value| {
            value.position > left && !["-", "\u{2013}", "\u{2014}"].contains(&&*value.text)
        };
        for value in record.cells.iter().filter(is_given) {
            let outcome = match (later.get(&value.position), header.get(value.position)) {
                (Some(Some(to)), Some(head)) => {
                    let setup =
                        SetupSpec { resource: scope.resource.clone(), ..SetupSpec::new(&from, to) };
                    known.enter(
                        &setup,
                        scope.is_cost,
                        Cell { unit, ..cell(sheet, record, &head.text, value) },
                        import,
                    )
                }
                (Some(_), _) => continue,
                (None, _) => Err(Error::in_sheet(
                    Some(sheet),
                    record.number,
                    None,
                    "a cell has no family above it",
                )),
            };
            import.log.keep(outcome);
        }
    }
    // A misspelt family would be a new one, and the right one would have no setups.
    let later = later.into_iter().sorted().filter_map(|head| head.1).collect_vec();
    let lone = |some: &[String], others: &[String]| {
        let others: HashSet<_> = others.iter().collect();
        some.iter().find(|name| !others.contains(name)).map(|name| quoted(name))
    };
    if import.makes_families
        && let Some((row, column)) = lone(&earlier, &later).zip(lone(&later, &earlier))
    {
        import.log.notes.push(format!(
            "sheet {}: {row} has a row and no column, and {column} a column and no row; if they are one family, spell them alike",
            quoted(sheet)
        ));
    }
    let rows = records.len() - index - 1;
    import.log.layouts.push(Layout {
        sheet: Some(sheet.into()),
        header_row: header.number,
        rows,
        ..Layout::default()
    });
    Ok(())
}

fn cell<'a>(sheet: &'a str, record: &Record, title: &'a str, value: &'a Value) -> Cell<'a> {
    Cell {
        sheet: Some(sheet),
        row: record.number,
        title,
        unit: None,
        text: &value.text,
        origin: value.origin,
    }
}
