//! The checks on a single task. Errors are causes, to which the caller adds the task's name.

use cp_formats::{BatchLength, Kind, LagSpec, ModeSpec, TaskSpec};
use itertools::Itertools;

use super::names::{in_range, optional_in_range, signed_in_range};
use super::resource::Timelines;
use super::{Scope, excess};
use crate::problem::{Details, Lag, Length, Links, Mode, Problem, Resource, Task};

pub(super) fn task(
    spec: &TaskSpec,
    scope: &Scope,
    problem: &Problem,
    timelines: &mut Timelines,
) -> Result<Task, String> {
    let after: Vec<_> = spec.after.iter().map(|name| scope.task_names.find(name)).try_collect()?;
    let order = spec.order.as_deref().map(|name| scope.order_names.find(name)).transpose()?;
    let window = order.map(|order| &problem.orders[order]);
    let (arrival, deadline) =
        (in_range("release", spec.release)?, optional_in_range("deadline", spec.deadline)?);
    let mut task = Task {
        name: spec.name.clone(),
        family: spec.family.as_deref().map(|name| scope.family_names.find(name)).transpose()?,
        size: in_range("size", spec.size)?,
        release: window.map_or(arrival, |order| arrival.max(order.release)),
        arrival,
        deadline: deadline.into_iter().chain(window.and_then(|order| order.deadline)).min(),
        due: scope.due(spec.due)?,
        weight: in_range("weight", spec.weight)?,
        order,
        modes: Vec::with_capacity(1),
        details: Vec::with_capacity(1),
        uses: Vec::new(),
        pauses: spec.pause,
        blocks: spec.blocking,
        longest_batch: optional_in_range("max_duration", spec.max_duration)?,
        previous: None,
        after: after.into_iter().sorted().dedup().collect(),
        lags: spec.lags.iter().map(|spec| lag(spec, scope)).try_collect()?,
        links: Links::default(),
    };
    in_range("cost", spec.cost)?;
    scope.uses(&spec.uses, true)?;
    check_longest_batch(&task, optional_in_range("duration", spec.duration)?)?;
    if spec.on.as_ref().is_some_and(|on| !on.is_empty())
        && !spec.modes.is_empty()
        && spec.modes.iter().all(|mode| mode.on.is_some())
    {
        return Err(
            "each of its \"modes\" names a resource, so its own \"on\" means nothing; remove that"
                .into(),
        );
    }

    let mut modes = Modes { spec, scope, problem, timelines, task: &mut task, misfits: Vec::new() };
    if spec.modes.is_empty() {
        modes.add(&ModeSpec::new(), None)?;
    }
    for (mode, number) in spec.modes.iter().zip(1..) {
        modes.add(mode, Some(number)).map_err(|cause| format!("in mode {number}, {cause}"))?;
    }
    if modes.task.modes.is_empty() {
        return Err(modes.misfits.iter().unique().join(", and "));
    }
    if let Some(cost) = optional_in_range("skip_cost", spec.skip_cost)? {
        modes.push(None, 0, 0, Length::Skipped, Details { cost, ..Details::default() });
    }
    task.uses = common_uses(&task, &problem.resources);
    Ok(task)
}

fn lag(spec: &LagSpec, scope: &Scope) -> Result<Lag, String> {
    let task = scope.task_names.find(&spec.task)?;
    let min = signed_in_range("least lag", spec.min)?;
    let max = spec.max.map(|max| signed_in_range("greatest lag", max)).transpose()?;
    match max.filter(|&max| max < min) {
        Some(max) => Err(format!(
            "its lag after {:?} has a \"max\" of {max}, below its \"min\" of {min}",
            spec.task
        )),
        None => Ok(Lag { task, from: spec.from, to: spec.to, min, max }),
    }
}

fn check_longest_batch(task: &Task, duration: Option<i64>) -> Result<(), String> {
    match task.longest_batch.zip(duration).filter(|(most, duration)| most < duration) {
        Some((most, duration)) => {
            Err(format!("its max_duration {most} is below its duration {duration}"))
        }
        None => Ok(()),
    }
}

fn common_uses(task: &Task, resources: &[Resource]) -> Vec<(usize, i64)> {
    let least = |&(resource, _): &(usize, i64)| {
        let amount =
            |details: &Details| Some(details.uses.iter().find(|used| used.0 == resource)?.1);
        Some((resource, task.details.iter().map(amount).min()??))
    };
    let held =
        task.details[0].uses.iter().filter(|used| resources[used.0].kind == Kind::Cumulative);
    held.filter_map(least).collect()
}

/// Collects the modes that a task fits, and the reasons against the others.
struct Modes<'a> {
    spec: &'a TaskSpec,
    scope: &'a Scope<'a>,
    problem: &'a Problem,
    timelines: &'a mut Timelines,
    task: &'a mut Task,
    misfits: Vec<String>,
}

