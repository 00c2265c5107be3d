//! The least maximum lateness on one oven whose batches last as long as their longest task.
//!
//! If all tasks are ready at once, some best schedule begins with a batch that holds the task due first
//! (Daste, Guéret and Lahlou 2008), and that no other task could join without lengthening it. What
//! remains then depends only on the set of tasks left and on the time, so failures are remembered.

use std::cmp::Reverse;
use std::collections::HashMap;

use cp_core::Budget;
use cp_formats::{BatchLength, Kind, Term};
use itertools::Itertools;

use crate::aim::Aim;
use crate::features::Feature;
use crate::{Problem, Schedule, Task};

/// Tasks by their place in the order of falling duration.
type Set = u128;

#[derive(Clone, Copy)]
struct Job {
    task: usize,
    duration: i64,
    size: i64,
    due: i64,
}

pub(crate) struct Lateness<'a> {
    problem: &'a Problem,
    jobs: Vec<Job>,
    /// The jobs' places by due time.
    by_due: Vec<usize>,
    capacity: i64,
    /// The greatest lateness that is sought. It only falls.
    target: i64,
    /// The earliest time from which a set is known to miss the target.
    failures: HashMap<Set, i64>,
    /// The batches of a schedule that was found, last first.
    batches: Vec<Set>,
}

fn places(set: Set) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(set), |&rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest > 0).map(|rest| rest.trailing_zeros() as usize)
}

/// Methods return `None` when the budget is spent.
impl<'a> Lateness<'a> {
    pub(crate) fn new(aim: &Aim<'a>) -> Option<Self> {
        let supported = [
            Feature::Term(Term::MaxLateness),
            Feature::Resource(Kind::Batch),
            Feature::LongestBatches,
        ];
        let (problem, tasks) = (aim.problem, aim.problem.tasks());
        let [oven] = problem.resources() else { return None };
        let is_plain = |task: &Task| {
            task.after().is_empty()
                && task.longest_batch().is_none()
                && task.order().is_none()
                && task.family() == tasks[0].family()
        };
        let suits = aim.is(Term::MaxLateness)
            && aim.has_only(&[&supported])
            && oven.batch_length() == BatchLength::Longest;
        if !suits || !(1..=Set::BITS as usize).contains(&tasks.len()) || !tasks.iter().all(is_plain)
        {
            return None;
        }
        let job = |(task, data): (usize, &Task)| {
            let mode = Some(data.modes()[0])
                .filter(|mode| mode.duration() > 0 && mode.resource().is_some())?;
            Some(Job { task, duration: mode.duration(), size: mode.size(), due: data.due()? })
        };
        let mut jobs: Vec<_> = tasks.iter().enumerate().map(job).collect::<Option<_>>()?;
        jobs.sort_by_key(|job| Reverse(job.duration));
        let by_due = (0..jobs.len()).sorted_by_key(|&place| jobs[place].due).collect();
        let (failures, batches) = Default::default();
        Some(Self {
            problem,
            jobs,
            by_due,
            capacity: oven.capacity(),
            target: 0,
            failures,
            batches,
        })
    }

    /// A schedule that is less late than `record`, which must not rise from call to call; or that there is none.
    pub(crate) fn beat(&mut self, record: i64, budget: &mut Budget) -> Option<Option<Schedule>> {
        self.target = record - 1;
        if !self.fits(Set::MAX >> (Set::BITS as usize - self.jobs.len()), 0, budget)? {
            return Some(None);
        }
        let (mut runs, mut start) =
            (self.problem.tasks().iter().map(|task| (task.modes()[0], 0, 0)).collect_vec(), 0);
        while let Some(batch) = self.batches.pop() {
            let end = start + self.length(batch);
            places(batch)
                .map(|place| self.jobs[place].task)
                .for_each(|task| (runs[task].1, runs[task].2) = (start, end));
            start = end;
        }
        Some(Some(Schedule::of_modes(runs)))
    }

    fn length(&self, batch: Set) -> i64 {
        self.jobs[batch.trailing_zeros() as usize].duration
    }

