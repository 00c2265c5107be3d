//! Shops. Operation `o` of job `j` is called `j{j}-{o}`, from 1; machines keep the file's numbers.

mod flexible;
mod flow;
mod job;
mod open;
mod rows;
mod setups;

use std::ops::Range;

use itertools::Itertools;

use crate::lines::Line;
use crate::{Error, Plan, ResourceSpec, TaskSpec};
pub(crate) use flexible::{is_flexible_row, read_flexible};
pub(crate) use flow::read_flow_shop;
pub(crate) use job::{is_ragged_row, read_or_library, read_taillard};
pub(crate) use open::read_open_shop;
pub(crate) use setups::read_brucker_thiele;

/// A job's machine numbers and durations, with the line of the machine numbers.
type Job<'a> = (Line<'a>, Vec<(i64, i64)>);

pub(crate) fn machine_name(number: usize) -> String {
    format!("m{number}")
}

fn with_machines(numbers: impl Iterator<Item = usize>) -> Plan {
    numbers.map(machine_name).map(ResourceSpec::machine).fold(Plan::new(), Plan::resource)
}

/// A step of a job, after the step before it. Both count from 0.
fn step_of(job: usize, step: usize) -> TaskSpec {
    let task = TaskSpec::new(format!("j{}-{}", job + 1, step + 1));
    if step == 0 { task } else { task.after(format!("j{}-{step}", job + 1)) }
}

/// `job` and `step` count from 0, `machine` as in the file.
fn operation(job: usize, step: usize, machine: usize, duration: i64) -> TaskSpec {
    step_of(job, step).duration(duration).on([machine_name(machine)])
}

/// The numbers of `count` machines, which start at `first`.
fn numbered(first: usize, count: usize) -> Range<usize> {
    first..first + count
}

fn among(numbers: &Range<usize>, machine: i64) -> Result<usize, String> {
    usize::try_from(machine).ok().filter(|machine| numbers.contains(machine)).ok_or_else(|| {
        let (first, last) = (numbers.start, numbers.end - 1);
        format!("there is no machine {machine}: they are numbered from {first} to {last}")
    })
}

/// Machines count from 0, or from 1 if the file has no machine 0 and does have the highest one.
fn job_shop(machines: usize, jobs: &[Job]) -> Result<Plan, Error> {
    let used = || jobs.iter().flat_map(|(_, steps)| steps).map(|&(machine, _)| machine);
    let first = usize::from(!used().contains(&0) && used().contains(&(machines as i64)));
    let numbers = numbered(first, machines);
    let mut plan = with_machines(numbers.clone());
    for (job, (line, steps)) in jobs.iter().enumerate() {
        for (step, &(machine, duration)) in steps.iter().enumerate() {
            let machine = among(&numbers, machine).map_err(|cause| line.error(cause))?;
            plan.tasks.push(operation(job, step, machine, duration));
        }
    }
    Ok(plan)
}
