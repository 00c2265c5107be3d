//! A resource in the plan file.

use super::Field;
use crate::limits::MAX_TASKS;
use crate::moment::Moment;
use crate::{BatchLength, Calendar, Error, Kind, ResourceSpec};

const KEYS: &[&str] = &[
    "name",
    "kind",
    "capacity",
    "initial_family",
    "unavailable",
    "batch_length",
    "uses",
    "setup_in_downtime",
    "shifts",
    "capacity_changes",
];

pub(super) fn resource(field: &Field, calendar: Option<&Calendar>) -> Result<ResourceSpec, Error> {
    field.allow(KEYS)?;
    let kinds = [Kind::Batch, Kind::Machine, Kind::Cumulative, Kind::Consumable];
    let kind = field.required("kind")?.choice(&kinds.map(|kind| (kind.name(), kind)))?;
    let capacity = match field.get("capacity") {
        None if kind == Kind::Machine => 1,
        _ => field.required("capacity")?.integer()?,
    };
    let default = ResourceSpec::new(field.required("name")?.text()?, kind, capacity);
    let lengths = [BatchLength::Family, BatchLength::Longest].map(|rule| (rule.name(), rule));
    Ok(ResourceSpec {
        initial_family: field.optional("initial_family", |f| f.text())?,
        unavailable: field.section("unavailable", MAX_TASKS, |period| {
            let [from, to] = period.tuple("a pair, [from, to]")?;
            outwards(&from, &to, calendar)
        })?,
        batch_length: field.optional("batch_length", |f| f.choice(&lengths))?.unwrap_or_default(),
        uses: field.optional("uses", |f| f.amounts())?.unwrap_or_default(),
        setup_in_downtime: field
            .optional("setup_in_downtime", |f| f.flag())?
            .unwrap_or(default.setup_in_downtime),
        shifts: field.optional("shifts", |f| f.one_or_more(|shift| shift.text()))?,
        capacity_changes: field.section("capacity_changes", MAX_TASKS, |change| {
            capacity_change(change, capacity, calendar)
        })?,
        ..default
    })
}

fn outwards(from: &Field, to: &Field, calendar: Option<&Calendar>) -> Result<(i64, i64), Error> {
    Ok((from.time(Moment::DowntimeStart, calendar)?, to.time(Moment::DowntimeEnd, calendar)?))
}

/// Dates are rounded so that no capacity is made up: outwards below the `usual` one, inwards above it.
fn capacity_change(
    change: &Field,
    usual: i64,
    calendar: Option<&Calendar>,
) -> Result<(i64, i64, i64), Error> {
    let [from, to, capacity] = change.tuple("three values, [from, to, capacity]")?;
    let (outer, capacity) = (outwards(&from, &to, calendar)?, capacity.integer()?);
    if capacity <= usual || outer.0 >= outer.1 {
        return Ok((outer.0, outer.1, capacity));
    }
    let (to, from) = outwards(&to, &from, calendar)?;
    Ok((from, to.max(from), capacity))
}
