//! The checks on a resource, and its downtime. Errors are causes, to which the caller adds its name.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use cp_formats::{BatchLength, Calendar, Kind, ResourceSpec};
use itertools::Itertools;

use super::faults::{self, Faults};
use super::names::in_range;
use super::{Scope, excess};
use crate::problem::{FOREVER, Periods, ProblemError, Resource};

/// Shifts are laid out for this many weeks from the start. After them, the resource is never available.
const WEEKS_OF_SHIFTS: i64 = 1000;
pub(super) const WEEK_SECONDS: i64 = 7 * 24 * 3600;
/// The most periods in all the distinct timelines of a plan.
const MOST_PERIODS: usize = 10_000_000;

/// Lists of periods. Shifts make them long, so equal ones are shared.
#[derive(Default)]
pub(super) struct Timelines {
    known: HashSet<Periods>,
    unions: HashMap<Vec<usize>, Periods>,
    periods: usize,
}

impl Timelines {
    /// Sorts `periods`, and merges those that overlap or touch.
    fn merged(&mut self, periods: impl Iterator<Item = (i64, i64)>) -> Result<Periods, String> {
        let merge = |a: (i64, i64), b: (i64, i64)| {
            if b.0 <= a.1 { Ok((a.0, a.1.max(b.1))) } else { Err((a, b)) }
        };
        let merged: Periods = periods.sorted().coalesce(merge).collect();
        if let Some(known) = self.known.get(&merged) {
            return Ok(known.clone());
        }
        self.periods += merged.len();
        if self.periods > MOST_PERIODS {
            return Err(format!(
                "the plan's shifts and downtime come to over {MOST_PERIODS} periods; let more resources share the same"
            ));
        }
        self.known.insert(merged.clone());
        Ok(merged)
    }

    /// The times at which any of `resources` is unavailable, if there are such.
    pub(super) fn union<'a>(
        &mut self,
        resources: impl Iterator<Item = &'a Resource>,
    ) -> Result<Option<Periods>, String> {
        let address = |periods: &&Periods| Arc::as_ptr(periods).addr();
        let parts = resources.map(|resource| &resource.downtime).filter(|part| !part.is_empty());
        let parts = parts.sorted_by_key(address).dedup_by(|a, b| Arc::ptr_eq(a, b)).collect_vec();
        if parts.len() <= 1 {
            return Ok(parts.first().map(|&only| only.clone()));
        }
        let key = parts.iter().map(address).collect_vec();
        if !self.unions.contains_key(&key) {
            let union = self.merged(parts.iter().flat_map(|part| part.iter().copied()))?;
            self.unions.insert(key.clone(), union);
        }
        Ok(self.unions.get(&key).cloned())
    }
}

pub(super) fn all(
    scope: &Scope,
    timelines: &mut Timelines,
    most_faults: usize,
) -> Result<Vec<Resource>, Faults> {
    let named = |name: &str, cause| ProblemError::of("resource", name, cause);
    let one = |spec: &ResourceSpec| {
        resource(spec, scope, timelines).map_err(|cause| named(&spec.name, cause))
    };
    let resources = faults::collect(scope.plan.resources.iter().map(one), most_faults)?;
    let misfit =
        |resource: &Resource| Some(named(&resource.name, excess(&resource.uses, &resources)?));
    resources.iter().find_map(misfit).map_or(Ok(()), Err)?;
    Ok(resources)
}

