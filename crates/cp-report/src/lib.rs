#![doc = include_str!("../README.md")]

mod csv;
mod gantt;
mod table;

pub use self::csv::csv;
pub use gantt::gantt;
pub use table::table;

use cp_formats::Kind;

use cp_schedule::words::{held, moment, printable, span};
use cp_schedule::{Problem, Resource, Schedule};

fn family_name(problem: &Problem, family: Option<usize>) -> &str {
    family.map_or("", |family| problem.families()[family].name())
}

fn description(resource: &Resource) -> String {
    match resource.kind() {
        Kind::Machine => "machine".into(),
        kind => format!("{}, capacity {}", kind.name(), resource.capacity()),
    }
}

/// The tasks that are in no load, by start time: those on no resource, and those of duration 0.
fn loose_tasks(problem: &Problem, schedule: &Schedule) -> Vec<usize> {
    let is_loose = |&task: &usize| {
        schedule.resource(task).is_none() || schedule.start(task) == schedule.end(problem, task)
    };
    let mut tasks: Vec<_> = (0..problem.tasks().len()).filter(is_loose).collect();
    tasks.sort_by_key(|&task| schedule.start(task));
    tasks
}
