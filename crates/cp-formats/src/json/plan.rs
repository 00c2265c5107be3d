//! The plan file.

use super::resource::resource;
use super::task::task;
use super::{Field, Value};
use crate::calendar::DateOrder;
use crate::limits::{MAX_FAMILIES, MAX_RESOURCES, MAX_TASKS};
use crate::moment::Moment;
use crate::{
    Calendar, Error, FORMAT_VERSION, FamilySpec, Objective, OrderSpec, Plan, SetupSpec, Term,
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
    "format_version",
    "$schema",
];

pub(super) const DATE_ORDERS: [(&str, DateOrder); 2] =
    [("day-first", DateOrder::DayFirst), ("month-first", DateOrder::MonthFirst)];

pub(crate) fn read_plan(text: &str) -> Result<Plan, Error> {
    let tree = Value::parse(text)?;
    let root = Field::root(&tree);
    check_version(&root)?;
    root.allow(KEYS)?;
    let calendar = calendar(&root)?;
    let dates = calendar.as_ref();
    let plan = Plan {
        families: root.section("families", MAX_FAMILIES, family)?,
        setups: root.section("setups", MAX_FAMILIES * MAX_FAMILIES, setup)?,
        resources: root.section("resources", MAX_RESOURCES, |field| resource(field, dates))?,
        orders: root.section("orders", MAX_TASKS, |field| order(field, dates))?,
        tasks: root.section("tasks", MAX_TASKS, |field| task(field, dates))?,
        calendar,
        ..Plan::new()
    };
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
    match (root.get("start"), root.get("time_unit")) {
        (Some(start), Some(unit)) => {
            Calendar::with_order(&start.text()?, &unit.text()?, order).map(Some)
        }
        (Some(given), None) | (None, Some(given)) => {
            Err(given.error("\"start\" and \"time_unit\" must be given together"))
        }
        (None, None) => Ok(None),
    }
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
