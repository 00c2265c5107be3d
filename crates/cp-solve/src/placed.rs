//! A schedule in the JSON result.

use cp_plan::{Problem, Schedule};
use serde::{Serialize, Serializer};

use crate::objective;

/// The fields `terms`, `orders` and `tasks`. Without a schedule they are empty.
#[derive(Default, Serialize)]
pub(crate) struct Placed<'a> {
    #[serde(serialize_with = "as_object")]
    terms: Vec<(&'static str, i64)>,
    orders: Vec<PlacedOrder<'a>>,
    tasks: Vec<PlacedTask<'a>>,
}

#[derive(Serialize)]
struct PlacedOrder<'a> {
    name: &'a str,
    end: Option<i64>,
    late: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    end_date: Option<String>,
}

#[derive(Serialize)]
struct PlacedTask<'a> {
    name: &'a str,
    start: Option<i64>,
    end: Option<i64>,
    resource: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mode: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    skipped: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start_date: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end_date: Option<String>,
}

impl<'a> Placed<'a> {
    /// Counting ignores the objective, so a counted schedule has no terms.
    pub(crate) fn new(problem: &'a Problem, schedule: &Schedule, is_counted: bool) -> Self {
        let date = |time: Option<i64>| Some(problem.calendar()?.date(time?));
        let orders = problem.orders().iter().enumerate().map(|(index, order)| {
            let end = schedule.order_end(problem, index);
            let late = end.map_or(0, |end| order.lateness(end));
            PlacedOrder { name: order.name(), end, late, end_date: date(end) }
        });
        let may_skip = problem.tasks().iter().any(|task| task.is_optional());
        let tasks = problem.tasks().iter().enumerate().map(|(index, task)| {
            let runs = !schedule.is_skipped(problem, index);
            let start = runs.then(|| schedule.start(index));
            let end = runs.then(|| schedule.end(problem, index));
            PlacedTask {
                name: task.name(),
                start,
                end,
                resource: schedule.resource(index).map(|on| problem.resources()[on].name()),
                mode: schedule.mode(problem, index).and_then(|mode| task.number_of(mode)),
                skipped: may_skip.then_some(!runs),
                start_date: date(start),
                end_date: date(end),
            }
        });
        let terms = if is_counted { Vec::new() } else { objective::terms(problem, schedule) };
        Self { terms, orders: orders.collect(), tasks: tasks.collect() }
    }
}

fn as_object<S: Serializer>(pairs: &[(&str, i64)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().copied())
}
