//! Good schedules for shops of machines, by tabu search from blends of good schedules (after Peng,
//! Lü and Cheng 2015). It proves nothing, but hands the exact searches a tight bound early.

mod graph;
#[cfg(test)]
mod tests;
mod thrift;
mod transfer;
mod walk;

use crate::features::Feature;
use cp_formats::{Kind, Term};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::LocalSearch;
use super::population::{Ordering, Population};
use crate::aim::Aim;
use crate::{Mode, Problem, Schedule, Task};
use graph::Graph;
use walk::Walk;

/// A slice of search updates about this many heads and tails.
const UPDATES_IN_A_SLICE: usize = 200_000;
/// The steps for which a move stays tabu. They grow with the jobs for each machine.
const SHORTEST_TENURE: usize = 4;
const LONGEST_TENURE: usize = 20;
/// A run ends when it has not improved for so long.
const IDLE_STEPS_FOR_A_TASK: usize = 30;
/// The first pool's members, and the fruitless offspring for each after which a larger one begins.
const POOL_SIZE: usize = 10;
const POOL_PATIENCE: usize = 5;

pub(crate) struct Tabu<'a> {
    graph: Graph<'a>,
    walk: Walk,
    population: Population<'a>,
    /// The best of the current run, and the steps since it was found.
    run_best: (i64, Ordering),
    idle_steps: usize,
    patience: usize,
    steps_in_a_slice: usize,
}

impl<'a> Tabu<'a> {
    /// Whether the problem is only to choose machines and order the tasks on them, for the least makespan.
    pub(crate) fn suits(aim: &Aim) -> bool {
        use Feature::{Choices, Releases, Resource, Setups};
        let supported =
            [Feature::Term(Term::Makespan), Resource(Kind::Machine), Choices, Releases, Setups];
        let takes_machine = |mode: &Mode| mode.duration() > 0 && mode.resource().is_some();
        let is_plain = |task: &Task| {
            let modes = || task.modes().iter();
            modes().len() == 1
                || modes().all(takes_machine)
                || modes().all(|mode| mode.duration() == 0)
        };
        aim.is(Term::Makespan)
            && aim.has_only(&[&supported])
            && aim.problem.tasks().iter().all(is_plain)
    }

    pub(crate) fn new(problem: &'a Problem, first: &Schedule, seed: u64) -> Self {
        let (mut graph, order) = (Graph::new(problem), Ordering::of(problem, first));
        let others: usize = problem.tasks().iter().map(|task| task.modes().len() - 1).sum();
        // A step also looks at the other modes of the critical tasks.
        let (has_choices, step) = (others > 0, problem.tasks().len() + others / 2 + 50);
        graph.load(&order);
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let machines = problem.resources().len().max(1);
        let tenure = SHORTEST_TENURE + problem.tasks().len() / (machines * machines);
        Self {
            run_best: (graph.makespan(), order),
            graph,
            population: Population::new(
                problem,
                POOL_SIZE,
                problem.tasks().len() / 5,
                POOL_PATIENCE,
                random.random(),
            ),
            walk: Walk::new(random, tenure.min(LONGEST_TENURE) as u64, has_choices),
            idle_steps: 0,
            steps_in_a_slice: 1 + UPDATES_IN_A_SLICE / step,
            patience: IDLE_STEPS_FOR_A_TASK * problem.tasks().len(),
        }
    }
}

impl LocalSearch for Tabu<'_> {
    fn improve(&mut self, mut record: i64) -> Option<Schedule> {
        let mut best = None;
        for _ in 0..self.steps_in_a_slice {
            self.idle_steps += 1;
            if self.idle_steps > self.patience || !self.walk.step(&mut self.graph, self.run_best.0)
            {
                self.walk.end_run(self.run_best.0);
                self.population.admit(self.run_best.0, &self.run_best.1);
                self.graph.load(&self.population.blended_offspring());
                self.run_best.0 = i64::MAX;
            }
            let makespan = self.graph.makespan();
            if makespan < self.run_best.0 {
                self.run_best.0 = makespan;
                self.run_best.1.order.clone_from(&self.graph.order);
                self.run_best.1.modes.clone_from(&self.graph.modes);
                self.idle_steps = 0;
            }
            if makespan < record {
                (record, best) = (makespan, Some(self.graph.schedule()));
            }
        }
        best
    }
}
