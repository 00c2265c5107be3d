//! What the page is told. `page/types.js` describes each field.

use std::collections::HashMap;

use cp_formats::Kind;
use itertools::Itertools;
use serde::Serialize;

use crate::colours::Colours;
use crate::facts::{Facts, Goal, Level, Period, Wait, within};
use crate::labels::Labels;
use crate::{Report, layout};

#[derive(Serialize)]
pub(super) struct Data<'a> {
    title: &'a str,
    status: String,
    totals: String,
    goals: Vec<Goal>,
    calendar: Option<(i64, i64)>,
    extent: Period,
    view: Period,
    range: [Option<i64>; 2],
    legend: Vec<(String, String)>,
    resources: Vec<Resource<'a>>,
    rows: Vec<Row>,
    orders: Vec<Order<'a>>,
    tasks: Vec<Task<'a>>,
    periods: Vec<&'a [Period]>,
}

#[derive(Serialize)]
struct Resource<'a> {
    name: &'a str,
    kind: &'a str,
    capacity: i64,
    downtime: usize,
    users: Vec<usize>,
    loads: Vec<Load<'a>>,
}

#[derive(Serialize)]
struct Load<'a> {
    tasks: &'a [usize],
    size: i64,
    setup: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    change: Option<String>,
}

#[derive(Serialize)]
struct Row {
    resource: Option<usize>,
    height: f64,
    usage: Vec<String>,
    bars: Vec<(usize, f32, f32)>,
    level: Option<[Vec<(i64, i64)>; 2]>,
}

#[derive(Serialize)]
struct Order<'a> {
    name: &'a str,
    due: Option<i64>,
    end: Option<i64>,
    tasks: &'a [usize],
}

#[derive(Serialize)]
struct Task<'a> {
    name: &'a str,
    labels: Vec<String>,
    colour: usize,
    start: i64,
    end: i64,
    leaves: i64,
    resource: Option<usize>,
    order: Option<usize>,
    family: &'a str,
    size: Option<i64>,
    due: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pauses: Option<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    skipped: bool,
    after: Vec<usize>,
    wait: Option<Wait>,
    notes: String,
}

/// Lists of downtime, cut to the extent. Many tasks and resources share one, which is then kept once.
struct Timetables<'a> {
    extent: Period,
    places: HashMap<*const [Period], usize>,
    periods: Vec<&'a [Period]>,
}

impl<'a> Timetables<'a> {
    fn place(&mut self, periods: &'a [Period]) -> usize {
        *self.places.entry(periods).or_insert_with(|| {
            self.periods.push(within(periods, self.extent));
            self.periods.len() - 1
        })
    }
}

impl<'a> Data<'a> {
    pub(super) fn new(report: &'a Report) -> Self {
        let (facts, view) = (&report.facts, report.view());
        let (problem, (first, last)) = (facts.problem, facts.extent());
        let extent = (first.min(view.0), last.max(view.1));
        let mut timetables = Timetables { extent, places: HashMap::new(), periods: Vec::new() };
        let colours = Colours::new(problem);
        let orders = problem.orders().iter().enumerate().map(|(index, order)| Order {
            name: order.name(),
            due: order.due(),
            end: facts.order_end(index),
            tasks: order.tasks(),
        });
        Self {
            title: &report.title,
            status: report.status(),
            totals: facts.totals(),
            goals: facts.goals(),
            calendar: problem.calendar().map(|dates| (dates.start_seconds(), dates.unit_seconds())),
            extent,
            view,
            range: report.range,
            resources: (users(facts).into_iter().enumerate())
                .map(|(on, users)| resource(facts, on, users, &mut timetables))
                .collect(),
            rows: layout::rows(facts).into_iter().map(|row| Row::new(facts, row)).collect(),
            orders: orders.collect(),
            tasks: tasks(facts, &colours, &mut timetables),
            legend: colours.legend,
            periods: timetables.periods,
        }
    }
}

/// For each resource, the tasks that use it without running on it. Those of one load are neighbours.
fn users(facts: &Facts) -> Vec<Vec<usize>> {
    let mut users = vec![Vec::new(); facts.loads.len()];
    let loaded = facts.loads.iter().flatten().flat_map(|load| load.tasks.iter().copied());
    for task in loaded.chain(facts.loose_tasks()) {
        let run = &facts.runs[task];
        let uses = run.uses.iter().chain(run.on.map_or(&[][..], |on| on.uses()));
        let held = uses.filter(|held| held.1 > 0).map(|held| held.0).unique();
        held.filter(|&used| facts.schedule.resource(task) != Some(used))
            .for_each(|used| users[used].push(task));
    }
    users
}

fn resource<'a>(
    facts: &'a Facts,
    on: usize,
    users: Vec<usize>,
    timetables: &mut Timetables<'a>,
) -> Resource<'a> {
    let resource = &facts.problem.resources()[on];
    let loads = facts.loads[on].iter().enumerate().map(|(place, load)| Load {
        tasks: &load.tasks,
        size: load.size,
        setup: load.setup,
        change: facts
            .setup_name(on, place)
            .map(|name| std::iter::once(name).chain(facts.setup_needs(on, place)).join("; ")),
    });
    Resource {
        name: resource.name(),
        kind: resource.kind().name(),
        capacity: resource.capacity(),
        downtime: timetables.place(resource.downtime()),
        users,
        loads: loads
            .filter(|load| resource.kind() == Kind::Batch || load.change.is_some())
            .collect(),
    }
}

impl Row {
    fn new(facts: &Facts, row: layout::Row) -> Self {
        let capacity =
            row.resource.map(|on| &facts.problem.resources()[on]).map(Level::of_capacity);
        Self {
            resource: row.resource,
            height: row.height,
            usage: row.usage,
            bars: row
                .bars
                .iter()
                .map(|bar| (bar.task, bar.top as f32, bar.bottom as f32))
                .collect(),
            level: row.level.zip(capacity).map(|(level, capacity)| [level.0, capacity.0]),
        }
    }
}

fn tasks<'a>(
    facts: &'a Facts,
    colours: &Colours,
    timetables: &mut Timetables<'a>,
) -> Vec<Task<'a>> {
    let labels = Labels::new(facts.problem);
    let tasks = facts.runs.iter().zip(facts.waits()).enumerate().map(|(index, (run, wait))| Task {
        name: run.task.name(),
        labels: labels.shorter(index),
        colour: colours.entry_of[index],
        start: run.start,
        end: run.end,
        leaves: run.leaves,
        resource: facts.schedule.resource(index),
        order: run.task.order(),
        family: facts.family_name(run.task.family()),
        size: run.share(),
        due: run.due,
        pauses: (!run.pauses().is_empty()).then(|| timetables.place(run.downtime)),
        skipped: run.is_skipped,
        after: run
            .task
            .after()
            .iter()
            .copied()
            .chain(run.task.lags().iter().map(|lag| lag.task))
            .collect(),
        wait,
        notes: facts.notes(run).join("; "),
    });
    tasks.collect()
}
