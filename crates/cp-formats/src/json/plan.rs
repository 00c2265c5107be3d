//! The plan file.

use std::collections::HashMap;

use super::resource::resource;
use super::task::task;
use super::{Field, Value};
use crate::calendar::{DATE_ONLY, DATE_ORDERS};
use crate::limits::{MAX_FAMILIES, MAX_RESOURCES, MAX_TASKS};
use crate::moment::{Moment, bare_date_note};
use crate::plan::Notes;
use crate::sheet::check_meaning;
use crate::{
    Calendar, Error, FORMAT_VERSION, FamilySpec, Objective, OrderSpec, Plan, SetupSpec, TaskSpec,
    Term,
};

pub(super) const KEYS: &[&str] = &[
    "families",
    "setups",
    "resources",
    "orders",
    "tasks",
    "objective",
    "start",
    "time_unit",
    "date_order",
    "date_only",
    "columns",
    "format_version",
    "$schema",
];

pub(crate) fn read_plan(text: &str) -> Result<Plan, Error> {
    let tree = Value::parse(text)?;
    let root = Field::root(&tree);
    check_version(&root)?;
    root.allow(KEYS)?;
    let calendar = calendar(&root)?;
    let dates = calendar.as_ref();
    let mut plan = Plan {
        families: root.section("families", MAX_FAMILIES, family)?,
        setups: root.section("setups", MAX_FAMILIES * MAX_FAMILIES, setup)?,
        resources: root.section("resources", MAX_RESOURCES, |field| resource(field, dates))?,
        orders: root.section("orders", MAX_TASKS, |field| order(field, dates))?,
        tasks: root.section("tasks", MAX_TASKS, |field| task(field, dates))?,
        columns: root.optional("columns", columns)?.unwrap_or_default(),
        calendar,
        ..Plan::new()
    };
    plan.notes = Notes(date_note(&root, &plan).into_iter().collect());
    match root.get("objective") {
        Some(field) => with_objective(plan, &field),
        None => Ok(plan),
    }
}

pub(crate) fn check_version(root: &Field) -> Result<(), Error> {
    match root.get("format_version") {
        Some(field) if field.integer()? != FORMAT_VERSION => Err(field.error(format!(
            "this release reads version {FORMAT_VERSION}, not {}",
            field.integer()?
        ))),
        _ => Ok(()),
    }
}

fn calendar(root: &Field) -> Result<Option<Calendar>, Error> {
    let order = root.optional("date_order", |field| field.choice(&DATE_ORDERS))?;
    let date_only = root.optional("date_only", |field| field.choice(&DATE_ONLY))?;
    match (root.get("start"), root.get("time_unit")) {
        (Some(start), Some(unit)) => Ok(Some(
            Calendar::with_order(&start.text()?, &unit.text()?, order)?.with_date_only(date_only),
        )),
        (Some(given), None) | (None, Some(given)) => {
            Err(given.error("\"start\" and \"time_unit\" must be given together"))
        }
        (None, None) => Ok(None),
    }
}

/// A due date without a time always gets the note, since it makes work late without another word.
/// A deadline gets it if the work can take that long.
fn date_note(root: &Field, plan: &Plan) -> Option<String> {
    let (calendar, reach) = (plan.calendar.as_ref()?, rough_length(plan));
    let is_reached =
        |date: &str| Moment::Deadline.of_date(date, Some(calendar)).is_ok_and(|time| time < reach);
    let in_item = |item: &Value| {
        ["due", "deadline"].into_iter().find_map(|key| match Field::root(item).get(key)?.value() {
            Value::Text(date) if key == "due" || is_reached(date) => bare_date_note(date, calendar),
            _ => None,
        })
    };
    ["orders", "tasks"].into_iter().find_map(|key| match root.get(key)?.value() {
        Value::List(items) => items.iter().find_map(in_item),
        _ => None,
    })
}

