//! The use of a cumulative resource over time.

use cp_schedule::FOREVER;

use crate::Resource;

/// Work is only put among this many last steps, which keeps a pass linear on huge plans.
const LOOK_BACK: usize = 4000;

/// Levels that hold from their time to the next step's. The first step is at time 0, and the last level
/// is 0. A change of the capacity counts as a use, which is negative if it adds some.
pub(super) struct Profile<'a> {
    resource: &'a Resource,
    steps: Vec<(i64, i64)>,
}

impl<'a> Profile<'a> {
    pub(super) fn new(resource: &'a Resource) -> Self {
        let mut profile = Self { resource, steps: Vec::new() };
        profile.clear();
        profile
    }

    pub(super) fn clear(&mut self) {
        self.steps.clear();
        self.steps.push((0, 0));
        for &(from, to, capacity) in self.resource.capacity_changes() {
            self.add(from, to, self.resource.capacity() - capacity);
        }
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.steps.clone_from(&other.steps);
    }

    fn step_at(&self, time: i64) -> usize {
        // Most questions are about the last few steps.
        let recent = self.steps.iter().rev().take(12).position(|step| step.0 <= time);
        recent.map_or_else(
            || self.steps.partition_point(|step| step.0 <= time),
            |back| self.steps.len() - back,
        ) - 1
    }

    /// The first time at or after `start` from which `amount` is free for `length`.
    pub(super) fn first_fit(
        &self,
        mut start: i64,
        length: i64,
        amount: i64,
        work: &mut u64,
    ) -> i64 {
        let reach = LOOK_BACK + 2 * self.resource.capacity_changes().len();
        start = start.max(self.steps[self.steps.len().saturating_sub(reach)].0);
        let (first, limit) = (self.step_at(start), self.resource.capacity() - amount);
        let mut step = first;
        while step + 1 < self.steps.len() && self.steps[step].0 < start + length {
            if self.steps[step].1 > limit {
                start = self.steps[step + 1].0;
            }
            step += 1;
        }
        *work += 8 + (step - first) as u64;
        if limit < 0 && self.steps[step].0 < start + length { start.max(FOREVER) } else { start }
    }

    pub(super) fn add(&mut self, start: i64, end: i64, amount: i64) {
        let steps = self.split_at(start)..self.split_at(end);
        for step in &mut self.steps[steps.clone()] {
            step.1 += amount;
        }
        // What is given back must leave no trace.
        for step in [steps.end, steps.start].into_iter().filter(|&step| amount < 0 && step > 0) {
            if self.steps[step].1 == self.steps[step - 1].1 {
                self.steps.remove(step);
            }
        }
    }

    fn split_at(&mut self, time: i64) -> usize {
        let step = self.step_at(time);
        if self.steps[step].0 == time {
            return step;
        }
        self.steps.insert(step + 1, (time, self.steps[step].1));
        step + 1
    }
}
