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
        holds: Vec::new(),
        uses: uses(spec, scope)?,
        after: after.into_iter().sorted().dedup().collect(),
        successors: Vec::new(),
    };
    optional_in_range("duration", spec.duration)?;

    let mut misfits = Vec::new();
    for resource in candidates(spec, scope)? {
        let duration = duration(spec, task.family, resource, scope)?;
        let mode = Mode { resource, duration, place: task.modes.len() as u32, variant: 0 };
        let own = resource.filter(|&own| scope.resources[own].kind == Kind::Cumulative);
        let shares = task.uses.iter().copied().chain(own.map(|own| (own, task.size)));
        let holds = shares.filter(|_| duration > 0).into_grouping_map().sum();
        let holds = holds.into_iter().sorted().collect_vec();
        match misfit(&task, mode, &holds, scope) {
            Some(cause) => misfits.push(cause),
            None => _ = (task.modes.push(mode), task.holds.push(holds)),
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
fn misfit(task: &Task, mode: Mode, holds: &[(usize, i64)], scope: &Scope) -> Option<String> {
    let own = mode.resource.filter(|_| mode.duration > 0).map(|own| &scope.resources[own]);
    if let Some(own) = own.filter(|own| own.kind != Kind::Machine && task.size > own.capacity) {
        let (size, capacity, name) = (task.size, own.capacity, &own.name);
        return Some(format!("its size {size} is above the capacity {capacity} of {name:?}"));
    }
    let mut shares = holds.iter().map(|&(used, amount)| (&scope.resources[used], amount));
    let (used, amount) = shares.find(|(used, amount)| *amount > used.capacity)?;
    Some(format!("it needs {amount} of {:?}, whose capacity is {}", used.name, used.capacity))
}
