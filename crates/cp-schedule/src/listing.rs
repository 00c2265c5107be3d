//! Checking a schedule that was saved by names, and perhaps edited.

use std::collections::HashMap;

use cp_formats::{Listing, ListingEntry, did_you_mean};

use crate::check::{true_ends, wrong_end};
use crate::{Problem, Schedule, Task, Violation, ViolationKind, check, words};
use itertools::Itertools;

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

    let (mut listed, mut places) = (Vec::new(), Vec::new());
    for (index, (task, entry)) in problem.tasks().iter().zip(entries).enumerate() {
        let missing =
            || Violation::new(ViolationKind::Listing, format!("{:?} is missing", task.name()));
        match entry
            .ok_or_else(missing)
            .and_then(|entry| Ok((entry, place(task, entry, &resources)?)))
        {
            Ok(place) => _ = (listed.push(index), places.push(place)),
            Err(violation) => found.push(violation),
        }
    }
    let part = (listed.len() < problem.tasks().len()).then(|| problem.restricted(&listed));
    let known = part.as_ref().unwrap_or(problem);
    let mut schedule = Schedule::new(places.iter().map(|(entry, place)| (entry.start, place.0)));
    schedule.variants = places.iter().map(|(_, place)| place.1).collect();
    schedule.ends = true_ends(known, &schedule);
    for (index, (entry, _)) in places.iter().enumerate() {
        let runs = schedule.mode(known, index).is_some_and(|mode| !mode.is_skipped());
        let stated = entry.end.filter(|&stated| runs && stated != schedule.ends[index]);
        found
            .extend(stated.map(|stated| {
                wrong_end(known, index, [entry.start, schedule.ends[index], stated])
            }));
    }
    found.extend(check(known, &schedule));
    if part.is_some() {
        return Err(found);
    }
    if let Some((stated, actual)) = listing
        .objective
        .zip(schedule.objective(problem))
        .filter(|(stated, actual)| stated != actual)
    {
        let message = format!(
            "the objective is stated as {stated}, but the {} is {actual}",
            words::objective(problem)
        );
        found.push(Violation::new(ViolationKind::Objective, message));
    }
    if found.is_empty() { Ok(schedule) } else { Err(found) }
}

/// The resource that an entry names or implies, and which of the task's modes there it means.
fn place(
    task: &Task,
    entry: &ListingEntry,
    resources: &HashMap<&str, usize>,
) -> Result<(Option<usize>, u32), Violation> {
    let name = task.name();
    let fail = |message| Err(Violation::new(ViolationKind::Resource, message));
    let on = match entry
        .resource
        .as_deref()
        .filter(|_| !entry.skipped)
        .map(|on| resources.get(on).ok_or(on))
    {
        Some(Err(on)) => {
            return fail(format!("{name:?} is on {on:?}, which is not a resource of the plan"));
        }
        Some(Ok(&on)) => Some(on),
        None => None,
    };
    let number = entry.mode.filter(|_| !entry.skipped);
    let modes = task.modes().iter().copied().filter(|mode| mode.is_skipped() == entry.skipped);
    let modes =
        modes.filter(|&mode| number.is_none() || task.number_of(mode) == number).collect_vec();
    let there = modes.iter().filter(|mode| mode.resource() == on).collect_vec();
    match (&modes[..], &there[..], number) {
        ([], _, Some(number)) => fail(format!("{name:?} cannot run in a mode {number}")),
        ([], _, None) => fail(format!("{name:?} is skipped, but has no skip cost")),
        (_, &[only], _) => Ok((on, only.variant)),
        ([only], [], _) if on.is_none() => Ok((only.resource(), only.variant)),
        (_, [], Some(number)) => {
            fail(format!("{name:?} is not on the resource of its mode {number}"))
        }
        // No mode has this place among those on a resource, and the checker says so.
        (_, [], None) => Ok((on, u32::MAX)),
        _ => fail(format!("{name:?} has several modes there, so its \"mode\" must be given")),
    }
}
