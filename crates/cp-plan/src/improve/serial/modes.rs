//! A choice of modes, and what it leaves of the consumable resources.

use cp_formats::Kind;
use itertools::Itertools;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::{LANE, LANES};
use crate::{Mode, Problem, Task};

/// A repair tries this many changes for each task.
const REPAIRS_FOR_A_TASK: usize = 8;

/// A mode in the numbers that a pass needs.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub(super) demand: u128,
    pub(super) duration: usize,
    stocks: [i64; LANES],
    /// The share of the stocks that it takes, summed.
    pub(super) price: f32,
}

pub(super) struct Modes {
    pub(super) ways: Vec<Vec<Way>>,
    /// The place of each task's mode.
    pub(super) chosen: Vec<usize>,
    capacities: [i64; LANES],
    spare: [i64; LANES],
}

pub(super) fn packed(shares: impl Iterator<Item = (usize, i64)>) -> u128 {
    shares.map(|(resource, amount)| (amount as u128) << (LANE * resource)).sum()
}

fn shortage(spare: &[i64; LANES]) -> i64 {
    spare.iter().map(|spare| (-spare).max(0)).sum()
}

impl Modes {
    pub(super) fn new(problem: &Problem) -> Self {
        let stocks = |shares: &[(usize, i64)]| {
            let mut stocks = [0; LANES];
            let is_stock =
                |share: &&(usize, i64)| problem.resources()[share.0].kind() == Kind::Consumable;
            shares.iter().filter(is_stock).for_each(|&(stock, amount)| stocks[stock] = amount);
            stocks
        };
        let capacities = stocks(
            &problem
                .resources()
                .iter()
                .map(|resource| resource.capacity())
                .enumerate()
                .collect_vec(),
        );
        let way = |task: &Task, mode: Mode| {
            let stocks = stocks(task.uses_in(mode));
            let price = stocks
                .iter()
                .zip(capacities)
                .map(|(&used, all)| used as f32 / all.max(1) as f32)
                .sum();
            Way {
                demand: packed(task.holds(mode).iter().copied()),
                duration: mode.duration() as usize,
                stocks,
                price,
            }
        };
        let ways = problem
            .tasks()
            .iter()
            .map(|task| task.modes().iter().map(|&mode| way(task, mode)).collect());
        Self { ways: ways.collect(), chosen: Vec::new(), capacities, spare: capacities }
    }

    pub(super) fn load(&mut self, chosen: Vec<usize>) {
        (self.chosen, self.spare) = (chosen, self.capacities);
        for (ways, &chosen) in self.ways.iter().zip(&self.chosen) {
            self.spare.iter_mut().zip(ways[chosen].stocks).for_each(|(spare, used)| *spare -= used);
        }
    }

    pub(super) fn way(&self, task: usize) -> &Way {
        &self.ways[task][self.chosen[task]]
    }

    fn spare_with(&self, task: usize, mode: usize) -> [i64; LANES] {
        let (old, new) = (self.way(task), &self.ways[task][mode]);
        std::array::from_fn(|stock| self.spare[stock] + old.stocks[stock] - new.stocks[stock])
    }

    pub(super) fn affords(&self, task: usize, mode: usize) -> bool {
        shortage(&self.spare_with(task, mode)) == 0
    }

    pub(super) fn choose(&mut self, task: usize, mode: usize) {
        (self.spare, self.chosen[task]) = (self.spare_with(task, mode), mode);
    }

    pub(super) fn random_change(&self, random: &mut Xoshiro256PlusPlus) -> (usize, usize) {
        let task = random.random_range(0..self.ways.len());
        (task, random.random_range(0..self.ways[task].len()))
    }

    /// Makes random changes that overdraw the stocks less, or as much at a lower price. Returns what is still
    /// overdrawn, and the number of changes tried.
    pub(super) fn repair(&mut self, random: &mut Xoshiro256PlusPlus) -> (i64, usize) {
        let (mut missing, mut tries) = (shortage(&self.spare), 0);
        while missing > 0 && tries < REPAIRS_FOR_A_TASK * self.ways.len() {
            let (task, mode) = self.random_change(random);
            let then = shortage(&self.spare_with(task, mode));
            if (then, self.ways[task][mode].price) < (missing, self.way(task).price) {
                self.choose(task, mode);
                missing = then;
            }
            tries += 1;
        }
        (missing, tries)
    }
}
