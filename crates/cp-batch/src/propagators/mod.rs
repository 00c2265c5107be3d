//! Which propagators a constraint posts.

mod crowding;
mod explain;
mod extent;
mod fixed;
mod longest;
mod neighbours;
mod pairs;
mod room;
mod sets;
mod tasks;
mod vacancies;

use std::rc::Rc;

use cp_core::{Direction, Model, PostError, Priority, Task};

use crate::job::Job;
use crate::{Batch, BatchResource, Loop, Rule};
use fixed::FixedBatches;
use longest::{Leaders, VaryingPairs};
use neighbours::Neighbours;
use pairs::ChangedPairs;
use room::Room;
use sets::SetRules;
use tasks::Tasks;
use vacancies::Vacancies;

/// The thesis's loops give way to the tuned one if a pass over all tasks costs more than this.
const COSTLIEST_FULL_PASS: usize = 500_000;

/// Posts `batch` on those of its tasks that take time and fit the capacity.
pub(crate) fn post(
    model: &mut Model,
    batch: &Batch,
    tasks: Vec<(Task, Job)>,
) -> Result<(), PostError> {
    let resource = &batch.resource;
    if batch.rules.contains(&Rule::SequenceJoining) {
        resource.paths(Direction::Forward).prepare_interruptions();
    }

    let tasks = share(model, resource, batch.initial_families.first().copied(), tasks)?;
    model.post(FixedBatches(tasks.clone()))?;
    let mut rules = batch.rules.clone();
    rules.retain(|&rule| rule == Rule::Pairs || resource.sums_fit(tasks.len()));
    let is_small = tasks.pass_cost(tasks.len()) <= COSTLIEST_FULL_PASS;
    match if is_small { batch.looping } else { Loop::Tuned } {
        Loop::Flat => {
            model.post(SetRules::on_all(tasks, rules, Priority::Quadratic))?;
        }
        Loop::Nested => {
            for priority in [Priority::LogLinear, Priority::Quadratic, Priority::Cubic] {
                let mut rules = rules.clone();
                rules.retain(|&rule| nesting(rule) == priority);
                if !rules.is_empty() {
                    model.post(SetRules::on_all(tasks.clone(), rules, priority))?;
                }
            }
        }
        Loop::Tuned => {
            if rules.contains(&Rule::Pairs) && tasks.has_optional(model) {
                model.post(Room::new(tasks.clone()))?;
                model.post(Vacancies::new(tasks.clone()))?;
            }
            for rule in rules {
                match rule {
                    Rule::Pairs => model.post(ChangedPairs::new(tasks.clone()))?,
                    _ => model.post(SetRules::on_changes(tasks.clone(), rule))?,
                };
            }
        }
    }
    Ok(())
}

/// Posts batches as long as their longest task, on tasks that take time and fit the capacity.
pub(crate) fn post_longest(
    model: &mut Model,
    resource: &BatchResource,
    initial_family: Option<usize>,
    tasks: Vec<(Task, Job)>,
) -> Result<(), PostError> {
    let can_last_longer = tasks.iter().any(|(task, job)| model.max(task.duration()) > job.duration);
    let tasks = share(model, resource, initial_family, tasks)?;
    model.post(VaryingPairs::new(tasks.clone()))?;
    model.post(Room::new(tasks.clone()))?;
    if can_last_longer {
        model.post(Leaders::new(tasks.clone()))?;
    }
    if tasks.has_optional(model) {
        model.post(Vacancies::new(tasks.clone()))?;
    }
    if resource.sums_fit(tasks.len()) {
        for rule in [Rule::EdgeFinding, Rule::NotBeforeNotAfter, Rule::NotFirstNotLast] {
            model.post(SetRules::on_changes(tasks.clone(), rule))?;
        }
    }
    Ok(())
}

/// Prepares the tasks for their propagators, and posts the setups that no rule enforces: the
/// initial one, and those that are longer than a detour.
fn share(
    model: &mut Model,
    resource: &BatchResource,
    initial_family: Option<usize>,
    tasks: Vec<(Task, Job)>,
) -> Result<Rc<Tasks>, PostError> {
    if let Some(initial) = initial_family {
        for (task, job) in &tasks {
            let ready = resource.gap(Direction::Forward, initial, job.family);
            model.post_clause([task.presence().at_most(0), task.start().at_least(ready)])?;
        }
    }
    let tasks = Rc::new(Tasks::new(model, resource, tasks));
    if resource.has_shortcuts() {
        model.post(Neighbours::new(tasks.clone(), initial_family))?;
    }
    Ok(tasks)
}

/// The engine's priorities are the thesis's nested loops: the lowest is the innermost.
fn nesting(rule: Rule) -> Priority {
    match rule {
        Rule::NotBeforeNotAfter => Priority::Quadratic,
        Rule::SequenceJoining => Priority::Cubic,
        _ => Priority::LogLinear,
    }
}
