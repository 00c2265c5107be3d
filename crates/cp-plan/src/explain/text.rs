//! A reason in a planner's words.

use cp_formats::Kind;
use cp_schedule::FOREVER;
use cp_schedule::words::{self, amounts, moment, printable, span};
use itertools::Itertools;

use super::Reason;
use crate::{Problem, Resource};

const SHOWN: usize = 40;
/// Shifts make many periods alike.
const SHOWN_PERIODS: usize = 8;

/// Their first release and their last deadline, if any has one.
fn window(problem: &Problem, tasks: &[usize]) -> (i64, Option<i64>) {
    let members = || tasks.iter().map(|&task| &problem.tasks()[task]);
    (
        members().map(|task| task.release()).min().unwrap_or(0),
        members().filter_map(|task| task.deadline()).max(),
    )
}

fn reason(
    problem: &Problem,
    title: String,
    tasks: Vec<usize>,
    resources: Vec<usize>,
    rest: Vec<String>,
    is_minimal: bool,
) -> Reason {
    let shown =
        tasks.iter().take(SHOWN).map(|&task| format!("  {}", task_line(problem, task, &tasks)));
    let more = (tasks.len() > SHOWN).then(|| format!("  and {} more", tasks.len() - SHOWN));
    let lines = [title].into_iter().chain(shown).chain(more).chain(rest);
    let (text, (first, last)) =
        (lines.map(|line| printable(&line) + "\n").collect(), window(problem, &tasks));
    Reason { tasks, resources, window: (first, last.unwrap_or(first)), is_minimal, text }
}

pub(super) fn describe_cycle(problem: &Problem, mut tasks: Vec<usize>) -> Reason {
    let names = tasks
        .iter()
        .chain(tasks.first())
        .take(SHOWN)
        .map(|&task| problem.tasks()[task].name())
        .join(", then ");
    let title = format!("These lags form a cycle that cannot hold ({names}):");
    tasks.sort_unstable();
    reason(problem, title, tasks, Vec::new(), Vec::new(), true)
}

pub(super) fn describe(problem: &Problem, tasks: Vec<usize>, is_minimal: bool) -> Reason {
    let members = || tasks.iter().map(|&task| &problem.tasks()[task]);
    let modes = || members().flat_map(|task| task.modes().iter().map(move |&mode| (task, mode)));
    let runs_on = modes().filter_map(|(_, mode)| mode.resource()).sorted().dedup().collect_vec();
    let families =
        members().filter_map(|task| task.family()).sorted().dedup().map(Some).collect_vec();
    let sequenced = runs_on.iter().copied().filter(|&on| problem.resources()[on].is_sequenced());
    let setups = sequenced.flat_map(|on| {
        families
            .iter()
            .cartesian_product(&families)
            .map(move |(&from, &to)| problem.setup_on(on, from, to))
    });
    let setups = setups.filter(|setup| setup.time() > 0).unique().collect_vec();
    let used = (modes().flat_map(|(task, mode)| task.uses_in(mode)))
        .chain(runs_on.iter().flat_map(|&on| problem.resources()[on].uses()))
        .chain(setups.iter().flat_map(|setup| setup.uses()));
    let resources =
        used.map(|used| used.0).chain(runs_on.iter().copied()).sorted().dedup().collect_vec();

    let subject = match tasks.len() {
        1 => "This task does not fit".into(),
        count => format!("These {count} tasks cannot all fit"),
    };
    let names = resources.iter().map(|&resource| problem.resources()[resource].name()).join(", ");
    let place = if resources.is_empty() { String::new() } else { format!(" on {names}") };
    let (first, last) = window(problem, &tasks);
    let period = last
        .map(|last| format!(" between {} and {}", moment(problem, first), moment(problem, last)));
    let title = format!("{subject}{place}{}:", period.unwrap_or_default());

    let line = |&resource: &usize| {
        resource_line(problem, &problem.resources()[resource], first, last.unwrap_or(FOREVER))
    };
    let mut rest = resources.iter().filter_map(line).collect_vec();
    rest.extend((!setups.is_empty()).then(|| "Their families need setups between them.".into()));
    let has_shifts = |&on: &usize| {
        problem.resources()[on].downtime().last().is_some_and(|last| last.1 == FOREVER)
    };
    if resources.iter().any(has_shifts) && members().any(|task| !task.pauses()) {
        rest.push("A task must fit within one shift, unless it has \"pause\": true.".into());
    }
    rest.extend(
        (!is_minimal).then(|| "A smaller set may exist; there was no time to find out.".into()),
    );
    reason(problem, title, tasks, resources, rest, is_minimal)
}

