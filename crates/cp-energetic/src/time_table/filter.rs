//! What the profile forbids to each task.

use cp_core::Direction::{Backward, Forward};
use cp_core::{Conflict, Direction, Store};

use super::explain::Deduction;
use super::{TimeTable, part};
use crate::profile::Block;

/// A learning search crosses an obstacle in hops of one duration, as each has a reason about a
/// single moment. An obstacle that would take more hops than this is crossed at once.
const MOST_HOPS: i64 = 4;

impl TimeTable {
    /// Filters the tasks that moved, and those that meet the part of the profile that has `risen`.
    #[inline]
    pub(super) fn filter(&mut self, store: &mut Store, risen: Block) -> Result<(), Conflict> {
        for position in 0..self.moved.len() {
            let (index, side) = (self.moved[position] / 2, self.moved[position] % 2);
            let user = &self.resource.users[index];
            if !user.is_plain || user.most > store.max(self.resource.capacity) {
                self.filter_fully(store, index)?;
            } else if store.is_fixed(user.task.start()) {
                continue;
            } else if side == 0 {
                self.push(store, index, Forward)?;
            } else {
                self.push(store, index, Backward)?;
            }
        }
        if self.quota < self.resource.users.len() {
            return self.filter_in_turns(store, risen);
        }
        if risen.is_empty() {
            return Ok(());
        }
        let room = store.max(self.resource.capacity) - risen.height;
        for index in 0..self.resource.users.len() {
            let user = &self.resource.users[index];
            if user.most <= room {
                break;
            }
            let (start, end) = (user.task.start(), user.task.end());
            let (release, latest_start) = (store.min(start), store.max(start));
            if !user.is_plain {
                if risen.meets(release, store.max(end)) {
                    self.filter_fully(store, index)?;
                }
            } else if release < latest_start {
                let duration = user.task.duration().offset();
                if risen.meets(release, release + duration) {
                    self.push(store, index, Forward)?;
                }
                if risen.meets(latest_start, latest_start + duration) {
                    self.push(store, index, Backward)?;
                }
            }
        }
        Ok(())
    }

    /// Queues the tasks that meet `risen`, and filters some once all changes are in the profile.
    fn filter_in_turns(&mut self, store: &mut Store, risen: Block) -> Result<(), Conflict> {
        let room = store.max(self.resource.capacity) - risen.height;
        let users = self.resource.users.iter().enumerate();
        for (index, user) in users.take_while(|(_, user)| !risen.is_empty() && user.most > room) {
            let (start, end) = (user.task.start(), user.task.end());
            let is_met = match user.is_plain {
                false => risen.meets(store.min(start), store.max(end)),
                true if store.is_fixed(start) => false,
                true => {
                    risen.meets(store.min(start), store.min(end))
                        || risen.meets(store.max(start), store.max(end))
                }
            };
            if is_met && !std::mem::replace(&mut self.is_waiting[index], true) {
                self.waiting.push(index);
            }
        }
        for _ in self.moved.len()..self.quota {
            let Some(index) = self.waiting.pop() else { return Ok(()) };
            self.is_waiting[index] = false;
            self.filter_fully(store, index)?;
        }
        store.run_again();
        Ok(())
    }

    /// Raises the start of a present task past every obstacle before its earliest end.
    #[inline(always)]
    fn push(&self, store: &mut Store, index: usize, direction: Direction) -> Result<(), Conflict> {
        let user = &self.resource.users[index];
        let task = user.task.towards(direction);
        let room = store.max(self.resource.capacity) - store.min(user.demand);
        let own = part(self.parts, store, index).towards(direction);
        loop {
            let (release, end) = (store.min(task.start()), store.min(task.end()));
            if release >= end {
                return Ok(());
            }
            let Some(obstacle) = self.profile.last_obstacle(direction, (release, end), room, own)
            else {
                return Ok(());
            };
            let duration = store.min(task.duration());
            let hops =
                duration == 0 || store.is_explaining() && obstacle.to - end < MOST_HOPS * duration;
            Deduction::Start.note(store, index, direction, obstacle);
            store.set_min(task.start(), if hops { obstacle.to.min(end) } else { obstacle.to })?;
        }
    }

    /// Filters a task that has more unknowns than its start, or that may be too large.
    fn filter_fully(&mut self, store: &mut Store, index: usize) -> Result<(), Conflict> {
        let user = self.resource.users[index];
        let (task, capacity) = (user.task, store.max(self.resource.capacity));
        let (lasts, is_too_large) =
            (store.min(task.duration()) > 0, store.min(user.demand) > capacity);
        if !task.is_present(store) {
            let is_open = lasts && !task.is_absent(store);
            return if is_open { self.exclude(store, index) } else { Ok(()) };
        }
        if lasts && store.max(user.demand) > capacity {
            Deduction::Demand.note(store, index, Forward, Block::EMPTY);
            store.set_max(user.demand, capacity)?;
        } else if is_too_large {
            Deduction::NoDuration.note(store, index, Forward, Block::EMPTY);
            return store.set_max(task.duration(), 0);
        }
        let own = part(self.parts, store, index);
        let (from, to) = (store.max(task.start()), store.min(task.end()));
        if from < to && !store.is_fixed(user.demand) {
            for step in self.profile.steps_back(Forward, from, to) {
                let mine = if own.meets(step.from, step.to) { own.height } else { 0 };
                let room = capacity - (step.height - mine);
                if room < store.max(user.demand) {
                    let shared = Block { from: step.from.max(from), to: step.to.min(to), ..step };
                    Deduction::Demand.note(store, index, Forward, shared);
                    store.set_max(user.demand, room)?;
                }
            }
        }
        // With aliased variables the demand may just have outgrown the capacity: a later run sees to it.
        for direction in Direction::BOTH {
            if store.min(user.demand) <= store.max(self.resource.capacity) {
                self.push(store, index, direction)?;
            }
        }
        Ok(())
    }

    /// Makes an optional task absent if it fits nowhere. Its start is not ours to narrow.
    fn exclude(&mut self, store: &mut Store, index: usize) -> Result<(), Conflict> {
        let user = &self.resource.users[index];
        let room = store.max(self.resource.capacity) - store.min(user.demand);
        let (mut start, duration) = (store.min(user.task.start()), store.min(user.task.duration()));
        self.words.clear();
        self.words.extend(Deduction::Absent.header(index, Forward));
        while room >= 0 && start <= store.max(user.task.start()) {
            let span = (start, start + duration);
            let Some(obstacle) = self.profile.last_obstacle(Forward, span, room, Block::EMPTY)
            else {
                return Ok(());
            };
            let from = obstacle.to.min(start + duration) - 1;
            start = obstacle.to.min(from.max(store.max(user.task.start())) + 1);
            self.words.extend([from, start]);
        }
        store.note(&self.words);
        store.set_max(user.task.presence(), 0)
    }
}
