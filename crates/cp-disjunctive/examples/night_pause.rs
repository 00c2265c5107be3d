//! A mill that runs eight hours a day. Roughing may pause overnight, and finishing may not.

use cp_core::{Downtime, FirstFail, Model, PostError, Stretch, Task};
use cp_disjunctive::Disjunctive;

/// Name, hours of work, whether it may pause, and the hour by which it is due.
const JOBS: [(&str, i64, bool, i64); 4] = [
    ("rough housing", 11, true, 56),
    ("rough cover", 4, true, 56),
    ("finish flange", 6, false, 32),
    ("finish shaft", 3, false, 56),
];

fn main() -> Result<(), PostError> {
    let nights = Downtime::new(&[(8, 24), (32, 48)]);
    let mut model = Model::new();
    let mut tasks = Vec::new();
    for (_, work, may_pause, due) in JOBS {
        let start = model.int_var(0..=due - work);
        let length = if may_pause { model.int_var(work..=due) } else { work.into() };
        let task = model.task(start, length)?;
        model.post_clause([task.end().at_most(due)])?;
        model.post(Stretch::new(task, work, &nights))?;
        tasks.push(task);
    }
    model.post(Disjunctive::new(&tasks).downtime(&nights, &JOBS.map(|job| job.1)))?;

    let starts: Vec<_> = tasks.iter().copied().map(Task::start).collect();
    if let Some(schedule) = model.solutions(FirstFail::new(&starts)).next() {
        for ((name, ..), task) in JOBS.into_iter().zip(tasks) {
            let [start, end] = [task.start(), task.end()].map(|var| schedule.value(var));
            println!("{name:>13}: hours {start} to {end}");
        }
    }
    Ok(())
}
