//! The true setup times between direct neighbours, where they break the triangle inequality.
//!
//! A task that follows a fixed batch either comes next, after the true setup, or comes after some
//! third task that follows the batch too. It starts no earlier than the best of these ways allows.
//! Once all tasks are fixed, this is the definition.

use std::rc::Rc;

use cp_core::{Conflict, Direction, Explanation, Priority, Propagator, Setup, Store};

use super::tasks::{LOOKS_PER_SORT, Tasks};

/// The end of a fixed batch, or the initial setup at time 0.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Origin {
    task: Option<usize>,
    family: usize,
    end: i64,
}

pub(super) struct Neighbours {
    tasks: Rc<Tasks>,
    initial: Option<Origin>,
    /// The releases and numbers of the tasks that may be present, in order.
    by_release: Vec<(i64, usize)>,
}

impl Neighbours {
    pub(super) fn new(tasks: Rc<Tasks>, initial_family: Option<usize>) -> Self {
        let initial = initial_family.map(|family| Origin { task: None, family, end: 0 });
        Self { by_release: Vec::with_capacity(tasks.len()), tasks, initial }
    }

    /// The earliest start of `bridge` after `origin`, and the least time from its start to that
    /// of a later task of `family`.
    fn detour(&self, origin: Origin, bridge: usize, family: usize) -> (i64, i64) {
        let job = &self.tasks.jobs[bridge];
        let gap = |from, to| self.tasks.resource.gap(Direction::Forward, from, to);
        (origin.end + gap(origin.family, job.family), job.duration + gap(job.family, family))
    }

    fn origin(&self, store: &Store, index: usize) -> Option<Origin> {
        let task = self.tasks.forward(index);
        let end = store.value(task.end()).filter(|_| task.is_present(store))?;
        Some(Origin { task: Some(index), family: self.tasks.jobs[index].family, end })
    }

    /// Pushes the tasks that follow `origin` too closely. `looks` counts the bridges tried in
    /// vain, each time with a change to show for it.
    fn push_after(
        &self,
        store: &mut Store,
        origin: Origin,
        looks: &mut usize,
    ) -> Result<(), Conflict> {
        let tasks = &*self.tasks;
        let rank = |time| self.by_release.partition_point(|&(release, _)| release < time);
        let close = &self.by_release[..rank(origin.end + tasks.resource.longest_setup())];
        let (earlier, later) = close.split_at(rank(origin.end));
        // A bridge that served one task is likely to serve the next.
        let mut proven = None;
        for &(_, index) in later {
            let (task, family) = (tasks.forward(index), tasks.jobs[index].family);
            let is_present = task.is_present(store);
            let enough = if is_present { store.min(task.start()) } else { store.max(task.start()) };
            let mut earliest = origin.end + tasks.resource.setup(origin.family, family);
            let others = later.iter().chain(earlier.iter().rev()).map(|&(_, bridge)| bridge);
            for bridge in proven.into_iter().chain(others) {
                if earliest <= enough {
                    break;
                }
                let start = tasks.forward(bridge).start();
                if bridge != index && store.max(start) >= origin.end {
                    let (ready, lead) = self.detour(origin, bridge, family);
                    earliest = earliest.min(ready.max(store.min(start)) + lead);
                    proven = if earliest <= enough { Some(bridge) } else { proven };
                }
            }
            if earliest <= enough || task.is_absent(store) {
                continue;
            }
            let (from, family) = (origin.task.map_or(-1, |task| task as i64), origin.family as i64);
            store.note(&[from, family, origin.end, index as i64, earliest, is_present.into()]);
            match is_present {
                true => store.set_min(task.start(), earliest)?,
                false => store.set_max(task.presence(), 0)?,
            }
            *looks += close.len();
            if *looks >= LOOKS_PER_SORT {
                break;
            }
        }
        Ok(())
    }
}

impl Propagator for Neighbours {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.tasks.watch(setup);
        setup.priority(Priority::Quadratic);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        while store.next_changed().is_some() {}
        let tasks = &*self.tasks;
        let possible = (0..tasks.len()).filter(|&index| !tasks.is_absent(store, index));
        self.by_release.clear();
        self.by_release
            .extend(possible.map(|index| (store.min(tasks.forward(index).start()), index)));
        self.by_release.sort_unstable();
        let (mut looks, mut previous) = (0, None);
        if let Some(initial) = self.initial {
            self.push_after(store, initial, &mut looks)?;
        }
        for &(_, index) in &self.by_release {
            let Some(origin) = self.origin(store, index) else { continue };
            let batch = Some((origin.family, origin.end));
            // The changes that used up the looks wake this propagator again.
            if std::mem::replace(&mut previous, batch) != batch && looks < LOOKS_PER_SORT {
                self.push_after(store, origin, &mut looks)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[task, family, end, index, earliest, is_present] = why.note() else {
            return why.whole_domains();
        };
        let origin = Origin { task: task.try_into().ok(), family: family as usize, end };
        let (tasks, index) = (&*self.tasks, index as usize);
        if let Some(fixed) = origin.task.map(|task| tasks.forward(task)) {
            why.add_min(fixed.presence());
            why.add(fixed.end().equals(end));
        }
        let own = tasks.forward(index);
        why.add(own.start().at_least(end));
        let earliest = if is_present == 1 {
            why.add_min(own.presence());
            why.concluded_min(own.start()).unwrap_or(earliest)
        } else {
            why.add_max(own.start());
            why.max(own.start()) + 1
        };
        for bridge in (0..tasks.len()).filter(|&bridge| bridge != index) {
            let task = tasks.forward(bridge);
            let (ready, lead) = self.detour(origin, bridge, tasks.jobs[index].family);
            let excuses = [task.start().at_least(earliest - lead), task.start().at_most(end - 1)];
            if ready + lead < earliest {
                let excuse = excuses.into_iter().find(|&atom| why.is_true(atom));
                why.add(excuse.unwrap_or(task.presence().at_most(0)));
            }
        }
    }

    fn name(&self) -> &'static str {
        "batch neighbours"
    }
}
