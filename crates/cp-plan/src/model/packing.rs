//! How many batches the ovens must run, and for how long (Da Ros, Lackner and Musliu 2024).

use std::cmp::Reverse;

use cp_formats::{Kind, Term};
use cp_schedule::Setup;
use itertools::Itertools;

use crate::timing::least_setups;
use crate::{Mode, Problem, Task};

/// The batches of some tasks of one family.
pub(crate) struct Batches {
    pub(crate) ovens: Vec<usize>,
    pub(crate) family: Option<usize>,
    count: i64,
    pub(crate) length: i64,
}

/// The tasks that cannot avoid an oven, for each oven and family.
pub(crate) fn by_oven(problem: &Problem) -> Vec<Batches> {
    batches(problem, |task| (task.modes().len() == 1).then(|| task.modes()[0].resource()))
}

/// The tasks that cannot avoid all ovens, for each family.
pub(crate) fn by_family(problem: &Problem) -> Vec<Batches> {
    batches(problem, |_| Some(None))
}

/// What each of `all` adds to `term` at least.
pub(crate) fn least(problem: &Problem, term: Term, all: &[Batches]) -> Vec<i64> {
    let measure = match term {
        Term::Batches => return all.iter().map(|batches| batches.count).collect(),
        Term::RunTime => return all.iter().map(|batches| batches.length).collect(),
        Term::Setup => Setup::time,
        Term::SetupCost => Setup::cost,
        _ => return vec![0; all.len()],
    };
    let setups = least_setups(problem, measure);
    let total = |batches: &Batches| {
        let each =
            batches.ovens.iter().map(|&oven| Some(measure(setups.get(oven)?[batches.family?])));
        batches.count.saturating_mul(each.min().flatten().unwrap_or(0))
    };
    all.iter().map(total).collect()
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
