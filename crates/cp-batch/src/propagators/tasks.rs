//! The tasks of a posted constraint, as all its propagators share them.

use std::ops::Range;

use cp_core::{Conflict, Direction, Setup, SetupTimes, Store, Task};

use crate::BatchResource;
use crate::job::Job;

/// An incremental propagator returns to the engine once it has looked at so many tasks or pairs.
pub(super) const LOOKS_PER_RUN: usize = 8_000;
/// The same for one that sorts all tasks in each run.
pub(super) const LOOKS_PER_SORT: usize = 200_000;

/// Tasks in the order of their releases at posting.
pub(super) struct Tasks {
    pub(super) resource: BatchResource,
    /// The variables, forwards and mirrored.
    views: [Vec<Task>; 2],
    /// The constants. Their windows mean nothing.
    pub(super) jobs: Vec<Job>,
    /// For each task, a range that holds all those that can come within a setup of it.
    pub(super) nearby: Vec<Range<usize>>,
}

impl Tasks {
    pub(super) fn new(
        store: &Store,
        resource: &BatchResource,
        mut tasks: Vec<(Task, Job)>,
    ) -> Self {
        tasks.sort_by_key(|(task, _)| store.min(task.start()));
        let (tasks, jobs): (Vec<Task>, Vec<Job>) = tasks.into_iter().unzip();
        let windows: Vec<_> = tasks.iter().map(|task| task.window(store)).collect();
        let longest = resource.longest_setup();
        let running_latest = |latest: &mut i64, deadline: i64| {
            *latest = deadline.max(*latest);
            Some(*latest)
        };
        let deadlines = windows.iter().map(|window| window.deadline);
        let latest: Vec<i64> = deadlines.scan(i64::MIN, running_latest).collect();
        let nearby = windows.iter().map(|window| {
            latest.partition_point(|&deadline| deadline + longest <= window.release)
                ..windows.partition_point(|other| other.release < window.deadline + longest)
        });
        let view = |direction| tasks.iter().map(|task| task.towards(direction)).collect();
        Self {
            resource: resource.clone(),
            views: Direction::BOTH.map(view),
            jobs,
            nearby: nearby.collect(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.jobs.len()
    }

    #[inline]
    pub(super) fn task(&self, direction: Direction, index: usize) -> &Task {
        &self.views[direction as usize][index]
    }

    #[inline]
    pub(super) fn forward(&self, index: usize) -> &Task {
        self.task(Direction::Forward, index)
    }

    #[inline]
    pub(super) fn setups(&self, direction: Direction) -> &SetupTimes {
        &self.resource.paths(direction).setups
    }

    /// The task with its current window, forwards.
    #[inline(always)]
    pub(super) fn job(&self, store: &Store, index: usize) -> Job {
        let (task, job) = (self.forward(index), self.jobs[index]);
        let release = store.min(task.start());
        Job {
            release,
            // The end of a task of variable length may not have followed its start yet.
            deadline: store.max(task.end()).max(release + job.duration),
            is_required: task.is_present(store),
            ..job
        }
    }

    #[inline]
    pub(super) fn is_absent(&self, store: &Store, index: usize) -> bool {
        self.forward(index).is_absent(store)
    }

    pub(super) fn has_optional(&self, store: &Store) -> bool {
        self.views[0].iter().any(|task| !task.is_present(store))
    }

    /// The start of a task that is present and fixed.
    #[inline]
    pub(super) fn placed_at(&self, store: &Store, index: usize) -> Option<i64> {
        let task = self.forward(index);
        store.value(task.start()).filter(|_| task.is_present(store))
    }

    /// About how many steps a rule on sets takes for `count` of the tasks.
    pub(super) fn pass_cost(&self, count: usize) -> usize {
        let weight = if self.resource.varying.is_some() { 8 } else { 1 };
        count.saturating_pow(2).saturating_mul(weight * count.min(self.resource.durations().len()))
    }

    /// The tasks of each family, sorted by `key`.
    pub(super) fn families_by(&self, key: impl Fn(&Job) -> i64) -> Vec<Vec<usize>> {
        let mut families = vec![Vec::new(); self.resource.durations().len()];
        for (index, job) in self.jobs.iter().enumerate() {
            families[job.family].push(index);
        }
        families.iter_mut().for_each(|family| family.sort_by_key(|&index| key(&self.jobs[index])));
        families
    }

    /// Visits the changed tasks that may be present. A visit tells how many looks it took, and the
    /// tasks that are left after [`LOOKS_PER_RUN`] wait for another run.
    #[inline]
    pub(super) fn for_each_changed(
        &self,
        store: &mut Store,
        mut visit: impl FnMut(&mut Store, usize) -> Result<usize, Conflict>,
    ) -> Result<(), Conflict> {
        let mut looks = 0;
        while looks < LOOKS_PER_RUN {
            let Some(index) = store.next_changed() else { return Ok(()) };
            if !self.is_absent(store, index) {
                looks += visit(store, index)?.max(1);
            }
        }
        store.run_again();
        Ok(())
    }

    /// Watches each task's bounds and presence, tagged with its number.
    pub(super) fn watch(&self, setup: &mut Setup<'_>) {
        for (index, task) in self.views[0].iter().enumerate() {
            task.watch(setup, index);
        }
    }
}
