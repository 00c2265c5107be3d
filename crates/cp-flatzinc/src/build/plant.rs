//! Batches as long as their longest task, and tasks that stretch over downtime.

use cp_batch::{LongestBatch, LongestTask};
use cp_core::{Downtime, PostError, SetupTimes, Stretch};

use super::Builder;
use crate::program::Arguments;

impl Builder {
    pub(super) fn longest_batch(&mut self, arguments: Arguments<'_>) -> Result<(), PostError> {
        let [families, sizes, durations, times] = [3, 4, 5, 6].map(|at| arguments.ints(at));
        let count = times.len().isqrt();
        if count * count != times.len() {
            return Err(PostError::invalid("batch", "the setup times are not a square matrix"));
        }
        let time = |from: usize, to: usize| times[from * count + to];
        let setups = SetupTimes::from_fn(count, |from, to| i64::from(from != to) * time(from, to))?;
        let repeats: Vec<_> = (0..count).map(|family| time(family, family)).collect();
        let task = |(at, task)| {
            let family: i64 = families[at];
            LongestTask::new(task, family as usize, sizes[at], durations[at])
        };
        let tasks: Vec<_> = self.tasks(arguments)?.into_iter().enumerate().map(task).collect();
        self.post(LongestBatch::new(arguments.at(7).int(), &setups, &tasks).repeat_setups(&repeats))
    }

    pub(super) fn stretched(&mut self, arguments: Arguments<'_>) -> Result<(), PostError> {
        let periods: Vec<_> = arguments.ints(4).into_iter().zip(arguments.ints(5)).collect();
        let downtime = Downtime::new(&periods);
        let mut tasks = self.lone_tasks(arguments)?.into_iter().zip(arguments.ints(3));
        tasks.try_for_each(|(task, work)| self.post(Stretch::new(task, work, &downtime)))
    }
}
