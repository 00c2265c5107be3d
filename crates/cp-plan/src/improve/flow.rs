//! Good schedules for flow shops, by iterated greedy search on one order of the jobs for all machines (Ruiz
//! and Stützle 2007). The other searches then let jobs overtake where that pays.

use cp_formats::{Kind, Term};
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::LocalSearch;
use crate::aim::Aim;
use crate::features::Feature;
use crate::{Problem, Schedule};

/// A slice of search times about this many tasks.
const STEPS_IN_A_SLICE: u64 = 1_500_000;
/// Each round takes so many jobs out.
const REMOVED: usize = 4;
/// The temperature, as a share of a task's mean duration.
const HEAT: f64 = 0.04;

pub(crate) struct Flow<'a> {
    problem: &'a Problem,
    /// Each job's tasks, and their durations.
    jobs: Vec<Vec<usize>>,
    durations: Vec<Vec<i64>>,
    /// The accepted order with its makespan, and the one being changed.
    current: (i64, Vec<usize>),
    order: Vec<usize>,
    /// The jobs still to be put into their best places in this round, and how many in a row gained nothing.
    pending: Vec<usize>,
    idle: usize,
    makespan: i64,
    /// For each place and machine, the longest path from there to the end.
    tails: Vec<i64>,
    heat: f64,
    random: Xoshiro256PlusPlus,
}

/// The chains of tasks, if all visit the same two or more machines, once each and in one order.
fn jobs(problem: &Problem) -> Option<Vec<Vec<usize>>> {
    let tasks = problem.tasks();
    let chain = |first| {
        std::iter::successors(Some(first), |&task: &usize| {
            tasks[task].successors().first().copied()
        })
    };
    let route = |job: &Vec<usize>| {
        job.iter().map(|&task| tasks[task].modes()[0].resource()).collect::<Option<Vec<_>>>()
    };
    if tasks.iter().any(|task| task.after().len() > 1 || task.successors().len() > 1) {
        return None;
    }
    let jobs = tasks
        .iter()
        .positions(|task| task.after().is_empty())
        .map(|first| chain(first).collect())
        .collect_vec();
    let machines = jobs.iter().map(route).all_equal_value().ok()??;
    (machines.len() > 1 && machines.iter().all_unique()).then_some(jobs)
}

impl<'a> Flow<'a> {
    pub(crate) fn suits(aim: &Aim) -> bool {
        aim.is(Term::Makespan)
            && aim.has_only(&[&[Feature::Term(Term::Makespan), Feature::Resource(Kind::Machine)]])
            && jobs(aim.problem).is_some()
    }

    /// The first round inserts all jobs, the longest first (Nawaz, Enscore and Ham 1983).
    pub(crate) fn new(problem: &'a Problem, seed: u64) -> Self {
        let jobs = jobs(problem).unwrap_or_default();
        let durations = |job: &Vec<usize>| {
            job.iter().map(|&task| problem.tasks()[task].min_duration()).collect_vec()
        };
        let durations = jobs.iter().map(durations).collect_vec();
        Self {
            problem,
            current: (i64::MAX, Vec::new()),
            order: Vec::new(),
            pending: (0..jobs.len())
                .sorted_by_key(|&job| durations[job].iter().sum::<i64>())
                .collect(),
            idle: 0,
            makespan: 0,
            tails: Vec::new(),
            heat: HEAT * durations.iter().flatten().sum::<i64>() as f64
                / problem.tasks().len() as f64,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            jobs,
            durations,
        }
    }

