//! Resource-constrained projects. Tasks are called by their numbers, renewable resources `R1`, `R2` and
//! so on, and the others `N1`, `N2`.

mod patterson;
mod progen;
mod psplib;
mod sections;

use crate::lines::Line;
use crate::{Error, ModeSpec, Plan, ResourceSpec, TaskSpec};
pub(crate) use patterson::read_patterson;
pub(crate) use progen::read_progen_max;
pub(crate) use psplib::read_psplib;

/// A way to do an activity: its duration, and its demand on each resource.
type Mode = (i64, Vec<i64>);

struct Activity {
    modes: Vec<Mode>,
    /// By position.
    successors: Vec<usize>,
}

/// A plan with only resources, of which the first `renewable` are.
fn with_resources(capacities: &[i64], renewable: usize) -> Plan {
    let resource = |(index, &capacity): (usize, &i64)| match index.checked_sub(renewable) {
        None => ResourceSpec::cumulative(format!("R{}", index + 1), capacity),
        Some(index) => ResourceSpec::consumable(format!("N{}", index + 1), capacity),
    };
    capacities.iter().enumerate().map(resource).fold(Plan::new(), Plan::resource)
}

fn amounts(resources: &[ResourceSpec], demands: &[i64]) -> Vec<(String, i64)> {
    let used = resources.iter().zip(demands).filter(|&(_, &demand)| demand > 0);
    used.map(|(resource, &demand)| (resource.name.clone(), demand)).collect()
}

fn single_mode(number: usize, resources: &[ResourceSpec], (duration, demands): &Mode) -> TaskSpec {
    let task = TaskSpec::new(number.to_string()).duration(*duration).on([""; 0]);
    TaskSpec { uses: amounts(resources, demands), ..task }
}

fn multi_mode(number: usize, resources: &[ResourceSpec], modes: &[Mode]) -> TaskSpec {
    let mode = |(duration, demands): &Mode| ModeSpec {
        uses: Some(amounts(resources, demands)),
        ..ModeSpec::new().duration(*duration)
    };
    modes.iter().map(mode).fold(TaskSpec::new(number.to_string()).on([""; 0]), TaskSpec::mode)
}

/// Adds activities that count from 1. If one has a choice of modes, all get modes.
fn with_activities(mut plan: Plan, activities: &[Activity], release: i64) -> Plan {
    let has_choice = activities.iter().any(|activity| activity.modes.len() > 1);
    for (number, activity) in (1..).zip(activities) {
        let task = match &activity.modes[..] {
            [mode] if !has_choice => single_mode(number, &plan.resources, mode),
            modes => multi_mode(number, &plan.resources, modes),
        };
        plan.tasks.push(task.release(release));
    }
    for (number, activity) in (1_usize..).zip(activities) {
        for &successor in &activity.successors {
            plan.tasks[successor].after.push(number.to_string());
        }
    }
    plan
}

/// Checks that a row is that of the job or mode which is next.
fn check_number(line: Line, what: &str, found: i64, expected: usize) -> Result<(), Error> {
    if found != expected as i64 {
        return Err(line.error(format!("expected {what} {expected}, found {what} {found}")));
    }
    Ok(())
}
