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
use crate::{BatchLength, Calendar, Kind, Plan, ResourceSpec, TaskSpec};

pub(super) fn give(
    table: &Table,
    entries: &[Entry],
    plan: &Plan,
    vocabulary: &Vocabulary,
    log: &mut Log,
) {
    if plan.calendar.is_none() {
        time_unit(table, log);
    }
    let is_unused = |Entry { row, task, .. }: &&Entry| {
        let has_own = !task.modes.is_empty() && task.modes.iter().all(|m| m.duration.is_some());
        has_own
            && row.get("duration").is_some()
            && task.modes.iter().all(|m| m.duration != task.duration)
    };
    let unused = entries.iter().filter(is_unused).map(|entry| entry.row.number()).collect_vec();
    log.note_rows(table, &unused, "the duration is not used, because the number after each resource is read as the duration there");
    size_unit(table, log);
    ovens(table, entries, plan, vocabulary, log);
}

pub(super) fn dates(table: &Table, entries: &[Entry], calendar: Option<&Calendar>, log: &mut Log) {
    const YEAR: i64 = 365 * 86_400;
    let Some(calendar) = calendar else { return };
    let mut promises = entries.iter().cartesian_product(&DATES[1..]);
    if let Some(text) = promises.find_map(|(entry, key)| {
        bare_date_note(&entry.row.date(key, Some(calendar)).ok()??, calendar)
    }) {
        log.note(table, text);
    }
    let is_far = |entry: &&Entry| {
        let dates = DATES.iter().filter_map(|key| entry.row.date(key, Some(calendar)).ok()?);
        let mut times = dates.filter_map(|date| calendar.moment(&date).ok());
        times.any(|time| !(-2 * YEAR..10 * YEAR).contains(&(time * calendar.unit_seconds())))
    };
    let far = entries.iter().filter(is_far).map(|entry| entry.row.number()).collect_vec();
    log.note_rows(
        table,
        &far,
        format_args!("a date is years away from the plan's start, {}", calendar.date(0)),
    );
    for key in DATES {
        if let Some(cell) = table.swapped_date(key) {
            let (title, date) = (quoted(cell.title), cell.text);
            let text = format_args!(
                "the column {title} mixes dates and text, as when a spreadsheet swaps day and month; check that {date} is meant"
            );
            log.note_rows(table, &[cell.row], text);
        }
        if let Some(found) = table.column(key).filter(|found| found.unit == Some("w")) {
            let title = quoted(table.title_at(found.position));
            log.note(
                table,
                format_args!(
                    "the column {title} counts weeks from the plan's start, not weeks of the year"
                ),
            );
        }
    }
}

/// A plan without dates has one unit of time, which it does not name.
fn time_unit(table: &Table, log: &mut Log) {
    let in_time = table.found.iter().filter(|found| found.content != Content::Amount);
    let mut units =
        in_time.filter_map(|found| Some((found.unit?, quoted(table.title_at(found.position)))));
    let Some((unit, title)) = units.next() else { return };
    match units.find(|other| other.0 != unit) {
        Some((_, other)) => log.faults.push(table.error(
            table.header.number,
            format!("{title} and {other} are in different units; for that, the plan needs a \"start\" and a \"time_unit\""),
        )),
        None => log.note(table, format_args!("the plan has no \"time_unit\", so all its times are taken to be in {unit}, as {title} is")),
    }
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
