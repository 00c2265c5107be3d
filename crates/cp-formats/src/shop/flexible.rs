//! Flexible job shops: an operation has a mode for each machine that can do it, in the file's order.

use super::{among, machine_name, numbered, step_of, with_machines};
use crate::limits::{MAX_MODES, MAX_RESOURCES, MAX_TASKS};
use crate::lines::{Line, Numbers, after_captions, is_number};
use crate::{Error, ModeSpec, Plan};

pub(crate) fn read_flexible(text: &str) -> Result<Plan, Error> {
    let mut numbers = Numbers::new(after_captions(text)?);
    let jobs = numbers.count("jobs", MAX_TASKS)?;
    let machines = numbers.count("machines", MAX_RESOURCES)?;
    if jobs == 0 || machines == 0 {
        return Err(numbers.error("a shop needs at least one job and one machine"));
    }
    // The mean number of machines for an operation is of no use.
    numbers.skip_in_line(is_number);
    numbers.end_line("the numbers of jobs and machines and a mean")?;

    let (mut tasks, mut modes) = (Vec::new(), 0);
    // Whether machines count from 0 or from 1 shows only when a 0 or the highest number turns up.
    let mut first = None;
    for job in 0..jobs {
        let operations = format!("operations of job {}", job + 1);
        for step in 0..numbers.count(&operations, MAX_TASKS - tasks.len())? {
            let mut task = step_of(job, step);
            for _ in 0..numbers.count("machines for an operation", MAX_MODES - modes)? {
                let machine = numbers.next(format_args!("a machine for {}", task.name))?;
                first = first.or([0, machines as i64].iter().position(|&end| end == machine));
                let machine = among(&numbered(first.unwrap_or(1), machines), machine)
                    .map_err(|cause| numbers.error(cause))?;
                let duration = numbers.next(format_args!("a duration of {}", task.name))?;
                task = task.mode(ModeSpec::new().on(machine_name(machine)).duration(duration));
            }
            if task.modes.is_empty() {
                return Err(numbers.error(format!("{} has no machine to run on", task.name)));
            }
            modes += task.modes.len();
            tasks.push(task);
        }
        numbers.end_line(format_args!("the {operations}"))?;
    }
    numbers.finish()?;
    Ok(Plan { tasks, ..with_machines(numbered(first.unwrap_or(1), machines)) })
}

/// Whether the line is a count of operations, and for each a count and that many pairs.
pub(crate) fn is_flexible_row(line: Line) -> bool {
    let Ok(row) = line.numbers() else { return false };
    let after_operation = |at: usize, _| {
        let choices = usize::try_from(*row.get(at)?).ok().filter(|n| (1..row.len()).contains(n))?;
        Some(at + 1 + 2 * choices)
    };
    row[0] > 0 && (0..row[0]).try_fold(1, after_operation) == Some(row.len())
}