fn resource(
    spec: &ResourceSpec,
    scope: &Scope,
    timelines: &mut Timelines,
) -> Result<Resource, String> {
    let capacity = in_range("capacity", spec.capacity)?;
    check_keys(spec)?;
    for &(from, to) in &spec.unavailable {
        check_period("unavailable period", from, to)?;
    }
    let capacity_changes = capacity_changes(spec)?;
    let off_shift = off_shift(spec, scope.plan.calendar.as_ref())?;
    let periods = || spec.unavailable.iter().chain(&off_shift).copied();
    let is_barrier = |period: &(i64, i64)| period.0 < period.1 || !spec.setup_in_downtime;
    let dated_ends =
        spec.unavailable.iter().filter(|period| is_barrier(period)).map(|period| period.1);
    Ok(Resource {
        name: spec.name.clone(),
        kind: spec.kind,
        capacity,
        peak_capacity: capacity_changes.iter().map(|change| change.2).fold(capacity, i64::max),
        batch_length: spec.batch_length,
        initial_family: spec
            .initial_family
            .as_deref()
            .map(|name| scope.family_names.find(name))
            .transpose()?,
        uses: scope.uses(&spec.uses, false)?,
        downtime: timelines.merged(periods().filter(|(from, to)| from < to))?,
        barriers: (!spec.setup_in_downtime && periods().next().is_some())
            .then(|| timelines.merged(periods()))
            .transpose()?,
        settled: dated_ends
            .chain(capacity_changes.iter().map(|change| change.1))
            .max()
            .unwrap_or(0),
        capacity_changes,
    })
}

/// Refuses what has no meaning for the resource's kind.
fn check_keys(spec: &ResourceSpec) -> Result<(), String> {
    if spec.kind == Kind::Machine && spec.capacity != 1 {
        return Err(format!(
            "a machine runs one task at a time, so its capacity cannot be {}; \
             use the kind \"batch\" or \"cumulative\", or several machines",
            spec.capacity
        ));
    }
    let (kind, is_sequenced) = (spec.kind, matches!(spec.kind, Kind::Machine | Kind::Batch));
    let keys = [
        (
            spec.initial_family.is_some(),
            is_sequenced,
            "has no setups, so it cannot have an initial family",
        ),
        (
            !spec.setup_in_downtime,
            is_sequenced,
            "has no setups, so \"setup_in_downtime\" does not apply",
        ),
        (!spec.uses.is_empty(), is_sequenced, "cannot have \"uses\"; give them to its tasks"),
        (
            spec.batch_length != BatchLength::Family,
            kind == Kind::Batch,
            "has no batches, so \"batch_length\" does not apply",
        ),
        (
            !spec.capacity_changes.is_empty(),
            kind == Kind::Cumulative,
            "cannot have \"capacity_changes\"; only a cumulative one can",
        ),
        (
            spec.shifts.is_some() || !spec.unavailable.is_empty(),
            kind != Kind::Consumable,
            "is a total over all time, so it has no shifts or unavailable periods",
        ),
    ];
    let misplaced = keys.into_iter().find(|&(is_given, applies, _)| is_given && !applies);
    misplaced.map_or(Ok(()), |(.., cause)| Err(format!("a {} resource {cause}", kind.name())))
}

fn check_period(what: &str, from: i64, to: i64) -> Result<(), String> {
    if in_range(&format!("start of the {what}"), from)?
        > in_range(&format!("end of the {what}"), to)?
    {
        return Err(format!("the {what} [{from}, {to}] ends before it starts"));
    }
    Ok(())
}

fn capacity_changes(spec: &ResourceSpec) -> Result<Vec<(i64, i64, i64)>, String> {
    let mut changes: Vec<(i64, i64, i64)> = Vec::new();
    for &(from, to, capacity) in spec.capacity_changes.iter().sorted() {
        check_period("capacity change", from, to)?;
        in_range("changed capacity", capacity)?;
        match changes.last_mut() {
            _ if from == to => {}
            Some(last) if from <= last.1 && capacity == last.2 => last.1 = last.1.max(to),
            Some(last) if from < last.1 => {
                return Err(format!(
                    "at time {from} its capacity is changed both to {} and to {capacity}",
                    last.2
                ));
            }
            _ => changes.push((from, to, capacity)),
        }
    }
    Ok(changes)
}

fn off_shift(spec: &ResourceSpec, calendar: Option<&Calendar>) -> Result<Vec<(i64, i64)>, String> {
    let Some(shifts) = &spec.shifts else { return Ok(Vec::new()) };
    let calendar = calendar.ok_or("for shifts, the plan needs a \"start\" and a \"time_unit\"")?;
    let until = WEEKS_OF_SHIFTS * WEEK_SECONDS / calendar.unit_seconds();
    let mut periods = calendar.off_shift(shifts, until)?;
    periods.extend((!periods.is_empty()).then_some((until, FOREVER)));
    Ok(periods)
}