impl Modes<'_> {
    /// Adds `mode` on each resource that it may run on. What it leaves out comes from the task.
    fn add(&mut self, mode: &ModeSpec, number: Option<usize>) -> Result<(), String> {
        let (spec, resources) = (self.spec, &self.problem.resources);
        let named_uses = mode.uses.as_ref().unwrap_or(&spec.uses);
        let uses = self.scope.uses(named_uses, true)?;
        let size = in_range("size", mode.size.unwrap_or(spec.size))?;
        let cost = in_range("cost", mode.cost.unwrap_or(spec.cost))?;
        let stated = optional_in_range("duration", mode.duration.or(spec.duration))?;
        for on in self.candidates(mode, named_uses.is_empty(), stated)? {
            let resource = on.map(|on| &resources[on]);
            let duration = self.duration(resource, stated)?;
            let kind = resource.map(Resource::kind);
            let shares =
                (uses.iter().filter(|used| resources[used.0].kind == Kind::Cumulative).copied())
                    .chain(on.filter(|_| kind == Some(Kind::Cumulative)).map(|on| (on, size)));
            // A batch holds what its resource uses only once, but a task alone must fit beside that.
            let alone = summed(
                shares.clone().chain(resource.into_iter().flat_map(|on| on.uses.iter().copied())),
            );
            if let Some(cause) =
                self.misfit(resource, duration, size, &alone).filter(|_| duration > 0)
            {
                self.misfits.push(cause);
                continue;
            }
            let mut holds = if kind == Some(Kind::Batch) { summed(shares) } else { alone };
            holds.retain(|_| duration > 0);
            let needed = holds.iter().map(|held| &resources[held.0]).chain(resource);
            let pauses =
                if spec.pause && duration > 0 { self.timelines.union(needed)? } else { None };
            let length = match resource.map(Resource::batch_length) {
                _ if pauses.is_some() => Length::Pausing,
                Some(BatchLength::Longest) if duration > 0 => Length::Longest,
                _ => Length::Fixed,
            };
            self.push(
                on,
                duration,
                size,
                length,
                Details { number, cost, uses: uses.clone(), holds, pauses },
            );
        }
        Ok(())
    }

    fn push(
        &mut self,
        on: Option<usize>,
        duration: i64,
        size: i64,
        length: Length,
        details: Details,
    ) {
        let (resource, modes) = (on.map(|on| on as u32), &mut self.task.modes);
        let variant =
            modes.iter().rfind(|mode| mode.resource == resource).map_or(0, |last| last.variant + 1);
        modes.push(Mode { resource, duration, size, length, place: modes.len() as u32, variant });
        self.task.details.push(details);
    }

    /// The resources that the task may run on, or a single `None`.
    fn candidates(
        &self,
        mode: &ModeSpec,
        uses_nothing: bool,
        duration: Option<i64>,
    ) -> Result<Vec<Option<usize>>, String> {
        let resources = &self.problem.resources;
        let find = |name: &String| match self.scope.resource_names.find(name)? {
            on if resources[on].kind == Kind::Consumable => {
                Err(format!("it cannot run on the consumable {name:?}; name that under \"uses\""))
            }
            on => Ok(Some(on)),
        };
        match mode.on.as_ref().map(std::slice::from_ref).or(self.spec.on.as_deref()) {
            Some(names) if !names.is_empty() => names.iter().unique().map(find).collect(),
            None if uses_nothing => {
                match resources.iter().positions(|on| on.kind != Kind::Consumable).at_most_one() {
                    Ok(only) => Ok(vec![only]),
                    Err(_) if duration == Some(0) => Ok(vec![None]),
                    Err(_) => {
                        Err("the plan has several resources, so \"on\" must say where it may run"
                            .into())
                    }
                }
            }
            _ => Ok(vec![None]),
        }
    }

    fn duration(&self, resource: Option<&Resource>, stated: Option<i64>) -> Result<i64, String> {
        let family = self.task.family.map(|family| &self.problem.families[family]);
        let own = || {
            (stated.or(family.and_then(|family| family.duration)))
                .ok_or("it needs a duration, or a family that has one")
        };
        let Some(oven) = resource.filter(|resource| resource.kind == Kind::Batch) else {
            return Ok(own()?);
        };
        let name = &oven.name;
        let family = family
            .ok_or_else(|| format!("it needs a family to run on the batch resource {name:?}"))?;
        if self.spec.pause {
            return Err(format!("it cannot pause on the batch resource {name:?}"));
        }
        if oven.batch_length == BatchLength::Longest {
            check_longest_batch(self.task, Some(own()?))?;
            return Ok(own()?);
        }
        family.duration.ok_or_else(|| {
            format!(
                "its family {:?} needs a duration to run on the batch resource {name:?}, unless that has \"batch_length\": \"longest\"",
                family.name
            )
        })
    }

    /// Why the task cannot run like this even alone.
    fn misfit(
        &self,
        resource: Option<&Resource>,
        duration: i64,
        size: i64,
        holds: &[(usize, i64)],
    ) -> Option<String> {
        match resource {
            Some(on) if on.kind != Kind::Machine && size > on.peak_capacity => Some(format!(
                "its size {size} is above the capacity {} of {:?}",
                on.peak_capacity, on.name
            )),
            Some(on)
                if on.kind == Kind::Batch
                    && self.task.longest_batch.is_some_and(|most| most < duration) =>
            {
                check_longest_batch(self.task, Some(duration))
                    .err()
                    .map(|cause| format!("{cause} on {:?}", on.name))
            }
            _ => excess(holds, &self.problem.resources),
        }
    }
}

/// One amount for each resource, sorted.
fn summed(shares: impl Iterator<Item = (usize, i64)>) -> Vec<(usize, i64)> {
    let add = |a: (usize, i64), b: (usize, i64)| {
        if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) }
    };
    shares.sorted_unstable().coalesce(add).collect()
}
