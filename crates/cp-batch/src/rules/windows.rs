//! The argument of the plain functions.

use std::ops::Range;

use cp_core::{Conflict, Direction, MAX_VALUE, PostError};

use super::Pass;
use crate::BatchResource;
use crate::Rule;
use crate::job::Job;

/// The tasks of one batch resource with their windows, and the rules' working memory.
///
/// A window `release..deadline` holds the whole task. Tasks of duration 0 take no part.
#[derive(Clone, Debug)]
pub struct Windows {
    pub(crate) resource: BatchResource,
    pub(crate) jobs: Vec<Job>,
    pass: Pass,
}

impl Windows {
    /// No tasks yet.
    pub fn new(resource: &BatchResource) -> Self {
        Self { resource: resource.clone(), jobs: Vec::new(), pass: Pass::new(resource, 0) }
    }

    /// Adds a task, and returns its number.
    ///
    /// # Errors
    /// On an unknown family, a negative size, or numbers so large that sums could overflow.
    pub fn push(
        &mut self,
        family: usize,
        size: i64,
        window: Range<i64>,
    ) -> Result<usize, PostError> {
        let job = self.resource.job(self.jobs.len(), family, size)?;
        if !self.resource.sums_fit(self.jobs.len() + 1) {
            return Err(PostError::overflow(crate::NAME));
        }
        if [window.start, window.end].iter().any(|time| !(-MAX_VALUE..=MAX_VALUE).contains(time)) {
            return Err(PostError::OutOfRange);
        }
        self.jobs.push(Job { release: window.start, deadline: window.end, ..job });
        Ok(self.jobs.len() - 1)
    }

    /// The window of a task, if there is one with that number.
    pub fn get(&self, task: usize) -> Option<Range<i64>> {
        self.jobs.get(task).map(|job| job.release..job.deadline)
    }

    /// Removes all tasks, and keeps the memory.
    pub fn clear(&mut self) {
        self.jobs.clear();
    }

    /// Whether some task alone has no place: it is too long for its window, or too large.
    pub(crate) fn has_misfit(&self) -> bool {
        self.jobs.iter().any(|job| {
            job.release > job.latest_start()
                || (job.duration > 0 && job.size.exact > self.resource.capacity())
        })
    }

    pub(super) fn apply(&mut self, rule: Rule) -> Result<bool, Conflict> {
        if self.has_misfit() {
            return Err(Conflict);
        }
        let mut changed = false;
        for direction in Direction::BOTH {
            let jobs = self.jobs.iter().filter(|job| job.duration > 0);
            let jobs = jobs.map(|job| job.towards(direction));
            let found = self.pass.run(rule, direction, jobs).map_err(|_| Conflict)?;
            for (job, found) in self.jobs.iter_mut().filter(|job| job.duration > 0).zip(found) {
                let Some(deduction) = found else { continue };
                let raised = Job { release: deduction.release, ..job.towards(direction) };
                if raised.release > raised.latest_start() {
                    return Err(Conflict);
                }
                *job = raised.towards(direction);
                changed = true;
            }
        }
        Ok(changed)
    }
}
