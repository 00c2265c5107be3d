//! The resources after some loads of a list, each of which starts as early as those before it allow.

use cp_formats::Kind;

use super::list::Entry;
use crate::Problem;
use crate::timing::{Tally, Timing, Work};

pub(super) struct Front<'a> {
    problem: &'a Problem,
    /// When each machine or oven is free, and the family that it is set up for.
    states: Vec<(i64, Option<usize>)>,
    timing: Timing<'a>,
    holds: Vec<(usize, i64)>,
    pub(super) tally: Tally,
}

impl<'a> Front<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let states = problem.resources().iter().map(|resource| (0, resource.initial_family()));
        let (states, timing) = (states.collect(), Timing::new(problem));
        Self { problem, states, timing, holds: Vec::new(), tally: Tally::default() }
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.states.copy_from_slice(&other.states);
        self.timing.copy_from(&other.timing);
        self.tally = other.tally;
    }

    /// Appends `load`, and writes its tasks' ends. `None` if it is too large for a resource.
    #[inline]
    pub(super) fn append(&mut self, load: &[Entry], ends: &mut [i64]) -> Option<()> {
        let (tasks, resources, mode) =
            (self.problem.tasks(), self.problem.resources(), load[0].mode);
        let (mut start, mut size) = (0, 0);
        self.holds.clear();
        for entry in load {
            let task = &tasks[entry.task];
            let ready = task.after().iter().map(|&other| ends[other]);
            (start, size) = (ready.fold(start.max(task.release()), i64::max), size + task.size());
            for &(resource, amount) in task.holds(entry.mode) {
                match self.holds.iter_mut().find(|held| held.0 == resource) {
                    Some(held) if held.1 + amount > resources[resource].capacity() => return None,
                    Some(held) => held.1 += amount,
                    None => self.holds.push((resource, amount)),
                }
            }
        }
        let work =
            Work { resource: mode.resource(), duration: mode.duration(), holds: &self.holds };
        let is_sequenced =
            |&on: &usize| work.duration > 0 && resources[on].kind() != Kind::Cumulative;
        let (sequence, family) = (work.resource.filter(is_sequenced), tasks[load[0].task].family());
        if let Some(index) = sequence {
            if load.len() > 1 && size > resources[index].capacity() {
                return None;
            }
            let setup = self.problem.setup(self.states[index].1, family);
            start = start.max(self.states[index].0 + setup);
            self.tally.setup += setup;
        }
        start = self.timing.first_fit(work, start);
        self.timing.book(work, start);
        let end = start + work.duration;
        sequence.into_iter().for_each(|index| self.states[index] = (end, family));
        for entry in load {
            ends[entry.task] = end;
            self.tally.add(&tasks[entry.task], end);
        }
        Some(())
    }
}
