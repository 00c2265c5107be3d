//! Fixes the arcs that lie on no residual cycle (Régin 1996; Vilím 2001, theorem 2).
//!
//! Two flows differ by cycles of the residual network, so an arc can change only on a cycle that
//! does not just go there and back along the arc itself. An arc at a bound is on one exactly if
//! its ends share a strong component. An arc between its bounds always has its ends in one, and is
//! on a true cycle unless it is a bridge of that component (Boesch and Tindell 1980).

use cp_core::{
    Conflict, Event, Explanation, IntVar, Priority, Propagator, Setup, Store, StrongComponents,
};

use super::bridges::Bridges;
use super::cuts::Cuts;
use crate::dinic::Dinic;
use crate::residual::Residual;

pub(crate) struct Cycles {
    network: Residual,
    flows: Vec<IntVar>,
    dinic: Dinic,
    cuts: Cuts,
    components: StrongComponents,
    bridges: Bridges,
}

impl Cycles {
    pub(crate) fn new(network: Residual, flows: &[IntVar]) -> Self {
        Self {
            flows: flows.to_vec(),
            dinic: Dinic::new(network.nodes()),
            cuts: Cuts::default(),
            components: StrongComponents::new(),
            bridges: Bridges::new(network.nodes()),
            network,
        }
    }
}

impl Propagator for Cycles {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.flows, Event::Bounds);
        setup.priority(Priority::LogLinear);
        setup.idempotent();
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let Self { network, flows, dinic, components, bridges, .. } = self;
        network.read_bounds(store, flows);
        if !dinic.balance(network) {
            return Err(Conflict);
        }
        components.compute(network.nodes(), |node, cursor| {
            let steps = &network.steps[node][*cursor..];
            let skipped = steps.iter().position(|&step| network.room[step] > 0)?;
            *cursor += skipped + 1;
            Some(network.target[steps[skipped]])
        });
        let mut has_inner_flow = false;
        for (arc, &var) in flows.iter().enumerate() {
            let (rise, fall) = (network.room[2 * arc], network.room[2 * arc + 1]);
            has_inner_flow |= rise > 0 && fall > 0;
            let component = |step: usize| components.component(network.target[step]);
            if rise + fall > 0 && component(2 * arc) != component(2 * arc + 1) {
                let flow = network.flow(arc);
                network.set_bounds(arc, flow, flow);
                store.note(&[arc as i64, flow]);
                store.fix(var, flow)?;
            }
        }
        if has_inner_flow {
            bridges.for_each(network, |arc| {
                store.note(&[arc as i64, network.flow(arc)]);
                store.fix(flows[arc], network.flow(arc))
            })?;
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        self.cuts.explain(why, &mut self.network, &mut self.dinic, &self.flows);
    }

    fn name(&self) -> &'static str {
        "network flow cycles"
    }
}
