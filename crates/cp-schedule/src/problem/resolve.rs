//! From names to numbers, with every check that does not concern a single task.

use std::collections::HashMap;

use cp_formats::limits::{MAX_FAMILIES, MAX_NUMBER, MAX_OBJECTIVE, MAX_RESOURCES, MAX_TASKS};
use cp_formats::{Kind, Objective, Plan, ResourceSpec, did_you_mean};
use itertools::Itertools;

use super::{Family, Problem, ProblemError, Resource, order, resolve_task};

/// The numbers of the things of one sort.
pub(super) struct Names<'a> {
    what: &'static str,
    in_order: Vec<&'a str>,
    numbers: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn new(what: &'static str, in_order: Vec<&'a str>, limit: usize) -> Result<Self, ProblemError> {
        let count = in_order.len();
        if count > limit {
            return Err(ProblemError::of_plan(format!(
                "it has {count} {what} entries, and the limit is {limit}"
            )));
        }
        let mut numbers = HashMap::with_capacity(count);
        for (number, &name) in in_order.iter().enumerate() {
            if name.trim().is_empty() {
                return Err(ProblemError::of_plan(format!(
                    "{what} number {} has an empty name",
                    number + 1
                )));
            }
            if numbers.insert(name, number).is_some() {
                return Err(ProblemError::of(what, name, "the name is used twice".into()));
            }
        }
        Ok(Self { what, in_order, numbers })
    }

    pub(super) fn find(&self, name: &str) -> Result<usize, String> {
        self.numbers.get(name).copied().ok_or_else(|| {
            format!(
                "unknown {} {name:?}{}",
                self.what,
                did_you_mean(name, self.in_order.iter().copied())
            )
        })
    }
}

/// What a task can refer to.
pub(super) struct Scope<'a> {
    pub(super) families: &'a [Family],
    pub(super) resources: &'a [Resource],
    pub(super) has_dates: bool,
    pub(super) family_names: Names<'a>,
    pub(super) resource_names: Names<'a>,
    pub(super) task_names: Names<'a>,
}

pub(super) fn in_range(what: &str, value: i64) -> Result<i64, String> {
    match value {
        ..0 => Err(format!("the {what} is negative ({value})")),
        0..=MAX_NUMBER => Ok(value),
        _ => Err(format!("the {what} {value} is above the limit of {MAX_NUMBER}")),
    }
}

pub(super) fn optional_in_range(what: &str, value: Option<i64>) -> Result<Option<i64>, String> {
    value.map(|value| in_range(what, value)).transpose()
}

pub(super) fn problem(plan: &Plan) -> Result<Problem, ProblemError> {
    let family_names =
        Names::new("family", plan.families.iter().map(|f| &*f.name).collect(), MAX_FAMILIES)?;
    let resource_names =
        Names::new("resource", plan.resources.iter().map(|r| &*r.name).collect(), MAX_RESOURCES)?;
    let task_names = Names::new("task", plan.tasks.iter().map(|t| &*t.name).collect(), MAX_TASKS)?;

    let mut families = Vec::new();
    for spec in &plan.families {
        let duration = optional_in_range("duration", spec.duration)
            .map_err(|cause| ProblemError::of("family", &spec.name, cause))?;
        families.push(Family { name: spec.name.clone(), duration });
    }
    let setups = setups(plan, &family_names)?;
    let resources: Vec<_> = (plan.resources.iter())
        .map(|spec| {
            resource(spec, &family_names)
                .map_err(|cause| ProblemError::of("resource", &spec.name, cause))
        })
        .try_collect()?;
    let scope = Scope {
        families: &families,
        resources: &resources,
        has_dates: plan.calendar.is_some(),
        family_names,
        resource_names,
        task_names,
    };
    let tasks = (plan.tasks.iter())
        .map(|spec| {
            resolve_task::task(spec, &scope)
                .map_err(|cause| ProblemError::of("task", &spec.name, cause))
        })
        .try_collect()?;

    let mut problem = Problem {
        families,
        setups,
        resources,
        tasks,
        objective: plan.objective,
        calendar: plan.calendar.clone(),
        order: Vec::new(),
        horizon: 0,
    };
    problem.order = order::link(&mut problem.tasks)?;
    problem.horizon = horizon(&problem)?;
    check_objective_range(&problem)?;
    Ok(problem)
}

