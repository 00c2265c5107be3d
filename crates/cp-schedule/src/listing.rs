//! Checking a schedule that was saved by names, and perhaps edited.

use std::collections::HashMap;

use cp_formats::{Listing, ListingEntry, did_you_mean};

use crate::words::moment;
use crate::{Problem, Schedule, Violation, ViolationKind, check};

/// The schedule in `listing`, if it is valid.
///
/// # Errors
/// Every violation: those of [`check`] among the tasks that are listed, tasks that are missing, repeated
/// or unknown, and ends or an objective value that are stated wrongly.
pub fn check_listing(problem: &Problem, listing: &Listing) -> Result<Schedule, Vec<Violation>> {
    /// Spelling hints cost a pass over all names, and a wrong file needs none.
    const HINTS: usize = 20;
    let mut found = Vec::new();
    let task_names = || problem.tasks().iter().map(|task| task.name());
    let numbers: HashMap<_, _> = task_names().zip(0..).collect();
    let resources: HashMap<_, _> =
        problem.resources().iter().map(|resource| resource.name()).zip(0..).collect();
    let mut entries = vec![None; numbers.len()];
    for entry in &listing.entries {
        let name = &*entry.name;
        let message = match numbers.get(name).map(|&task: &usize| &mut entries[task]) {
            Some(slot @ None) => {
                *slot = Some(entry);
                continue;
            }
            Some(_) => format!("{name:?} is listed twice"),
            None => format!(
                "{name:?} is not a task of the plan{}",
                did_you_mean(name, task_names().take_while(|_| found.len() < HINTS))
            ),
        };
        found.push(Violation::new(ViolationKind::Listing, message));
    }

    let (mut listed, mut placements) = (Vec::new(), Vec::new());
    for (index, (task, entry)) in problem.tasks().iter().zip(entries).enumerate() {
        let Some(ListingEntry { name, start, end, resource, .. }) = entry else {
            found.push(Violation::new(
                ViolationKind::Listing,
                format!("{:?} is missing", task.name()),
            ));
            continue;
        };
        let resource = match (resource, task.modes()) {
            (None, [only]) => only.resource(),
            (None, _) => None,
            (Some(resource), _) if resources.contains_key(&**resource) => {
                Some(resources[&**resource])
            }
            (Some(resource), _) => {
                let message =
                    format!("{name:?} is on {resource:?}, which is not a resource of the plan");
                found.push(Violation::new(ViolationKind::Resource, message));
                continue;
            }
        };
        if let Some((stated, actual)) =
            end.zip(task.duration_on(resource).map(|duration| start.saturating_add(duration)))
            && stated != actual
        {
            let [start, stated, actual] =
                [*start, stated, actual].map(|time| moment(problem, time));
            found.push(Violation::new(
                ViolationKind::Duration,
                format!("{name:?} starts at {start}, so it ends at {actual}, not at {stated}"),
            ));
        }
        listed.push(index);
        placements.push((*start, resource));
    }

    let schedule = Schedule::new(placements);
    if listed.len() < problem.tasks().len() {
        found.extend(check(&problem.restricted(&listed), &schedule));
        return Err(found);
    }
    found.extend(check(problem, &schedule));
    if let Some((stated, actual)) = listing
        .objective
        .zip(schedule.objective(problem))
        .filter(|(stated, actual)| stated != actual)
    {
        let message = format!(
            "the objective is stated as {stated}, but the {} is {actual}",
            problem.objective().name()
        );
        found.push(Violation::new(ViolationKind::Objective, message));
    }
    if found.is_empty() { Ok(schedule) } else { Err(found) }
}
