//! A batch is no longer than its longest task.
//!
//! So every task has a *leader*: a task of its batch, perhaps itself, whose duration is the batch's
//! length. The length lies between the durations of the shortest and the longest task that can
//! still be the leader, and if only one can, the two share a batch.

use std::rc::Rc;

use cp_core::Direction::{self, Forward};
use cp_core::{Conflict, Explanation, Priority, Propagator, SavedArray, Setup, Store};

use crate::propagators::extent::Extent;
use crate::propagators::extent::Measure::{Brevity, End, Length, Start};
use crate::propagators::tasks::{LOOKS_PER_RUN, Tasks};

/// The causes of a bound. In the last two, the note names the partner.
const NO_LEADER_BEYOND: i64 = 0;
const FOLLOWS: i64 = 1;
const LEADS: i64 = 2;

pub(crate) struct Leaders {
    tasks: Rc<Tasks>,
    /// The tasks of each family, shortest first.
    by_duration: Vec<Vec<usize>>,
    /// For each task, its shortest and its longest possible leader.
    supports: [SavedArray; 2],
    /// Whether a task has ever been another's support.
    has_supported: Vec<bool>,
    /// The tasks to check. One too many does no harm, so backtracking leaves them alone.
    waiting: Vec<usize>,
    is_waiting: Vec<bool>,
}

impl Leaders {
    pub(in crate::propagators) fn new(tasks: Rc<Tasks>) -> Self {
        Self {
            by_duration: tasks.families_by(|job| job.duration),
            supports: Default::default(),
            has_supported: vec![false; tasks.len()],
            waiting: Vec::with_capacity(tasks.len()),
            is_waiting: vec![false; tasks.len()],
            tasks,
        }
    }

    /// Queues a changed task and those that it supports. Returns the number of looks.
    fn queue(&mut self, store: &Store, changed: usize) -> usize {
        let others = match self.has_supported[changed] {
            true => self.tasks.nearby[changed].clone(),
            false => 0..0,
        };
        let supported = others.clone().filter(|&index| {
            self.supports.iter().any(|support| store.get(support.at(index)) == changed as i64)
        });
        for index in supported.chain([changed]) {
            if !std::mem::replace(&mut self.is_waiting[index], true) {
                self.waiting.push(index);
            }
        }
        others.len() + 1
    }

    /// The shortest and the longest possible leader.
    fn find(&self, store: &Store, own: &Extent, looks: &mut usize) -> Option<[usize; 2]> {
        let tasks = &*self.tasks;
        let family = &self.by_duration[own.job.family];
        let up_to = |length| family.partition_point(|&index| tasks.jobs[index].duration <= length);
        let (shortest, longest) = (own.low(Length), own.high(Length));
        // A task as long as this one is of no use as its leader.
        let first = up_to((shortest - 1).max(own.job.duration));
        let longer = &family[first..up_to(longest).max(first)];
        let mut can_lead = |&index: &usize| {
            *looks += 1;
            tasks.nearby[own.index].contains(&index)
                && !tasks.is_absent(store, index)
                && own.can_share(&tasks.extent(store, Forward, index), tasks.resource.capacity())
        };
        let itself = (shortest == own.job.duration).then_some(own.index);
        let known = self.supports.map(|support| store.get(support.at(own.index)) as usize);
        if known[0] != known[1]
            && known.map(|index| tasks.jobs[index].duration) == [shortest, longest]
            && known.iter().all(|index| *index == own.index || can_lead(index))
        {
            return Some(known);
        }
        let high = longer.iter().copied().rfind(&mut can_lead).or(itself)?;
        Some([itself.or_else(|| longer.iter().copied().find(can_lead))?, high])
    }

