//! The schedule as text, resource by resource and batch by batch.

use cp_formats::Kind;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::{description, family_name, held, loose_tasks, moment, printable, span};
use cp_schedule::{Load, Problem, Resource, Schedule};

#[derive(Clone, Copy)]
enum Align {
    Left,
    Right,
}

const COLUMNS: [(&str, Align); 10] = [
    ("start", Align::Right),
    ("end", Align::Right),
    ("setup", Align::Right),
    ("family", Align::Left),
    ("load", Align::Right),
    ("task", Align::Left),
    ("size", Align::Right),
    ("uses", Align::Left),
    ("due", Align::Right),
    ("late", Align::Right),
];

type Row = [String; COLUMNS.len()];

/// A table for each resource that runs something, with a row for each task. The first row of a
/// batch has its times, the setup before it and its load. Empty columns are left out.
pub fn table(problem: &Problem, schedule: &Schedule) -> String {
    let mut sections = Vec::new();
    for (resource, loads) in problem.resources().iter().zip(schedule.loads(problem)) {
        let rows = loads
            .iter()
            .flat_map(|load| load_rows(problem, schedule, resource, load))
            .collect_vec();
        sections
            .push((format!("{} ({})", printable(resource.name()), description(resource)), rows));
    }
    let title =
        if sections.iter().all(|(_, rows)| rows.is_empty()) { "tasks" } else { "other tasks" };
    let loose =
        loose_tasks(problem, schedule).into_iter().map(|task| task_row(problem, schedule, task));
    sections.push((title.into(), loose.collect()));

    let sections = sections.into_iter().filter(|(_, rows)| !rows.is_empty());
    let tables = sections.map(|(title, rows)| format!("{title}\n{}", aligned(&rows)));
    tables.chain(totals(problem, schedule)).join("\n")
}

fn task_row(problem: &Problem, schedule: &Schedule, index: usize) -> Row {
    let (task, end) = (&problem.tasks()[index], schedule.end(problem, index));
    let has_size = schedule
        .resource(index)
        .is_some_and(|resource| problem.resources()[resource].kind() != Kind::Machine);
    [
        moment(problem, schedule.start(index)),
        moment(problem, end),
        String::new(),
        printable(family_name(problem, task.family())),
        String::new(),
        printable(task.name()),
        if has_size { task.size().to_string() } else { String::new() },
        printable(&held(problem, index)),
        task.due().map(|due| moment(problem, due)).unwrap_or_default(),
        positive_span(problem, task.lateness(end)),
    ]
}

fn load_rows(problem: &Problem, schedule: &Schedule, resource: &Resource, load: &Load) -> Vec<Row> {
    let mut rows = load.tasks.iter().map(|&task| task_row(problem, schedule, task)).collect_vec();
    for (position, [start, end, setup, family, filled, ..]) in rows.iter_mut().enumerate() {
        if position > 0 {
            [start, end, family].into_iter().for_each(String::clear);
            continue;
        }
        *setup = positive_span(problem, load.setup);
        if resource.kind() == Kind::Batch {
            *filled = format!("{}/{}", load.size, resource.capacity());
        }
    }
    rows
}

fn positive_span(problem: &Problem, length: i64) -> String {
    if length > 0 { span(problem, length) } else { String::new() }
}

fn aligned(rows: &[Row]) -> String {
    /// A longer cell pushes its own row aside instead of widening all.
    const WIDEST: usize = 60;
    let header = COLUMNS.map(|(title, _)| title.to_owned());
    let shown = (0..COLUMNS.len()).filter(|&column| rows.iter().any(|row| !row[column].is_empty()));
    let width = |column: usize| {
        rows.iter().chain([&header]).map(|row| row[column].width().min(WIDEST)).max().unwrap_or(0)
    };
    let widths = shown.map(|column| (column, width(column))).collect_vec();
    let line = |row: &Row| {
        let mut cells = widths.iter().map(|&(column, width)| {
            let padding = " ".repeat(width.saturating_sub(row[column].width()));
            match COLUMNS[column].1 {
                Align::Left => format!("{}{padding}", row[column]),
                Align::Right => format!("{padding}{}", row[column]),
            }
        });
        format!("  {}\n", cells.join("  ").trim_end())
    };
    std::iter::once(&header).chain(rows).map(line).collect()
}

/// A line with the figures that the plan has a use for.
pub(super) fn totals(problem: &Problem, schedule: &Schedule) -> Option<String> {
    let tasks = problem.tasks();
    let mut parts = vec![format!(
        "{} tasks, done at {}",
        tasks.len(),
        moment(problem, schedule.makespan(problem))
    )];
    if problem.has_setups() {
        parts.push(format!("setups take {}", span(problem, schedule.setup_time(problem))));
    }
    if tasks.iter().any(|task| task.due().is_some()) {
        let late = (0..tasks.len())
            .filter(|&task| tasks[task].lateness(schedule.end(problem, task)) > 0)
            .count();
        parts.push(format!("{late} late, weighted tardiness {}", schedule.tardiness(problem)));
    }
    (tasks.len() > 1).then(|| parts.join("; ") + "\n")
}
