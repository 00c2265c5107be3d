//! A pool of good orders of tasks, from which local searches take their starting points.

use cp_formats::Kind;
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::timing::Board;
use crate::{Mode, Problem, Schedule};

/// The tasks by start time, in an order that respects the precedences.
pub(crate) fn order_of(problem: &Problem, schedule: &Schedule) -> Vec<usize> {
    crate::timing::sorted_by(problem, |task| schedule.start(task))
}

/// An order of the tasks, and the place of each task's mode among its modes.
#[derive(Clone)]
pub(super) struct Ordering {
    pub(super) order: Vec<usize>,
    pub(super) modes: Vec<usize>,
}

impl Ordering {
    pub(super) fn of(problem: &Problem, schedule: &Schedule) -> Self {
        let mode = |task| Board::mode_in(problem, schedule, task).unwrap_or(0);
        Self {
            order: order_of(problem, schedule),
            modes: (0..problem.tasks().len()).map(mode).collect(),
        }
    }
}

struct Individual {
    value: i64,
    ordering: Ordering,
    /// Each task's place among its rivals. Two schedules differ as much as these do.
    places: Vec<u32>,
}

pub(super) struct Population<'a> {
    problem: &'a Problem,
    members: Vec<Individual>,
    size: usize,
    /// Members are twins if their tasks are no further than this from their places, in all.
    twin_distance: u32,
    /// How many offspring in a row have improved no member, and how many may for each member.
    idle: usize,
    patience: usize,
    random: Xoshiro256PlusPlus,
}

