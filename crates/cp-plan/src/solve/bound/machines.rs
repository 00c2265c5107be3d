//! How long the machines need for the tasks that cannot avoid them, with the waits before and after.

use std::collections::BinaryHeap;

use cp_formats::Kind;
use itertools::Itertools;

use super::Times;
use crate::Problem;
use crate::model::machine_groups;

/// A task's earliest start, its least duration, and the least work that must follow it.
type Job = (i64, i64, i64);

pub(super) fn least_makespan(problem: &Problem, times: &Times) -> i64 {
    let (tasks, mut tails) = (problem.tasks(), vec![0; times.len()]);
    for &task in
        problem.topological_order().iter().rev().filter(|&&task| !tasks[task].is_optional())
    {
        let later = tasks[task].successors().iter();
        tails[task] =
            later.map(|&later| tails[later] + tasks[later].min_duration()).fold(0, i64::max);
    }
    let job = |task: usize| {
        (times[task].map_or(0, |times| times.0), tasks[task].min_duration(), tails[task])
    };
    let mut own = vec![Vec::new(); problem.resources().len()];
    for (task, data) in tasks.iter().enumerate().filter(|(_, data)| data.min_duration() > 0) {
        if let Ok(Some(on)) = data.modes().iter().map(|mode| mode.resource()).all_equal_value()
            && problem.resources()[on].kind() == Kind::Machine
        {
            own[on].push(job(task));
        }
    }
    let groups = machine_groups(problem).into_iter().map(|(machines, members)| {
        on_several(machines.len(), &members.into_iter().map(job).collect_vec())
    });
    own.into_iter().map(on_one).chain(groups).fold(0, i64::max)
}

/// The makespan if tasks may be interrupted: the one with the most behind it always runs (Carlier 1982).
fn on_one(mut jobs: Vec<Job>) -> i64 {
    jobs.sort_unstable_by_key(|job| -job.0);
    let (mut waiting, mut now, mut makespan) = (BinaryHeap::new(), 0, 0);
    loop {
        while let Some((_, duration, tail)) = jobs.pop_if(|job| job.0 <= now) {
            waiting.push((tail, duration));
        }
        let next = jobs.last().map(|job| job.0);
        match (waiting.pop(), next) {
            (None, None) => return makespan,
            (None, Some(next)) => now = next,
            (Some((tail, left)), Some(next)) if now + left > next => {
                waiting.push((tail, now + left - next));
                now = next;
            }
            (Some((tail, left)), _) => {
                now += left;
                makespan = makespan.max(now + tail);
            }
        }
    }
}

/// The work, and the least waits before and after it on each machine, spread evenly (Carlier 1987).
fn on_several(machines: usize, jobs: &[Job]) -> i64 {
    let least = |part: fn(&Job) -> i64| jobs.iter().map(part).k_smallest(machines);
    let waits = least(|job| job.0).chain(least(|job| job.2));
    let total: i128 = waits.chain(jobs.iter().map(|job| job.1)).map(i128::from).sum();
    (total as u128).div_ceil(machines as u128) as i64
}

#[cfg(test)]
mod tests {
    use cp_testkit::Random;

    use super::*;

    #[test]
    fn one_machine_needs_as_long_as_its_worst_set_of_tasks() {
        for seed in 0..500 {
            let mut random = Random::new(seed);
            let job = |_| (random.int(0..=12), random.int(1..=5), random.int(0..=12));
            let jobs = (0..5).map(job).collect_vec();
            let length = |set: Vec<&Job>| {
                let least = |part: fn(&&Job) -> i64| set.iter().map(part).min().unwrap_or(0);
                least(|job| job.0) + set.iter().map(|job| job.1).sum::<i64>() + least(|job| job.2)
            };
            assert_eq!(Some(on_one(jobs.clone())), jobs.iter().powerset().map(length).max());
        }
    }
}
