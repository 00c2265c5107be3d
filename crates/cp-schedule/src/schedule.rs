//! When and where each task runs, and what follows from that.

use cp_formats::{Kind, Objective};
use itertools::Itertools;

use crate::Problem;

/// A start time and a resource for each task of a [`Problem`]. It need not be valid: see [`check`](crate::check).
///
/// Methods that take a problem expect the one that the schedule is for, and panic if a task is missing.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Schedule {
    placements: Vec<(i64, Option<usize>)>,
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
        Self { placements: placements.into_iter().collect() }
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
        let (start, resource) = self.placements[task];
        let task = &problem.tasks()[task];
        start.saturating_add(task.duration_on(resource).unwrap_or_else(|| task.min_duration()))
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
