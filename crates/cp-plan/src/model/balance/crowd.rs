//! Overloads in terms of which tasks overlap, and not of when they do.
//!
//! With earliness, tasks rest anywhere in time, so a resource's own reasons would refute one moment after
//! another. But tasks of which each two overlap all meet at some moment (Helly's theorem), wherever that is.

use cp_core::{
    Atom, Conflict, Event, Explanation, IntVar, PostError, Priority, Propagator, Setup, Store, Task,
};
use cp_formats::Term;
use itertools::Itertools;

use crate::features::Feature;
use crate::model::Builder;

/// Each pair gets two Booleans, and a run is cubic.
const MOST_TASKS: usize = 24;

impl Builder<'_> {
    /// `holders` are tasks with their amounts of a resource that never has more than `capacity`.
    pub(in crate::model) fn crowd(
        &mut self,
        holders: impl ExactSizeIterator<Item = (Task, IntVar)>,
        capacity: i64,
    ) -> Result<(), PostError> {
        if !self.aim.has(Feature::Term(Term::Earliness)) || holders.len() > MOST_TASKS {
            return Ok(());
        }
        let (holders, mut reaches) = (holders.collect_vec(), Vec::new());
        for ((one, _), (other, _)) in holders.iter().cartesian_product(&holders) {
            reaches.push(if one == other {
                one.duration().at_least(1)
            } else {
                let reaches = self.model.bool_var();
                self.layout.choices.push(reaches);
                self.network.add_if(reaches.at_most(0), one.end(), other.start());
                reaches.at_least(1)
            });
        }
        self.model.post(Crowd { holders, reaches, capacity, members: Vec::new() }).map(drop)
    }
}

struct Crowd {
    holders: Vec<(Task, IntVar)>,
    /// For each two, what must hold if the first ends after the second starts. The converse is not stated, as
    /// it would let two tasks drag each other along unit by unit.
    reaches: Vec<Atom>,
    capacity: i64,
    members: Vec<i64>,
}

impl Crowd {
    fn reaches(&self, one: i64, other: i64) -> Atom {
        self.reaches[one as usize * self.holders.len() + other as usize]
    }
}

impl Propagator for Crowd {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.priority(Priority::Linear);
        self.reaches.iter().for_each(|atom| setup.watch(atom.var(), Event::Min));
        for &(task, amount) in &self.holders {
            setup.watch_all(&[task.presence(), amount], Event::Min);
            setup.watch(task.start(), Event::Never);
        }
    }

    /// Grows a crowd around each task, from those that can start no later.
    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        for (last, (task, _)) in (0..).zip(&self.holders) {
            let (moment, mut load) = (store.min(task.start()), 0);
            self.members.clear();
            for (next, &(task, amount)) in (0..).zip(&self.holders) {
                let meets = |&other: &i64| {
                    store.is_true(self.reaches(next, other))
                        && store.is_true(self.reaches(other, next))
                };
                if task.is_present(store)
                    && store.min(task.start()) <= moment
                    && self.members.iter().chain(&[next, last]).all(meets)
                {
                    self.members.push(next);
                    load += store.min(amount);
                }
                if load > self.capacity {
                    store.note(&self.members);
                    return Err(Conflict);
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        for &member in why.note() {
            let (task, amount) = self.holders[member as usize];
            why.add_min(task.presence());
            why.add_min(amount);
            why.note().iter().for_each(|&other| why.add(self.reaches(member, other)));
        }
    }
}
