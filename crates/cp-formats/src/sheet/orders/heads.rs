//! A sheet with a row for each order, beside the sheet with their operations.

use super::row::RowReader;
use super::{Entry, advice, first_and_last, open, vocabulary};
use crate::sheet::grid::Sheet;
use crate::sheet::header::Header;
use crate::sheet::layout::Layout;
use crate::sheet::table::Found;
use crate::sheet::{Import, SheetOptions};
use crate::{Error, OrderSpec, Plan};

/// All that such a sheet can say.
const KEYS: [&str; 8] =
    ["name", "release", "release_time", "deadline", "deadline_time", "due", "due_time", "weight"];

/// Whether `sheet` names orders, and says neither how long they take nor where they run.
pub(in crate::sheet) fn has_no_work(sheet: &Sheet, plan: &Plan, options: &SheetOptions) -> bool {
    let (Ok(records), Ok(vocabulary)) = (&sheet.records, vocabulary(plan, options)) else {
        return false;
    };
    Header::find(records, &vocabulary).is_some_and(|header| {
        let mut columns = vocabulary.columns.iter().zip(&header.matches);
        columns.all(|(column, found)| {
            found.is_empty() || !["operation", "duration", "on"].contains(&column.key())
        })
    })
}

/// Adds its orders to the plan, without tasks.
pub(in crate::sheet) fn import_heads(
    Import { plan, log, .. }: &mut Import,
    sheet: Sheet,
    options: &SheetOptions,
) -> Result<(), Error> {
    let vocabulary = vocabulary(plan, options)?;
    let mut table = open(vec![sheet], (plan, false), &vocabulary, options, log)?;
    // The operations refer to the order's number, not to a name beside it.
    if let Some(order) = table.column("order").cloned() {
        table.forget("name");
        table.found.push(Found { key: "name".into(), ..order });
    }
    table.found.retain(|found| KEYS.contains(&&*found.key));
    log.survey(&table, &vocabulary);
    let reader = RowReader::new(&table, plan, log);
    let entries = reader.entries(log);
    advice::dates(&table, &entries, reader.calendar.as_ref(), log);
    for Entry { row, task, .. } in &entries {
        if log.place("order", &task.name, *row, "name") {
            let order = OrderSpec::new(&task.name).release(task.release).weight(task.weight);
            plan.orders.push(OrderSpec { deadline: task.deadline, due: task.due, ..order });
        }
    }
    let dates = reader.calendar.as_ref().and_then(|calendar| first_and_last(&entries, calendar));
    log.layouts.push(Layout { orders: Some(entries.len()), dates, ..table.layout(entries.len()) });
    Ok(())
}
