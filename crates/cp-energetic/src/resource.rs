//! The checked arguments of the constraint, which all its propagators share.

use std::cmp::Reverse;

use cp_core::{Direction, Explanation, IntVar, PostError, Store, Task};

use crate::NAME;

/// A task that may use the resource.
#[derive(Clone, Copy, Debug)]
pub(crate) struct User {
    pub(crate) task: Task,
    pub(crate) demand: IntVar,
    /// The greatest demand at posting.
    pub(crate) most: i64,
    /// Its least length in worked time, on a resource that counts in that.
    pub(crate) work: i64,
    /// Whether only the start was unknown at posting.
    pub(crate) is_plain: bool,
}

impl User {
    #[inline]
    pub(crate) fn towards(self, direction: Direction) -> Self {
        Self { task: self.task.towards(direction), ..self }
    }

    /// Adds that the task was present, and demanded at least `demand`.
    #[inline]
    pub(crate) fn explain_use(&self, why: &mut Explanation<'_>, demand: i64) {
        if !self.is_plain {
            why.add(self.task.presence().at_least(1));
            why.add(self.demand.at_least(demand));
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Resource {
    /// By falling greatest demand.
    pub(crate) users: Vec<User>,
    pub(crate) capacity: IntVar,
    /// The sum of the greatest demands.
    pub(crate) total_demand: u128,
}

impl Resource {
    /// Checks the arguments, and leaves out the tasks that cannot use anything, or that have
    /// `works` and none of their own.
    pub(crate) fn new(
        store: &Store,
        tasks: &[Task],
        demands: &[IntVar],
        capacity: IntVar,
        works: Option<&[i64]>,
    ) -> Result<Self, PostError> {
        let count = tasks.len();
        for (name, length) in
            [("demands", demands.len()), ("works", works.map_or(count, <[_]>::len))]
        {
            if length != count {
                let cause =
                    format!("the lists of tasks and {name} have the lengths {count} and {length}");
                return Err(PostError::invalid(NAME, cause));
            }
        }
        store.check(demands)?;
        store.check(&[capacity])?;
        let (mut users, mut total_demand) = (Vec::new(), 0);
        for (index, (&task, &demand)) in tasks.iter().zip(demands).enumerate() {
            task.check(store, NAME)?;
            if store.min(demand) < 0 {
                return Err(PostError::invalid(NAME, "a demand is negative"));
            }
            let most = store.max(demand);
            let work = works.map_or(store.max(task.duration()), |works| works[index]);
            if most == 0 || work == 0 || task.is_absent(store) {
                continue;
            }
            total_demand += most as u128;
            let is_plain =
                task.duration().index() == 0 && store.is_fixed(demand) && task.is_present(store);
            users.push(User { task, demand, most, work, is_plain });
        }
        users.sort_by_key(|user| Reverse(user.most));
        Ok(Self { users, capacity, total_demand })
    }

    /// Whether all tasks fit at once.
    pub(crate) fn is_ample(&self, store: &Store) -> bool {
        u128::try_from(store.min(self.capacity)).is_ok_and(|least| self.total_demand <= least)
    }
}
