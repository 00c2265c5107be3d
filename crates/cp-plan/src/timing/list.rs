//! Lists of tasks in which each comes after its [earlier](Task::earlier) ones.

use itertools::Itertools;

use super::Gene;
use crate::{Problem, Task};

/// Each task's key, raised to those of the tasks that come before it.
fn raised<K: Copy + PartialOrd>(problem: &Problem, key: impl Fn(usize) -> K) -> Vec<K> {
    let mut keys = (0..problem.tasks().len()).map(key).collect_vec();
    for &task in problem.topological_order() {
        for &earlier in problem.tasks()[task].earlier() {
            if keys[earlier] > keys[task] {
                keys[task] = keys[earlier];
            }
        }
    }
    keys
}

/// The tasks by `key`, as far as their links allow.
pub(crate) fn sorted_by<K: Copy + Ord>(problem: &Problem, key: impl Fn(usize) -> K) -> Vec<usize> {
    let keys = raised(problem, key);
    problem.topological_order().iter().copied().sorted_by_key(|&task| keys[task]).collect()
}

/// The same, with the tasks of each [group](Task::group) together, at the place of the first. So when
/// one of them must be put off, no other task is in the way.
pub(crate) fn in_groups(problem: &Problem, key: impl Fn(usize) -> i64) -> Vec<usize> {
    let (tasks, keys) = (problem.tasks(), raised(problem, key));
    let order = problem.topological_order().iter().copied();
    if tasks.first().is_none_or(|task| task.group().is_none()) {
        return order.sorted_by_cached_key(|&task| keys[task]).collect();
    }
    let mut places = vec![0; tasks.len()];
    for group in problem
        .topological_order()
        .chunk_by(|&one, &other| tasks[one].group() == tasks[other].group())
    {
        let first = group.iter().map(|&task| keys[task]).min().unwrap_or(0);
        let outside = group
            .iter()
            .flat_map(|&task| tasks[task].earlier())
            .filter(|&&other| tasks[other].group() != tasks[group[0]].group());
        let place = outside.map(|&other| places[other]).fold(first, i64::max);
        group.iter().for_each(|&task| places[task] = place);
    }
    order.sorted_by_cached_key(|&task| (places[task], tasks[task].group(), keys[task])).collect()
}

/// Moves the gene at `from` to `to`, or as far as it gets with all that must stay on that side of it.
pub(crate) fn drag(problem: &Problem, genes: &mut [Gene], from: usize, to: usize) {
    if to < from {
        move_first(problem, &mut genes[to..=from], Task::earlier);
    } else {
        genes[from..=to].reverse();
        move_first(problem, &mut genes[from..=to], Task::later);
        genes[from..=to].reverse();
    }
}

/// Moves the last gene to the front, behind those that it waits for, however indirectly.
fn move_first(problem: &Problem, genes: &mut [Gene], waits_for: fn(&Task) -> &[usize]) {
    let mut moved: Vec<usize> = Vec::new();
    for gene in genes.iter().rev() {
        let waits = |&task: &usize| waits_for(&problem.tasks()[task]).contains(&gene.task);
        if moved.is_empty() || moved.iter().any(waits) {
            moved.push(gene.task);
        }
    }
    genes.sort_by_key(|gene| !moved.contains(&gene.task));
}
