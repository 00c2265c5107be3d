//! Priority rules: for each task a key, and a smaller key goes first.

use cp_formats::Kind;
use itertools::Itertools;

use crate::Problem;
use crate::aim::Aim;
use crate::timing::Board;

/// What the rules know about the tasks before any is placed.
pub(super) struct Rules<'a> {
    problem: &'a Problem,
    earliest_start: Vec<f64>,
    /// From the deadlines, the due times and a guess at the makespan, passed back along the precedences.
    latest_start: Vec<f64>,
    /// Each family's place in a short tour through the setups, as a fraction.
    tour: Vec<f64>,
    /// A guess at the makespan.
    pub(super) span: f64,
    pub(super) mean_duration: f64,
}

impl<'a> Rules<'a> {
    pub(super) fn new(aim: &Aim<'a>) -> Self {
        let (problem, tasks) = (aim.problem, aim.problem.tasks());
        let duration = |task: usize| working_time(&tasks[task]) as f64;
        let mut earliest_start = vec![0.0; tasks.len()];
        for &task in problem.topological_order() {
            let ends =
                tasks[task].earlier().iter().map(|&other| earliest_start[other] + duration(other));
            earliest_start[task] = ends.fold(tasks[task].release() as f64, f64::max);
        }
        let path =
            (0..tasks.len()).map(|task| earliest_start[task] + duration(task)).fold(1.0, f64::max);
        let span = path.max(busiest_resource(problem));
        let due =
            |task: usize| Board::due(problem, task).filter(|_| aim.is_punctual()).map(|due| due.0);
        let target = |task: usize| {
            tasks[task].deadline().into_iter().chain(due(task)).min().map(|time| time as f64)
        };
        let last = (0..tasks.len()).filter_map(target).fold(span, f64::max);
        let mut latest_start = vec![0.0; tasks.len()];
        for &task in problem.topological_order().iter().rev() {
            let starts = tasks[task].later().iter().map(|&other| latest_start[other]);
            latest_start[task] =
                starts.fold(target(task).unwrap_or(last), f64::min) - duration(task);
        }
        let mean_duration =
            ((0..tasks.len()).map(duration).sum::<f64>() / tasks.len().max(1) as f64).max(1.0);
        Self {
            problem,
            earliest_start,
            latest_start,
            tour: family_tour(problem),
            span,
            mean_duration,
        }
    }

    /// A time between each task's earliest start (`urgency` 0) and its latest (`urgency` 1).
    pub(super) fn by_window(&self, urgency: f64) -> Vec<f64> {
        let windows = self.earliest_start.iter().zip(&self.latest_start);
        windows.map(|(earliest, latest)| earliest + urgency * (latest - earliest)).collect()
    }

    /// Tasks with a deadline first, then the others by Smith's ratio: short and heavy before long and light.
    pub(super) fn by_weight(&self) -> Vec<f64> {
        let key = |(task, latest): (&crate::Task, &f64)| match task.latest_end() {
            Some(_) => *latest,
            None => {
                latest
                    + self.span * working_time(task) as f64
                        / self.mean_duration
                        / (task
                            .order()
                            .map_or(task.weight(), |order| self.problem.orders()[order].weight())
                            as f64
                            + 0.1)
            }
        };
        self.problem.tasks().iter().zip(&self.latest_start).map(key).collect()
    }

    /// Cuts `keys` into periods of `width`. Each period tours the families, and large tasks go first
    /// within a family, which packs its batches by first fit decreasing.
    pub(super) fn in_campaigns(&self, keys: &[f64], width: f64) -> Vec<f64> {
        let tasks = self.problem.tasks();
        let first = keys.iter().copied().fold(f64::INFINITY, f64::min);
        let largest = tasks.iter().map(|task| task.size()).max().unwrap_or(0) as f64 + 1.0;
        let key = |(task, key): (&crate::Task, &f64)| {
            let smallness = (1.0 - task.size() as f64 / largest) / (self.tour.len() + 1) as f64;
            width
                * (((key - first) / width).floor()
                    + task.family().map_or(0.0, |family| self.tour[family])
                    + smallness)
        };
        tasks.iter().zip(keys).map(key).collect()
    }
}

/// The duration of the shortest mode in which the task runs.
fn working_time(task: &crate::Task) -> i64 {
    task.modes()
        .iter()
        .filter(|mode| !mode.is_skipped())
        .map(|mode| mode.duration())
        .min()
        .unwrap_or(0)
}

/// How long the busiest resource works if each task spreads evenly over its modes and nothing is wasted.
fn busiest_resource(problem: &Problem) -> f64 {
    let resources = problem.resources();
    let mut busy = vec![0.0; resources.len()];
    for task in problem.tasks() {
        for &mode in task.modes() {
            let own = mode.resource().filter(|&r| resources[r].is_sequenced());
            let own = own
                .map(|r| (r, if resources[r].kind() == Kind::Machine { 1 } else { mode.size() }));
            for &(resource, amount) in task.holds(mode).iter().chain(&own) {
                let share = amount as f64 / resources[resource].capacity().max(1) as f64;
                busy[resource] += share * mode.duration() as f64 / task.modes().len() as f64;
            }
        }
    }
    busy.into_iter().fold(0.0, f64::max)
}

/// Goes from the first initial family to the nearest family not yet seen, and so on.
fn family_tour(problem: &Problem) -> Vec<f64> {
    let mut left = problem
        .tasks()
        .iter()
        .filter_map(|task| task.family())
        .sorted_unstable()
        .dedup()
        .collect_vec();
    let mut places = vec![0.0; problem.families().len()];
    let mut current = problem.resources().iter().find_map(|resource| resource.initial_family());
    let count = left.len();
    while let Some(nearest) =
        left.iter().position_min_by_key(|&&family| problem.setup(current, family))
    {
        let family = left.swap_remove(nearest);
        places[family] = (count - left.len() - 1) as f64 / count as f64;
        current = Some(family);
    }
    places
}
