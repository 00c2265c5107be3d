//! The schedule for a spreadsheet.

use cp_formats::Kind;
use cp_schedule::{Problem, Schedule};

use crate::facts::Facts;

const TITLES: [&str; 13] = [
    "name", "resource", "start", "end", "family", "size", "batch", "setup", "due", "late", "order",
    "mode", "skipped",
];

#[derive(Clone, Copy)]
pub(crate) enum Cell<'a> {
    Empty,
    Text(&'a str),
    Number(i64),
    Moment(i64),
    Length(i64),
    #[cfg(feature = "xlsx")]
    Share(f64),
}

/// The titles of the columns that the plan has a use for, and then a row for each task.
pub(crate) fn rows<'a>(facts: &'a Facts) -> impl Iterator<Item = Vec<Cell<'a>>> {
    let tasks = facts.problem.tasks();
    let mut is_shown = [true; TITLES.len()];
    let [.., orders, modes, skips] = &mut is_shown;
    *orders = !facts.problem.orders().is_empty();
    *modes = tasks.iter().any(|task| task.number_of(task.modes()[0]).is_some());
    *skips = tasks.iter().any(|task| task.is_optional());
    let rows = (0..tasks.len()).map(|task| row(facts, task));
    std::iter::once(TITLES.map(Cell::Text)).chain(rows).map(move |row| {
        row.into_iter().zip(is_shown).filter_map(|(cell, shown)| shown.then_some(cell)).collect()
    })
}

fn row<'a>(facts: &'a Facts, index: usize) -> [Cell<'a>; TITLES.len()] {
    let run = &facts.runs[index];
    let if_run = |cell| if run.is_skipped { Cell::Empty } else { cell };
    let number = |number: Option<usize>| number.map_or(Cell::Empty, |n| Cell::Number(n as i64));
    [
        Cell::Text(run.task.name()),
        Cell::Text(run.on.map_or("", |on| on.name())),
        if_run(Cell::Moment(run.start)),
        if_run(Cell::Moment(run.end)),
        Cell::Text(facts.family_name(run.task.family())),
        if_run(Cell::Number(run.size)),
        number(run.load.filter(|_| run.is_on(Kind::Batch)).map(|place| place + 1)),
        if_run(Cell::Length(facts.setup_time_of(index))),
        run.due.map_or(Cell::Empty, Cell::Moment),
        if_run(Cell::Length(run.lateness())),
        Cell::Text(facts.order_name(run)),
        number(run.mode),
        Cell::Text(if run.is_skipped { "yes" } else { "" }),
    ]
}

/// One row for each task, in the problem's order. `batch` numbers the batches of each resource, and
/// `setup` is the time before the task's batch, given for its first task only so that the column adds up.
/// An order's due time and lateness stand with the task that ends it. The columns `order`, `mode` and
/// `skipped` follow if the plan has a use for them.
///
/// A name that a spreadsheet would run as a formula gets an apostrophe in front. The text starts with a
/// byte-order mark if it is not all ASCII, since Excel reads UTF-8 only then.
pub fn csv(problem: &Problem, schedule: &Schedule) -> String {
    let facts = Facts::new(problem, schedule);
    let text = |cell| match cell {
        Cell::Empty => String::new(),
        Cell::Text(name) if name.starts_with(cp_formats::FORMULA_STARTS) => format!("'{name}"),
        Cell::Text(name) => name.into(),
        Cell::Number(number) | Cell::Length(number) => number.to_string(),
        #[cfg(feature = "xlsx")]
        Cell::Share(share) => share.to_string(),
        Cell::Moment(time) => facts.moment(time),
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows(&facts) {
        writer
            .write_record(row.into_iter().map(text))
            .expect("rows of one width can be written to memory");
    }
    let bytes = writer.into_inner().expect("memory can be flushed");
    format!("{}{}", if bytes.is_ascii() { "" } else { "\u{feff}" }, String::from_utf8_lossy(&bytes))
}
