//! Collects the cells of a sheet one by one: a stray cell far away must not cost the whole rectangle.

use std::collections::BTreeMap;

use crate::Error;
use crate::sheet::grid::{MAX_ROWS, Origin, Record, Sheet, Value, too_many_rows};
use crate::text::check_size;

/// A row and a column, from 0.
pub(super) type Position = (usize, usize);

/// What stands for the result of a formula that has none.
pub(super) const UNSAVED: (&str, Origin) = ("=", Origin::Unsaved);

/// The bytes that a workbook has taken so far. Shared, repeated and merged texts are larger here than
/// in the file.
#[derive(Default)]
pub(super) struct Budget(u64);

impl Budget {
    pub(super) fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.0 = self.0.saturating_add(bytes as u64);
        check_size(self.0)
    }

    /// For cells that take no room in the file.
    pub(super) fn copy(&mut self, cells: usize) -> Result<(), Error> {
        self.spend(cells.saturating_mul(size_of::<Value>()))
    }
}

#[derive(Default)]
pub(super) struct Cells {
    rows: BTreeMap<usize, Record>,
    /// The first and last position of each merged range.
    pub(super) merged: Vec<(Position, Position)>,
}

impl Cells {
    /// Sets a cell, unless it has a value already.
    pub(super) fn put(
        &mut self,
        (row, column): Position,
        (text, origin): (&str, Origin),
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let Some(value) = Value::new(column, text, origin) else { return Ok(()) };
        budget.spend(text.len())?;
        let record =
            self.rows.entry(row).or_insert_with(|| Record { number: row + 1, ..Record::default() });
        insert(record, value);
        if self.rows.len() > MAX_ROWS { Err(too_many_rows()) } else { Ok(()) }
    }

    pub(super) fn hide(&mut self, row: usize) {
        self.rows.entry(row).and_modify(|record| record.is_hidden = true);
    }

    pub(super) fn strike(&mut self, (row, column): Position) {
        if let Some(record) = self.rows.get_mut(&row)
            && let Ok(index) = record.cells.binary_search_by_key(&column, |cell| cell.position)
        {
            record.cells[index].is_struck = true;
        }
    }

    /// The rows, with the value of a merged cell in each that it spans.
    fn records(mut self, budget: &mut Budget) -> Result<Vec<Record>, Error> {
        for &((top, left), (bottom, right)) in &self.merged {
            let Some(first) = self.rows.get_mut(&top) else { continue };
            let Some(value) = first.get(left).cloned() else { continue };
            first.is_banner = first.cells.len() == 1 && right > left;
            for (_, record) in self.rows.range_mut(top..=bottom.max(top)).skip(1) {
                budget.copy(1).and(budget.spend(value.text.len()))?;
                insert(record, value.clone());
            }
        }
        Ok(self.rows.into_values().collect())
    }
}

fn insert(record: &mut Record, value: Value) {
    if let Err(index) = record.cells.binary_search_by_key(&value.position, |cell| cell.position) {
        record.cells.insert(index, value);
    }
}

pub(super) fn sheet(
    name: &str,
    is_visible: bool,
    cells: Result<Cells, Error>,
    budget: &mut Budget,
) -> Sheet {
    let records = cells.and_then(|cells| cells.records(budget));
    let records = records.map_err(|cause| Error::at(format_args!("sheet {name:?}"), cause));
    Sheet { name: Some(name.into()), is_visible, records, notes: Vec::new() }
}