fn setups(plan: &Plan, families: &Names) -> Result<Vec<i64>, ProblemError> {
    let count = plan.families.len();
    let mut times = HashMap::new();
    for spec in &plan.setups {
        let fail =
            |cause| ProblemError::of(&format!("setup from {:?} to", spec.from), &spec.to, cause);
        let from = families.find(&spec.from).map_err(fail)?;
        let to = families.find(&spec.to).map_err(fail)?;
        let time = in_range("time", spec.time).map_err(fail)?;
        if from == to && time > 0 {
            return Err(fail(
                "there is no setup within a family; add the time to its duration instead".into(),
            ));
        }
        if let Some(other) = times.insert(from * count + to, time).filter(|&other| other != time) {
            return Err(fail(format!("it is given twice, as {other} and as {time}")));
        }
    }
    if times.values().all(|&time| time == 0) {
        return Ok(Vec::new());
    }
    let mut matrix = vec![0; count * count];
    for (cell, time) in times {
        matrix[cell] = time;
    }
    Ok(matrix)
}

fn resource(spec: &ResourceSpec, families: &Names) -> Result<Resource, String> {
    let capacity = in_range("capacity", spec.capacity)?;
    if spec.kind == Kind::Machine && capacity != 1 {
        return Err(format!(
            "a machine runs one task at a time, so its capacity cannot be {capacity}; \
             use the kind \"batch\" or \"cumulative\", or several machines"
        ));
    }
    if spec.kind == Kind::Cumulative && spec.initial_family.is_some() {
        return Err(
            "a cumulative resource has no setups, so it cannot have an initial family".into()
        );
    }
    for &(from, to) in &spec.unavailable {
        if in_range("start of an unavailable period", from)?
            > in_range("end of an unavailable period", to)?
        {
            return Err(format!("the unavailable period [{from}, {to}] ends before it starts"));
        }
    }
    let downtime = (spec.unavailable.iter().copied())
        .filter(|(from, to)| from < to)
        .sorted()
        .coalesce(|a, b| if b.0 <= a.1 { Ok((a.0, a.1.max(b.1))) } else { Err((a, b)) })
        .collect();
    let initial_family =
        spec.initial_family.as_deref().map(|name| families.find(name)).transpose()?;
    Ok(Resource { name: spec.name.clone(), kind: spec.kind, capacity, initial_family, downtime })
}

/// After the last release and the last downtime, idle time beyond a setup can be cut out of any schedule
/// without harm to any objective. What remains is at most every task with its longest setup, in a row.
pub(super) fn horizon(problem: &Problem) -> Result<i64, ProblemError> {
    let tasks = &problem.tasks;
    if let Some(last) = tasks.iter().try_fold(0, |last, task| Some(task.latest_end?.max(last))) {
        return Ok(last);
    }
    let families = 0..problem.families.len();
    let longest_setup_to: Vec<i64> = (families.clone())
        .map(|to| families.clone().map(|from| problem.setup(from, to)).max().unwrap_or(0))
        .collect();
    let downtime_ends =
        problem.resources.iter().filter_map(|resource| Some(resource.downtime.last()?.1));
    let all_free = tasks.iter().map(|task| task.release).chain(downtime_ends).max().unwrap_or(0);
    let work: i64 = tasks
        .iter()
        .map(|task| task.max_duration() + task.family.map_or(0, |f| longest_setup_to[f]))
        .sum();
    match all_free + work {
        horizon @ ..=MAX_NUMBER => Ok(horizon),
        horizon => Err(ProblemError::of_plan(format!(
            "its tasks could take until {horizon}, above the limit of {MAX_NUMBER}; use a coarser unit of time"
        ))),
    }
}

fn check_objective_range(problem: &Problem) -> Result<(), ProblemError> {
    let cost =
        |task: &super::Task| i128::from(task.weight) * i128::from(task.lateness(problem.horizon));
    let worst: i128 = problem.tasks.iter().map(cost).sum();
    if problem.objective == Objective::Tardiness && worst > i128::from(MAX_OBJECTIVE) {
        return Err(ProblemError::of_plan(format!(
            "its tardiness could reach {worst}, above the limit of {MAX_OBJECTIVE}; use smaller weights"
        )));
    }
    Ok(())
}
