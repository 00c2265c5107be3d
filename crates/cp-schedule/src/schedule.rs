//! When and where each task runs, and what follows from that.

use std::hash::{Hash, Hasher};

use cp_formats::{Kind, Objective};
use itertools::Itertools;

use crate::{Mode, Problem};

/// A start time and a resource for each task of a [`Problem`]. It need not be valid: see [`check`](crate::check).
///
/// Methods that take a problem expect the one that the schedule is for, and panic if a task is missing.
#[derive(Clone, Debug)]
pub struct Schedule {
    placements: Vec<(i64, Option<usize>)>,
    /// Which of a task's modes on its resource it runs in.
    variants: Vec<u32>,
    /// The ends that its maker stated. They follow from the rest, so comparisons leave them out.
    #[allow(dead_code)]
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
}

impl Schedule {
    /// A schedule from each task's start time and resource, in the problem's order.
    pub fn new(placements: impl IntoIterator<Item = (i64, Option<usize>)>) -> Self {
        let placements = placements.into_iter().collect_vec();
        Self { variants: vec![0; placements.len()], placements, ends: Vec::new() }
    }

    /// A schedule from each task's mode, start and end, in the problem's order.
    pub fn of_modes(runs: impl IntoIterator<Item = (Mode, i64, i64)>) -> Self {
        let run = |(mode, start, end): (Mode, _, _)| ((start, mode.resource()), mode.variant, end);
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

    /// When `task` ends. On a resource where it cannot run, it counts with its shortest duration.
    pub fn end(&self, problem: &Problem, task: usize) -> i64 {
        let shortest = || problem.tasks()[task].min_duration();
        self.start(task)
            .saturating_add(self.mode(problem, task).map_or_else(shortest, Mode::duration))
    }

    /// When the last task ends; 0 if there is none.
    pub fn makespan(&self, problem: &Problem) -> i64 {
        (0..problem.tasks().len()).map(|task| self.end(problem, task)).max().unwrap_or(0)
    }

    /// The sum over tasks of the weight times the lateness.
    pub fn tardiness(&self, problem: &Problem) -> i64 {
        (problem.tasks().iter().enumerate())
            .map(|(index, task)| {
                task.weight().saturating_mul(task.lateness(self.end(problem, index)))
            })
            .fold(0, i64::saturating_add)
    }

    /// The sum of all setup times, those from initial families included.
    pub fn setup_time(&self, problem: &Problem) -> i64 {
        self.loads(problem).iter().flatten().map(|load| load.setup).sum()
    }

    /// The value of the problem's objective, or `None` if it has none.
    pub fn objective(&self, problem: &Problem) -> Option<i64> {
        match problem.objective() {
            Objective::Makespan => Some(self.makespan(problem)),
            Objective::Tardiness => Some(self.tardiness(problem)),
            Objective::Setup => Some(self.setup_time(problem)),
            _ => None,
        }
    }

    /// For each resource, the loads that run on it, by start time. Tasks of duration 0 are in none.
    pub fn loads(&self, problem: &Problem) -> Vec<Vec<Load>> {
        let tasks = problem.tasks();
        let mut loads = vec![Vec::<Load>::new(); problem.resources().len()];
        for task in (0..tasks.len()).sorted_by_key(|&task| (self.start(task), tasks[task].family()))
        {
            let (start, end) = (self.start(task), self.end(problem, task));
            let Some(index) =
                self.resource(task).filter(|&index| index < loads.len() && start < end)
            else {
                continue;
            };
            let resource = &problem.resources()[index];
            let (family, size) = (tasks[task].family(), tasks[task].size());
            match loads[index].last_mut() {
                Some(load)
                    if resource.kind() == Kind::Batch
                        && (load.start, load.family) == (start, family) =>
                {
                    load.size += size;
                    load.tasks.push(task);
                }
                last => {
                    let previous = last.map_or(resource.initial_family(), |load| load.family);
                    let setup = if resource.kind() == Kind::Cumulative {
                        0
                    } else {
                        problem.setup(previous, family)
                    };
                    loads[index].push(Load { start, end, family, setup, size, tasks: vec![task] });
                }
            }
        }
        loads
    }
}
