//! A task in the plan file.

use itertools::{Either, Itertools};

use super::{Field, Value};
use crate::limits::MAX_TASKS;
use crate::moment::Moment;
use crate::{Calendar, Error, LagSpec, ModeSpec, Point, TaskSpec};

const KEYS: &[&str] = &[
    "name",
    "family",
    "duration",
    "size",
    "release",
    "deadline",
    "due",
    "weight",
    "on",
    "uses",
    "after",
    "modes",
    "cost",
    "pause",
    "blocking",
    "max_duration",
    "order",
    "skip_cost",
];

/// The values of a lag's `type`: the other task's point, then this task's.
pub(super) const LAG_TYPES: [(&str, (Point, Point)); 4] = [
    ("end-start", (Point::End, Point::Start)),
    ("start-start", (Point::Start, Point::Start)),
    ("end-end", (Point::End, Point::End)),
    ("start-end", (Point::Start, Point::End)),
];

pub(super) fn task(field: &Field, calendar: Option<&Calendar>) -> Result<TaskSpec, Error> {
    field.allow(KEYS)?;
    let default = TaskSpec::new(field.required("name")?.text()?);
    let number = |key| field.optional(key, |f| f.integer());
    let time = |key, moment| field.optional(key, |f| f.time(moment, calendar));
    let links = field.optional("after", |f| f.one_or_more(link))?;
    let (after, lags) = links.into_iter().flatten().partition_map(|link| link);
    Ok(TaskSpec {
        family: field.optional("family", |f| f.text())?,
        duration: number("duration")?,
        size: number("size")?.unwrap_or(default.size),
        release: time("release", Moment::Release)?.unwrap_or(default.release),
        deadline: time("deadline", Moment::Deadline)?,
        due: time("due", Moment::Due)?,
        weight: number("weight")?.unwrap_or(default.weight),
        on: field.optional("on", |f| f.one_or_more(|name| name.text()))?,
        uses: field.optional("uses", |f| f.amounts())?.unwrap_or_default(),
        after,
        lags,
        modes: field.optional("modes", modes)?.unwrap_or_default(),
        cost: number("cost")?.unwrap_or(default.cost),
        pause: field.optional("pause", |f| f.flag())?.unwrap_or(default.pause),
        blocking: field.optional("blocking", |f| f.flag())?.unwrap_or(default.blocking),
        max_duration: number("max_duration")?,
        order: field.optional("order", |f| f.text())?,
        skip_cost: number("skip_cost")?,
        ..default
    })
}

/// An entry of `after`.
fn link(field: &Field) -> Result<Either<String, LagSpec>, Error> {
    match field.value() {
        Value::Text(name) => Ok(Either::Left(name.clone())),
        Value::Object(_) => lag(field).map(Either::Right),
        _ => Err(field.expected("a task's name in quotes, or an object with the key \"task\"")),
    }
}

fn lag(field: &Field) -> Result<LagSpec, Error> {
    field.allow(&["task", "type", "min", "max"])?;
    let default = LagSpec::new(field.required("task")?.text()?);
    let (from, to) =
        field.optional("type", |f| f.choice(&LAG_TYPES))?.unwrap_or((default.from, default.to));
    Ok(LagSpec {
        from,
        to,
        min: field.optional("min", |f| f.integer())?.unwrap_or(default.min),
        max: field.optional("max", |f| f.integer())?,
        ..default
    })
}

fn modes(field: &Field) -> Result<Vec<ModeSpec>, Error> {
    let modes = field.list(MAX_TASKS, mode)?;
    if modes.is_empty() {
        return Err(field.error("there is no mode to choose; give one, or leave the key out"));
    }
    Ok(modes)
}

fn mode(field: &Field) -> Result<ModeSpec, Error> {
    field.allow(&["on", "duration", "size", "uses", "cost"])?;
    let number = |key| field.optional(key, |f| f.integer());
    let resource = |on: &Field| {
        on.one_or_more(|name| name.text())?.into_iter().exactly_one().map_err(|_| {
            on.error("a mode runs on one resource; give each resource a mode of its own")
        })
    };
    Ok(ModeSpec {
        on: field.optional("on", resource)?,
        duration: number("duration")?,
        size: number("size")?,
        uses: field.optional("uses", |f| f.amounts())?,
        cost: number("cost")?,
    })
}
