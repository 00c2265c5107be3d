//! The use of a cumulative resource over time.

/// Work is only put among this many last steps, which keeps a pass linear on huge plans.
const LOOK_BACK: usize = 4000;

/// Levels that hold from their time to the next step's. The first step is at time 0, and the last level is 0.
#[derive(Clone)]
pub(super) struct Profile {
    steps: Vec<(i64, i64)>,
}

impl Profile {
    pub(super) fn new() -> Self {
        Self { steps: vec![(0, 0)] }
    }

    pub(super) fn clear(&mut self) {
        self.steps.clear();
        self.steps.push((0, 0));
    }

    /// Unlike a derived `clone_from`, this keeps its buffer.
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

    /// The first time at or after `start` from which the level stays at most `limit` for `duration`.
    pub(super) fn first_fit(
        &self,
        mut start: i64,
        duration: i64,
        limit: i64,
        work: &mut u64,
    ) -> i64 {
        start = start.max(self.steps[self.steps.len().saturating_sub(LOOK_BACK)].0);
        let first = self.step_at(start);
        let mut step = first;
        while step + 1 < self.steps.len() && self.steps[step].0 < start + duration {
            if self.steps[step].1 > limit {
                start = self.steps[step + 1].0;
            }
            step += 1;
        }
        *work += 8 + (step - first) as u64;
        start
    }

    pub(super) fn add(&mut self, start: i64, end: i64, amount: i64) {
        let steps = self.split_at(start)..self.split_at(end);
        for step in &mut self.steps[steps] {
            step.1 += amount;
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
