//! The checks on a single task. Errors are causes, to which the caller adds the task's name.

use cp_formats::limits::MAX_NUMBER;
use cp_formats::{Kind, TaskSpec};
use itertools::Itertools;

use super::resolve::{Scope, in_range, optional_in_range};
use super::{Mode, Task};

pub(super) fn task(spec: &TaskSpec, scope: &Scope) -> Result<Task, String> {
    let after: Vec<_> = spec.after.iter().map(|name| scope.task_names.find(name)).try_collect()?;
    let mut task = Task {
        name: spec.name.clone(),
        family: spec.family.as_deref().map(|name| scope.family_names.find(name)).transpose()?,
        size: in_range("size", spec.size)?,
        release: in_range("release", spec.release)?,
        deadline: optional_in_range("deadline", spec.deadline)?,
        latest_end: None,
        due: due(spec, scope)?,
        weight: in_range("weight", spec.weight)?,
        modes: Vec::new(),
        uses: uses(spec, scope)?,
        after: after.into_iter().sorted().dedup().collect(),
        successors: Vec::new(),
    };
    optional_in_range("duration", spec.duration)?;

    let mut misfits = Vec::new();
    for resource in candidates(spec, scope)? {
        let mode = Mode { resource, duration: duration(spec, task.family, resource, scope)? };
        match misfit(&task, mode, scope) {
            Some(cause) => misfits.push(cause),
            None => task.modes.push(mode),
        }
    }
    if task.modes.is_empty() {
        return Err(misfits.iter().unique().join(", and "));
    }
    Ok(task)
}

/// In a plan with dates, an order can be overdue when the plan starts.
fn due(spec: &TaskSpec, scope: &Scope) -> Result<Option<i64>, String> {
    match spec.due {
        Some(due) if scope.has_dates && (-MAX_NUMBER..0).contains(&due) => Ok(Some(due)),
        due => optional_in_range("due time", due),
    }
}

fn uses(spec: &TaskSpec, scope: &Scope) -> Result<Vec<(usize, i64)>, String> {
    let mut uses = Vec::new();
    for (name, amount) in &spec.uses {
        let resource = scope.resource_names.find(name)?;
        if scope.resources[resource].kind != Kind::Cumulative {
            return Err(format!(
                "it uses {name:?}, which is not cumulative; name that resource under \"on\""
            ));
        }
        uses.push((resource, in_range(&format!("use of {name:?}"), *amount)?));
    }
    uses.sort_unstable();
    if let Some(pair) = uses.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(format!("it uses {:?} twice", scope.resources[pair[0].0].name));
    }
    uses.retain(|&(_, amount)| amount > 0);
    Ok(uses)
}

/// The resources that the task may run on, or a single `None`.
fn candidates(spec: &TaskSpec, scope: &Scope) -> Result<Vec<Option<usize>>, String> {
    match (&spec.on, scope.resources) {
        (Some(names), _) if !names.is_empty() => {
            names.iter().unique().map(|name| scope.resource_names.find(name).map(Some)).collect()
        }
        (None, [_]) if spec.uses.is_empty() => Ok(vec![Some(0)]),
        (None, [_, _, ..]) if spec.uses.is_empty() && spec.duration != Some(0) => {
            Err("the plan has several resources, so \"on\" must say where it may run".into())
        }
        _ => Ok(vec![None]),
    }
}

fn duration(
    spec: &TaskSpec,
    family: Option<usize>,
    resource: Option<usize>,
    scope: &Scope,
) -> Result<i64, String> {
    let family = family.map(|family| &scope.families[family]);
    let oven = resource
        .map(|resource| &scope.resources[resource])
        .filter(|resource| resource.kind == Kind::Batch);
    match (oven, family) {
        (Some(oven), None) => {
            Err(format!("it needs a family to run on the batch resource {:?}", oven.name))
        }
        (Some(oven), Some(family)) => family.duration.ok_or_else(|| {
            format!(
                "its family {:?} needs a duration to run on the batch resource {:?}",
                family.name, oven.name
            )
        }),
        (None, _) => (spec.duration.or(family.and_then(|family| family.duration)))
            .ok_or_else(|| "it needs a duration, or a family that has one".into()),
    }
}

/// Why the task cannot run in this mode even alone.
fn misfit(task: &Task, mode: Mode, scope: &Scope) -> Option<String> {
    if mode.duration == 0 {
        return None;
    }
    let too_much = task.uses.iter().find_map(|&(used, amount)| {
        let resource = &scope.resources[used];
        let demand = amount + if mode.resource == Some(used) { task.size } else { 0 };
        (demand > resource.capacity).then(|| {
            format!(
                "it needs {demand} of {:?}, whose capacity is {}",
                resource.name, resource.capacity
            )
        })
    });
    too_much.or_else(|| {
        let resource = &scope.resources[mode.resource?];
        (resource.kind != Kind::Machine && task.size > resource.capacity).then(|| {
            format!(
                "its size {} is above the capacity {} of {:?}",
                task.size, resource.capacity, resource.name
            )
        })
    })
}
