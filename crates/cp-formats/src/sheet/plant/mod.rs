//! A workbook that is a whole plan.

mod matrix;
mod orders;
mod resources;
mod settings;
mod setups;

use itertools::Itertools;

use super::grid::Sheet;
use super::log::Log;
use super::table::{Row, Table};
use super::title::{Column, Vocabulary, plain_title};
use super::{Import, SheetOptions};
use crate::error::quoted;
use crate::{BatchLength, Error, Kind, Plan, did_you_mean};

type Read = fn(Sheet, &mut Import) -> Result<(), Error>;

/// The names of each sheet but those of setups and orders, in the order of reading.
const SHEETS: [(&[&str], Read); 6] = [
    (&["plan", "settings"], settings::plan),
    (&["columns"], settings::columns),
    (&["families", "family"], setups::families),
    (&["resources", "resource", "machines"], resources::resources),
    (&["shifts", "shift"], resources::shifts),
    (&["downtime", "downtimes", "unavailable", "holidays"], resources::downtime),
];

fn name(sheet: &Sheet) -> &str {
    sheet.name.as_deref().unwrap_or_default()
}

fn is_named(sheet: &Sheet, names: &[&str]) -> bool {
    names.contains(&&*plain_title(name(sheet)))
}

pub(super) fn read(mut sheets: Vec<Sheet>, options: &SheetOptions) -> Result<Import, Error> {
    if !sheets.iter().any(|sheet| is_named(sheet, SHEETS[3].0)) {
        return Err(Error::new(
            "this workbook has no sheet \"Resources\", so it can only add orders to a plan file, with --tasks; \
             `cp-solve template plant.xlsx` writes a workbook that is a whole plan",
        ));
    }
    sheets.retain(|sheet| !sheet.records.as_ref().is_ok_and(Vec::is_empty));
    let mut import = Import { makes_families: true, ..Import::new(Plan::new()) };
    for (names, read) in SHEETS {
        for sheet in sheets.extract_if(.., |sheet| is_named(sheet, names)) {
            read(sheet, &mut import)?;
        }
    }
    setups::read(&mut sheets, &mut import)?;
    resources::link(&mut import);
    let visible = sheets.iter().filter(|sheet| sheet.is_visible);
    let ignored = visible.map(|sheet| name(sheet).to_string()).collect_vec();
    orders::read(sheets, options, &mut import)?;
    settings::check_objective(&mut import);
    let Log { notes, layouts, .. } = &mut import.log;
    for name in
        ignored.iter().filter(|&name| layouts.iter().all(|l| l.sheet.as_ref() != Some(name)))
    {
        let known = SHEETS.iter().map(|sheet| sheet.0[0]).chain(["setups"]);
        notes.push(format!("the sheet {} is ignored{}", quoted(name), did_you_mean(name, known)));
    }
    Ok(import)
}

/// Calls `read` for each row of a sheet with these columns.
fn each_row(
    sheet: Sheet,
    columns: &'static [Column],
    import: &mut Import,
    mut read: impl FnMut(&Table, Row, &mut Import) -> Result<(), Error>,
) -> Result<(), Error> {
    let vocabulary = Vocabulary::new(columns);
    let table = Table::new(sheet, &vocabulary)?;
    import.log.survey(&table, &vocabulary);
    for row in table.rows() {
        let outcome = read(&table, row, import);
        import.log.keep(outcome);
    }
    import.log.layouts.push(table.layout(table.rows().count()));
    Ok(())
}

/// Where no family has a duration, only the tasks can say how long a batch lasts.
fn usual_batch_length(plan: &Plan, kind: Kind) -> BatchLength {
    let is_by_tasks = kind == Kind::Batch && plan.families.iter().all(|f| f.duration.is_none());
    if is_by_tasks { BatchLength::Longest } else { BatchLength::Family }
}
