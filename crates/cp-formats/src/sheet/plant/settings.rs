//! The sheets `Plan` and `Columns`.

use std::collections::HashMap;

use super::each_row;
use crate::calendar::{DATE_ONLY, DATE_ORDERS};
use crate::error::quoted;
use crate::sheet::cell::Cell;
use crate::sheet::grid::Sheet;
use crate::sheet::layout::Layout;
use crate::sheet::title::Content::{Name, Words};
use crate::sheet::title::{Column, plain_title};
use crate::sheet::{Import, check_meaning};
use crate::{Calendar, Error, Objective, Plan, Term, did_you_mean};

const SETTINGS: [&str; 5] = ["start", "time unit", "objective", "date order", "date only"];

/// A setting is a row with its name, and its value in the next column. A header is not needed.
pub(super) fn plan(sheet: Sheet, import: &mut Import) -> Result<(), Error> {
    let (name, records, log) = (sheet.name.as_deref(), sheet.records?, &mut import.log);
    let mut cells = HashMap::new();
    for record in &records {
        let key = &record.cells[0];
        let Some(value) = record.get(key.position + 1) else { continue };
        let (title, text, origin) = (&*key.text, &*value.text, value.origin);
        let cell =
            Cell { sheet: name, row: record.number, title: "value", unit: None, text, origin };
        let fault = |cause| Error::in_sheet(name, record.number, None, cause);
        match SETTINGS.into_iter().find(|setting| *setting == plain_title(title)) {
            Some(setting) if cells.insert(setting, cell).is_some() => {
                log.faults.push(fault(format!("{} is given twice", quoted(title))));
            }
            // Titles and help stand above the settings.
            None if !cells.is_empty()
                || !did_you_mean(title, SETTINGS).is_empty() && title.len() < 12 =>
            {
                let known = SETTINGS.join(", ");
                log.faults
                    .push(fault(format!("{} is none of the settings {known}", quoted(title))));
            }
            _ => {}
        }
    }
    let order = cells.get("date order").and_then(|cell| log.keep(cell.choice(&DATE_ORDERS)));
    let date_only = cells.get("date only").and_then(|cell| log.keep(cell.choice(&DATE_ONLY)));
    // Without its calendar, every date in the workbook would be a fault.
    import.plan.calendar = match (cells.get("start"), cells.get("time unit")) {
        (Some(start), Some(unit)) => {
            let calendar = |cell: &Cell, unit| {
                Calendar::with_order(&start.name()?, unit, order).map_err(|cause| cell.error(cause))
            };
            calendar(start, "hours")?;
            Some(calendar(unit, unit.text)?.with_date_only(date_only))
        }
        (Some(given), None) | (None, Some(given)) => {
            return Err(given.error("\"start\" and \"time unit\" must be given together"));
        }
        (None, None) => None,
    };
    if let Some(&cell) = cells.get("objective") {
        log.has_objective = true;
        log.keep(objective(cell, &mut import.plan));
    }
    let header_row = cells.values().map(|cell| cell.row - 1).min().unwrap_or(0);
    log.layouts.push(Layout {
        sheet: name.map(String::from),
        header_row,
        rows: cells.len(),
        ..Layout::default()
    });
    Ok(())
}

/// The default objective takes no notice of due dates.
pub(super) fn check_objective(Import { plan, log, .. }: &mut Import) {
    let mut dues = plan.tasks.iter().map(|task| task.due).chain(plan.orders.iter().map(|o| o.due));
    if !log.has_objective && dues.any(|due| due.is_some()) {
        log.notes.push(
            "the due dates do not count, since the makespan is minimised; to keep them, \
             give the sheet \"Plan\" a row with \"Objective\" and \"tardiness\""
                .into(),
        );
    }
}

/// Reads `tardiness`, or levels of sums such as `10 * tardiness + setup cost, then makespan`.
fn objective(cell: Cell, plan: &mut Plan) -> Result<(), Error> {
    let mut terms = Term::ALL.map(|term| (term.objective().name(), term.objective())).to_vec();
    terms.push((Objective::None.name(), Objective::None));
    let term = |text: &str| {
        let (weight, name) = text.split_at(text.find(char::is_alphabetic).unwrap_or(0));
        let weight = weight.trim_end_matches([' ', '*', '×']).trim();
        let weight = if weight.is_empty() { 1 } else { cell.part(weight).integer()? };
        Ok((cell.part(name).choice(&terms)?, weight))
    };
    let text = cell.name()?.to_lowercase().replace(" then ", ";").replace(", ", ";");
    let levels = text.split([';', '\n']).map(|level| level.trim_matches([' ', ',']));
    let levels =
        levels.filter(|level| !level.is_empty()).map(|level| level.split('+').map(term).collect());
    let levels: Vec<Vec<_>> = levels.collect::<Result<_, Error>>()?;
    match &levels[..] {
        [level] if matches!(level[..], [(_, 1)]) => plan.objective = level[0].0,
        _ => plan.levels = levels,
    }
    Ok(())
}

/// What the titles in the sheet of orders mean. With no meaning, a column is ignored.
pub(super) fn columns(sheet: Sheet, import: &mut Import) -> Result<(), Error> {
    const COLUMNS: &[Column] =
        &[Column::required(Name, &["title", "column"]), Column::required(Words, &["meaning"])];
    each_row(sheet, COLUMNS, import, |_, row, import| {
        let meaning = row.get("meaning").map(Cell::text);
        meaning
            .as_deref()
            .map_or(Ok(()), check_meaning)
            .map_err(|cause| row.error("meaning", cause))?;
        import.plan.columns.push((row.required("title")?.name()?, meaning));
        Ok(())
    })
}
