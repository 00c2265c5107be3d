//! The pair rules, on the pairs that changed.

use std::rc::Rc;

use cp_core::{Conflict, Direction, Explanation, Priority, Propagator, Setup, Store};

use super::crowding::Crowding;
use super::tasks::Tasks;
use crate::job::Job;
use crate::rules::pairs::deduce;

/// Compares each changed task with the tasks near it.
pub(super) struct ChangedPairs {
    tasks: Rc<Tasks>,
    crowding: Crowding,
}

impl ChangedPairs {
    pub(super) fn new(tasks: Rc<Tasks>) -> Self {
        Self { tasks, crowding: Crowding::default() }
    }

    /// Returns the number of pairs that it looked at.
    fn compare_with_nearby(&self, store: &mut Store, index: usize) -> Result<usize, Conflict> {
        let tasks = &*self.tasks;
        let longest = tasks.resource.setups().longest();
        // If this window shrinks on the way, the task is reported again.
        let job = tasks.job(store, index);
        if self.crowding.is_clear(store, job.earliest_end() + longest, job.latest_start()) {
            return Ok(1);
        }
        for other in tasks.nearby[index].clone() {
            let neighbour = tasks.job(store, other);
            if neighbour.release >= job.deadline + longest
                || job.release >= neighbour.deadline + longest
                || other == index
            {
                continue;
            }
            if job.is_required && (neighbour.is_required || !tasks.is_absent(store, other)) {
                self.push(store, (other, neighbour), (index, job))?;
            }
            if neighbour.is_required {
                self.push(store, (index, job), (other, neighbour))?;
            }
        }
        Ok(tasks.nearby[index].len())
    }

    #[inline]
    fn push(
        &self,
        store: &mut Store,
        (index, job): (usize, Job),
        (other, pusher): (usize, Job),
    ) -> Result<(), Conflict> {
        let tasks = &*self.tasks;
        for direction in Direction::BOTH {
            let (setups, capacity) = (tasks.setups(direction), tasks.resource.capacity());
            let (job, pusher) = (job.towards(direction), pusher.towards(direction));
            if let Some(deduction) = deduce(setups, capacity, &job, (other, &pusher)) {
                tasks.raise(store, direction, index, deduction)?;
            }
        }
        Ok(())
    }
}

impl Propagator for ChangedPairs {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.tasks.watch(setup);
        self.crowding = Crowding::new(setup);
        setup.priority(Priority::Linear);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.tasks.for_each_changed(store, |store, index| self.compare_with_nearby(store, index))
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        self.tasks.explain(why);
    }

    fn name(&self) -> &'static str {
        crate::Rule::Pairs.name()
    }
}
