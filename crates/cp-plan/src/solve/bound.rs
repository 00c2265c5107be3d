//! A bound that needs no model.

use std::cmp::Reverse;

use cp_formats::{Kind, Point, Term};
use itertools::Itertools;

use crate::Problem;
use crate::aim::Aim;
use crate::explain::lag_cycle;
use crate::model::machine_groups;

/// No schedule has a smaller value, given the chains of precedences and each resource's work.
/// It is `i64::MAX` if a chain cannot meet its deadline, or a cycle of lags cannot hold.
pub(crate) fn simple_bound(aim: &Aim) -> i64 {
    let (problem, ends) = (aim.problem, earliest_ends(aim.problem));
    let is_late = |(task, end): (&crate::Task, &Option<i64>)| {
        task.deadline().zip(*end).is_some_and(|(deadline, end)| end > deadline)
    };
    if problem.tasks().iter().zip(&ends).any(is_late) || lag_cycle(problem).is_some() {
        return i64::MAX;
    }
    let parts =
        aim.sum.iter().map(|&(term, weight)| weight.saturating_mul(least(problem, term, &ends)));
    parts.fold(0, i64::saturating_add).min(i64::MAX - 1)
}

/// For each task that must run, a time before which it cannot end.
fn earliest_ends(problem: &Problem) -> Vec<Option<i64>> {
    let (tasks, mut ends) = (problem.tasks(), vec![None::<i64>; problem.tasks().len()]);
    for &index in problem.topological_order().iter().filter(|&&task| !tasks[task].is_optional()) {
        let task = &tasks[index];
        let point = |other: usize, point| {
            Some(ends[other]? - if point == Point::Start { tasks[other].min_duration() } else { 0 })
        };
        let gaps = task.gaps_in().iter().filter(|gap| gap.to == Point::Start);
        let ready = (task.after().iter().filter_map(|&before| ends[before]))
            .chain(gaps.filter_map(|gap| Some(point(gap.earlier, gap.from)? + gap.min)));
        ends[index] = Some(ready.fold(task.release(), i64::max) + task.min_duration());
    }
    ends
}

fn least(problem: &Problem, term: Term, ends: &[Option<i64>]) -> i64 {
    let tasks = problem.tasks();
    // The end, the due time, the weight, and from when the flow time counts.
    let own = tasks.iter().zip(ends).map(|(task, &end)| {
        (end, task.due(), task.weight(), task.order().is_none().then_some(task.arrival()))
    });
    let orders = problem.orders().iter().map(|order| {
        (
            order.tasks().iter().filter_map(|&task| ends[task]).max(),
            order.due(),
            order.weight(),
            Some(order.release()),
        )
    });
    let all = own.chain(orders);
    let lateness = all.clone().filter_map(|(end, due, weight, _)| Some((end? - due?, weight)));
    let total = |parts: &mut dyn Iterator<Item = (i64, i64)>| {
        parts.fold(0_i64, |sum, (part, weight)| sum.saturating_add(weight.saturating_mul(part)))
    };
    match term {
        Term::Makespan => {
            let lengths = least_batches(problem)
                .map(|(oven, _, length)| (oven, length))
                .into_grouping_map()
                .sum();
            ends.iter()
                .flatten()
                .copied()
                .chain(lengths.into_values())
                .fold(longest_work(problem).max(busiest_group(problem, ends)), i64::max)
        }
        Term::Tardiness => total(&mut lateness.map(|(late, weight)| (late.max(0), weight))),
        Term::Late => total(&mut lateness.map(|(late, weight)| (i64::from(late > 0), weight))),
        Term::MaxLateness => lateness
            .map(|late| late.0)
            .max()
            .unwrap_or_else(|| -all.filter_map(|one| one.1).fold(0, i64::max)),
        Term::FlowTime => {
            total(&mut all.filter_map(|(end, _, weight, arrival)| Some((end? - arrival?, weight))))
        }
        Term::Cost => tasks
            .iter()
            .filter_map(|task| task.modes().iter().map(|&mode| task.cost_in(mode)).min())
            .sum(),
        Term::Batches => least_batches(problem).map(|batches| batches.1).sum(),
        Term::RunTime => least_batches(problem).map(|batches| batches.2).sum(),
        Term::Changes => {
            let must_move = |task: &&crate::Task| {
                task.previous().is_some_and(|old| {
                    old.mode.is_none_or(|mode| !mode.is_skipped() && old.start < task.release())
                })
            };
            tasks.iter().filter(must_move).count() as i64
        }
        Term::Setup | Term::SetupCost | Term::Earliness => 0,
    }
}

