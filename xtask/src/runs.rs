//! One scheduling problem, solved by us or by a peer.

use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use cp_formats::Format;
use cp_plan::{Kind, Options, Point, Problem, Schedule, Status};
use serde_json::{Value, json};

use crate::bench::{Instance, run_peer};
use crate::table::Cell;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(crate) is_proved: bool,
    pub(crate) objective: Option<i64>,
    pub(crate) bound: Option<i64>,
    pub(crate) time: Duration,
}

impl Run {
    /// The time of a proof, or else the value reached.
    pub(crate) fn cell(self) -> Cell {
        if self.is_proved {
            self.time.into()
        } else {
            format!("open at {}", Cell::from(self.objective)).into()
        }
    }

    pub(crate) fn proof(self) -> Option<Duration> {
        self.is_proved.then_some(self.time)
    }

    /// Smaller is better: proofs by their time, then the others by their value.
    pub(crate) fn rank(self) -> (bool, i64, Duration) {
        (!self.is_proved, self.objective.unwrap_or(i64::MAX), self.time)
    }
}

pub(crate) fn read(instance: &Instance) -> Result<Problem> {
    let text = cp_formats::decode(&std::fs::read(&instance.path)?)?;
    // A bare matrix does not tell its format, but its folder does.
    let is_in = |format: &Format| instance.path.iter().any(|part| part == format.name());
    let named = [Format::OpenShop, Format::FlowShop, Format::Daste].into_iter().find(is_in);
    let plans = named.map_or_else(|| Format::detect(&text), Ok)?.read_plans(&text)?;
    Ok(Problem::new(plans.first().context("the file holds no problem")?)?)
}

/// Solves a public instance, and checks the result against its published bounds. The time covers
/// everything after reading: the first schedule, the model, the search and the checker.
pub(crate) fn ours(instance: &Instance, problem: &Problem, options: &Options) -> Result<Run> {
    Ok(ours_on_the_way(instance, problem, options, Duration::ZERO)?.0)
}

/// The same, with how the run stood at `moment`, and its schedule.
pub(crate) fn ours_on_the_way(
    instance: &Instance,
    problem: &Problem,
    options: &Options,
    moment: Duration,
) -> Result<(Run, Run, Option<Schedule>)> {
    let (start, mut early) =
        (Instant::now(), Run { is_proved: false, objective: None, bound: None, time: moment });
    let outcome = cp_plan::solve(problem, options, |progress| {
        if start.elapsed() <= moment {
            (early.objective, early.bound) = (progress.objective(), progress.bound());
        }
    })?;
    let (time, objective, bound) = (start.elapsed(), outcome.objective(), outcome.bound());
    instance.check(
        objective,
        if outcome.status() == Status::Infeasible { Some(i64::MAX) } else { bound },
    )?;
    Ok((
        Run { is_proved: outcome.status().is_proved(), objective, bound, time },
        early,
        outcome.schedule().cloned(),
    ))
}

fn seconds(result: &Value) -> Result<Duration> {
    Ok(Duration::from_secs_f64(result["seconds"].as_f64().context("the peer gave no time")?))
}

/// Runs PyJobShop on a problem without ovens, for the makespan or the tardiness.
pub(crate) fn pyjobshop(
    instance: &Instance,
    problem: &Problem,
    workers: usize,
    limit: Duration,
) -> Result<Run> {
    let resources = problem.resources().iter().map(|resource| {
        json!({"kind": resource.kind().name(), "capacity": resource.capacity(), "downtime": resource.downtime()})
    });
    let tasks = problem.tasks().iter().map(|task| {
        let modes = task.modes().iter().map(|&mode| {
            let own = mode.resource().map(|resource| (resource, mode.size()));
            let is_held = |&(resource, amount): &(usize, i64)| {
                amount > 0
                    && (mode.duration() > 0
                        || problem.resources()[resource].kind() == Kind::Consumable)
            };
            let holds: Vec<_> =
                own.into_iter().chain(task.uses_in(mode).iter().copied()).filter(is_held).collect();
            json!({"duration": mode.duration(), "holds": holds})
        });
        json!({
            "modes": Value::from_iter(modes), "release": task.release(), "due": task.due(),
            "weight": task.weight(), "family": task.family(), "pauses": task.pauses(),
        })
    });
    let name = |point| if point == Point::Start { "start" } else { "end" };
    let mut links = Vec::new();
    for (index, task) in problem.tasks().iter().enumerate() {
        links.extend(task.after().iter().map(|&before| (before, "end", index, "start", 0)));
        for lag in task.lags() {
            links.push((lag.task, name(lag.from), index, name(lag.to), lag.min));
            links.extend(lag.max.map(|max| (index, name(lag.to), lag.task, name(lag.from), -max)));
        }
    }
    let families = || 0..problem.families().len();
    let setups =
        families().map(|from| Value::from_iter(families().map(|to| problem.setup(from, to))));
    let input = json!({
        "resources": Value::from_iter(resources), "tasks": Value::from_iter(tasks), "links": links,
        "setups": Value::from_iter(setups), "objective": problem.objective().name(),
        "workers": workers, "seconds": limit.as_secs_f64(),
    });
    let result = run_peer("pyjobshop_schedule.py", &input)?;
    let (is_proved, objective, bound) =
        (result["proved"] == true, result["objective"].as_i64(), result["bound"].as_i64());
    instance.check(objective, bound.or(is_proved.then_some(i64::MAX)))?;
    Ok(Run { is_proved, objective, bound, time: seconds(&result)? })
}

/// Runs CP-SAT on a job shop or a project.
pub(crate) fn cp_sat(
    instance: &Instance,
    problem: &Problem,
    workers: usize,
    limit: Duration,
) -> Result<Run> {
    let tasks = || problem.tasks().iter().enumerate();
    let (mut machines, mut cumulatives) = (Vec::new(), Vec::new());
    for (index, resource) in problem.resources().iter().enumerate() {
        let running = tasks()
            .filter(|(_, task)| task.duration_on(index).is_some_and(|duration| duration > 0));
        if resource.kind() == Kind::Machine {
            machines.push(running.map(|(number, _)| number).collect::<Vec<_>>());
        } else {
            let holding = tasks().filter_map(|(number, task)| {
                Some((number, task.uses().iter().find(|used| used.0 == index)?.1))
            });
            let (numbers, demands): (Vec<_>, Vec<_>) =
                running.map(|(number, task)| (number, task.size())).chain(holding).unzip();
            cumulatives.push(
                json!({"tasks": numbers, "demands": demands, "capacity": resource.capacity()}),
            );
        }
    }
    let precedences =
        tasks().flat_map(|(number, task)| task.after().iter().map(move |&before| (before, number)));
    let input = json!({
        "durations": tasks().map(|(_, task)| task.min_duration()).collect::<Vec<_>>(),
        "precedences": precedences.collect::<Vec<_>>(),
        "machines": machines,
        "cumulatives": cumulatives,
        "workers": workers,
        "seconds": limit.as_secs_f64(),
    });
    let result = run_peer("cp_sat_schedule.py", &input)?;
    let (is_proved, objective) = (result["optimal"] == true, result["objective"].as_i64());
    let bound = objective.filter(|_| is_proved);
    instance.check(objective, bound)?;
    Ok(Run { is_proved, objective, bound, time: seconds(&result)? })
}
