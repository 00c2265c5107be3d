//! How much a move to another machine pays for each unit of work that it adds.
//!
//! Where a few machines are full from start to end, only less work shortens the schedule. Elsewhere a slow
//! mode on an idle machine is a bargain. So each run takes one price, mostly the one that has done best.

use itertools::Itertools;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

const PRICES: [i64; 4] = [1, 3, 0, 6];
/// The weight of the latest run in a mean, and the chance to try any price.
const RECENCY: f64 = 0.3;
const CURIOSITY: f64 = 0.3;

#[derive(Default)]
pub(super) struct Thrift {
    current: usize,
    runs: usize,
    /// The mean makespan of the recent runs, and by how much those of each price exceeded it.
    usual: f64,
    excess: [f64; PRICES.len()],
}

impl Thrift {
    pub(super) fn price(&self) -> i64 {
        PRICES[self.current]
    }

    /// Takes the result of a run, and picks the price of the next.
    pub(super) fn learn(&mut self, makespan: i64, random: &mut Xoshiro256PlusPlus) {
        let excess = makespan as f64 - self.usual;
        if self.runs > 0 {
            self.excess[self.current] += RECENCY * (excess - self.excess[self.current]);
        }
        self.usual += if self.runs > 0 { RECENCY * excess } else { excess };
        self.runs += 1;
        self.current = match self.runs {
            untried if untried < PRICES.len() => untried,
            _ if random.random_bool(CURIOSITY) => random.random_range(0..PRICES.len()),
            _ => self.excess.into_iter().position_min_by(f64::total_cmp).unwrap_or(0),
        };
    }
}
