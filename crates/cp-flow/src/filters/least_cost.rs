//! The cheapest flow bounds the cost, and its reduced costs bound the arcs (Focacci, Lodi and
//! Milano 1999; Steiger, van Hoeve and Szymanek 2011).
//!
//! Node potentials make every step with room cost at least zero. A flow then costs the minimum
//! plus, for each step, its reduced cost times what it carries, and no such term can exceed the
//! gap to the greatest cost allowed.
//!
//! The flow and the potentials are repaired by the primal-dual method: Dijkstra's algorithm
//! moves the potentials, and Dinic's routes along the steps that cost nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cp_core::{
    Conflict, Event, Explanation, IntVar, MAX_VALUE, Priority, Propagator, Setup, Store,
};

use super::cuts::Cuts;
use super::equation::limit_rise;
use super::inequality;
use crate::dinic::Dinic;
use crate::residual::{Residual, Step};

/// Potentials only fall. They start afresh long before they could overflow.
const LOWEST_POTENTIAL: i128 = -(1 << 100);

/// After this many rounds of repair, limits and other propagators get a turn.
const ROUNDS_IN_A_RUN: usize = 64;

struct Prices {
    weights: Vec<i64>,
    potential: Vec<i128>,
}

impl Prices {
    #[inline]
    fn reduced(&self, network: &Residual, step: Step) -> i128 {
        let weight = i128::from(self.weights[step / 2]);
        let shift = self.potential[network.source(step)] - self.potential[network.target[step]];
        if step.is_multiple_of(2) { shift + weight } else { shift - weight }
    }
}

pub(crate) struct LeastCost {
    network: Residual,
    flows: Vec<IntVar>,
    total: IntVar,
    prices: Prices,
    dinic: Dinic,
    cuts: Cuts,
    /// The least cost and then the potentials, in two words each.
    note: Vec<i64>,
    distance: Vec<i128>,
    heap: BinaryHeap<Reverse<(i128, usize)>>,
}

impl LeastCost {
    pub(crate) fn new(
        network: Residual,
        flows: &[IntVar],
        weights: Vec<i64>,
        total: IntVar,
    ) -> Self {
        let nodes = network.nodes();
        Self {
            network,
            flows: flows.to_vec(),
            total,
            prices: Prices { weights, potential: vec![0; nodes] },
            dinic: Dinic::new(nodes),
            cuts: Cuts::default(),
            note: Vec::new(),
            distance: vec![0; nodes],
            heap: BinaryHeap::with_capacity(nodes + 2 * flows.len()),
        }
    }

    /// Fills the steps of negative reduced cost, which backtracking may have given room.
    fn restore_optimality(&mut self) {
        if self.prices.potential.iter().any(|&potential| potential < LOWEST_POTENTIAL) {
            self.prices.potential.fill(0);
        }
        for step in 0..self.network.room.len() {
            let room = self.network.room[step];
            if room > 0 && self.prices.reduced(&self.network, step) < 0 {
                self.network.push(step, room);
            }
        }
    }

    /// The reduced length of the shortest path from an excess to a deficit.
    fn nearest_deficit(&mut self) -> Option<i128> {
        let network = &self.network;
        self.heap.clear();
        for (node, &excess) in network.excess.iter().enumerate() {
            self.distance[node] = if excess > 0 { 0 } else { i128::MAX };
            self.heap.extend((excess > 0).then_some(Reverse((0, node))));
        }
        loop {
            let Reverse((distance, node)) = self.heap.pop()?;
            if network.excess[node] < 0 {
                return Some(distance);
            }
            if distance > self.distance[node] {
                continue;
            }
            for &step in network.steps[node].iter().filter(|&&step| network.room[step] > 0) {
                let (target, further) =
                    (network.target[step], distance + self.prices.reduced(network, step));
                if further < self.distance[target] {
                    self.distance[target] = further;
                    self.heap.push(Reverse((further, target)));
                }
            }
        }
    }

    /// Works towards the cheapest balanced flow, and tells whether it got there.
    fn repair(&mut self) -> Result<bool, Conflict> {
        for _ in 0..ROUNDS_IN_A_RUN {
            if self.network.is_balanced() {
                return Ok(true);
            }
            let reach = self.nearest_deficit().ok_or(Conflict)?;
            for (potential, &distance) in self.prices.potential.iter_mut().zip(&self.distance) {
                *potential += distance.min(reach) - reach;
            }
            let prices = &self.prices;
            self.dinic.route(&mut self.network, |network, step| prices.reduced(network, step) == 0);
        }
        Ok(false)
    }
}

impl Propagator for LeastCost {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.flows, Event::Bounds);
        setup.watch(self.total, Event::Max);
        setup.priority(Priority::Quadratic);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.network.read_bounds(store, &self.flows);
        self.restore_optimality();
        if !self.repair()? {
            store.run_again();
            return Ok(());
        }
        let weights = self.prices.weights.iter().enumerate();
        let least: i128 = weights
            .map(|(arc, &weight)| i128::from(weight) * i128::from(self.network.flow(arc)))
            .sum();
        if store.is_explaining() {
            let numbers = std::iter::once(&least).chain(&self.prices.potential);
            self.note.clear();
            self.note.extend(numbers.flat_map(|&number| [(number >> 64) as i64, number as i64]));
            store.note(&self.note);
        }
        let slack = i128::from(store.max(self.total)) - least;
        if slack < 0 {
            return Err(Conflict);
        }
        store.set_min(self.total, least.max((-MAX_VALUE).into()) as i64)?;
        for (arc, &var) in self.flows.iter().enumerate() {
            let flow = self.network.flow(arc);
            match self.prices.reduced(&self.network, 2 * arc) {
                0 => {}
                price @ 1.. => limit_rise(store, var, flow, price, slack)?,
                price => limit_rise(store, -var, -flow, -price, slack)?,
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let Some((least, potentials)) = why.note().as_chunks::<2>().0.split_first() else {
            return self.cuts.explain(why, &mut self.network, &mut self.dinic, &self.flows);
        };
        let number = |&[high, low]: &[i64; 2]| i128::from(high) << 64 | i128::from(low as u64);
        let potential = |step: Step| number(&potentials[self.network.target[step]]);
        // Each arc with a reduced cost was at the bound that this favours.
        let arcs = self.flows.iter().enumerate().filter_map(|(arc, &var)| {
            let weight = i128::from(self.prices.weights[arc]);
            let price = weight + potential(2 * arc + 1) - potential(2 * arc);
            (price != 0).then(|| (price.abs(), if price < 0 { -var } else { var }))
        });
        let excess = number(least) - i128::from(why.max(self.total));
        inequality::explain(why, arcs.chain([(1, -self.total)]), excess);
    }

    fn name(&self) -> &'static str {
        "network flow cost"
    }
}
