//! Bounds consistency: an arc can gain as much as the rest of the network can carry back from its
//! target to its source, and likewise lose. Up to two maximum flows for each arc.

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Setup, Store};

use super::cuts::Cuts;
use crate::dinic::Dinic;
use crate::residual::{Residual, Step};

pub(crate) struct ArcBounds {
    network: Residual,
    flows: Vec<IntVar>,
    dinic: Dinic,
    cuts: Cuts,
    /// Whether a flow of this run has left the step without room, which supports that bound.
    supported: Vec<bool>,
}

impl ArcBounds {
    pub(crate) fn new(network: Residual, flows: &[IntVar]) -> Self {
        let (dinic, supported) = (Dinic::new(network.nodes()), vec![false; 2 * flows.len()]);
        Self { network, flows: flows.to_vec(), dinic, cuts: Cuts::default(), supported }
    }

    /// Moves to a balanced flow that sends the most along `step`.
    fn saturate(&mut self, step: Step) {
        let network = &mut self.network;
        network.push(step, network.room[step]);
        self.dinic.route(network, |_, other| other != step ^ 1);
        network.push(step ^ 1, network.excess[network.target[step]] as i64);
    }

    fn mark_supports(&mut self) {
        for (supported, &room) in self.supported.iter_mut().zip(&self.network.room) {
            *supported |= room == 0;
        }
    }
}

impl Propagator for ArcBounds {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.flows, Event::Bounds);
        setup.priority(Priority::Quadratic);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.network.read_bounds(store, &self.flows);
        if !self.dinic.balance(&mut self.network) {
            return Err(Conflict);
        }
        self.supported.fill(false);
        self.mark_supports();
        for step in 0..self.supported.len() {
            if !self.supported[step] {
                self.saturate(step);
                self.mark_supports();
                let (var, flow) = (self.flows[step / 2], self.network.flow(step / 2));
                store.note(&[step as i64 / 2, flow]);
                if step % 2 == 0 { store.set_max(var, flow) } else { store.set_min(var, flow) }?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        self.cuts.explain(why, &mut self.network, &mut self.dinic, &self.flows);
    }

    fn name(&self) -> &'static str {
        "network flow bounds"
    }
}
