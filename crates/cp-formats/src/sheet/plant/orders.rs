//! Which sheets of a whole plan hold its orders.

use std::collections::HashSet;

use itertools::Itertools;

use super::{is_named, name};
use crate::Error;
use crate::error::quoted;
use crate::sheet::grid::Sheet;
use crate::sheet::{Import, SheetOptions, orders};

const ORDERS: &[&str] = &["orders", "order", "jobs"];
const OPERATIONS: &[&str] = &["operations", "tasks"];

/// Reads the sheet that `options` name, or those with a usual name, or else the best of the visible ones.
pub(super) fn read(
    mut sheets: Vec<Sheet>,
    options: &SheetOptions,
    import: &mut Import,
) -> Result<(), Error> {
    let is_chosen = |sheet: &Sheet| match &options.sheet {
        Some(wanted) => name(sheet) == wanted,
        None => is_named(sheet, ORDERS) || is_named(sheet, OPERATIONS),
    };
    let has_operations = sheets.iter().any(|sheet| is_chosen(sheet) && !is_named(sheet, ORDERS));
    let heads = sheets.iter().position(|sheet| {
        has_operations
            && is_named(sheet, ORDERS)
            && orders::has_no_work(sheet, &import.plan, options)
    });
    if let Some(index) = heads {
        let options = SheetOptions { sheet: None, ..options.clone() };
        orders::import_heads(import, sheets.remove(index), &options)?;
    }
    let listed = import.plan.orders.len();
    if sheets.iter().any(is_chosen) {
        sheets.retain(is_chosen);
    }
    if options.sheet.is_some() || sheets.iter().any(|sheet| sheet.is_visible) {
        orders::import(import, sheets, options)?;
    }
    if heads.is_some() {
        compare(listed, import);
    }
    Ok(())
}

/// Notes the orders that only one of two sheets has. The first `listed` are those of the sheet of orders.
fn compare(listed: usize, Import { plan, log, .. }: &mut Import) {
    let worked: HashSet<_> = plan.tasks.iter().flat_map(|task| &task.order).collect();
    let (heads, others) = plan.orders.split_at(listed);
    let idle = heads.iter().filter(|order| !worked.contains(&order.name)).collect_vec();
    for (orders, text) in [
        (idle, "these orders have no operations, so nothing is scheduled for them"),
        (others.iter().collect(), "these orders have operations, but no row among the orders"),
    ] {
        let names = orders.iter().take(10).map(|order| quoted(&order.name)).join(", ");
        let more = if orders.len() > 10 { ", ..." } else { "" };
        log.notes.extend((!orders.is_empty()).then(|| format!("{text}: {names}{more}")));
    }
}
