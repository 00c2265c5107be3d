//! How many batches the ovens must run, and for how long (Da Ros, Lackner and Musliu 2024).

use std::cmp::Reverse;

use cp_formats::Kind;
use cp_schedule::Setup;
use itertools::Itertools;

use crate::timing::least_setups;
use crate::{Mode, Problem, Task};

/// The batches of some tasks of one family.
pub(super) struct Batches {
    pub(super) ovens: Vec<usize>,
    family: Option<usize>,
    pub(super) count: i64,
    pub(super) length: i64,
}

/// The tasks that cannot avoid an oven, for each oven and family.
pub(super) fn by_oven(problem: &Problem) -> Vec<Batches> {
    batches(problem, |task| (task.modes().len() == 1).then(|| task.modes()[0].resource()))
}

/// The least sum of `measure` over all batches.
pub(super) fn least(problem: &Problem, measure: impl Fn(&Batches) -> i64) -> i64 {
    let sum = |all: Vec<Batches>| all.iter().map(&measure).fold(0, i64::saturating_add);
    sum(by_oven(problem)).max(sum(batches(problem, |_| Some(None))))
}

/// The least sum of `measure` over the setups before all batches.
pub(super) fn setups(problem: &Problem, measure: fn(&Setup) -> i64) -> i64 {
    let setups = least_setups(problem, measure);
    least(problem, |batches| {
        let each =
            batches.ovens.iter().map(|&oven| Some(measure(setups.get(oven)?[batches.family?])));
        batches.count.saturating_mul(each.min().flatten().unwrap_or(0))
    })
}

/// Within each family and `pool`, splitting the tasks to fill the largest oven, longest first, does no worse
/// than any packing.
fn batches(problem: &Problem, pool: impl Fn(&Task) -> Option<Option<usize>>) -> Vec<Batches> {
    let is_batched = |mode: &Mode| {
        mode.duration() > 0
            && mode.resource().is_some_and(|on| problem.resources()[on].kind() == Kind::Batch)
    };
    let tasks = problem.tasks().iter().filter(|task| task.modes().iter().all(is_batched));
    let pools =
        tasks.filter_map(|task| Some(((pool(task)?, task.family()), task))).into_group_map();
    let pack = |((_, family), tasks): (_, Vec<&Task>)| {
        let ovens = tasks
            .iter()
            .flat_map(|task| task.modes())
            .filter_map(|mode| mode.resource())
            .sorted_unstable()
            .dedup()
            .collect_vec();
        let capacity =
            ovens.iter().map(|&oven| problem.resources()[oven].capacity()).fold(1, i64::max);
        let (mut count, mut length, mut size) = (0, 0, 0);
        for task in tasks.into_iter().sorted_by_cached_key(|task| Reverse(task.min_duration())) {
            size += task.modes().iter().map(|mode| mode.size()).min().unwrap_or(0);
            let needed = ((size + capacity - 1) / capacity).max(1);
            (count, length) = (needed, length + (needed - count) * task.min_duration());
        }
        Batches { ovens, family, count, length }
    };
    pools.into_iter().map(pack).collect()
}
