//! Why a plan has no schedule: a few tasks that cannot all fit.

mod cycle;
mod text;

use std::fmt;
use std::time::{Duration, Instant};

use cp_core::{SetupTimes, Status};
use cp_formats::Kind;
use cp_schedule::FOREVER;
use itertools::Itertools;

use crate::aim::Aim;
use crate::features::{CLASSIC, Feature};
use crate::{Options, Problem, solve};
pub(crate) use cycle::lag_cycle;
use text::describe;

/// How long [`explain`] goes on without a time limit.
const DEFAULT_TIME: Duration = Duration::from_secs(10);
/// One attempt gets this share of the time that is left, so that a hard one cannot use it all.
const ATTEMPTS: u32 = 8;

/// Tasks that have no schedule even without all the others. It displays as a few lines for a planner.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reason {
    tasks: Vec<usize>,
    resources: Vec<usize>,
    window: (i64, i64),
    is_minimal: bool,
    text: String,
}

impl Reason {
    /// The tasks, in the problem's order.
    pub fn tasks(&self) -> &[usize] {
        &self.tasks
    }

    /// The resources that they may run on or hold.
    pub fn resources(&self) -> &[usize] {
        &self.resources
    }

    /// Their first release and their last deadline.
    pub fn window(&self) -> (i64, i64) {
        self.window
    }

    /// Whether it is proved that each of the tasks is needed.
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A reason why `problem`, which [`solve`] has found infeasible, has no schedule.
///
/// Drops ever smaller runs of tasks as long as the rest stays infeasible. It stops when each task is
/// needed, when it is cancelled, or at the time limit of `options`, which is 10 s if there is none.
pub fn explain(problem: &Problem, options: &Options) -> Reason {
    if let Some(cycle) = lag_cycle(problem) {
        return text::describe_cycle(problem, cycle);
    }
    let (started, limit) = (Instant::now(), options.time_limit.unwrap_or(DEFAULT_TIME));
    let time_left = || {
        Some(limit.saturating_sub(started.elapsed()))
            .filter(|left| !left.is_zero() && !options.cancel.is_cancelled())
    };
    let status = |whole: &Problem, tasks: &[usize]| {
        let options = Options { expects_no_schedule: true, ..Options::new() }
            .seed(options.seed)
            .cancel(options.cancel.clone())
            .time_limit(time_left()? / ATTEMPTS);
        let part = whole.restricted(&tasks.iter().copied().sorted_unstable().collect_vec());
        Some(solve(&part, &options, |_| {}).map_or(Status::Unknown, |outcome| outcome.status()))
    };
    // In a classic plan, a task that no deadline binds can always wait for the others.
    let aim = Aim::any_schedule(problem);
    let can_wait = aim.has_only(&[CLASSIC])
        && problem
            .resources()
            .iter()
            .all(|on| on.downtime().last().is_none_or(|last| last.1 < FOREVER));
    let tasks = problem
        .tasks()
        .iter()
        .enumerate()
        .filter(|(_, task)| !can_wait || task.latest_end().is_some());
    // In order of time, a run of tasks is a period.
    let by_time = tasks.map(|(index, task)| {
        (task.release() + task.latest_end().unwrap_or(problem.horizon()), index)
    });
    let mut kept = by_time.sorted_unstable().map(|(_, index)| index).collect_vec();
    let relaxed = with_shortcuts(problem)
        .filter(|_| !aim.has(Feature::SpecialSetups) && !aim.has(Feature::PlacedSetups))
        .filter(|relaxed| status(relaxed, &kept) == Some(Status::Infeasible));
    let whole = relaxed.as_ref().unwrap_or(problem);

    let (mut run, mut is_minimal) = (kept.len(), false);
    while run > 1 && time_left().is_some() {
        run = run.min(kept.len()).div_ceil(2);
        is_minimal = run == 1;
        let mut from = 0;
        while from < kept.len() {
            let rest = [&kept[..from], &kept[kept.len().min(from + run)..]].concat();
            match status(whole, &rest) {
                Some(Status::Infeasible) => kept = rest,
                Some(found) => {
                    (from, is_minimal) = (from + run, is_minimal && found != Status::Unknown)
                }
                None => (from, is_minimal) = (kept.len(), false),
            }
        }
    }
    kept.sort_unstable();
    let is_minimal = is_minimal || kept.len() == 1;
    describe(problem, kept, is_minimal)
}

/// Where setups break the triangle inequality, dropping a task can make the rest harder, and the
/// blame would fall on tasks that are fine in the whole plan. With the shortest chains of setups it cannot.
fn with_shortcuts(problem: &Problem) -> Option<Problem> {
    const MOST_FAMILIES: usize = 300;
    let count = Some(problem.families().len())
        .filter(|&count| problem.has_setups() && count <= MOST_FAMILIES)?;
    let on_machine = |resource: usize| problem.resources()[resource].kind() == Kind::Machine;
    let has_free_bridge = (problem.tasks().iter().filter(|task| task.family().is_none()))
        .any(|task| task.modes().iter().any(|mode| mode.resource().is_some_and(on_machine)));
    let times = SetupTimes::from_fn(count, |from, to| problem.setup(from, to)).ok()?;
    (has_free_bridge || !times.obeys_triangle_inequality()).then(|| {
        problem.with_setups(|from, to| if has_free_bridge { 0 } else { times.shortest(from, to) })
    })
}
