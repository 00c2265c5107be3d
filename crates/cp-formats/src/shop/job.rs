//! Job shops in the layouts of the OR-Library and of Taillard.

use itertools::Itertools;

use super::rows::instances;
use super::{Job, job_shop};
use crate::lines::{Line, lines};
use crate::{Error, Plan};

pub(crate) fn read_or_library(text: &str) -> Result<Vec<Plan>, Error> {
    instances(lines(text), &[2], |rows| {
        let jobs = if rows.ahead().next().is_some_and(is_ragged_row) {
            let count = rows.jobs;
            (1..=count).map(|job| ragged_job(rows.row("job", job, count)?)).try_collect()?
        } else {
            rows.pairs()?
        };
        job_shop(rows.machines, &jobs)
    })
}

pub(crate) fn read_taillard(text: &str) -> Result<Vec<Plan>, Error> {
    instances(lines(text), &[2, 4, 6], |rows| {
        let durations = rows.by_operation("the durations")?;
        job_shop(rows.machines, &rows.with_machines(durations)?)
    })
}

/// Where jobs differ in their numbers of operations, each row ends with `-1 -1`.
pub(crate) fn is_ragged_row(line: Line) -> bool {
    line.text.split_whitespace().rev().next_tuple() == Some(("-1", "-1"))
}

fn ragged_job(line: Line) -> Result<Job, Error> {
    let mut steps = line;
    while is_ragged_row(steps) {
        steps.text =
            steps.text[..steps.text.len() - 2].trim_end().trim_end_matches("-1").trim_end();
    }
    if !is_ragged_row(line) || !steps.width().is_multiple_of(2) {
        return Err(line.error("expected pairs of a machine and a duration, and then -1 -1"));
    }
    Ok((line, steps.numbers()?.into_iter().tuples().collect()))
}
