//! Good schedules for projects: a genetic search over lists of tasks (Hartmann 1998), each
//! scheduled serially and then packed backwards and forwards (Valls, Ballestín and Quintanilla 2005).

use crate::features::Feature;
use cp_formats::{Kind, Term};
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::LocalSearch;
use super::population::{Ordering, Population, order_of};
use crate::aim::Aim;
use crate::{Problem, Schedule};

/// The free capacities of one moment are one word, so that a task is tested against all resources
/// at once. Each has a lane of this many bits, whose top bit shows a shortage.
const LANE: usize = 16;
const LANES: usize = 8;
const GUARDS: u128 = u128::MAX / 0xffff * 0x8000;
/// The table of moments is used only for horizons up to this.
const LONGEST_HORIZON: i64 = 50_000;
/// A slice of search looks at about this many moments.
const PROBES_IN_A_SLICE: usize = 600_000;
/// The first pool's members, and the fruitless offspring for each after which a larger one begins.
const POOL_SIZE: usize = 60;
const POOL_PATIENCE: usize = 100;
const TASKS_FOR_A_MUTATION: usize = 30;

pub(crate) struct Serial<'a> {
    problem: &'a Problem,
    demands: Vec<u128>,
    durations: Vec<usize>,
    capacities: u128,
    free: Vec<u128>,
    ends: Vec<usize>,
    probes: usize,
    population: Population<'a>,
    random: Xoshiro256PlusPlus,
}

impl<'a> Serial<'a> {
    /// Whether the problem is a project of modest numbers: precedences and a few cumulative
    /// resources, for the least makespan.
    pub(crate) fn suits(aim: &Aim) -> bool {
        use Feature::{Resource, Setups, Uses};
        let supported = [Feature::Term(Term::Makespan), Resource(Kind::Cumulative), Uses, Setups];
        let problem = aim.problem;
        aim.is(Term::Makespan)
            && aim.has_only(&[&supported])
            && problem.horizon() <= LONGEST_HORIZON
            && problem.resources().len() <= LANES
            && problem.resources().iter().all(|resource| resource.capacity() < 1 << (LANE - 1))
    }

    pub(crate) fn new(problem: &'a Problem, first: &Schedule, seed: u64) -> Self {
        let in_lane = |(resource, amount): (usize, i64)| (amount as u128) << (LANE * resource);
        let demand =
            |task: &crate::Task| task.holds(task.modes()[0]).iter().copied().map(in_lane).sum();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut population = Population::new(
            problem,
            POOL_SIZE,
            problem.tasks().len(),
            POOL_PATIENCE,
            random.random(),
        );
        population.admit(first.makespan(problem), &Ordering::of(problem, first));
        Self {
            problem,
            demands: problem.tasks().iter().map(demand).collect(),
            durations: problem.tasks().iter().map(|task| task.min_duration() as usize).collect(),
            capacities: GUARDS
                + problem
                    .resources()
                    .iter()
                    .map(crate::Resource::capacity)
                    .enumerate()
                    .map(in_lane)
                    .sum::<u128>(),
            free: Vec::new(),
            ends: vec![0; problem.tasks().len()],
            probes: 0,
            population,
            random,
        }
    }

    /// Starts each task of `order` as early as it fits, with time running forwards or backwards.
    /// Returns the makespan, and turns `order` into the list for a pass in the other direction.
    fn pass(&mut self, order: &mut [usize], waits_for: fn(&crate::Task) -> &[usize]) -> i64 {
        self.free.clear();
        for &task in order.iter() {
            let (demand, duration) = (self.demands[task], self.durations[task]);
            let ready = waits_for(&self.problem.tasks()[task])
                .iter()
                .map(|&other| self.ends[other])
                .max()
                .unwrap_or(0);
            let mut start = ready;
            loop {
                if self.free.len() < start + duration {
                    self.free.resize(start + duration, self.capacities);
                }
                match self.free[start..start + duration]
                    .iter()
                    .rposition(|free| (free - demand) & GUARDS != GUARDS)
                {
                    Some(blocked) => start += blocked + 1,
                    None => break,
                }
            }
            self.free[start..start + duration].iter_mut().for_each(|free| *free -= demand);
            self.ends[task] = start + duration;
            self.probes += 20 + (start - ready) / 2 + duration;
        }
        // Among tasks that end together, the reversed order still respects the precedences.
        order.sort_by_key(|&task| self.ends[task]);
        order.reverse();
        self.free.len() as i64
    }

    /// Moves a few tasks to other places that their precedences allow.
    fn mutate(&mut self, order: &mut [usize]) {
        for _ in 0..self.random.random_range(0..=order.len() / TASKS_FOR_A_MUTATION) {
            let place = self.random.random_range(0..order.len());
            let task = &self.problem.tasks()[order[place]];
            let first = order[..place]
                .iter()
                .rposition(|other| task.after().contains(other))
                .map_or(0, |found| found + 1);
            let room = order[place + 1..]
                .iter()
                .take_while(|other| !task.successors().contains(other))
                .count();
            match self.random.random_range(first..=place + room) {
                target if target < place => order[target..=place].rotate_right(1),
                target => order[place..=target].rotate_left(1),
            }
        }
    }
}

impl LocalSearch for Serial<'_> {
    fn improve(&mut self, mut record: i64) -> Option<Schedule> {
        let (problem, mut best) = (self.problem, None);
        self.probes = 0;
        while self.probes < PROBES_IN_A_SLICE && !problem.tasks().is_empty() {
            let mut order = self.population.spliced_offspring();
            self.mutate(&mut order);
            self.pass(&mut order, crate::Task::after);
            self.pass(&mut order, crate::Task::successors);
            let makespan = self.pass(&mut order, crate::Task::after);
            let starts = self
                .ends
                .iter()
                .zip(&self.durations)
                .map(|(end, duration)| (end - duration) as i64);
            let schedule = Schedule::new(
                starts.zip_eq(problem.tasks().iter().map(|task| task.modes()[0].resource())),
            );
            let modes = vec![0; problem.tasks().len()];
            self.population
                .admit(makespan, &Ordering { order: order_of(problem, &schedule), modes });
            if makespan < record {
                (record, best) = (makespan, Some(schedule));
            }
        }
        best
    }
}
