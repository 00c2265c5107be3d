//! Cuts as reasons (after Downing, Feydy and Stuckey 2012).
//!
//! If the conclusion were false, no flow would fit the bounds. The repair of the flow then leaves
//! an excess, and the nodes that it can reach have more to send than their arcs can take out.

use cp_core::{Explanation, IntVar};

use super::inequality::add_least_values;
use crate::dinic::Dinic;
use crate::residual::{Residual, Step};

#[derive(Default)]
pub(super) struct Cuts {
    is_inside: Vec<bool>,
    inside: Vec<usize>,
}

/// What a step lowers: it has no room once this view is at its least value.
fn view(flows: &[IntVar], step: Step) -> IntVar {
    if step.is_multiple_of(2) { -flows[step / 2] } else { flows[step / 2] }
}

impl Cuts {
    /// Explains a conflict, or a change that was noted as `[arc, flow]`, where the flow is the new
    /// bound or the only value. It changes the flow of `network`.
    pub(super) fn explain(
        &mut self,
        why: &mut Explanation<'_>,
        network: &mut Residual,
        dinic: &mut Dinic,
        flows: &[IntVar],
    ) {
        let (Some(_), &[arc, flow]) = (why.conclusion(), why.note()) else {
            return self.add_cut(why, network, dinic, flows, None);
        };
        let steps = [2 * arc as usize, 2 * arc as usize + 1];
        let bounds = steps.map(|step| why.concluded_min(view(flows, step)));
        let bounds = if bounds == [None; 2] { [Some(-flow), Some(flow)] } else { bounds };
        for (step, bound) in steps.into_iter().zip(bounds) {
            match bound {
                Some(bound) if why.min(view(flows, step)) < bound => {
                    self.add_cut(why, network, dinic, flows, Some((step ^ 1, 1 - bound)));
                }
                Some(bound) => why.add(view(flows, step).at_least(bound)),
                None => {}
            }
        }
    }

    /// Adds why no flow is left, if the view of a step is `supposed` to have some least value.
    fn add_cut(
        &mut self,
        why: &mut Explanation<'_>,
        network: &mut Residual,
        dinic: &mut Dinic,
        flows: &[IntVar],
        supposed: Option<(Step, i64)>,
    ) {
        let supposed = supposed.filter(|&(step, least)| least >= why.min(view(flows, step)));
        let least = |step: Step| match supposed {
            Some((other, least)) if other == step => least,
            _ => why.min(view(flows, step)),
        };
        (0..flows.len())
            .for_each(|arc| network.set_bounds(arc, least(2 * arc + 1), -least(2 * arc)));
        dinic.balance(network);
        let seed = network.excess.iter().position(|&excess| excess > 0);
        debug_assert!(seed.is_some(), "a flow fits the bounds after all");
        let Some(seed) = seed else { return why.whole_domains() };
        self.flood(network, seed);
        let excess: i128 = self.inside.iter().map(|&node| network.excess[node]).sum();
        let leaving = self.inside.iter().flat_map(|&node| &network.steps[node]).filter(|&&step| {
            !self.is_inside[network.target[step]] && supposed.is_none_or(|other| other.0 != step)
        });
        add_least_values(why, leaving.map(|&step| (1, view(flows, step))), excess - 1);
    }

    /// Lists the nodes that steps with room lead to from `seed`.
    fn flood(&mut self, network: &Residual, seed: usize) {
        self.is_inside.resize(network.nodes(), false);
        self.inside.drain(..).for_each(|node| self.is_inside[node] = false);
        self.inside.reserve(network.nodes());
        self.inside.push(seed);
        self.is_inside[seed] = true;
        let mut done = 0;
        while let Some(&node) = self.inside.get(done) {
            for &step in network.steps[node].iter().filter(|&&step| network.room[step] > 0) {
                if !std::mem::replace(&mut self.is_inside[network.target[step]], true) {
                    self.inside.push(network.target[step]);
                }
            }
            done += 1;
        }
    }
}
