//! Job shops with setup times, in Brucker and Thiele's layout.

use itertools::Itertools;

use super::{operation, with_machines};
use crate::limits::{MAX_FAMILIES, MAX_RESOURCES, MAX_TASKS};
use crate::lines::{Numbers, after_captions};
use crate::{Error, Plan};

/// The first setups are those from an extra family, `initial`, that every machine starts in.
pub(crate) fn read_brucker_thiele(text: &str) -> Result<Plan, Error> {
    let mut numbers = Numbers::new(after_captions(text)?);
    let machines = numbers.count("machines", MAX_RESOURCES)?;
    let jobs = numbers.count("jobs", MAX_TASKS)?;
    let families = numbers.count("families", MAX_FAMILIES - 1)?;
    let names =
        (1..=families).map(|family| format!("f{family}")).chain(["initial".into()]).collect_vec();
    let mut plan =
        names.iter().fold(with_machines(1..=machines), |plan, name| plan.family(name, None));
    for machine in &mut plan.resources {
        machine.initial_family = names.last().cloned();
    }
    for job in 0..jobs {
        for step in 0..numbers.count("operations", MAX_TASKS - plan.tasks.len())? {
            let duration = numbers.next(format_args!("a duration of job {}", job + 1))?;
            let machine = numbers.position("machine", machines)? + 1;
            let family = numbers.position("family", families)?;
            plan.tasks.push(operation(job, step, machine, duration).family(&names[family]));
        }
    }
    for from in std::iter::once(families).chain(0..families) {
        for to in &names[..families] {
            let time = numbers.next(format_args!("the setup from {} to {to}", names[from]))?;
            plan = if time > 0 { plan.setup(&names[from], to, time) } else { plan };
        }
    }
    // The lists of successors usually restate the order within jobs, and some files leave them out.
    let operations = if numbers.is_at_end() { 0 } else { plan.tasks.len() };
    for earlier in 0..operations {
        for _ in 0..numbers.count("successors", operations)? {
            let later = numbers.position("operation", operations)?;
            let name = plan.tasks[earlier].name.clone();
            let after = &mut plan.tasks[later].after;
            if after.first() != Some(&name) {
                after.push(name);
            }
        }
    }
    numbers.finish().map(|()| plan)
}
