//! Runs energy rules on the current domains.

use std::rc::Rc;

use cp_core::{Conflict, Direction, Event, Explanation, Propagator, Setup, Store};

use super::explain::{Note, Share};
use super::frame::{Frame, Job};
use super::pace::Pace;
use super::scale::Scale;
use super::{Kernel, Scratch};
use crate::resource::Resource;

/// What the default's rules cost for each pair of tasks, in the units of [`Pace`].
const EDGE_FINDING_WEIGHT: i64 = 1;
const ADJUSTMENTS_WEIGHT: i64 = 4;

pub(crate) struct Energy {
    resource: Rc<Resource>,
    scale: Scale,
    name: &'static str,
    /// Each rule runs only if those before it found nothing. One without a pace always runs then.
    stages: Vec<(Kernel, Option<Pace>)>,
    frame: Frame,
    scratch: Scratch,
    shares: Vec<Share>,
}

impl Energy {
    /// One rule, to its fixpoint.
    pub(crate) fn new(resource: Rc<Resource>, scale: Scale, kernel: Kernel) -> Self {
        let (frame, scratch, shares) = Default::default();
        Self {
            resource,
            scale,
            name: kernel.name,
            stages: vec![(kernel, None)],
            frame,
            scratch,
            shares,
        }
    }

    /// The default's rules. They share a propagator, so that at rest they cost one wake-up.
    pub(crate) fn paced(resource: Rc<Resource>, scale: Scale) -> Self {
        let stages = [
            (Kernel::EDGE_FINDING, EDGE_FINDING_WEIGHT),
            (Kernel::ADJUSTMENTS, ADJUSTMENTS_WEIGHT),
        ]
        .map(|(kernel, weight)| (kernel, Some(Pace::new(weight, resource.users.len()))));
        let name = "cumulative edge finding and energetic adjustments";
        Self { name, stages: stages.to_vec(), ..Self::new(resource, scale, Kernel::ADJUSTMENTS) }
    }

    /// Reads the least that each task needs, and the most that the resource offers. Of more than
    /// `most_tasks`, it keeps those that are due first.
    fn gather(&mut self, store: &Store, most_tasks: usize) {
        self.frame.capacity = self.scale.amount(store.max(self.resource.capacity));
        self.frame.jobs.clear();
        let mut total = 0;
        for (index, user) in self.resource.users.iter().enumerate() {
            let window = self.scale.window(store, user);
            let demand = self.scale.amount(store.min(user.demand));
            if window.duration > 0 && demand > 0 && !user.task.is_absent(store) {
                let sure = demand * store.min(user.task.presence());
                self.frame.jobs.push(Job { index, window, demand, sure });
                total += demand;
            }
        }
        // This also keeps a huge capacity out of the products.
        if total <= self.frame.capacity {
            self.frame.jobs.clear();
        }
        self.frame.trim();
        if self.frame.jobs.len() > most_tasks {
            self.frame.jobs.select_nth_unstable_by_key(most_tasks, |job| job.window.deadline);
            self.frame.jobs.truncate(most_tasks);
        }
    }

    /// Returns whether it narrowed anything.
    fn filter(&mut self, store: &mut Store, kernel: Kernel) -> Result<bool, Conflict> {
        self.gather(store, kernel.most_tasks());
        if let Err(cause) = kernel.run(&mut self.frame, &mut self.scratch) {
            Note { subject: None, direction: Direction::Forward, cause }.write(store);
            return Err(Conflict);
        }
        let mut adjusted = false;
        for (index, direction, raise) in self.frame.findings() {
            let user = self.resource.users[index].towards(direction);
            let task = user.task;
            Note { subject: Some(index), direction, cause: raise.cause }.write(store);
            if task.is_present(store) {
                store.set_min(task.start(), self.scale.time(direction, raise.release))?;
            } else if raise.release > self.scale.latest_start(store, direction, &user) {
                store.set_max(task.presence(), 0)?;
            } else {
                continue;
            }
            adjusted = true;
        }
        Ok(adjusted)
    }
}

impl Propagator for Energy {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for user in &self.resource.users {
            setup.watch(user.task.start(), Event::Bounds);
            if !user.is_plain {
                setup.watch(user.task.end(), Event::Bounds);
                setup.watch_all(
                    &[user.task.duration(), user.task.presence(), user.demand],
                    Event::Min,
                );
            }
        }
        setup.watch(self.resource.capacity, Event::Max);
        setup.priority(self.stages[0].0.priority);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        for stage in 0..self.stages.len() {
            if self.stages[stage].1.as_mut().is_some_and(|pace| !pace.admits()) {
                continue;
            }
            let result = self.filter(store, self.stages[stage].0);
            if let Some(pace) = &mut self.stages[stage].1 {
                pace.record(self.frame.jobs.len(), result == Ok(true), result.is_err());
            }
            if result? {
                break;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        Note::read(why).explain(&self.resource, &self.scale, why, &mut self.shares);
    }

    fn name(&self) -> &'static str {
        self.name
    }
}
