//! Notes on what is valid, but probably not what the planner means.

use std::collections::HashMap;

use itertools::Itertools;

use super::columns::entry;
use super::{DATES, Entry};
use crate::error::quoted;
use crate::moment::bare_date_note;
use crate::sheet::log::Log;
use crate::sheet::table::Table;
use crate::sheet::title::{Content, Vocabulary};
use crate::{BatchLength, Kind, Plan, ResourceSpec, TaskSpec};

pub(super) fn give(
    table: &Table,
    entries: &[Entry],
    plan: &Plan,
    vocabulary: &Vocabulary,
    log: &mut Log,
) {
    let calendar = plan.calendar.as_ref();
    let mut promises = entries.iter().cartesian_product(&DATES[1..]);
    if let Some(text) = promises
        .find_map(|(entry, key)| bare_date_note(&entry.row.date(key, calendar).ok()??, calendar?))
    {
        log.note(table, text);
    }
    let in_time = table.found.iter().filter(|found| found.content != Content::Amount);
    for (found, unit) in
        in_time.filter_map(|found| Some((found, found.unit?))).filter(|_| calendar.is_none())
    {
        let title = quoted(table.title_at(found.position));
        log.note(table, format_args!("the plan has no \"time_unit\", so all its times are taken to be in {unit}, as {title} is"));
    }
    size_unit(table, log);
    ovens(table, entries, plan, vocabulary, log);
}

/// Sizes and capacities are compared as they stand.
fn size_unit(table: &Table, log: &mut Log) {
    let Some((unit, cell)) = table.cells("size").find_map(|cell| Some((cell.amount_unit()?, cell)))
    else {
        return;
    };
    if log.capacity_units.is_empty() {
        let title = quoted(cell.title);
        log.note(table, format_args!("the column {title} is read as the size, and capacities are taken to be in {unit} as well"));
    } else if !log.capacity_units.contains(&unit) {
        let other = log.capacity_units[0];
        log.faults.push(cell.error(format!(
            "sizes are in {unit} and capacities in {other}; use one unit for both"
        )));
    }
}

fn ovens(table: &Table, entries: &[Entry], plan: &Plan, vocabulary: &Vocabulary, log: &mut Log) {
    let resources: HashMap<_, _> = plan.resources.iter().map(|spec| (&spec.name, spec)).collect();
    let only =
        plan.resources.iter().filter(|spec| spec.kind != Kind::Consumable).exactly_one().ok();
    // Each resource that a task may run on, and the duration that its row states there.
    let choices = |task: &TaskSpec| -> Vec<(&ResourceSpec, Option<i64>)> {
        let on = task.on.iter().flatten().map(|name| (name, None));
        let modes = task.modes.iter().filter_map(|mode| Some((mode.on.as_ref()?, mode.duration)));
        let named = on.chain(modes).filter_map(|(name, own)| Some((*resources.get(name)?, own)));
        let implied = only.filter(|_| task.on.is_none() && task.modes.is_empty());
        let all = named.chain(implied.map(|only| (only, None)));
        all.map(|(resource, own)| (resource, own.or(task.duration))).collect()
    };
    let in_oven = |Entry { task, .. }: &&Entry| {
        task.family.is_some() && choices(task).iter().any(|on| on.0.kind == Kind::Batch)
    };
    let loads = entries.iter().filter(in_oven).collect_vec();
    let unsized_rows = loads.iter().filter(|entry| entry.row.get("size").is_none());
    let unsized_rows = unsized_rows.map(|entry| entry.row.number()).collect_vec();
    if unsized_rows.len() < loads.len() {
        log.note_rows(table, &unsized_rows, "there is no size, so it counts as 1 in an oven");
    } else if !loads.is_empty() {
        let weight = table.title("weight").filter(|title| vocabulary.own(title).is_none());
        let cure = match weight {
            Some(title) => format!(
                "the column {} was read as a priority; if it is the load, add {} to the plan",
                quoted(title),
                entry([(title, Some("size"))])
            ),
            None => "if they differ, add a column \"size\"".into(),
        };
        log.note(
            table,
            format_args!(
                "no task in an oven has a size, so each counts as 1 of its capacity; {cure}"
            ),
        );
    }
    let families: HashMap<_, _> =
        plan.families.iter().map(|spec| (&spec.name, spec.duration)).collect();
    let is_overruled = |entry: &&&Entry| {
        let fixed = entry.task.family.as_ref().and_then(|name| *families.get(name)?);
        choices(&entry.task).iter().any(|(on, stated)| {
            let is_by_family = on.kind == Kind::Batch && on.batch_length == BatchLength::Family;
            is_by_family && stated.zip(fixed).is_some_and(|(stated, fixed)| stated != fixed)
        })
    };
    let overruled = loads.iter().filter(is_overruled).map(|entry| entry.row.number()).collect_vec();
    log.note_rows(table, &overruled, "in an oven it lasts as long as its family says, not as its own duration; to use that, give the oven \"batch_length\": \"longest\"");
}