/// When the tasks would end, one after the other, from the last release or downtime. Shifts can
/// stretch that without limit.
fn rough_length(plan: &Plan) -> i64 {
    if plan.resources.iter().any(|resource| resource.shifts.is_some()) {
        return i64::MAX;
    }
    let downtime = plan.resources.iter().flat_map(|resource| &resource.unavailable);
    let releases = plan.tasks.iter().map(|task| task.release);
    let releases = releases.chain(plan.orders.iter().map(|order| order.release));
    let free = releases.chain(downtime.map(|period| period.1)).max().unwrap_or(0);
    let families: HashMap<_, _> = plan.families.iter().map(|f| (&f.name, f.duration)).collect();
    let longest = |task: &TaskSpec| {
        let of_family = task.family.as_ref().and_then(|name| *families.get(name)?);
        let of_modes = task.modes.iter().map(|mode| mode.duration);
        of_modes.chain([task.duration, of_family]).flatten().max()
    };
    plan.tasks.iter().filter_map(longest).fold(free, i64::saturating_add)
}

fn columns(field: &Field) -> Result<Vec<(String, Option<String>)>, Error> {
    let column = |(title, meaning): (&str, Field)| {
        if let Value::Null = meaning.value() {
            return Ok((title.into(), None));
        }
        check_meaning(&meaning.text()?).map_err(|cause| meaning.error(cause))?;
        Ok((title.into(), Some(meaning.text()?)))
    };
    field.entries()?.map(column).collect()
}

fn family(field: &Field) -> Result<FamilySpec, Error> {
    field.allow(&["name", "duration"])?;
    Ok(FamilySpec {
        name: field.required("name")?.text()?,
        duration: field.optional("duration", |f| f.integer())?,
    })
}

fn setup(field: &Field) -> Result<SetupSpec, Error> {
    field.allow(&["from", "to", "time", "resource", "cost", "uses"])?;
    Ok(SetupSpec {
        from: field.required("from")?.text()?,
        to: field.required("to")?.text()?,
        time: field.optional("time", |f| f.integer())?.unwrap_or(0),
        resource: field.optional("resource", |f| f.text())?,
        cost: field.optional("cost", |f| f.integer())?.unwrap_or(0),
        uses: field.optional("uses", |f| f.amounts())?.unwrap_or_default(),
    })
}

fn order(field: &Field, calendar: Option<&Calendar>) -> Result<OrderSpec, Error> {
    field.allow(&["name", "release", "deadline", "due", "weight"])?;
    let default = OrderSpec::new(field.required("name")?.text()?);
    let time = |key, moment| field.optional(key, |f| f.time(moment, calendar));
    Ok(OrderSpec {
        release: time("release", Moment::Release)?.unwrap_or(default.release),
        deadline: time("deadline", Moment::Deadline)?,
        due: time("due", Moment::Due)?,
        weight: field.optional("weight", |f| f.integer())?.unwrap_or(default.weight),
        ..default
    })
}

/// A term's name, an object of terms and weights, or a list of either.
fn with_objective(plan: Plan, field: &Field) -> Result<Plan, Error> {
    let terms = Term::ALL.map(|term| (term.objective().name(), term.objective()));
    if let Value::Text(_) = field.value() {
        let choices = [&terms[..], &[(Objective::None.name(), Objective::None)]].concat();
        return Ok(plan.objective(field.choice(&choices)?));
    }
    let no_term =
        |field: &Field| field.error("there is no term; to minimise nothing, write \"none\"");
    let levels = field.one_or_more(|level| match level.value() {
        Value::Text(_) => Ok(vec![(level.choice(&terms)?, 1)]),
        Value::Object(entries) if entries.is_empty() => Err(no_term(level)),
        Value::Object(_) => {
            level.allow(&terms.map(|(name, _)| name))?;
            let weighted = level.entries()?.flat_map(|(key, weight)| {
                let term = terms.iter().find(|(name, _)| *name == key)?.1;
                Some(weight.integer().map(|weight| (term, weight)))
            });
            weighted.collect()
        }
        _ => Err(level.expected("the name of a term, or an object of terms and weights")),
    })?;
    if levels.is_empty() { Err(no_term(field)) } else { Ok(Plan { levels, ..plan }) }
}
