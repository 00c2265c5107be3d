//! The schedule for a spreadsheet.

use cp_formats::Kind;

use super::{family_name, moment};
use cp_schedule::{Problem, Schedule};

const HEADER: [&str; 10] =
    ["name", "resource", "start", "end", "family", "size", "batch", "setup", "due", "late"];

/// One row for each task, in the problem's order. `batch` numbers the batches of each resource, and
/// `setup` is the time before the task's batch, given for its first task only so that the column adds up.
///
/// A name that a spreadsheet would run as a formula gets an apostrophe in front. The text starts with a
/// byte-order mark if it is not all ASCII, since Excel reads UTF-8 only then.
pub fn csv(problem: &Problem, schedule: &Schedule) -> String {
    let mut batch_and_setup = vec![(None, 0); problem.tasks().len()];
    for (resource, loads) in problem.resources().iter().zip(schedule.loads(problem)) {
        for (load, number) in loads.iter().zip(1usize..) {
            for &task in &load.tasks {
                let setup = if task == load.tasks[0] { load.setup } else { 0 };
                batch_and_setup[task] = ((resource.kind() == Kind::Batch).then_some(number), setup);
            }
        }
    }
    let rows = problem.tasks().iter().zip(batch_and_setup).enumerate().map(
        |(index, (task, (batch, setup)))| {
            let end = schedule.end(problem, index);
            [
                as_text(task.name()),
                as_text(
                    schedule
                        .resource(index)
                        .map_or("", |resource| problem.resources()[resource].name()),
                ),
                moment(problem, schedule.start(index)),
                moment(problem, end),
                as_text(family_name(problem, task.family())),
                task.size().to_string(),
                batch.map(|batch| batch.to_string()).unwrap_or_default(),
                setup.to_string(),
                task.due().map(|due| moment(problem, due)).unwrap_or_default(),
                task.lateness(end).to_string(),
            ]
        },
    );
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in std::iter::once(HEADER.map(String::from)).chain(rows) {
        writer.write_record(row).expect("rows of one width can be written to memory");
    }
    let bytes = writer.into_inner().expect("memory can be flushed");
    format!("{}{}", if bytes.is_ascii() { "" } else { "\u{feff}" }, String::from_utf8_lossy(&bytes))
}

fn as_text(name: &str) -> String {
    if name.starts_with(cp_formats::FORMULA_STARTS) { format!("'{name}") } else { name.into() }
}
