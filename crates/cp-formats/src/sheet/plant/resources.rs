//! The sheets `Resources`, `Shifts` and `Downtime`.

use itertools::Itertools;

use super::{each_row, usual_batch_length};
use crate::calendar::is_bare_date;
use crate::error::quoted;
use crate::limits::MAX_RESOURCES;
use crate::moment::Moment;
use crate::sheet::Import;
use crate::sheet::cell::Cell;
use crate::sheet::grid::Sheet;
use crate::sheet::list::Names;
use crate::sheet::table::Row;
use crate::sheet::title::{Column, Content};
use crate::{BatchLength, Error, FamilySpec, Kind, ResourceSpec, did_you_mean};

#[rustfmt::skip]
const RESOURCE: Column = Column::new(Content::Words, &[
    "resource", "resources", "machine", "machines", "work center", "work centre", "resource name", "name",
]);

const KINDS: [(&str, Kind); 6] = [
    ("machine", Kind::Machine),
    ("batch", Kind::Batch),
    ("oven", Kind::Batch),
    ("cumulative", Kind::Cumulative),
    ("crew", Kind::Cumulative),
    ("consumable", Kind::Consumable),
];

pub(super) fn resources(sheet: Sheet, import: &mut Import) -> Result<(), Error> {
    const COLUMNS: &[Column] = &[
        Column::required(
            Content::Name,
            &["name", "resource", "machine", "resource name", "work center", "work centre"],
        ),
        Column::new(Content::Words, &["kind", "type"]),
        Column::new(Content::Amount, &["capacity"]),
        Column::new(Content::Words, &["initial_family"]),
        Column::new(Content::Words, &["batch_length"]),
        Column::new(Content::Words, &["uses"]),
        Column::new(Content::Words, &["setup_in_downtime"]),
        Column::new(Content::Words, &["shifts"]),
    ];
    let (lengths, mut names) = ([BatchLength::Family, BatchLength::Longest], None);
    each_row(sheet, COLUMNS, import, |table, row, Import { plan, log, .. }| {
        let names = names
            .get_or_insert_with(|| Names::new(&table.cells("name").map(Cell::text).collect_vec()));
        let name = row.required("name")?.name()?;
        let capacity = log.read(row, "capacity", Cell::amount);
        let kind = match row.get("kind") {
            None if capacity.is_none_or(|capacity| capacity == 1) => Some(Kind::Machine),
            _ => log.keep(row.required("kind").and_then(|cell| cell.choice(&KINDS))),
        };
        if kind.is_some_and(|kind| kind != Kind::Machine) {
            log.keep(row.required("capacity"));
        }
        let kind = kind.unwrap_or(Kind::Cumulative);
        let unit = row.get("capacity").and_then(Cell::amount_unit);
        log.capacity_units.extend(unit.filter(|unit| !log.capacity_units.contains(unit)));
        let stand_in = if kind == Kind::Machine { 1 } else { 1_000_000 };
        let default = ResourceSpec::new(name, kind, capacity.unwrap_or(stand_in));
        let batch_length = log.read(row, "batch_length", |cell| {
            cell.choice(&lengths.map(|rule| (rule.name(), rule)))
        });
        let shifts = |text: String| {
            text.split([';', '\n'])
                .map(|shift| shift.trim().into())
                .filter(|s: &String| !s.is_empty())
                .collect()
        };
        let resource = ResourceSpec {
            initial_family: log.read(row, "initial_family", Cell::name),
            batch_length: batch_length.unwrap_or_else(|| usual_batch_length(plan, kind)),
            uses: log.read(row, "uses", |cell| names.amounts(cell)).unwrap_or_default(),
            setup_in_downtime: log.read(row, "setup_in_downtime", Cell::flag).unwrap_or(true),
            shifts: log.read(row, "shifts", Cell::name).map(shifts),
            ..default
        };
        if plan.resources.len() <= MAX_RESOURCES
            && log.place("resource", &resource.name, row, "name")
        {
            plan.resources.push(resource);
        }
        Ok(())
    })
}

/// Finds the initial families among those that are known by now, or adds them.
pub(super) fn link(Import { plan, log, makes_families }: &mut Import) {
    let families = Names::new(plan.families.iter().map(|family| &family.name));
    for name in plan.resources.iter_mut().filter_map(|resource| resource.initial_family.as_mut()) {
        *name = families.spelled(name);
        if *makes_families && plan.families.iter().all(|family| family.name != *name) {
            if !plan.setups.is_empty() {
                let hint = did_you_mean(name, plan.families.iter().map(|family| &*family.name));
                log.notes.push(format!(
                    "no setups are given for the initial family {}{hint}",
                    quoted(name)
                ));
            }
            plan.families.push(FamilySpec { name: name.clone(), duration: None });
        }
    }
}