    fn check(&mut self, store: &mut Store, index: usize) -> Result<usize, Conflict> {
        let (tasks, mut looks) = (&*self.tasks, 1);
        let own = tasks.extent(store, Forward, index);
        if tasks.is_absent(store, index) || own.high(Length) <= own.job.duration {
            return Ok(looks);
        }
        let Some(leaders) = self.find(store, &own, &mut looks) else {
            return own
                .raise(store, Length, own.high(Length) + 1, [NO_LEADER_BEYOND, 0])
                .map(|()| looks);
        };
        for (support, leader) in self.supports.iter().zip(leaders) {
            store.set(support.at(index), leader as i64);
            self.has_supported[leader] |= leader != index;
        }
        let [shortest, longest] = leaders.map(|leader| tasks.jobs[leader].duration);
        own.raise(store, Length, shortest, [NO_LEADER_BEYOND, 0])?;
        own.raise(store, Brevity, -longest, [NO_LEADER_BEYOND, 0])?;
        if leaders[0] == leaders[1] && leaders[0] != index && own.task.is_present(store) {
            self.join(store, index, leaders[0])?;
        }
        Ok(looks)
    }

    /// Puts a present task and its only possible leader in one batch.
    fn join(&self, store: &mut Store, follower: usize, leader: usize) -> Result<(), Conflict> {
        store.note(&[follower as i64, leader as i64]);
        store.set_min(self.tasks.forward(leader).presence(), 1)?;
        for direction in Direction::BOTH {
            for (own, other, kind) in [(follower, leader, FOLLOWS), (leader, follower, LEADS)] {
                let [own, other] = [own, other].map(|it| self.tasks.extent(store, direction, it));
                for measure in [Start, End, Length, Brevity] {
                    own.raise(store, measure, other.low(measure), [kind, other.index as i64])?;
                }
            }
        }
        Ok(())
    }

    /// Adds why none of the tasks that `is_meant` leads the task `index`.
    fn add_no_leader(
        &self,
        why: &mut Explanation<'_>,
        index: usize,
        is_meant: impl Fn(usize, i64) -> bool,
    ) {
        let (tasks, capacity) = (&*self.tasks, self.tasks.resource.capacity());
        let own = tasks.past(why, Forward, index);
        let (mut too_short, mut too_long) = (None, None);
        for &other in &self.by_duration[own.job.family] {
            let duration = tasks.jobs[other].duration;
            if (duration <= own.job.duration && other != index) || !is_meant(other, duration) {
                continue;
            }
            let leader = tasks.past(why, Forward, other);
            if other != index && !own.suits(&leader, capacity) {
            } else if duration < own.low(Length) {
                too_short = Some(duration);
            } else if duration > own.high(Length) {
                too_long = too_long.or(Some(duration));
            } else if why.max(leader.task.presence()) == 0 {
                why.add_max(leader.task.presence());
            } else {
                own.add_apart(why, &leader, capacity);
            }
        }
        too_short.into_iter().for_each(|duration| own.add_at_least(why, Length, duration + 1));
        too_long.into_iter().for_each(|duration| own.add_at_most(why, Length, duration - 1));
    }

    fn add_sole_leader(&self, why: &mut Explanation<'_>, follower: usize, leader: usize) {
        why.add(self.tasks.forward(follower).presence().at_least(1));
        self.add_no_leader(why, follower, |other, _| other != leader);
    }
}

impl Propagator for Leaders {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.tasks.watch(setup);
        self.supports = [(); 2].map(|()| setup.new_saved_array(0..self.tasks.len() as i64));
        setup.priority(Priority::LogLinear);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let mut looks = 0;
        while looks < LOOKS_PER_RUN {
            if let Some(changed) = store.next_changed() {
                looks += self.queue(store, changed);
            } else {
                let Some(index) = self.waiting.pop() else { return Ok(()) };
                self.is_waiting[index] = false;
                looks += self.check(store, index)?;
            }
        }
        store.run_again();
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        if let &[follower, leader] = why.note() {
            return self.add_sole_leader(why, follower as usize, leader as usize);
        }
        let (own, measure, needed, [kind, other]) = self.tasks.recall(why);
        if kind == NO_LEADER_BEYOND {
            let sign = if measure == Length { 1 } else { -1 };
            return self.add_no_leader(why, own.index, |_, duration| sign * duration < needed);
        }
        let other = self.tasks.past(why, own.direction, other as usize);
        other.add_at_least(why, measure, needed);
        match kind {
            FOLLOWS => self.add_sole_leader(why, own.index, other.index),
            _ => self.add_sole_leader(why, other.index, own.index),
        }
    }

    fn name(&self) -> &'static str {
        "batch lengths"
    }
}
