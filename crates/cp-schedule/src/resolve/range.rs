//! How far a schedule and its objective can reach.

use cp_formats::Term;
use cp_formats::limits::{MAX_NUMBER, MAX_OBJECTIVE};

use super::resource::WEEK_SECONDS;
use crate::problem::{FOREVER, Mode, Problem, ProblemError, Setup, Task};

/// Once all dated events are past, idle time can be cut out of any schedule without harm to any term,
/// unless a setup or a least lag needs it. What remains is at most every task with those, in a row.
/// Shifts allow cuts by whole weeks only, until they end.
pub(crate) fn horizon(problem: &Problem) -> Result<i64, ProblemError> {
    let (tasks, resources) = (&problem.tasks, &problem.resources);
    if let Some(last) = tasks.iter().try_fold(0, |last, task| Some(task.latest_end()?.max(last))) {
        return within_limit(last.into());
    }
    let mut longest_setup_to = vec![0; problem.families.len()];
    for (cell, setup) in problem.setups.cells() {
        let longest = &mut longest_setup_to[cell % problem.families.len()];
        *longest = setup.time.max(*longest);
    }
    let dues = tasks.iter().map(Task::due).chain(problem.orders.iter().map(|order| order.due));
    let settled = (tasks.iter().map(|task| task.release))
        .chain(tasks.iter().filter_map(|task| Some(task.previous?.start + 1)))
        .chain(resources.iter().map(|resource| resource.settled))
        .chain(dues.flatten().filter(|_| problem.minimizes(Term::Earliness)))
        .fold(0, i64::max);
    let in_a_row = |length: &dyn Fn(&Task) -> i128| -> i128 {
        let setup = |task: &Task| task.family.map_or(0, |family| longest_setup_to[family]);
        let lags = |task: &Task| task.gaps_out().iter().map(|gap| gap.min).fold(0, i64::max);
        tasks.iter().map(|task| length(task) + i128::from(setup(task) + lags(task))).sum()
    };
    let work = in_a_row(&|task| task.max_duration().into());
    let shifts = resources.iter().filter(|resource| resource.has_shifts());
    let shifts_end = shifts.filter_map(|resource| Some(resource.downtime.last()?.0)).max();
    let Some((shifts_end, calendar)) = shifts_end.zip(problem.calendar.as_ref()) else {
        return within_limit(i128::from(settled) + work);
    };
    // After this many units, the shifts repeat.
    let unit = calendar.unit_seconds();
    let cycle = (1..=unit)
        .find(|weeks| weeks * WEEK_SECONDS % unit == 0 || weeks * WEEK_SECONDS / unit > shifts_end)
        .unwrap_or(1)
        * WEEK_SECONDS
        / unit;
    let longest_run =
        |task: &Task| task.modes.iter().map(|&mode| longest_run(task, mode, settled, cycle)).max();
    let by_cycles = in_a_row(&|task| longest_run(task).unwrap_or(0) + i128::from(cycle));
    within_limit((i128::from(settled) + by_cycles).min(i128::from(settled.max(shifts_end)) + work))
}

/// The most that `task` can last past `settled` in `mode`, where downtime repeats with each `cycle`.
fn longest_run(task: &Task, mode: Mode, settled: i64, cycle: i64) -> i128 {
    let Some(pauses) = task.pauses_in(mode) else { return mode.duration.into() };
    let later = pauses[pauses.partition_point(|pause| pause.1 <= settled)..].iter();
    let within = later.take_while(|pause| pause.0 < settled + cycle);
    let paused: i64 = within.map(|&(from, to)| to.min(settled + cycle) - from.max(settled)).sum();
    match cycle - paused {
        0 => FOREVER.into(),
        worked => i128::from(mode.duration / worked + 1) * i128::from(cycle),
    }
}

fn within_limit(horizon: i128) -> Result<i64, ProblemError> {
    i64::try_from(horizon).ok().filter(|&horizon| horizon <= MAX_NUMBER).ok_or_else(|| {
        ProblemError::of_plan(format!(
            "its tasks could take until {horizon}, above the limit of {MAX_NUMBER}; use a coarser unit of time"
        ))
    })
}

pub(super) fn check_objective(problem: &Problem) -> Result<(), ProblemError> {
    for level in &problem.levels {
        let part = |&(term, weight): &(Term, i64)| {
            worst(problem, term).saturating_mul(weight.max(1).into())
        };
        let worst = level.iter().map(part).fold(0, i128::saturating_add);
        if worst > MAX_OBJECTIVE.into() {
            let name =
                if let [(term, _)] = level[..] { term.objective().name() } else { "objective" };
            return Err(ProblemError::of_plan(format!(
                "its {name} could reach {worst}, above the limit of {MAX_OBJECTIVE}; use smaller weights"
            )));
        }
    }
    Ok(())
}

/// No schedule within the horizon takes `term` further from 0.
fn worst(problem: &Problem, term: Term) -> i128 {
    let (horizon, tasks) = (i128::from(problem.horizon), || problem.tasks.iter());
    let orders = || problem.orders.iter().map(|order| (order.due, order.weight));
    let all = || tasks().map(|task| (task.due, task.weight)).chain(orders());
    let dues = || all().filter_map(|(due, weight)| Some((i128::from(due?), i128::from(weight))));
    let count = problem.tasks.len() as i128;
    let dearest = |price: fn(&Setup) -> i64| {
        count * i128::from(problem.setups().iter().map(price).max().unwrap_or(0))
    };
    match term {
        Term::Makespan => horizon,
        Term::Tardiness => dues().map(|(due, weight)| weight * (horizon - due).max(0)).sum(),
        Term::Earliness => dues().map(|(due, weight)| weight * due.max(0)).sum(),
        Term::Late => dues().map(|(_, weight)| weight).sum(),
        Term::MaxLateness => horizon + dues().map(|(due, _)| due.abs()).max().unwrap_or(0),
        Term::FlowTime => all().map(|(_, weight)| i128::from(weight) * horizon).sum(),
        Term::Setup => dearest(Setup::time).min(horizon * problem.resources.len() as i128),
        Term::SetupCost => dearest(Setup::cost),
        Term::RunTime => tasks().map(|task| i128::from(task.max_duration())).sum(),
        Term::Cost => tasks()
            .filter_map(|task| task.details.iter().map(|mode| i128::from(mode.cost)).max())
            .sum(),
        Term::Batches | Term::Changes => count,
    }
}
