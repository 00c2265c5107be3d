//! Why a plan has no schedule: a few tasks that cannot all fit.

use std::fmt;
use std::time::{Duration, Instant};

use cp_core::{SetupTimes, Status};
use cp_formats::Kind;
use cp_schedule::words::{held, moment, printable, span};
use itertools::Itertools;

use crate::{Options, Problem, solve};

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
    // A task that no deadline binds can always wait for the others. In order of time, a run of tasks is a period.
    let bound = problem
        .tasks()
        .iter()
        .enumerate()
        .filter_map(|(index, task)| Some((task.release() + task.latest_end()?, index)));
    let mut kept = bound.sorted_unstable().map(|(_, index)| index).collect_vec();
    let relaxed = with_shortcuts(problem)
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

fn describe(problem: &Problem, tasks: Vec<usize>, is_minimal: bool) -> Reason {
    const SHOWN: usize = 40;
    let members = || tasks.iter().map(|&task| &problem.tasks()[task]);
    let runs_on = members().flat_map(|task| task.modes()).filter_map(|mode| mode.resource());
    let resources = runs_on
        .chain(members().flat_map(|task| task.uses()).map(|used| used.0))
        .sorted()
        .dedup()
        .collect_vec();
    let first = members().map(|task| task.release()).min().unwrap_or(0);
    let last = members().filter_map(|task| task.deadline()).max().unwrap_or(first);

    let subject = if tasks.len() == 1 {
        "This task does not fit".into()
    } else {
        format!("These {} tasks cannot all fit", tasks.len())
    };
    let names = resources.iter().map(|&resource| problem.resources()[resource].name()).join(", ");
    let place = if resources.is_empty() { String::new() } else { format!(" on {names}") };
    let mut lines = vec![format!(
        "{subject}{place} between {} and {}:",
        moment(problem, first),
        moment(problem, last)
    )];
    lines.extend(
        tasks.iter().take(SHOWN).map(|&task| format!("  {}", task_line(problem, task, &tasks))),
    );
    lines.extend((tasks.len() > SHOWN).then(|| format!("  and {} more", tasks.len() - SHOWN)));
    for resource in resources.iter().map(|&resource| &problem.resources()[resource]) {
        let capacity = (resource.kind() != Kind::Machine)
            .then(|| format!("has capacity {}", resource.capacity()));
        let initial = resource
            .initial_family()
            .map(|family| format!("starts set up for {}", problem.families()[family].name()));
        let downtime =
            resource.downtime().iter().filter(|&&(from, to)| from < last && to > first).take(SHOWN);
        let downtime = downtime.map(|&(from, to)| {
            format!("is unavailable from {} to {}", moment(problem, from), moment(problem, to))
        });
        let facts = capacity.into_iter().chain(initial).chain(downtime).join(", ");
        lines.extend((!facts.is_empty()).then(|| format!("{} {facts}.", resource.name())));
    }
    let families = members().filter_map(|task| task.family()).sorted().dedup().collect_vec();
    if families.iter().cartesian_product(&families).any(|(&from, &to)| problem.setup(from, to) > 0)
    {
        lines.push("Their families need setups between them.".into());
    }
    if !is_minimal {
        lines.push("A smaller set may exist; there was no time to find out.".into());
    }
    let text = lines.iter().map(|line| printable(line) + "\n").collect();
    Reason { tasks, resources, window: (first, last), is_minimal, text }
}

fn task_line(problem: &Problem, index: usize, among: &[usize]) -> String {
    let task = &problem.tasks()[index];
    let earlier = task.after().iter().filter(|earlier| among.binary_search(earlier).is_ok());
    let earlier = earlier.map(|&earlier| problem.tasks()[earlier].name()).join(" and ");
    let facts = [
        Some(format!("takes {}", span(problem, task.min_duration()))),
        task.family().map(|family| format!("family {}", problem.families()[family].name())),
        (task.size() != 1).then(|| format!("size {}", task.size())),
        (!task.uses().is_empty()).then(|| format!("uses {}", held(problem, index))),
        (!earlier.is_empty()).then(|| format!("after {earlier}")),
        Some(format!("release {}", moment(problem, task.release()))),
        task.deadline().map(|deadline| format!("deadline {}", moment(problem, deadline))),
    ];
    format!("{}: {}", task.name(), facts.into_iter().flatten().join(", "))
}
