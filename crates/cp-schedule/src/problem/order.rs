//! The precedence graph: successors, a topological order, and deadlines passed back along it.

use itertools::Itertools;

use super::{ProblemError, Task};

/// Fills in each task's successors and latest end, and returns a topological order.
pub(super) fn link(tasks: &mut [Task]) -> Result<Vec<usize>, ProblemError> {
    for task in 0..tasks.len() {
        for position in 0..tasks[task].after.len() {
            let earlier = tasks[task].after[position];
            tasks[earlier].successors.push(task);
        }
    }
    let mut waiting_for: Vec<_> = tasks.iter().map(|task| task.after.len()).collect();
    let mut order: Vec<_> = waiting_for.iter().positions(|&count| count == 0).collect();
    let mut done = 0;
    while let Some(&task) = order.get(done) {
        done += 1;
        for &later in &tasks[task].successors {
            waiting_for[later] -= 1;
            if waiting_for[later] == 0 {
                order.push(later);
            }
        }
    }
    if let Some(stuck) = waiting_for.iter().position(|&count| count > 0) {
        return Err(cycle_error(tasks, &waiting_for, stuck));
    }
    for &task in order.iter().rev() {
        let latest_starts = (tasks[task].successors.iter())
            .filter_map(|&later| Some(tasks[later].latest_end? - tasks[later].min_duration()));
        tasks[task].latest_end = latest_starts.chain(tasks[task].deadline).min();
    }
    Ok(order)
}

/// Every stuck task waits for a stuck task, so walking back from one must run into a cycle.
fn cycle_error(tasks: &[Task], waiting_for: &[usize], stuck: usize) -> ProblemError {
    const SHOWN: usize = 20;
    let previous = |task: usize| {
        tasks[task].after.iter().copied().find(|&t| waiting_for[t] > 0).unwrap_or(task)
    };
    let mut seen = vec![false; tasks.len()];
    let mut first = stuck;
    while !std::mem::replace(&mut seen[first], true) {
        first = previous(first);
    }
    let others: Vec<_> = std::iter::successors(Some(previous(first)), |&task| Some(previous(task)))
        .take_while(|&t| t != first)
        .collect();
    let name = |task: usize| format!("{:?}", tasks[task].name);
    let skipped = (others.len() > SHOWN).then(|| format!("{} more", others.len() - SHOWN));
    let shown = others.iter().take(SHOWN).map(|&task| name(task));
    let chain = std::iter::once(name(first))
        .chain(shown)
        .chain(skipped)
        .chain([name(first)])
        .join(" after ");
    ProblemError::of("task", &tasks[first].name, format!("the precedences form a cycle: {chain}"))
}
