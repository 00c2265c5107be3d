//! The schedule as text, resource by resource and batch by batch.

use cp_formats::{Kind, Objective};
use cp_schedule::words::printable;
use cp_schedule::{Problem, Schedule};
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::facts::{Facts, Run};
use Align::{Left, Right};

#[derive(Clone, Copy)]
enum Align {
    Left,
    Right,
}

const COLUMNS: [(&str, Align); 14] = [
    ("start", Right),
    ("end", Right),
    ("setup", Right),
    ("family", Left),
    ("load", Right),
    ("task", Left),
    ("order", Left),
    ("mode", Right),
    ("size", Right),
    ("uses", Left),
    ("cost", Right),
    ("due", Right),
    ("late", Right),
    ("note", Left),
];

type Row = [String; COLUMNS.len()];

/// A table for each resource that runs something, with a row for each task. The first row of a
/// batch has its times, the setup before it and its load. Skipped tasks, orders, changed capacities and
/// consumables follow. Empty columns are left out.
pub fn table(problem: &Problem, schedule: &Schedule) -> String {
    let facts = &Facts::new(problem, schedule);
    let mut sections = Vec::new();
    for (index, resource) in problem.resources().iter().enumerate() {
        let title = format!("{} ({})", resource.name(), facts.description(resource));
        let rows = (0..facts.loads[index].len()).flat_map(|place| load_rows(facts, index, place));
        sections.extend(section(&title, COLUMNS, rows));
    }
    let title = if sections.is_empty() { "tasks" } else { "other tasks" };
    let loose = facts.loose_tasks().into_iter().map(|task| task_row(facts, &facts.runs[task]));
    sections.extend(section(title, COLUMNS, loose));
    let lists = [skipped, orders, capacities, consumables];
    sections.extend(lists.iter().filter_map(|list| list(facts)));

    sections.extend((facts.runs.len() > 1).then(|| facts.totals() + "\n"));
    sections.join("\n") + &terms_line(problem, schedule)
}

/// A line such as `terms: tardiness 12, cost 40; then changes 3`, unless the objective's value says it all.
#[doc(hidden)]
pub fn terms_line(problem: &Problem, schedule: &Schedule) -> String {
    let levels = problem.levels();
    if matches!(levels.concat()[..], [] | [(_, 1)]) {
        return String::new();
    }
    let term =
        |&(term, _): &(Objective, i64)| format!("{} {}", term.name(), schedule.term(problem, term));
    let mut levels = levels.iter().map(|level| level.iter().map(term).join(", "));
    format!("terms: {}\n", levels.join("; then "))
}

fn task_row(facts: &Facts, run: &Run) -> Row {
    [
        facts.moment(run.start),
        facts.moment(run.end),
        String::new(),
        facts.family_name(run.task.family()).into(),
        String::new(),
        run.task.name().into(),
        facts.order_name(run).into(),
        or_blank(run.mode),
        or_blank(run.share()),
        facts.uses(run),
        or_blank(Some(run.cost).filter(|&cost| cost != 0)),
        or_blank(run.due.map(|due| facts.moment(due))),
        positive_span(facts, run.lateness()),
        facts.delays(run).join("; "),
    ]
}

fn load_rows(facts: &Facts, on: usize, place: usize) -> Vec<Row> {
    let (resource, load) = (&facts.problem.resources()[on], &facts.loads[on][place]);
    let mut rows = load.tasks.iter().map(|&task| task_row(facts, &facts.runs[task])).collect_vec();
    for (position, [start, end, setup, family, filled, .., note]) in rows.iter_mut().enumerate() {
        if position > 0 {
            [start, end, family].into_iter().for_each(String::clear);
            continue;
        }
        *setup = positive_span(facts, load.setup);
        let own = Some(std::mem::take(note)).filter(|note| !note.is_empty());
        *note = facts.setup_needs(on, place).chain(own).join("; ");
        if resource.kind() == Kind::Batch {
            *filled = format!("{}/{}", load.size, resource.capacity());
        }
    }
    rows
}

fn skipped(facts: &Facts) -> Option<String> {
    let row =
        |run: &Run| [run.task.name().into(), facts.order_name(run).into(), run.cost.to_string()];
    section("skipped", [("task", Left), ("order", Left), ("cost", Right)], facts.skipped().map(row))
}

fn orders(facts: &Facts) -> Option<String> {
    let rows = facts.problem.orders().iter().enumerate().map(|(index, order)| {
        [
            order.name().into(),
            facts.order_end(index).map_or("not run".into(), |end| facts.moment(end)),
            or_blank(order.due().map(|due| facts.moment(due))),
            positive_span(facts, facts.order_lateness(index)),
        ]
    });
    section("orders", [("order", Left), ("end", Right), ("due", Right), ("late", Right)], rows)
}

fn capacities(facts: &Facts) -> Option<String> {
    let rows = facts.problem.resources().iter().flat_map(|resource| {
        let changes = resource.capacity_changes().iter();
        changes.take_while(|change| change.0 < facts.makespan).map(|&(from, to, capacity)| {
            let capacity = format!("{capacity} instead of {}", resource.capacity());
            [resource.name().into(), facts.moment(from), facts.moment(to), capacity]
        })
    });
    let columns = [("resource", Left), ("from", Right), ("to", Right), ("capacity", Left)];
    section("capacity changes", columns, rows)
}

fn consumables(facts: &Facts) -> Option<String> {
    let resources = facts.problem.resources().iter().zip(facts.levels());
    let rows = resources.filter(|(resource, _)| resource.kind() == Kind::Consumable).map(
        |(resource, level)| {
            let (used, stock) = (level.peak(), resource.capacity());
            [resource.name().into(), used.to_string(), (stock - used).to_string()]
        },
    );
    section("consumables", [("resource", Left), ("used", Right), ("left", Right)], rows)
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn positive_span(facts: &Facts, length: i64) -> String {
    or_blank((length > 0).then(|| facts.span(length)))
}

/// The rows, aligned under a title; nothing if there are none.
fn section<const N: usize>(
    title: &str,
    columns: [(&str, Align); N],
    rows: impl Iterator<Item = [String; N]>,
) -> Option<String> {
    /// A longer cell pushes its own row aside instead of widening all.
    const WIDEST: usize = 60;
    let rows = rows.map(|row| row.map(|cell| printable(&cell))).collect_vec();
    let header = columns.map(|(title, _)| title.to_owned());
    let shown = (0..N).filter(|&column| rows.iter().any(|row| !row[column].is_empty()));
    let width = |column: usize| {
        rows.iter().chain([&header]).map(|row| row[column].width().min(WIDEST)).max().unwrap_or(0)
    };
    let widths = shown.map(|column| (column, width(column))).collect_vec();
    let line = |row: &[String; N]| {
        let mut cells = widths.iter().map(|&(column, width)| {
            let padding = " ".repeat(width.saturating_sub(row[column].width()));
            match columns[column].1 {
                Left => format!("{}{padding}", row[column]),
                Right => format!("{padding}{}", row[column]),
            }
        });
        format!("  {}\n", cells.join("  ").trim_end())
    };
    let lines = std::iter::once(&header).chain(&rows).map(line);
    (!rows.is_empty()).then(|| format!("{}\n{}", printable(title), lines.collect::<String>()))
}
