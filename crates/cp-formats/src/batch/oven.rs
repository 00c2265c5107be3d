//! The Oven Scheduling Problem (Lackner, Mrkvicka, Musliu, Walkiewicz and Winter 2021).

use itertools::{Itertools, iproduct, izip};

use super::assignments::Assignments;
use super::{family_name, job, oven};
use crate::limits::{MAX_FAMILIES, MAX_RESOURCES, MAX_TASKS};
use crate::{Error, Objective, Plan, ResourceSpec, SetupSpec, TaskSpec};

const FIELDS: &[&str] = &[
    "l",
    "a",
    "m",
    "n",
    "s",
    "setup_times",
    "setup_costs",
    "min_cap",
    "max_cap",
    "initState",
    "m_a_s",
    "m_a_e",
    "eligible_machine",
    "earliest_start",
    "latest_end",
    "min_time",
    "max_time",
    "size",
    "attribute",
];

const WEIGHTS: [(&str, Objective); 4] = [
    ("mult_factor_total_runtime", Objective::RunTime),
    ("mult_factor_finished_toolate", Objective::Late),
    ("mult_factor_total_setuptimes", Objective::Setup),
    ("mult_factor_total_setupcosts", Objective::SetupCost),
];

/// Bounds that follow from the other fields, and are there for the authors' models.
const AIDS: &[&str] = &[
    "upper_bound_integer_objective",
    "running_time_bound",
    "min_duration",
    "max_duration",
    "max_setup_time",
    "max_setup_cost",
];

pub(crate) fn read_oven(text: &str) -> Result<Plan, Error> {
    let data = Assignments::read(text, &[FIELDS, &WEIGHTS.map(|(name, _)| name), AIDS].concat())?;
    let horizon = data.required("l")?.number()?;
    let families = data.required("a")?.count("attributes", MAX_FAMILIES)?;
    let mut plan =
        (0..families).fold(Plan::new(), |plan, index| plan.family(family_name(index), None));
    plan.setups = setups(&data, families)?;
    plan.resources = ovens(&data, families, horizon)?;
    plan.tasks = jobs(&data, &plan, horizon)?;
    let mut terms = Vec::new();
    for (name, term) in WEIGHTS {
        terms.push((term, data.required(name)?.number()?));
    }
    terms.retain(|&(_, weight)| weight > 0);
    Ok(if terms.is_empty() { plan.objective(Objective::None) } else { plan.level(terms) })
}

fn setups(data: &Assignments, families: usize) -> Result<Vec<SetupSpec>, Error> {
    let matrix = |name| data.required(name)?.matrix(families, 1, families);
    let (times, costs) = (matrix("setup_times")?, matrix("setup_costs")?);
    let setups = iproduct!(0..families, 0..families).map(|(from, to)| {
        SetupSpec::new(family_name(from), family_name(to))
            .time(times[from][to])
            .cost(costs[from][to])
    });
    Ok(setups.filter(|setup| setup.time > 0 || setup.cost > 0).collect())
}

fn ovens(data: &Assignments, families: usize, horizon: i64) -> Result<Vec<ResourceSpec>, Error> {
    let count = data.required("m")?.count("ovens", MAX_RESOURCES)?;
    if let Some(least) = data.get("min_cap")
        && least.list(count)?.iter().any(|&size| size > 0)
    {
        return Err(least.error("a least load of an oven is not supported"));
    }
    let intervals = data.required("s")?.count("intervals", MAX_TASKS - 1)?;
    let (starts, ends) = (data.required("m_a_s")?, data.required("m_a_e")?);
    let rows = izip!(
        data.required("max_cap")?.list(count)?,
        starts.matrix(count, 0, intervals)?,
        ends.matrix(count, 0, intervals)?
    );
    let mut ovens = Vec::new();
    for (index, (capacity, from, to)) in rows.enumerate() {
        let unavailable = downtime(from.into_iter().zip(to).collect(), horizon)
            .map_err(|cause| starts.error(format!("oven {} has {cause}", index + 1)))?;
        ovens.push(ResourceSpec { unavailable, ..oven(index, capacity).setup_in_downtime(false) });
    }
    if let Some(states) = data.get("initState") {
        let initial = states.positions(&states.list(count)?, "attribute", families)?;
        for (oven, family) in ovens.iter_mut().zip(initial) {
            oven.initial_family = Some(family_name(family));
        }
    }
    Ok(ovens)
}

/// The time up to the horizon outside the `intervals`. Between two that touch lies an empty period,
/// which no batch and its setup may straddle.
fn downtime(mut intervals: Vec<(i64, i64)>, horizon: i64) -> Result<Vec<(i64, i64)>, String> {
    if let Some((from, to)) = intervals.iter().find(|(from, to)| from > to) {
        return Err(format!("an interval that starts at {from} and ends at {to}"));
    }
    intervals.retain(|&(from, to)| from < to.min(horizon));
    intervals.sort_unstable();
    let (mut periods, mut free) = (Vec::new(), 0);
    for (from, to) in intervals {
        if from < free {
            return Err(format!("two intervals that overlap at {from}"));
        }
        periods.extend((from > 0).then_some((free, from)));
        free = to;
    }
    periods.extend((free < horizon).then_some((free, horizon)));
    Ok(periods)
}

fn jobs(data: &Assignments, plant: &Plan, horizon: i64) -> Result<Vec<TaskSpec>, Error> {
    let count = data.required("n")?.count("jobs", MAX_TASKS)?;
    let list = |name| data.required(name)?.list(count);
    let (eligible, attributes) = (data.required("eligible_machine")?, data.required("attribute")?);
    let rows = izip!(
        eligible.sets(count)?,
        attributes.positions(&list("attribute")?, "attribute", plant.families.len())?,
        list("earliest_start")?,
        list("latest_end")?,
        list("min_time")?,
        list("max_time")?,
        list("size")?
    );
    let mut tasks = Vec::new();
    for (index, (ovens, family, release, due, shortest, longest, size)) in rows.enumerate() {
        if ovens.is_empty() {
            return Err(eligible.error(format!("job {} has no oven to run on", index + 1)));
        }
        // In a plan, a task of duration 0 is in no batch and needs no setup, which would change the problem.
        if shortest == 0 {
            let cause = format!("job {} takes no time, which is not supported", index + 1);
            return Err(data.required("min_time")?.error(cause));
        }
        let ovens = eligible.positions(&ovens, "oven", plant.resources.len())?;
        let names = ovens.into_iter().unique().map(|oven| &plant.resources[oven].name);
        let task = job(index, family).duration(shortest).max_duration(longest).size(size);
        tasks.push(task.release(release).due(due).deadline(horizon).on(names));
    }
    Ok(tasks)
}