/// How long the busiest resource needs, at full capacity, for the tasks that cannot avoid it.
fn longest_work(problem: &Problem) -> i64 {
    let resources = problem.resources();
    let mut work = vec![0_i128; resources.len()];
    for task in problem.tasks() {
        let only = task.modes().first().copied().filter(|_| task.modes().len() == 1);
        let machine = only
            .and_then(|mode| mode.resource())
            .filter(|&on| resources[on].kind() == Kind::Machine);
        for &(resource, amount) in only
            .map_or(task.uses(), |mode| task.holds(mode))
            .iter()
            .chain(&machine.map(|on| (on, 1)))
        {
            work[resource] += i128::from(amount) * i128::from(task.min_duration());
        }
    }
    let lengths = work.into_iter().zip(resources).map(|(work, resource)| {
        let capacity = i128::from(resource.peak_capacity().max(1));
        ((work + capacity - 1) / capacity) as i64
    });
    lengths.max().unwrap_or(0)
}

/// How long a group of machines needs for its tasks, with the least waits before and after them on each
/// machine (Carlier 1987).
fn busiest_group(problem: &Problem, ends: &[Option<i64>]) -> i64 {
    let (tasks, mut tails) = (problem.tasks(), vec![0; ends.len()]);
    for &task in
        problem.topological_order().iter().rev().filter(|&&task| !tasks[task].is_optional())
    {
        tails[task] = tasks[task]
            .successors()
            .iter()
            .map(|&later| tails[later] + tasks[later].min_duration())
            .fold(0, i64::max);
    }
    let length = |(machines, members): (Vec<usize>, Vec<usize>)| {
        let heads = members
            .iter()
            .map(|&task| ends[task].map_or(0, |end| end - tasks[task].min_duration()));
        let waits = heads
            .k_smallest(machines.len())
            .chain(members.iter().map(|&task| tails[task]).k_smallest(machines.len()));
        let total: i128 = waits
            .chain(members.iter().map(|&task| tasks[task].min_duration()))
            .map(i128::from)
            .sum();
        (total as u128).div_ceil(machines.len() as u128) as i64
    };
    machine_groups(problem).into_iter().map(length).fold(0, i64::max)
}

/// For each oven and family: the oven, and the least number and total length of the batches of the tasks
/// that cannot avoid it. Splitting the tasks to fill the batches, longest first, does no worse than any packing.
fn least_batches(problem: &Problem) -> impl Iterator<Item = (usize, i64, i64)> {
    let bound = problem.tasks().iter().filter_map(|task| {
        let &[mode] = task.modes() else { return None };
        let oven = mode
            .resource()
            .filter(|&on| mode.duration() > 0 && problem.resources()[on].kind() == Kind::Batch)?;
        Some(((oven, task.family()), mode))
    });
    bound.into_group_map().into_iter().map(|((oven, _), modes)| {
        let capacity = problem.resources()[oven].capacity().max(1);
        let (mut count, mut length, mut size) = (0, 0, 0);
        for mode in modes.into_iter().sorted_by_key(|mode| Reverse(mode.duration())) {
            size += mode.size();
            let needed = ((size + capacity - 1) / capacity).max(1);
            (count, length) = (needed, length + (needed - count) * mode.duration());
        }
        (oven, count, length)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Objective, Plan, ResourceSpec, TaskSpec};

    #[test]
    fn each_family_needs_whole_batches() {
        let plan = Plan::new()
            .resource(ResourceSpec::batch("oven", 10))
            .family("a", 5)
            .family("b", 3)
            .task(TaskSpec::new("a1").family("a").size(6))
            .task(TaskSpec::new("a2").family("a").size(5))
            .task(TaskSpec::new("b1").family("b").size(0))
            .objective(Objective::Makespan);
        assert_eq!(simple_bound(&Aim::first(&Problem::new(&plan).unwrap())), 2 * 5 + 3);
    }
}