    /// The time that `set` would need if tasks could be split among batches.
    fn least_length(&self, set: Set) -> i64 {
        let (mut room, mut length) = (-1, 0);
        for job in places(set).map(|place| self.jobs[place]) {
            if room < job.size {
                (room, length) = (room.max(0) + self.capacity, length + job.duration);
            }
            room -= job.size;
        }
        length
    }

    /// Whether the tasks that are `left` can meet the target from `time` on.
    fn fits(&mut self, left: Set, time: i64, budget: &mut Budget) -> Option<bool> {
        let mut by_due = self.by_due.iter().copied().filter(|place| left >> place & 1 == 1);
        let Some(first) = by_due.clone().next() else { return Some(true) };
        budget.stats.nodes += 1;
        let mut due_so_far: Set = 0;
        let is_late = |place: usize| {
            due_so_far |= 1 << place;
            time + self.least_length(due_so_far) - self.jobs[place].due > self.target
        };
        if self.failures.get(&left).is_some_and(|&failed| failed <= time) || by_due.any(is_late) {
            return Some(false);
        }
        let Job { size, due, .. } = self.jobs[first];
        // The shortest batches first.
        for longest in (0..=first).rev().filter(|place| left >> place & 1 == 1) {
            let (batch, job): (Set, _) = (1 << first | 1 << longest, self.jobs[longest]);
            let room = self.capacity - size - if longest == first { 0 } else { job.size };
            let (open, end) = (left & !batch & Set::MAX << longest, time + job.duration);
            if room >= 0
                && end - due <= self.target
                && self.fill((left, end), batch, open, (room, i64::MAX), budget)?
            {
                return Some(true);
            }
        }
        self.failures.insert(left, time);
        Some(false)
    }

    /// Tries each way to fill `batch` from the `open` tasks until the room is less than any that stays out.
    fn fill(
        &mut self,
        (left, end): (Set, i64),
        batch: Set,
        open: Set,
        (room, smallest_out): (i64, i64),
        budget: &mut Budget,
    ) -> Option<bool> {
        budget.stats.nodes += 1;
        if budget.is_exhausted() {
            return None;
        }
        let Some(next) = places(open).find(|&place| self.jobs[place].size <= room) else {
            let fits = room < smallest_out && self.fits(left & !batch, end, budget)?;
            self.batches.extend(fits.then_some(batch));
            return Some(fits);
        };
        let (size, open) = (self.jobs[next].size, open & Set::MAX << next << 1);
        Some(
            self.fill((left, end), batch | 1 << next, open, (room - size, smallest_out), budget)?
                || self.fill((left, end), batch, open, (room, smallest_out.min(size)), budget)?,
        )
    }
}

#[cfg(test)]
mod tests {
    use cp_core::Limits;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::random_plan::seeds;
    use crate::{Objective, Options, Plan, ResourceSpec, Strategy, TaskSpec, check, solve};

    #[test]
    fn the_last_schedule_is_as_good_as_the_model_s_optimum() {
        for seed in seeds(300) {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
            let oven = ResourceSpec::batch("oven", 6).batch_length(BatchLength::Longest);
            let plan =
                Plan::new().family("f", None).resource(oven).objective(Objective::MaxLateness);
            let plan = (0..=seed % 8).fold(plan, |plan, name| {
                let task =
                    TaskSpec::new(name.to_string()).family("f").size(random.random_range(0..=6));
                plan.task(task.duration(random.random_range(1..7)).due(random.random_range(0..20)))
            });
            let problem = Problem::new(&plan).unwrap();
            let (mut lateness, mut record) = (Lateness::new(&Aim::first(&problem)).unwrap(), 100);
            while let Some(better) =
                lateness.beat(record, &mut Budget::new(&Limits::new())).unwrap()
            {
                assert!(
                    check(&problem, &better).is_empty()
                        && better.objective(&problem) < Some(record),
                    "seed {seed}"
                );
                record = better.objective(&problem).unwrap();
            }
            let exact =
                solve(&problem, &Options::new().strategy(Strategy::Learning), |_| {}).unwrap();
            assert_eq!(Some(record), exact.objective(), "seed {seed}");
        }
    }
}