fn resource_line(problem: &Problem, resource: &Resource, first: i64, last: i64) -> Option<String> {
    let period = |from: i64, to: i64| match to {
        FOREVER => format!("from {} on", moment(problem, from)),
        _ => format!("from {} to {}", moment(problem, from), moment(problem, to)),
    };
    let capacity = match resource.kind() {
        Kind::Machine => None,
        Kind::Consumable => Some(format!("has {} in all", resource.capacity())),
        _ => Some(format!("has capacity {}", resource.capacity())),
    };
    let changes =
        resource.capacity_changes().iter().filter(|change| change.0 < last && change.1 > first);
    let changes = changes
        .take(SHOWN_PERIODS)
        .map(|&(from, to, capacity)| format!("but {capacity} {}", period(from, to)));
    let initial = resource
        .initial_family()
        .map(|family| format!("starts set up for {}", problem.families()[family].name()));
    let uses = (!resource.uses().is_empty())
        .then(|| format!("uses {}", amounts(problem, resource.uses())));
    let setups = resource.barriers().map(|_| "is not set up during downtime".into());
    let downtime = resource.downtime().iter().filter(|&&(from, to)| from < last && to > first);
    let more = downtime.clone().nth(SHOWN_PERIODS).map(|_| "and so on".into());
    let downtime = downtime
        .take(SHOWN_PERIODS)
        .map(|&(from, to)| format!("is unavailable {}", period(from, to)));
    let facts = capacity
        .into_iter()
        .chain(changes)
        .chain(initial)
        .chain(uses)
        .chain(setups)
        .chain(downtime)
        .chain(more)
        .join(", ");
    (!facts.is_empty()).then(|| format!("{} {facts}.", resource.name()))
}

fn task_line(problem: &Problem, index: usize, among: &[usize]) -> String {
    let (task, is_among) =
        (&problem.tasks()[index], |other: &usize| among.binary_search(other).is_ok());
    let earlier = task
        .after()
        .iter()
        .filter(|earlier| is_among(earlier))
        .map(|&earlier| problem.tasks()[earlier].name())
        .join(" and ");
    let modes = || task.modes().iter().copied().filter(|mode| !mode.is_skipped());
    let uses = modes()
        .map(|mode| amounts(problem, task.uses_in(mode)))
        .filter(|uses| !uses.is_empty())
        .unique()
        .join(" or ");
    let sizes = modes().map(|mode| mode.size()).unique().join(" or ");
    let shortest = modes().map(|mode| mode.duration()).min().unwrap_or(0);
    let before_links = [
        Some(format!("takes {}", span(problem, shortest))),
        task.longest_batch().map(|most| format!("at most {}", span(problem, most))),
        task.family().map(|family| format!("family {}", problem.families()[family].name())),
        (sizes != "1").then(|| format!("size {sizes}")),
        (!uses.is_empty()).then(|| format!("uses {uses}")),
        task.pauses().then(|| "pauses".into()),
        task.blocks().then(|| "blocks".into()),
        (!earlier.is_empty()).then(|| format!("after {earlier}")),
    ];
    let lags =
        task.lags().iter().filter(|lag| is_among(&lag.task)).map(|lag| words::lag(problem, lag));
    let window = [
        task.previous()
            .filter(|previous| previous.is_pinned)
            .map(|previous| format!("has begun at {}", moment(problem, previous.start))),
        Some(format!("release {}", moment(problem, task.release()))),
        task.deadline().map(|deadline| format!("deadline {}", moment(problem, deadline))),
    ];
    format!(
        "{}: {}",
        task.name(),
        before_links
            .into_iter()
            .flatten()
            .chain(lags)
            .chain(window.into_iter().flatten())
            .join(", ")
    )
}
