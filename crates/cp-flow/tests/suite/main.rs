//! The tests of `cp-flow`.

mod constraint;
mod network;
mod reasons;

/// Outflow minus inflow at each node.
fn net_outflow(nodes: usize, arcs: &[(usize, usize)], flows: &[i64]) -> Vec<i64> {
    let mut net = vec![0; nodes];
    for (&(from, to), flow) in arcs.iter().zip(flows) {
        net[from] += flow;
        net[to] -= flow;
    }
    net
}

fn random_arcs(random: &mut cp_testkit::Random, nodes: usize, count: usize) -> Vec<(usize, usize)> {
    (0..count).map(|_| (random.count(0..=nodes - 1), random.count(0..=nodes - 1))).collect()
}