/// The places of the resources that a row names. An empty cell, or `all`, names all that work.
fn named(row: Row, names: &Names, Import { plan, log, .. }: &Import) -> Result<Vec<usize>, Error> {
    let all = plan.resources.iter();
    let is_all = |cell: &Cell| cell.text.eq_ignore_ascii_case("all") && names.find("all").is_none();
    let Some(cell) = row.get("resource").filter(|cell| !is_all(cell)) else {
        return Ok(all.positions(|resource| resource.kind != Kind::Consumable).collect());
    };
    let find = |item| {
        let (name, known) = (names.spelled(item), all.clone().map(|resource| &resource.name));
        let place = known.clone().position(|other| *other == name);
        place.ok_or_else(|| cell.error(log.unknown("resource", item, known)))
    };
    names.split(&cell.name()?).into_iter().map(find).collect()
}

/// `Monday to Friday` or `daily`, as the plan file writes it.
fn days(text: &str) -> String {
    match &*text.to_lowercase() {
        "daily" | "all" | "every day" => "Mon-Sun".into(),
        _ => text.replace([';', '/', '&'], ",").replace(" to ", "-").replace(" and ", ","),
    }
}

pub(super) fn shifts(sheet: Sheet, import: &mut Import) -> Result<(), Error> {
    const COLUMNS: &[Column] = &[
        RESOURCE,
        Column::required(Content::Words, &["days", "day", "weekdays", "shifts", "shift"]),
        Column::new(Content::Words, &["from", "start", "start time"]),
        Column::new(Content::Words, &["to", "end", "until", "end time"]),
        Column::new(Content::Words, &["hours"]),
    ];
    let names = Names::new(import.plan.resources.iter().map(|resource| &resource.name));
    let mut is_noted = false;
    each_row(sheet, COLUMNS, import, |table, row, import| {
        if !is_noted && row.get("resource").is_none() {
            is_noted = true;
            if table.cells("resource").next().is_some() {
                let text =
                    "a shift without a resource holds for all; write \"all\" if that is meant";
                import.log.note_rows(table, &[row.number()], text);
            }
        }
        // A workbook stores 24:00 as a day after its first.
        let clock = |key| -> Result<String, Error> {
            let text = row.required(key)?.name()?;
            Ok(if ["1900-01-01", "1899-12-31"].contains(&&*text) { "24:00".into() } else { text })
        };
        let hours = match row.get("from").or(row.get("to")) {
            Some(_) => format!("{}-{}", clock("from")?, clock("to")?),
            None => row.get("hours").map(Cell::text).unwrap_or_default(),
        };
        let shift =
            [format!("{} {hours}", days(&row.required("days")?.name()?)).trim().to_string()];
        let calendar = import.plan.calendar.as_ref().ok_or_else(|| {
            row.error("days", "shifts need a \"start\" and a \"time unit\" in the sheet \"Plan\"")
        })?;
        calendar.off_shift(&shift, 0).map_err(|cause| row.error("", cause))?;
        for place in named(row, &names, import)? {
            import.plan.resources[place].shifts.get_or_insert_default().extend(shift.clone());
        }
        Ok(())
    })
}

/// Periods in which resources run nothing, or have another capacity. A date without a time is the whole day.
pub(super) fn downtime(sheet: Sheet, import: &mut Import) -> Result<(), Error> {
    const COLUMNS: &[Column] = &[
        RESOURCE,
        Column::required(Content::Moment, &["from", "start", "date", "start date", "from date"]),
        Column::new(Content::Moment, &["to", "end", "until", "end date", "to date"]),
        Column::new(Content::Amount, &["capacity"]),
        Column::new(Content::Words, &["reason", "note", "comment"]),
    ];
    let names = Names::new(import.plan.resources.iter().map(|resource| &resource.name));
    let mut calendar = None;
    each_row(sheet, COLUMNS, import, |table, row, import| {
        let calendar = calendar
            .get_or_insert_with(|| table.calendar(import.plan.calendar.as_ref(), &["from", "to"]));
        let calendar = calendar.as_ref().map_err(Error::clone)?.as_ref();
        let from = row.required("from")?;
        let to = row
            .required("to")
            .or_else(|fault| Some(from).filter(|day| is_bare_date(day.text)).ok_or(fault))?;
        let end_of_day = format!("{} 24:00", to.text);
        let to = if is_bare_date(to.text) { to.part(&end_of_day) } else { to };
        let capacity = row.get("capacity").map(Cell::amount).transpose()?;
        let outer =
            (from.time(Moment::DowntimeStart, calendar)?, to.time(Moment::DowntimeEnd, calendar)?);
        let inner =
            (from.time(Moment::DowntimeEnd, calendar)?, to.time(Moment::DowntimeStart, calendar)?);
        if outer.0 > outer.1 {
            return Err(to.error("the period ends before it starts"));
        }
        for place in named(row, &names, import)? {
            let resource = &mut import.plan.resources[place];
            // Rounding makes up no capacity.
            match capacity {
                None | Some(0) => resource.unavailable.push(outer),
                Some(less) if less <= resource.capacity => {
                    resource.capacity_changes.push((outer.0, outer.1, less))
                }
                Some(more) => resource.capacity_changes.push((inner.0, inner.1.max(inner.0), more)),
            }
        }
        Ok(())
    })
}
