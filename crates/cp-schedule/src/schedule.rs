//! When and where each task runs, and what follows from that.

use std::hash::{Hash, Hasher};

use cp_formats::Kind;
use itertools::Itertools;

use crate::{Length, Mode, Problem, Setup};

/// A mode, a start and an end for each task of a [`Problem`]. It need not be valid: see [`check`](crate::check).
///
/// Methods that take a problem expect the one that the schedule is for, and panic if a task is missing.
#[derive(Clone, Debug)]
pub struct Schedule {
    placements: Vec<(i64, Option<usize>)>,
    /// Which of a task's modes on its resource it runs in.
    pub(crate) variants: Vec<u32>,
    /// The ends that its maker stated. They follow from the rest, so comparisons leave them out.
    pub(crate) ends: Vec<i64>,
}

impl PartialEq for Schedule {
    fn eq(&self, other: &Self) -> bool {
        self.placements == other.placements && self.variants == other.variants
    }
}

impl Eq for Schedule {}

impl Hash for Schedule {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.placements, &self.variants).hash(state);
    }
}

/// What a resource runs in one go: a batch, or a single task on any other kind of resource.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Load {
    /// When it starts.
    pub start: i64,
    /// When it ends.
    pub end: i64,
    /// The family of its tasks.
    pub family: Option<usize>,
    /// The setup time that it needs after the load before it, or after the resource's initial family.
    pub setup: i64,
    /// The sum of its tasks' sizes.
    pub size: i64,
    /// Its tasks, in the problem's order.
    pub tasks: Vec<usize>,
    /// What its setup costs.
    pub setup_cost: i64,
    /// When it leaves the resource: at its end, or later if a task blocks.
    pub leaves: i64,
}

impl Schedule {
    /// A schedule from each task's start time and resource, in the problem's order. A task runs in its
    /// first mode on that resource.
    pub fn new(placements: impl IntoIterator<Item = (i64, Option<usize>)>) -> Self {
        let placements = placements.into_iter().collect_vec();
        Self { variants: vec![0; placements.len()], placements, ends: Vec::new() }
    }

    /// A schedule from each task's mode, start and end, in the problem's order. A task that is left out
    /// gets 0 for both times.
    pub fn of_modes(runs: impl IntoIterator<Item = (Mode, i64, i64)>) -> Self {
        let run = |(mode, start, end): (Mode, i64, i64)| {
            let (start, end) = if mode.is_skipped() { (0, 0) } else { (start, end) };
            ((start, mode.resource()), mode.variant, end)
        };
        let (placements, variants, ends) = runs.into_iter().map(run).multiunzip();
        Self { placements, variants, ends }
    }

    /// The mode that `task` runs in, or `None` if it is on a resource where it cannot run.
    pub fn mode(&self, problem: &Problem, task: usize) -> Option<Mode> {
        let key = (self.resource(task), self.variants[task]);
        problem.tasks()[task]
            .modes()
            .iter()
            .copied()
            .find(|mode| (mode.resource(), mode.variant) == key)
    }

    /// Each task's start time and resource.
    pub fn placements(&self) -> &[(i64, Option<usize>)] {
        &self.placements
    }

    /// When `task` starts.
    pub fn start(&self, task: usize) -> i64 {
        self.placements[task].0
    }

    /// The resource that `task` runs on, or `None` if it runs on none.
    pub fn resource(&self, task: usize) -> Option<usize> {
        self.placements[task].1
    }

    /// Whether `task` is left out.
    pub fn is_skipped(&self, problem: &Problem, task: usize) -> bool {
        problem.tasks()[task].is_optional()
            && self.mode(problem, task).is_some_and(Mode::is_skipped)
    }

    /// When `task` ends. On a resource where it cannot run, it counts with its shortest duration.
    pub fn end(&self, problem: &Problem, task: usize) -> i64 {
        let (data, start) = (&problem.tasks()[task], self.start(task));
        let Some(mode) = self.mode(problem, task) else {
            return start.saturating_add(data.min_duration());
        };
        match (mode.length(), self.ends.get(task)) {
            (Length::Pausing | Length::Longest, Some(&end)) => end,
            (Length::Longest, None) => {
                let is_mate = |&other: &usize| {
                    self.placements[other] == self.placements[task]
                        && problem.tasks()[other].family() == data.family()
                };
                let modes = (0..self.placements.len())
                    .filter(is_mate)
                    .filter_map(|mate| self.mode(problem, mate));
                start.saturating_add(modes.map(Mode::duration).fold(0, i64::max))
            }
            _ => data.end_in(mode, start),
        }
    }

    /// When `task` leaves its resource: at its end or, if it blocks, when its last follower starts.
    pub fn leaves(&self, problem: &Problem, task: usize) -> i64 {
        let followers = problem.tasks()[task]
            .followers()
            .iter()
            .filter(|&&next| !self.is_skipped(problem, next));
        followers.map(|&next| self.start(next)).fold(self.end(problem, task), i64::max)
    }

    /// When the last task of `order` ends, or `None` if none of them runs.
    pub fn order_end(&self, problem: &Problem, order: usize) -> Option<i64> {
        let tasks =
            problem.orders()[order].tasks().iter().filter(|&&task| !self.is_skipped(problem, task));
        tasks.map(|&task| self.end(problem, task)).max()
    }

    /// For each resource, the loads that run on it, by start time. Tasks of duration 0 are in none.
    pub fn loads(&self, problem: &Problem) -> Vec<Vec<Load>> {
        let tasks = problem.tasks();
        let mut loads = vec![Vec::<Load>::new(); problem.resources().len()];
        // The tasks are read in their own order, which on a large plan is far quicker than that of time.
        let run = |(task, data): (usize, &crate::Task)| {
            let (start, end) = (self.start(task), self.end(problem, task));
            let index = self.resource(task).filter(|&index| index < loads.len() && start < end)?;
            let size = self.mode(problem, task).map_or(data.size(), Mode::size);
            Some((start, data.family(), task, index, end, size, self.leaves(problem, task)))
        };
        let runs = tasks.iter().enumerate().filter_map(run).sorted_unstable();
        for (start, family, task, index, end, size, leaves) in runs {
            let resource = &problem.resources()[index];
            match loads[index].last_mut() {
                Some(load)
                    if resource.kind() == Kind::Batch
                        && (load.start, load.family) == (start, family) =>
                {
                    (load.size, load.leaves) = (load.size + size, load.leaves.max(leaves));
                    load.tasks.push(task);
                }
                last => {
                    let previous = last.map_or(resource.initial_family(), |load| load.family);
                    let setup = if resource.is_sequenced() {
                        problem.setup_on(index, previous, family)
                    } else {
                        Setup::NONE
                    };
                    let (setup, setup_cost, tasks) = (setup.time(), setup.cost(), vec![task]);
                    loads[index].push(Load {
                        start,
                        end,
                        family,
                        setup,
                        size,
                        tasks,
                        setup_cost,
                        leaves,
                    });
                }
            }
        }
        loads
    }
}
