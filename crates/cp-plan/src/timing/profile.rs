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
    /// Near where the last work was fitted, and so near the next question, most likely.
    cursor: usize,
}

impl<'a> Profile<'a> {
    pub(super) fn new(resource: &'a Resource) -> Self {
        let mut profile = Self { resource, steps: Vec::new(), cursor: 0 };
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

    #[inline]
    fn step_at(&self, time: i64) -> usize {
        let (steps, mut step) = (&self.steps, self.cursor.min(self.steps.len() - 1));
        for _ in 0..8 {
            if steps[step].0 > time {
                step -= 1;
            } else if steps.get(step + 1).is_some_and(|next| next.0 <= time) {
                step += 1;
            } else {
                return step;
            }
        }
        steps.partition_point(|step| step.0 <= time) - 1
    }

    /// The first time at or after `start` from which `amount` is free for `length`.
    #[inline]
    pub(super) fn first_fit(
        &mut self,
        mut start: i64,
        length: i64,
        amount: i64,
        work: &mut u64,
    ) -> i64 {
        let reach = LOOK_BACK + 2 * self.resource.capacity_changes().len();
        start = start.max(self.steps[self.steps.len().saturating_sub(reach)].0);
        let (first, limit) = (self.step_at(start), self.resource.capacity() - amount);
        let mut step = first;
        self.cursor = first;
        while step + 1 < self.steps.len() && self.steps[step].0 < start + length {
            if self.steps[step].1 > limit {
                (start, self.cursor) = (self.steps[step + 1].0, step + 1);
            }
            step += 1;
        }
        *work += 8 + (step - first) as u64;
        if limit < 0 && self.steps[step].0 < start + length { start.max(FOREVER) } else { start }
    }

    #[inline]
    pub(super) fn add(&mut self, start: i64, end: i64, amount: i64) {
        let mut first = self.step_at(start);
        if self.steps[first].0 < start {
            self.steps.insert(first + 1, (start, self.steps[first].1));
            first += 1;
        }
        let (mut next, mut level) = (first, 0);
        while let Some(step) = self.steps.get_mut(next).filter(|step| step.0 < end) {
            (level, step.1, next) = (step.1, step.1 + amount, next + 1);
        }
        if self.steps.get(next).is_none_or(|step| step.0 > end) {
            self.steps.insert(next, (end, level));
        }
        // Where the level stays the same, no step is kept. So what is given back leaves no trace.
        if next > first && self.steps[next].1 == self.steps[next - 1].1 {
            self.steps.remove(next);
        }
        if first > 0 && self.steps[first].1 == self.steps[first - 1].1 {
            self.steps.remove(first);
        }
        self.cursor = first;
    }
}
