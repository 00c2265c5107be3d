//! The resources after some loads of a list, each of which starts as early as those before it allow.

use cp_formats::Kind;
use cp_schedule::Setup;

use super::list::Entry;
use crate::Problem;
use crate::timing::{NEVER, Tally, Times, Timing, Work, add_holds};

pub(super) struct Front<'a> {
    problem: &'a Problem,
    /// When each machine or oven is free, and the family that it is set up for.
    states: Vec<(i64, Option<usize>)>,
    timing: Timing<'a>,
    holds: Vec<(usize, i64)>,
    pub(super) tally: Tally<'a>,
}

impl<'a> Front<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let (timing, tally) = (Timing::new(problem), Tally::new(problem));
        let mut front = Self { problem, states: Vec::new(), timing, holds: Vec::new(), tally };
        front.clear();
        front
    }

    pub(super) fn clear(&mut self) {
        self.states.clear();
        self.states
            .extend(self.problem.resources().iter().map(|resource| (0, resource.initial_family())));
        self.timing.clear();
        self.tally.clear();
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.states.copy_from_slice(&other.states);
        self.timing.copy_from(&other.timing);
        self.tally.copy_from(&other.tally);
    }

    /// Appends `load`, and writes its tasks' times. `None` if its tasks cannot share a batch.
    #[inline]
    pub(super) fn append(&mut self, load: &[Entry<'a>], times: &mut Times) -> Option<()> {
        let period =
            if load[0].mode.is_skipped() { (NEVER, NEVER) } else { self.occupy(load, times)? };
        for entry in load {
            times.set(entry.task, period);
            self.tally.add_task(&self.problem.tasks()[entry.task], entry.mode, period);
        }
        Some(())
    }

    #[inline]
    fn occupy(&mut self, load: &[Entry<'a>], times: &Times) -> Option<(i64, i64)> {
        let (tasks, Entry { task, mode, .. }) = (self.problem.tasks(), load[0]);
        let (mut start, mut size, mut duration, mut longest) = (0, 0, 0, i64::MAX);
        self.holds.clear();
        for entry in load {
            let task = &tasks[entry.task];
            start = task
                .after()
                .iter()
                .map(|&other| times.ends[other])
                .fold(start.max(task.release()), i64::max);
            start = times.after_gaps(task.gaps_in(), entry.mode.duration(), start);
            (size, duration) = (size + entry.mode.size(), duration.max(entry.mode.duration()));
            longest = task.longest_batch().map_or(longest, |own| own.min(longest));
            add_holds(&mut self.holds, task.holds(*entry.mode));
        }
        let (family, mut setup) = (tasks[task].family(), Setup::NONE);
        let resource = mode.resource().map(|on| (on, &self.problem.resources()[on]));
        let sequence = resource.filter(|(_, resource)| duration > 0 && resource.is_sequenced());
        if let Some((index, resource)) = sequence {
            let is_batch = resource.kind() == Kind::Batch;
            if is_batch {
                if size > resource.capacity() || duration > longest {
                    return None;
                }
                add_holds(&mut self.holds, resource.uses());
            }
            setup = self.problem.setup_on(index, self.states[index].1, family);
            start = start.max(self.states[index].0 + setup.time());
            self.tally.add_load(setup, is_batch, duration);
        }
        if self
            .holds
            .iter()
            .any(|&(held, amount)| amount > self.problem.resources()[held].peak_capacity())
        {
            return None;
        }
        let (start, end) =
            self.timing.fit(Work { task, mode, duration, holds: &self.holds, setup }, start);
        self.timing.book(&self.holds, (start, end), 1);
        self.timing.book(setup.uses(), (start - setup.time(), start), 1);
        sequence.into_iter().for_each(|(index, _)| self.states[index] = (end, family));
        Some((start, end))
    }
}
