//! An optional task is absent if the present ones leave it no place.
//!
//! Its start may serve other resources too, so the other rules cannot move it past one batch after
//! another. This sweep does so on a copy. Each present task forbids the starts at which the optional
//! one could neither precede it, nor follow it, nor share its batch.

use std::ops::Range;
use std::rc::Rc;

use cp_core::Direction::Forward;
use cp_core::{Conflict, Explanation, Priority, Propagator, Setup, Store};

use super::extent::Extent;
use super::extent::Measure::{End, Length, Start};
use super::tasks::{LOOKS_PER_SORT, Tasks};

/// A present task.
#[derive(Clone, Copy)]
struct Obstacle {
    latest_start: i64,
    index: usize,
    /// The size of the tasks that are sure to run at its latest start, if it is one of them.
    load: i64,
    /// The greatest earliest end of the obstacles up to this one.
    reach: i64,
}

pub(super) struct Vacancies {
    tasks: Rc<Tasks>,
    /// By latest start.
    obstacles: Vec<Obstacle>,
    /// For each task, the start that was free when it was last swept.
    free_starts: Vec<i64>,
    /// The tasks take turns. These are the next one, and how many are due.
    next: usize,
    due: usize,
    /// The note of a sweep: its task, then each obstacle that moved it, and whether that was full.
    words: Vec<i64>,
}

impl Vacancies {
    pub(super) fn new(tasks: Rc<Tasks>) -> Self {
        let count = tasks.len();
        let (obstacles, words) = (Vec::with_capacity(count), Vec::with_capacity(2 * count + 1));
        Self { tasks, obstacles, free_starts: vec![i64::MIN; count], next: 0, due: 0, words }
    }

    fn list_obstacles(&mut self, store: &Store) {
        let tasks = &*self.tasks;
        let present = (0..tasks.len()).filter(|&index| tasks.forward(index).is_present(store));
        self.obstacles.clear();
        self.obstacles.extend(present.map(|index| {
            let extent = tasks.extent(store, Forward, index);
            Obstacle { latest_start: extent.high(Start), index, load: 0, reach: extent.low(End) }
        }));
        self.obstacles.sort_unstable_by_key(|obstacle| obstacle.latest_start);
        let mut reach = i64::MIN;
        for group in self.obstacles.chunk_by_mut(|a, b| a.latest_start == b.latest_start) {
            let is_sure = |obstacle: &Obstacle| obstacle.latest_start < obstacle.reach;
            let sizes = group.iter().filter(|it| is_sure(it)).map(|it| tasks.jobs[it.index].size);
            let load = sizes.fold(0, |load: i64, size| load.saturating_add(size.exact));
            for obstacle in group {
                reach = reach.max(obstacle.reach);
                *obstacle =
                    Obstacle { load: load * i64::from(is_sure(obstacle)), reach, ..*obstacle };
            }
        }
    }

    /// The starts at which `own` can neither precede nor follow `other`.
    fn clash(&self, own: &Extent, other: &Extent) -> Range<i64> {
        let gap = |from: &Extent, to: &Extent| {
            self.tasks.resource.gap(Forward, from.job.family, to.job.family)
        };
        other.high(Start) - gap(own, other) - own.low(Length) + 1..other.low(End) + gap(other, own)
    }

    /// The first start from `start` on that no obstacle is seen to forbid.
    fn sweep(
        &mut self,
        store: &Store,
        index: usize,
        mut start: i64,
        looks: &mut usize,
    ) -> Option<i64> {
        let tasks = &*self.tasks;
        let (capacity, longest) = (tasks.resource.capacity(), tasks.resource.longest_setup());
        let own = tasks.extent(store, Forward, index);
        self.words.clear();
        self.words.push(index as i64);
        let past = self.obstacles.partition_point(|obstacle| obstacle.reach + longest <= start);
        for obstacle in &self.obstacles[past..] {
            if start > own.high(Start) || start + own.low(Length) + longest <= obstacle.latest_start
            {
                break;
            }
            *looks += 1;
            let other = tasks.extent(store, Forward, obstacle.index);
            let clash = self.clash(&own, &other);
            if !clash.contains(&start) {
                continue;
            }
            let can_share = own.can_share(&other, capacity);
            let is_full = can_share
                && other.high(Start) == obstacle.latest_start
                && obstacle.load > capacity - own.job.size.exact;
            let may_join = can_share && !is_full && start <= other.high(Start);
            let next = if may_join { other.low(Start).min(clash.end) } else { clash.end };
            if next > start {
                start = next;
                self.words.extend([obstacle.index as i64, is_full.into()]);
            }
        }
        (start <= own.high(Start)).then_some(start)
    }

    /// Adds enough of the tasks that are sure to run with `member` to leave `own` no room.
    fn add_full(&self, why: &mut Explanation<'_>, own: &Extent, member: &Extent) {
        let (tasks, moment) = (&*self.tasks, member.high(Start));
        let mut room = tasks.resource.capacity() - own.job.size.exact;
        for index in tasks.nearby[member.index].clone() {
            let other = tasks.past(why, Forward, index);
            if room >= 0 && other.was_running(why, moment) {
                other.add_running(why, moment);
                room -= other.job.size.exact;
            }
        }
    }
}

impl Propagator for Vacancies {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.tasks.watch(setup);
        setup.priority(Priority::Quadratic);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        while store.next_changed().is_some() {
            self.due = self.tasks.len();
        }
        let mut looks = 0;
        while self.due > 0 && looks < LOOKS_PER_SORT {
            let (index, task) = (self.next, *self.tasks.forward(self.next));
            (self.next, self.due) = ((index + 1) % self.tasks.len(), self.due - 1);
            if store.is_fixed(task.presence()) {
                continue;
            }
            if looks == 0 {
                self.list_obstacles(store);
            }
            looks += 1;
            let (release, known) = (store.min(task.start()), self.free_starts[index]);
            let mut tries = [known].into_iter().filter(|&known| known > release).chain([release]);
            if let Some(start) = tries.find_map(|from| self.sweep(store, index, from, &mut looks)) {
                self.free_starts[index] = start;
            } else {
                store.note(&self.words);
                store.set_max(task.presence(), 0)?;
            }
        }
        if self.due > 0 {
            store.run_again();
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let (tasks, note) = (&*self.tasks, why.note());
        let own = tasks.past(why, Forward, note[0] as usize);
        own.add_at_least(why, Length, own.low(Length));
        own.add_at_most(why, Start, own.high(Start));
        let mut first = own.low(Start);
        for (step, words) in note[1..].chunks_exact(2).enumerate() {
            let other = tasks.past(why, Forward, words[0] as usize);
            other.add_presence(why);
            other.add_at_most(why, Start, other.high(Start));
            other.add_at_least(why, End, other.low(End));
            if words[1] == 1 {
                self.add_full(why, &own, &other);
            } else if own.can_share(&other, tasks.resource.capacity()) {
                other.add_at_least(why, Start, other.low(Start));
            } else {
                own.add_apart(why, &other, tasks.resource.capacity());
                if step == 0 {
                    first = first.min(self.clash(&own, &other).start);
                }
            }
        }
        own.add_at_least(why, Start, first);
    }

    fn name(&self) -> &'static str {
        "batch vacancies"
    }
}