    /// Puts `job` into its best place, trying all in the time of three (Taillard 1990).
    fn insert(&mut self, job: usize) {
        let (own, machines) = (&self.durations[job], self.durations[job].len());
        self.tails.clear();
        self.tails.resize((self.order.len() + 1) * machines, 0);
        for (place, &other) in self.order.iter().enumerate().rev() {
            let (row, next) = self.tails[place * machines..].split_at_mut(machines);
            let mut tail = 0;
            for ((cell, &next), duration) in
                row.iter_mut().zip(&next[..machines]).zip(&self.durations[other]).rev()
            {
                tail = next.max(tail) + duration;
                *cell = tail;
            }
        }
        let (mut ends, mut best) = (vec![0; machines], (i64::MAX, 0, 0));
        for (place, tails) in self.tails.chunks(machines).enumerate() {
            let (mut end, mut longest) = (0, 0);
            for ((&free, duration), tail) in ends.iter().zip(own).zip(tails) {
                end = end.max(free) + duration;
                longest = longest.max(end + tail);
            }
            if longest <= best.0 {
                best = best.min((longest, self.random.random::<u32>(), place));
            }
            self.order
                .get(place)
                .into_iter()
                .for_each(|&other| pass(&mut ends, &self.durations[other]));
        }
        self.order.insert(best.2, job);
        self.makespan = best.0;
    }

    /// Inserts a pending job, or moves one, or ends the round and begins the next.
    fn step(&mut self) {
        if let Some(job) = self.pending.pop() {
            self.insert(job);
        } else if self.idle < self.jobs.len() {
            let (before, job) =
                (self.makespan, self.order.remove(self.random.random_range(0..self.jobs.len())));
            self.insert(job);
            self.idle = if self.makespan < before { 0 } else { self.idle + 1 };
        } else {
            let loss = self.makespan.saturating_sub(self.current.0) as f64;
            if loss <= -self.heat * self.random.random::<f64>().ln() {
                self.current = (self.makespan, self.order.clone());
            }
            self.pending = (0..self.jobs.len()).collect();
            self.pending.shuffle(&mut self.random);
            self.pending.truncate(REMOVED);
            self.order =
                self.current.1.iter().copied().filter(|job| !self.pending.contains(job)).collect();
            self.idle = 0;
        }
    }

    fn schedule(&self) -> Schedule {
        let mut runs =
            self.problem.tasks().iter().map(|task| (task.modes()[0], 0, 0)).collect_vec();
        let mut ends = vec![0; self.jobs[0].len()];
        for &job in &self.order {
            pass(&mut ends, &self.durations[job]);
            for (&task, &end) in self.jobs[job].iter().zip(&ends) {
                (runs[task].1, runs[task].2) = (end - runs[task].0.duration(), end);
            }
        }
        Schedule::of_modes(runs)
    }
}

/// Lets one more job through machines that are free from `ends` on.
#[inline]
fn pass(ends: &mut [i64], durations: &[i64]) {
    let mut end = 0;
    for (free, duration) in ends.iter_mut().zip(durations) {
        end = end.max(*free) + duration;
        *free = end;
    }
}

impl LocalSearch for Flow<'_> {
    fn improve(&mut self, mut record: i64) -> Option<Schedule> {
        let mut best = None;
        for _ in 0..=STEPS_IN_A_SLICE / (3 * self.problem.tasks().len() as u64 + 100) {
            self.step();
            if self.pending.is_empty() && self.makespan < record {
                (record, best) = (self.makespan, Some(self.schedule()));
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random_plan::seeds;
    use crate::{Options, Plan, Strategy, check, solve};

    #[test]
    fn it_reaches_the_optimum_on_up_to_three_machines_where_no_job_need_overtake() {
        for seed in seeds(60) {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
            let (jobs, machines) = (1 + seed % 7, 2 + seed % 2);
            let job = |_| {
                (0..machines)
                    .map(|machine| format!("{machine} {}", random.random_range(1..20)))
                    .join(" ")
            };
            let plan: Plan =
                format!("{jobs} {machines}\n{}", (0..jobs).map(job).join("\n")).parse().unwrap();
            let problem = Problem::new(&plan).unwrap();
            assert!(Flow::suits(&Aim::first(&problem)));
            let found = Flow::new(&problem, seed).improve(i64::MAX).unwrap();
            let exact =
                solve(&problem, &Options::new().strategy(Strategy::Learning), |_| {}).unwrap();
            assert_eq!(
                (check(&problem, &found), found.objective(&problem)),
                (vec![], exact.objective()),
                "seed {seed}"
            );
        }
    }
}
