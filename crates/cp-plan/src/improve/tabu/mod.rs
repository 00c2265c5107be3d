//! Good schedules for shops of machines, by tabu search from blends of good schedules (after Peng,
//! Lü and Cheng 2015). It proves nothing, but hands the exact searches a tight bound early.

mod graph;
mod walk;

use crate::features::Feature;
use cp_formats::{Kind, Term};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::LocalSearch;
use super::population::{Population, order_of};
use crate::aim::Aim;
use crate::{Problem, Schedule};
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
    run_best: (i64, Vec<usize>),
    idle_steps: usize,
    patience: usize,
}

impl<'a> Tabu<'a> {
    /// Whether the problem is only to order tasks on given machines, for the least makespan.
    pub(crate) fn suits(aim: &Aim) -> bool {
        use Feature::{Releases, Resource, Setups};
        let supported = [Feature::Term(Term::Makespan), Resource(Kind::Machine), Releases, Setups];
        aim.is(Term::Makespan) && aim.has_only(&[&supported])
    }

    pub(crate) fn new(problem: &'a Problem, first: &Schedule, seed: u64) -> Self {
        let (mut graph, order) = (Graph::new(problem), order_of(problem, first));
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
            walk: Walk::new(random, tenure.min(LONGEST_TENURE) as u64),
            idle_steps: 0,
            patience: IDLE_STEPS_FOR_A_TASK * problem.tasks().len(),
        }
    }
}

impl LocalSearch for Tabu<'_> {
    fn improve(&mut self, mut record: i64) -> Option<Schedule> {
        let mut best = None;
        for _ in 0..=UPDATES_IN_A_SLICE / self.graph.none.max(1) {
            self.idle_steps += 1;
            if self.idle_steps > self.patience || !self.walk.step(&mut self.graph, self.run_best.0)
            {
                self.population.admit(self.run_best.0, &self.run_best.1);
                self.graph.load(&self.population.blended_offspring());
                self.run_best.0 = i64::MAX;
            }
            let makespan = self.graph.makespan();
            if makespan < self.run_best.0 {
                self.run_best.0 = makespan;
                self.run_best.1.clone_from(&self.graph.order);
                self.idle_steps = 0;
            }
            if makespan < record {
                (record, best) = (makespan, Some(self.graph.schedule()));
            }
        }
        best
    }
}
