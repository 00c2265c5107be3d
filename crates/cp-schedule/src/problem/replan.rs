//! Planning again, from an earlier schedule.

use std::collections::HashMap;

use cp_formats::limits::MAX_NUMBER;
use cp_formats::{Listing, ListingEntry, Term};

use super::{Mode, Previous, Problem, ProblemError, Task};
use crate::resolve;

impl Problem {
    /// The problem of repairing `old`, a schedule of an earlier version of the plan. Tasks are matched by
    /// name. Unless the objective counts [changes](cp_formats::Objective::Changes) already, they become its
    /// last level.
    ///
    /// With `now`, tasks that began before that time stay as they were, and no other starts before it.
    ///
    /// # Errors
    /// If `old` lists a task twice or has a time out of range, or a task that has begun can no longer run
    /// where it is.
    pub fn replanned(&self, old: Option<&Listing>, now: Option<i64>) -> Result<Self, ProblemError> {
        if let Some(now) = now.filter(|&now| now > MAX_NUMBER) {
            return Err(ProblemError::of_plan(format!(
                "the present time {now} is above the limit of {MAX_NUMBER}"
            )));
        }
        let mut entries = HashMap::new();
        for entry in old.iter().flat_map(|old| &old.entries) {
            let fail = |cause| Err(ProblemError::of("task", &entry.name, cause));
            if entries.insert(&*entry.name, entry).is_some() {
                return fail("the old schedule lists it twice".into());
            }
            if entry.start.unsigned_abs() > MAX_NUMBER as u64 {
                return fail(format!(
                    "its old start {} is beyond the limit of {MAX_NUMBER}",
                    entry.start
                ));
            }
        }
        let mut problem = self.clone();
        for task in &mut problem.tasks {
            let entry = entries.get(&*task.name).copied();
            self.recall(task, entry, now)
                .map_err(|cause| ProblemError::of("task", &task.name, cause))?;
        }
        if old.is_some() && !self.minimizes(Term::Changes) {
            problem.levels.push(vec![(Term::Changes, 1)]);
        }
        resolve::complete(problem)
    }

    fn recall(
        &self,
        task: &mut Task,
        entry: Option<&ListingEntry>,
        now: Option<i64>,
    ) -> Result<(), String> {
        let has_begun =
            |entry: &&ListingEntry| !entry.skipped && now.is_some_and(|now| entry.start < now);
        let begun = entry.filter(has_begun);
        task.previous = entry.map(|entry| Previous {
            start: entry.start,
            mode: self.old_mode(task, entry),
            is_pinned: begun.is_some(),
        });
        task.release = task.release.max(begun.map(|entry| entry.start).or(now).unwrap_or(0));
        if let Some(entry) = begun {
            let place =
                entry.resource.as_ref().map_or("no resource".into(), |name| format!("{name:?}"));
            let mode = task.previous.and_then(|previous| previous.mode);
            task.modes =
                vec![mode.ok_or(format!(
                    "it has begun on {place}, where the plan no longer lets it run"
                ))?];
        }
        Ok(())
    }

    /// The mode with the entry's number if that is still on the entry's resource, or else the first there.
    fn old_mode(&self, task: &Task, entry: &ListingEntry) -> Option<Mode> {
        let modes = task.modes.iter().copied().filter(|mode| mode.is_skipped() == entry.skipped);
        let name = |mode: &Mode| mode.resource().map(|resource| self.resources[resource].name());
        let is_implied = entry.resource.is_none() && modes.clone().count() == 1;
        let mut there = modes.filter(|mode| is_implied || name(mode) == entry.resource.as_deref());
        there.clone().find(|&mode| task.number_of(mode) == entry.mode).or(there.next())
    }
}
