//! The capacity, for tasks that are optional or of variable length.
//!
//! The tasks that are sure to run at one moment form a batch, even before its start is known. A task
//! for which they leave no room ends by that moment or starts after it.

use std::rc::Rc;

use cp_core::Direction::{Backward, Forward};
use cp_core::{Conflict, Explanation, Priority, Propagator, Saved, Setup, Store};

use super::extent::Measure::{End, Start};
use super::tasks::Tasks;

pub(super) struct Room {
    tasks: Rc<Tasks>,
    /// The tasks of each family, largest first.
    by_size: Vec<Vec<usize>>,
    /// 1 once some task is sure to run at some moment.
    has_batch: Saved,
}

impl Room {
    pub(super) fn new(tasks: Rc<Tasks>) -> Self {
        let by_size = tasks.families_by(|job| -job.size.exact);
        Self { tasks, by_size, has_batch: Saved::default() }
    }

    /// The first moment at which a task is sure to run.
    #[inline]
    fn anchor(&self, store: &Store, index: usize) -> Option<i64> {
        let extent = self.tasks.extent(store, Forward, index);
        Some(extent.high(Start)).filter(|&at| extent.covers(at) && extent.task.is_present(store))
    }

    /// The tasks of the same family that can come near a task.
    fn kin(&self, index: usize) -> impl Iterator<Item = usize> {
        let jobs = &self.tasks.jobs;
        let nearby = self.tasks.nearby[index].clone();
        nearby.filter(move |&other| jobs[other].family == jobs[index].family)
    }

    /// Checks a changed task's own batch, or those that its first and last placements run into.
    fn check(&self, store: &mut Store, index: usize) -> Result<usize, Conflict> {
        if let Some(moment) = self.anchor(store, index) {
            store.set(self.has_batch, 1);
            let room = self.room(store, index, moment);
            for other in self.kin(index) {
                self.keep_out(store, other, moment, room)?;
            }
        } else if store.get(self.has_batch) == 1 {
            let own = self.tasks.extent(store, Forward, index);
            let placements = [own.low(Start)..own.low(End), own.high(Start)..own.high(End)];
            let mut met = [None; 2];
            for moment in self.kin(index).filter_map(|other| self.anchor(store, other)) {
                for (placement, met) in placements.iter().zip(&mut met) {
                    *met = placement.contains(&moment).then_some(moment).or(*met);
                }
            }
            for moment in met.into_iter().flatten() {
                self.keep_out(store, index, moment, self.room(store, index, moment))?;
            }
        } else {
            return Ok(1);
        }
        Ok(2 * self.tasks.nearby[index].len())
    }

    #[inline]
    fn is_member(&self, store: &Store, index: usize, moment: i64) -> bool {
        self.tasks.forward(index).is_present(store)
            && self.tasks.extent(store, Forward, index).covers(moment)
    }

    /// What is left of the capacity at `moment` by the kin of a task, itself included.
    fn room(&self, store: &Store, index: usize, moment: i64) -> i64 {
        let members = self.kin(index).filter(|&other| self.is_member(store, other, moment));
        let sizes = members.map(|other| self.tasks.jobs[other].size.exact);
        sizes.fold(self.tasks.resource.capacity(), i64::saturating_sub)
    }

    /// Moves a task off `moment` if it does not fit. For a member of an overfull batch, that fails.
    #[inline]
    fn keep_out(
        &self,
        store: &mut Store,
        index: usize,
        moment: i64,
        room: i64,
    ) -> Result<(), Conflict> {
        if self.tasks.jobs[index].size.exact <= room
            || (room >= 0) == self.is_member(store, index, moment)
        {
            return Ok(());
        }
        for (direction, moment) in [(Forward, moment), (Backward, -moment - 1)] {
            let own = self.tasks.extent(store, direction, index);
            if own.low(End) > moment {
                own.raise(store, Start, moment + 1, [moment, 0])?;
            }
        }
        Ok(())
    }
}

impl Propagator for Room {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.tasks.watch(setup);
        self.has_batch = setup.new_saved(0);
        setup.priority(Priority::LogLinear);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.tasks.for_each_changed(store, |store, index| self.check(store, index))
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let (own, _, _, [moment, _]) = self.tasks.recall(why);
        own.add_at_least(why, End, moment + 1);
        let mut room = self.tasks.resource.capacity() - own.job.size.exact;
        // The largest members come first, so that the fewest are named.
        for &index in self.by_size[own.job.family].iter().filter(|&&it| it != own.index) {
            let member = self.tasks.past(why, own.direction, index);
            if member.was_running(why, moment) {
                member.add_running(why, moment);
                room -= member.job.size.exact;
            }
            if room < 0 {
                return;
            }
        }
    }

    fn name(&self) -> &'static str {
        "batch room"
    }
}
