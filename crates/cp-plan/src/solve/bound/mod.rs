//! A bound that needs no model.

mod machines;

use cp_formats::Term;
use itertools::Itertools;

use crate::Problem;
use crate::aim::Aim;
use crate::explain::lag_cycle;
use crate::model::packing;
use crate::timing::earliest_times;

/// For each task that must run, its earliest start and end.
type Times = [Option<(i64, i64)>];

/// No schedule has a smaller value, given the chains of precedences and each resource's work.
/// It is `i64::MAX` if a chain cannot meet its deadline, or a cycle of lags cannot hold.
pub(crate) fn simple_bound(aim: &Aim) -> i64 {
    let (problem, times) = (aim.problem, earliest_times(aim.problem));
    let is_late = |(task, times): (&crate::Task, &Option<(i64, i64)>)| {
        times.is_some_and(|(_, end)| end > task.deadline().unwrap_or(problem.horizon()))
    };
    if problem.tasks().iter().zip(&times).any(is_late) || lag_cycle(problem).is_some() {
        return i64::MAX;
    }
    let parts =
        aim.sum.iter().map(|&(term, weight)| weight.saturating_mul(least(problem, term, &times)));
    parts.fold(0, i64::saturating_add).min(i64::MAX - 1)
}

fn least(problem: &Problem, term: Term, times: &Times) -> i64 {
    let (tasks, ends) =
        (problem.tasks(), &times.iter().map(|times| Some((*times)?.1)).collect_vec());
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
            let lengths = packing::by_oven(problem)
                .into_iter()
                .map(|batches| (batches.ovens[0], batches.length))
                .into_grouping_map()
                .sum();
            ends.iter()
                .flatten()
                .copied()
                .chain(lengths.into_values())
                .fold(longest_work(problem).max(machines::least_makespan(problem, times)), i64::max)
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
        Term::Batches | Term::RunTime | Term::Setup | Term::SetupCost => {
            let total = |all: Vec<_>| {
                packing::least(problem, term, &all).into_iter().fold(0, i64::saturating_add)
            };
            total(packing::by_oven(problem)).max(total(packing::by_family(problem)))
        }
        Term::Changes => {
            let must_move = |task: &&crate::Task| {
                task.previous().is_some_and(|old| {
                    old.mode.is_none_or(|mode| !mode.is_skipped() && old.start < task.release())
                })
            };
            tasks.iter().filter(must_move).count() as i64
        }
        Term::Earliness => 0,
    }
}

/// How long the busiest cumulative resource needs, at full capacity, for the tasks that cannot avoid it.
fn longest_work(problem: &Problem) -> i64 {
    let resources = problem.resources();
    let mut work = vec![0_i128; resources.len()];
    for task in problem.tasks() {
        let only = task.modes().first().copied().filter(|_| task.modes().len() == 1);
        for &(resource, amount) in only.map_or(task.uses(), |mode| task.holds(mode)) {
            work[resource] += i128::from(amount) * i128::from(task.min_duration());
        }
    }
    let lengths = work.into_iter().zip(resources).map(|(work, resource)| {
        let capacity = i128::from(resource.peak_capacity().max(1));
        ((work + capacity - 1) / capacity) as i64
    });
    lengths.max().unwrap_or(0)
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