impl<'a> Population<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        size: usize,
        twin_distance: usize,
        patience: usize,
        seed: u64,
    ) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self {
            problem,
            members: Vec::new(),
            size,
            twin_distance: twin_distance as u32,
            idle: 0,
            patience,
            random,
        }
    }

    /// A task's rivals are the tasks of its machine, or else all tasks that are on no machine.
    fn places(&self, Ordering { order, modes }: &Ordering) -> Vec<u32> {
        let (resources, mut places) = (self.problem.resources(), vec![0; order.len()]);
        let mut counts = vec![0; resources.len() + 1];
        for &task in order {
            let machine = self.problem.tasks()[task].modes()[modes[task]]
                .resource()
                .filter(|&resource| resources[resource].kind() == Kind::Machine);
            let count = &mut counts[machine.unwrap_or(resources.len())];
            (places[task], *count) = (*count, *count + 1);
        }
        places
    }

    /// Offers a local optimum. It competes with its twin, if it has one, and otherwise with the
    /// worst member.
    pub(super) fn admit(&mut self, value: i64, ordering: &Ordering) {
        if self.idle > self.patience * self.size {
            // The pool has converged: begin a larger one.
            self.members.clear();
            (self.size, self.idle) = (self.size + self.size / 2, 0);
        }
        self.idle += 1;
        let worst = self
            .members
            .iter()
            .position_max_by_key(|member| member.value)
            .filter(|_| self.is_full());
        if worst.is_some_and(|worst| value > self.members[worst].value) {
            return;
        }
        let newcomer =
            Individual { value, ordering: ordering.clone(), places: self.places(ordering) };
        let distance = |member: &Individual| {
            member
                .places
                .iter()
                .zip(&newcomer.places)
                .fold(0_u32, |sum, (one, other)| sum.wrapping_add(one.abs_diff(*other)))
        };
        let nearest =
            self.members.iter().map(distance).enumerate().min_by_key(|&(_, distance)| distance);
        match nearest
            .filter(|&(_, distance)| distance <= self.twin_distance)
            .map(|twin| twin.0)
            .or(worst)
        {
            None => self.members.push(newcomer),
            Some(rival) if value <= self.members[rival].value => {
                if value < self.members[rival].value {
                    self.idle = 0;
                }
                self.members[rival] = newcomer;
            }
            Some(_) => {}
        }
    }

    fn is_full(&self) -> bool {
        self.members.len() >= self.size
    }

    /// Two different members, or `None` while the pool fills.
    fn parents(&mut self) -> Option<[&Ordering; 2]> {
        let one = self.random.random_range(0..self.size);
        let other = (one + self.random.random_range(1..self.size)) % self.size;
        self.is_full().then(|| [one, other].map(|member| &self.members[member].ordering))
    }

    fn sorted_by(&self, keys: &[f64]) -> Vec<usize> {
        self.problem
            .topological_order()
            .iter()
            .copied()
            .sorted_by(|&one, &other| keys[one].total_cmp(&keys[other]))
            .collect()
    }

    /// A random order in which tasks with much work after them tend to come early.
    fn random_order(&mut self) -> Vec<usize> {
        let tasks = self.problem.tasks();
        let mut keys = vec![0.0_f64; tasks.len()];
        for &task in self.problem.topological_order().iter().rev() {
            let next =
                tasks[task].successors().iter().map(|&after| keys[after]).fold(0.0, f64::min);
            keys[task] =
                next - self.random.random::<f64>() * (1 + tasks[task].min_duration()) as f64;
        }
        self.sorted_by(&keys)
    }

    /// In a random order, each task takes a mode that keeps the work of the machines low and even.
    fn random_modes(&mut self) -> Vec<usize> {
        let (tasks, mut work) = (self.problem.tasks(), vec![0; self.problem.resources().len()]);
        let (mut modes, mut order) = (vec![0; tasks.len()], (0..tasks.len()).collect_vec());
        order.sort_by_key(|&task| tasks[task].modes().len() > 1);
        let fixed = order.partition_point(|&task| tasks[task].modes().len() == 1);
        order[fixed..].shuffle(&mut self.random);
        let thrift = if fixed < tasks.len() { self.random.random_range(2..20) } else { 0 };
        for task in order {
            let load =
                |mode: &Mode| mode.resource().map_or(0, |on| work[on]) + thrift * mode.duration();
            modes[task] = tasks[task].modes().iter().map(load).position_min().unwrap_or(0);
            let mode = tasks[task].modes()[modes[task]];
            mode.resource().into_iter().for_each(|on| work[on] += mode.duration());
        }
        modes
    }

    /// A weighted mean of two members' ranks, which keeps every order that they agree on, the
    /// precedences among them. Where their modes differ, chance picks one.
    pub(super) fn blended_offspring(&mut self) -> Ordering {
        let (weight, mut keys) =
            (self.random.random_range(0.3..0.7), vec![0.0; self.problem.tasks().len()]);
        let Some(parents) = self.parents() else {
            return Ordering { order: self.random_order(), modes: self.random_modes() };
        };
        for (parent, weight) in parents.into_iter().zip([weight, 1.0 - weight]) {
            parent
                .order
                .iter()
                .enumerate()
                .for_each(|(rank, &task)| keys[task] += weight * rank as f64);
        }
        let modes =
            parents[0].modes.iter().copied().zip(parents[1].modes.iter().copied()).collect_vec();
        let pick = |(one, other)| {
            if one == other || self.random.random_bool(weight) { one } else { other }
        };
        Ordering { modes: modes.into_iter().map(pick).collect(), order: self.sorted_by(&keys) }
    }

    /// One member's order and modes, with a stretch of it filled from the other's.
    pub(super) fn spliced_offspring(&mut self) -> Ordering {
        let count = self.problem.tasks().len();
        let cuts = [(); 2].map(|()| self.random.random_range(0..=count));
        let Some([one, other]) = self.parents() else {
            let modes = self
                .problem
                .tasks()
                .iter()
                .map(|task| self.random.random_range(0..task.modes().len()));
            return Ordering { modes: modes.collect(), order: self.random_order() };
        };
        const UNTAKEN: usize = usize::MAX;
        let (mut order, mut modes) = (Vec::with_capacity(count), vec![UNTAKEN; count]);
        for (parent, end) in
            [(one, cuts[0].min(cuts[1])), (other, cuts[0].max(cuts[1])), (one, count)]
        {
            for &task in &parent.order {
                if order.len() < end && modes[task] == UNTAKEN {
                    modes[task] = parent.modes[task];
                    order.push(task);
                }
            }
        }
        Ordering { order, modes }
    }
}
