//! The pair rules (Vilím 2001, rules 5.8 to 5.18) for tasks of variable length.
//!
//! A task that cannot precede another starts and ends no earlier than it. If they cannot share a
//! batch, it starts after the other's end and a setup. If it cannot follow the other either, the
//! two are equally long.

use std::rc::Rc;

use cp_core::{Conflict, Direction, Explanation, Priority, Propagator, Setup, Store};

use crate::propagators::crowding::Crowding;
use crate::propagators::extent::Extent;
use crate::propagators::extent::Measure::{Brevity, End, Length, Start};
use crate::propagators::tasks::Tasks;

const AFTER: i64 = 0;
const NOT_BEFORE: i64 = 1;
const TOGETHER: i64 = 2;

/// Compares each changed task with the tasks near it.
pub(crate) struct VaryingPairs {
    tasks: Rc<Tasks>,
    crowding: Crowding,
}

impl VaryingPairs {
    pub(in crate::propagators) fn new(tasks: Rc<Tasks>) -> Self {
        Self { tasks, crowding: Crowding::default() }
    }

    #[inline]
    fn gap(&self, earlier: &Extent, later: &Extent) -> i64 {
        self.tasks.resource.gap(earlier.direction, earlier.job.family, later.job.family)
    }

    #[inline]
    fn can_precede(&self, earlier: &Extent, later: &Extent) -> bool {
        earlier.low(End) + self.gap(earlier, later) <= later.high(Start)
    }

    /// Returns the number of pairs that it looked at.
    fn compare_with_nearby(&self, store: &mut Store, index: usize) -> Result<usize, Conflict> {
        let tasks = &*self.tasks;
        let longest = tasks.resource.longest_setup();
        // If these bounds shrink on the way, the task is reported again.
        let views = Direction::BOTH.map(|direction| tasks.extent(store, direction, index));
        let own = &views[0];
        if self.crowding.is_clear(store, own.low(End) + longest, own.high(Start)) {
            return Ok(1);
        }
        let is_present = own.task.is_present(store);
        for other in tasks.nearby[index].clone().filter(|&other| other != index) {
            let task = tasks.forward(other);
            if store.min(task.start()) >= own.high(End) + longest
                || store.max(task.end()) + longest <= own.low(Start)
                || store.max(task.presence()) == 0
                || !(is_present || task.is_present(store))
            {
                continue;
            }
            for own in &views {
                let neighbour = tasks.extent(store, own.direction, other);
                if is_present {
                    self.push(store, &neighbour, own)?;
                }
                if task.is_present(store) {
                    self.push(store, own, &neighbour)?;
                }
            }
        }
        Ok(tasks.nearby[index].len())
    }

    /// Applies what the present task `pusher` does to the lower bounds of `own`.
    #[inline]
    fn push(&self, store: &mut Store, own: &Extent, pusher: &Extent) -> Result<(), Conflict> {
        if self.can_precede(own, pusher) {
            return Ok(());
        }
        let other = pusher.index as i64;
        if !own.can_share(pusher, self.tasks.resource.capacity()) {
            let ready = pusher.low(End) + self.gap(pusher, own);
            return own.raise(store, Start, ready, [AFTER, other]);
        }
        for measure in [Start, End] {
            own.raise(store, measure, pusher.low(measure), [NOT_BEFORE, other])?;
        }
        if !self.can_precede(pusher, own) {
            for measure in [Length, Brevity] {
                own.raise(store, measure, pusher.low(measure), [TOGETHER, other])?;
            }
        }
        Ok(())
    }

    fn add_not_before(&self, why: &mut Explanation<'_>, earlier: &Extent, later: &Extent) {
        later.add_at_most(why, Start, later.high(Start));
        earlier.add_at_least(why, End, later.high(Start) - self.gap(earlier, later) + 1);
    }
}

impl Propagator for VaryingPairs {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.tasks.watch(setup);
        self.crowding = Crowding::new(setup);
        setup.priority(Priority::Linear);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.tasks.for_each_changed(store, |store, index| self.compare_with_nearby(store, index))
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let (own, measure, needed, [kind, other]) = self.tasks.recall(why);
        let pusher = self.tasks.past(why, own.direction, other as usize);
        let capacity = self.tasks.resource.capacity();
        pusher.add_presence(why);
        if kind == AFTER {
            pusher.add_at_least(why, End, needed - self.gap(&pusher, &own));
            pusher.add_apart(why, &own, capacity);
            // A later start or end also rules out that the task comes first.
            if own.suits(&pusher, capacity) && matches!(own.exceeds(&pusher), Some(Start | End)) {
                return;
            }
        } else {
            pusher.add_at_least(why, measure, needed);
        }
        self.add_not_before(why, &own, &pusher);
        if kind == TOGETHER {
            self.add_not_before(why, &pusher, &own);
        }
    }

    fn name(&self) -> &'static str {
        crate::Rule::Pairs.name()
    }
}
