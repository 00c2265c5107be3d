//! The least weighted sum of times under differences and bounds, by successive shortest paths.
//!
//! The times are the flow's potentials. They start as early as they can. A node of negative weight would
//! rather be later, so it pushes until a node of positive weight, or an upper bound, takes up its weight.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// `times[to] ≥ times[from] + delay`.
#[derive(Clone)]
struct Arc {
    from: usize,
    to: usize,
    delay: i64,
    is_in_force: bool,
    flow: i64,
}

/// Node 0 is time 0.
#[derive(Clone, Default)]
pub(super) struct Graph {
    /// The differences, and then for each node the arcs of its lower and of its upper bound.
    arcs: Vec<Arc>,
    differences: usize,
    /// The arcs at either end of which each node is.
    touching: Vec<Vec<usize>>,
    weights: Vec<i64>,
    times: Vec<i64>,
    /// How far the search's source can move before each node must, and through which arc.
    reached: Vec<(i64, usize)>,
    open: BinaryHeap<(Reverse<i64>, Reverse<usize>)>,
    work: usize,
}

impl Graph {
    /// Arcs are `(from, to, delay)`, and weights `(node, weight)`.
    pub(super) fn new(
        nodes: usize,
        arcs: &[(usize, usize, i64)],
        weights: &[(usize, i64)],
    ) -> Self {
        let (touching, differences) = (vec![Vec::new(); nodes], arcs.len());
        let mut graph = Self { touching, differences, weights: vec![0; nodes], ..Self::default() };
        weights.iter().for_each(|&(node, weight)| graph.weights[node] += weight);
        let bounds = (0..nodes).flat_map(|node| [(0, node, 0), (node, 0, 0)]);
        for (from, to, delay) in arcs.iter().copied().chain(bounds) {
            [from, to].into_iter().for_each(|node| graph.touching[node].push(graph.arcs.len()));
            graph.arcs.push(Arc { from, to, delay, is_in_force: true, flow: 0 });
        }
        graph
    }

    pub(super) fn ends(&self, arc: usize) -> (usize, usize) {
        (self.arcs[arc].from, self.arcs[arc].to)
    }

    /// The arcs that prove the last minimum, with their multipliers.
    pub(super) fn flows(&self) -> impl Iterator<Item = (usize, i64)> {
        self.arcs.iter().map(|arc| arc.flow).enumerate().filter(|&(_, flow)| flow > 0)
    }

    /// The arcs looked at since the last call.
    pub(super) fn take_work(&mut self) -> i64 {
        std::mem::take(&mut self.work) as i64
    }

    /// `None` unless the lower bounds meet the differences in force, as they do once those are propagated.
    pub(super) fn minimise(
        &mut self,
        bounds: impl Iterator<Item = (i64, i64)>,
        is_in_force: impl Fn(usize) -> bool,
    ) -> Option<i64> {
        let (differences, limits) = self.arcs.split_at_mut(self.differences);
        for (number, arc) in differences.iter_mut().enumerate() {
            (arc.is_in_force, arc.flow) = (is_in_force(number), 0);
        }
        self.times.clear();
        for ((pair, (min, max)), weight) in limits.chunks_mut(2).zip(bounds).zip(&self.weights) {
            (pair[0].delay, pair[0].flow, pair[1].delay, pair[1].flow) =
                (min, *weight.max(&0), -max, 0);
            self.times.push(min);
        }
        self.work += self.arcs.len();
        let holds = |arc: &Arc| self.times[arc.to] >= self.times[arc.from] + arc.delay;
        if !self.arcs.iter().filter(|arc| arc.is_in_force).all(holds) {
            return None;
        }
        for source in 1..self.times.len() {
            let mut left = -self.weights[source];
            while left > 0 {
                self.push_back(source);
                left -= self.augment(source, left);
            }
        }
        let products = self.arcs.iter().map(|arc| i128::from(arc.flow) * i128::from(arc.delay));
        products.sum::<i128>().try_into().ok()
    }

    /// Delays `source`, and what it pushes, until a path of tight arcs leads from it to node 0. Its upper
    /// bound makes sure that there is one.
    fn push_back(&mut self, source: usize) {
        self.reached.clear();
        self.reached.resize(self.times.len(), (i64::MAX, 0));
        self.reached[source].0 = 0;
        self.open.clear();
        self.open.push((Reverse(0), Reverse(source)));
        while let Some((Reverse(room), Reverse(node @ 1..))) = self.open.pop() {
            if room > self.reached[node].0 {
                continue;
            }
            self.work += self.touching[node].len();
            for &number in &self.touching[node] {
                let arc = &self.arcs[number];
                let (next, slack) = match arc.from == node {
                    true if arc.is_in_force => {
                        (arc.to, self.times[arc.to] - self.times[node] - arc.delay)
                    }
                    false if arc.flow > 0 => (arc.from, 0),
                    _ => continue,
                };
                if room + slack < self.reached[next].0 {
                    self.reached[next] = (room + slack, number);
                    self.open.push((Reverse(room + slack), Reverse(next)));
                }
            }
        }
        self.work += self.times.len() / 4;
        for (time, (room, _)) in self.times.iter_mut().zip(&self.reached) {
            *time += (self.reached[0].0 - room).max(0);
        }
    }

    /// Sends up to `most` along that path, and tells how much it was.
    fn augment(&mut self, source: usize, mut most: i64) -> i64 {
        for sends in [false, true] {
            let mut node = 0;
            while node != source {
                let arc = &mut self.arcs[self.reached[node].1];
                let is_forward = arc.to == node;
                if sends {
                    arc.flow += if is_forward { most } else { -most };
                } else if !is_forward {
                    most = most.min(arc.flow);
                }
                node = if is_forward { arc.from } else { arc.to };
            }
        }
        most
    }
}

#[cfg(test)]
mod tests {
    use cp_testkit::Random;
    use itertools::Itertools;

    use super::Graph;

    #[test]
    fn the_minimum_is_that_of_enumeration() {
        for seed in 0..2000 {
            let (mut random, nodes) = (Random::new(seed), 5);
            let mut bounds = vec![(0, 0)];
            bounds.extend((1..nodes).map(|_| (random.int(-2..=0), random.int(0..=3))));
            let arc = |_| (random.count(0..=4), random.count(0..=4), random.int(-3..=1));
            let arcs = (0..4).map(arc).collect_vec();
            let weights = (1..nodes).map(|node| (node, random.int(-4..=4))).collect_vec();
            let all = bounds.iter().map(|&(min, max)| min..=max).multi_cartesian_product();
            let all = all
                .filter(|times| arcs[1..].iter().all(|arc| times[arc.1] >= times[arc.0] + arc.2))
                .collect_vec();
            let Some(earliest) = all.first() else { continue };
            let sum = |times: &Vec<i64>| weights.iter().map(|(at, by)| times[*at] * by).sum();
            let settled = earliest.iter().zip(bounds).map(|(&min, (_, max))| (min, max));
            let least = Graph::new(nodes, &arcs, &weights).minimise(settled, |arc| arc > 0);
            assert_eq!(least, all.iter().map(sum).min(), "seed {seed}");
        }
    }
}
