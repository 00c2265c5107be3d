//! The definition of the constraint, on tasks that are fixed. It is posted under any rules.

use std::rc::Rc;

use cp_core::{Conflict, Direction, Event, Explanation, Priority, Propagator, Setup, Store};

use super::tasks::Tasks;

/// Fails if two fixed batches are too close or one is too full, and keeps tasks out of a fixed
/// batch that has no room for them. Costs one look at the nearby tasks for each task fixed.
pub(super) struct FixedBatches(pub(super) Rc<Tasks>);

const TOO_CLOSE: i64 = 0;
const NO_ROOM: i64 = 1;

impl FixedBatches {
    /// The least distance from the start of one task to that of another in a later batch.
    fn distance(&self, earlier: usize, later: usize) -> i64 {
        let (earlier, later) = (&self.0.jobs[earlier], &self.0.jobs[later]);
        earlier.duration + self.0.setups(Direction::Forward).shortest(earlier.family, later.family)
    }

    fn place(&self, store: &mut Store, index: usize, start: i64) -> Result<(), Conflict> {
        let tasks = &*self.0;
        let family = tasks.jobs[index].family;
        let mut room = tasks.resource.capacity();
        for other in tasks.nearby[index].clone() {
            let Some(other_start) = tasks.placed_at(store, other) else { continue };
            if other_start == start && tasks.jobs[other].family == family {
                room = room.saturating_sub(tasks.jobs[other].size.exact);
            } else if start + self.distance(index, other) > other_start
                && other_start + self.distance(other, index) > start
            {
                store.note(&[TOO_CLOSE, index as i64, other as i64]);
                return Err(Conflict);
            }
        }
        if room < 0 {
            store.note(&[NO_ROOM, index as i64, index as i64]);
            return Err(Conflict);
        }
        for other in tasks.nearby[index].clone() {
            let (task, job) = (tasks.forward(other), &tasks.jobs[other]);
            if job.family != family
                || job.size.exact <= room
                || !store.contains(task.start(), start)
            {
                continue;
            }
            let (is_present, is_fixed) = (task.is_present(store), store.is_fixed(task.start()));
            if is_present != is_fixed && !task.is_absent(store) {
                store.note(&[NO_ROOM, index as i64, other as i64]);
                match is_present {
                    true => store.remove(task.start(), start)?,
                    false => store.set_max(task.presence(), 0)?,
                }
            }
        }
        Ok(())
    }

    /// Adds enough tasks of the batch of `member` to leave no room for `outsider`.
    fn explain_no_room(&self, why: &mut Explanation<'_>, member: usize, outsider: usize) {
        let tasks = &*self.0;
        let start = why.min(tasks.forward(member).start());
        let own = tasks.forward(outsider);
        for atom in [own.presence().at_least(1), own.start().equals(start)] {
            if why.is_true(atom) {
                why.add(atom);
            }
        }
        let mut room = tasks.resource.capacity() - tasks.jobs[outsider].size.exact;
        for other in tasks.nearby[member].clone().filter(|&other| other != outsider) {
            let (task, job) = (tasks.forward(other), &tasks.jobs[other]);
            let atoms = [task.presence().at_least(1), task.start().equals(start)];
            let matters =
                room >= 0 && job.size.exact > 0 && job.family == tasks.jobs[member].family;
            if matters && atoms.iter().all(|&atom| why.is_true(atom)) {
                atoms.into_iter().for_each(|atom| why.add(atom));
                room -= job.size.exact;
            }
        }
    }

    /// Adds that neither task precedes the other, and that they share no batch.
    fn explain_too_close(&self, why: &mut Explanation<'_>, one: usize, other: usize) {
        for task in [one, other].map(|index| self.0.forward(index)) {
            why.add_min(task.presence());
            why.add_min(task.start());
            why.add_max(task.start());
        }
    }
}

impl Propagator for FixedBatches {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for index in 0..self.0.len() {
            let task = self.0.forward(index);
            setup.watch_tagged(task.start(), Event::Fixed, index);
            setup.watch_tagged(task.presence(), Event::Min, index);
        }
        setup.priority(Priority::Linear);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.0.for_each_changed(store, |store, index| {
            let Some(start) = self.0.placed_at(store, index) else { return Ok(1) };
            self.place(store, index, start).map(|()| self.0.nearby[index].len())
        })
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let (one, other) = (why.note()[1] as usize, why.note()[2] as usize);
        match why.note()[0] {
            TOO_CLOSE => self.explain_too_close(why, one, other),
            _ => self.explain_no_room(why, one, other),
        }
    }

    fn name(&self) -> &'static str {
        "batch fixed tasks"
    }
}
