//! Good schedules for projects: a genetic search over lists of tasks (Hartmann 1998), each
//! scheduled serially and then packed backwards and forwards (Valls, Ballestín and Quintanilla 2005).
//! On the way, tasks change to modes that end sooner (Van Peteghem and Vanhoucke 2010).

mod modes;
#[cfg(test)]
mod tests;

use cp_formats::{Kind, Term};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::LocalSearch;
use super::population::{Ordering, Population, order_of};
use crate::aim::Aim;
use crate::features::Feature;
use crate::{Problem, Schedule};
use modes::{Modes, Way, packed};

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
/// In a pass, one task in this many looks for a better mode.
const TASKS_FOR_A_LOOK: u32 = 3;

pub(crate) struct Serial<'a> {
    problem: &'a Problem,
    modes: Modes,
    capacities: u128,
    free: Vec<u128>,
    ends: Vec<usize>,
    probes: usize,
    population: Population<'a>,
    random: Xoshiro256PlusPlus,
}

fn capacities(problem: &Problem) -> impl Iterator<Item = (usize, i64)> {
    let all = problem.resources().iter().enumerate();
    all.filter(|(_, resource)| resource.kind() == Kind::Cumulative)
        .map(|(lane, resource)| (lane, resource.capacity()))
}

impl<'a> Serial<'a> {
    /// Whether the problem is a project of modest numbers: precedences, modes, and a few cumulative
    /// and consumable resources, for the least makespan.
    pub(crate) fn suits(aim: &Aim) -> bool {
        use Feature::{Choices, Resource, RichModes, Setups, Uses};
        let resources = [Kind::Cumulative, Kind::Consumable].map(Resource);
        let problem = aim.problem;
        aim.is(Term::Makespan)
            && aim.has_only(&[
                &resources,
                &[Feature::Term(Term::Makespan), Uses, Setups, Choices, RichModes],
            ])
            && problem.horizon() <= LONGEST_HORIZON
            && problem.resources().len() <= LANES
            && capacities(problem).all(|(_, capacity)| capacity < 1 << (LANE - 1))
    }

    pub(crate) fn new(problem: &'a Problem, first: Option<&Schedule>, seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut population = Population::new(
            problem,
            POOL_SIZE,
            problem.tasks().len(),
            POOL_PATIENCE,
            random.random(),
        );
        if let Some(first) = first {
            population.admit(first.makespan(problem), &Ordering::of(problem, first));
        }
        Self {
            problem,
            modes: Modes::new(problem),
            capacities: GUARDS + packed(capacities(problem)),
            free: Vec::new(),
            ends: vec![0; problem.tasks().len()],
            probes: 0,
            population,
            random,
        }
    }

    /// The first end of work that is `ready`, unless that is after `latest`.
    #[inline]
    fn first_end(
        &mut self,
        Way { demand, duration, .. }: Way,
        ready: usize,
        latest: usize,
    ) -> usize {
        let mut start = ready;
        while start + duration <= latest {
            let known =
                self.free.get(start..self.free.len().min(start + duration)).unwrap_or_default();
            match known.iter().rposition(|free| (free - demand) & GUARDS != GUARDS) {
                Some(blocked) => start += blocked + 1,
                None => break,
            }
        }
        self.probes += 20 + (start - ready) / 2 + duration;
        start + duration
    }

    /// Starts each task of `order` as early as it fits, with time running forwards or backwards.
    /// Returns the makespan, and turns `order` into the list for a pass in the other direction.
    fn pass(&mut self, order: &mut [usize], waits_for: fn(&crate::Task) -> &[usize]) -> i64 {
        self.free.clear();
        for &task in order.iter() {
            let ready = waits_for(&self.problem.tasks()[task])
                .iter()
                .map(|&other| self.ends[other])
                .max()
                .unwrap_or(0);
            let (mut end, count) = (
                self.first_end(*self.modes.way(task), ready, usize::MAX),
                self.modes.ways[task].len(),
            );
            if count > 1 && self.random.random_ratio(1, TASKS_FOR_A_LOOK) {
                for mode in 0..count {
                    if mode != self.modes.chosen[task] && self.modes.affords(task, mode) {
                        let way = self.modes.ways[task][mode];
                        let other_end = self.first_end(way, ready, end);
                        if (other_end, way.price) < (end, self.modes.way(task).price) {
                            self.modes.choose(task, mode);
                            end = other_end;
                        }
                    }
                }
            }
            let Way { demand, duration, .. } = *self.modes.way(task);
            self.free.resize(self.free.len().max(end), self.capacities);
            self.free[end - duration..end].iter_mut().for_each(|free| *free -= demand);
            self.ends[task] = end;
        }
        // Among tasks that end together, the reversed order still respects the precedences.
        order.sort_by_key(|&task| self.ends[task]);
        order.reverse();
        self.free.len() as i64
    }

    /// Moves a few tasks to other places that their precedences allow, and gives a few another mode.
    fn mutate(&mut self, order: &mut [usize]) {
        for _ in 0..self.random.random_range(0..=order.len() / TASKS_FOR_A_MUTATION) {
            let (task, mode) = self.modes.random_change(&mut self.random);
            self.modes.choose(task, mode);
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
            let Ordering { mut order, modes } = self.population.spliced_offspring();
            self.modes.load(modes);
            self.mutate(&mut order);
            let (missing, tries) = self.modes.repair(&mut self.random);
            self.probes += 10 * tries;
            if missing > 0 {
                let modes = self.modes.chosen.clone();
                self.population.admit(problem.horizon() + missing, &Ordering { order, modes });
                continue;
            }
            self.pass(&mut order, crate::Task::after);
            self.pass(&mut order, crate::Task::successors);
            let makespan = self.pass(&mut order, crate::Task::after);
            let modes = self.modes.chosen.clone();
            let runs =
                problem.tasks().iter().zip(&modes).zip(&self.ends).map(|((task, &mode), &end)| {
                    (task.modes()[mode], end as i64 - task.modes()[mode].duration(), end as i64)
                });
            let schedule = Schedule::of_modes(runs);
            self.population
                .admit(makespan, &Ordering { order: order_of(problem, &schedule), modes });
            if makespan < record {
                (record, best) = (makespan, Some(schedule));
            }
        }
        best
    }
}
