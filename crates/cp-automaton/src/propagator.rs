//! Keeps the edges that lie on a path within the domains (Pesant 2004).
//!
//! An edge lives while its two nodes and its label do, and these live while they have an edge in
//! each layer that they touch. A run revises only the layers in which something died, first forward
//! and then backward, and a revision reads only living edges.

use cp_core::{
    Conflict, Event, Explanation, IntVar, Priority, Propagator, SavedArray, Setup, Store,
};

use crate::costs::Costs;
use crate::diagram::{Diagram, meets};
use crate::explain::{Claim, Explainer};
use crate::losses::Losses;

pub(crate) struct Paths {
    diagram: Diagram,
    costs: Option<Costs>,
    explainer: Explainer,
    /// For each item 1 or 0; for each layer, how many of its first edges live.
    alive: SavedArray,
    live_edges: SavedArray,
    /// For each item, the last revision that saw a living edge of it.
    seen: Vec<u64>,
    revision: u64,
    is_stale: Vec<bool>,
}

impl Paths {
    pub(crate) fn new(diagram: Diagram, total: Option<IntVar>) -> Self {
        Self {
            costs: total.map(|total| Costs::new(total, diagram.items)),
            explainer: Explainer::default(),
            alive: SavedArray::default(),
            live_edges: SavedArray::default(),
            seen: vec![0; diagram.items],
            revision: 0,
            is_stale: vec![false; diagram.layers.len()],
            diagram,
        }
    }

    /// Marks the labels that have left the domain, and returns whether there were any.
    fn read_domain(&mut self, store: &mut Store, index: usize) -> bool {
        let (layer, mut has_lost) = (&self.diagram.layers[index], false);
        for (label, values) in layer.labels() {
            if store.get(self.alive.at(label)) == 1 && !meets(store, layer.var, values) {
                store.set(self.alive.at(label), 0);
                self.explainer.losses.push(store, label);
                has_lost = true;
            }
        }
        has_lost
    }

    fn revise(&mut self, store: &mut Store, index: usize) -> Result<(), Conflict> {
        self.is_stale[index] = false;
        self.revision += 1;
        let layer = &mut self.diagram.layers[index];
        let before = store.get(self.live_edges.at(index)) as usize;
        let mut live = 0;
        for at in 0..before {
            let items = layer.edges[at].items();
            if items.iter().fold(1, |all, &item| all & store.get(self.alive.at(item))) == 1 {
                items.into_iter().for_each(|item| self.seen[item] = self.revision);
                layer.edges.swap(at, live);
                live += 1;
            }
        }
        store.set(self.live_edges.at(index), live as i64);
        for edge in &layer.edges[live..before] {
            let [from, label, to] = edge.items().map(|item| {
                let dies = self.seen[item] != self.revision && store.get(self.alive.at(item)) == 1;
                if dies {
                    store.set(self.alive.at(item), 0);
                }
                dies
            });
            if from && index > 0 {
                self.is_stale[index - 1] = true;
            }
            if to && index + 1 < self.is_stale.len() {
                self.is_stale[index + 1] = true;
            }
            if label {
                let (label, losses) = (edge.label as usize, &mut self.explainer.losses);
                store.note(&Claim::label_note(0, losses.time(store), index, label));
                layer.remove(store, label)?;
                losses.push(store, label);
            }
        }
        Ok(())
    }

    fn revise_changed(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let (mut first, mut last) = (usize::MAX, 0);
        while let Some(index) = store.next_changed() {
            if self.read_domain(store, index) {
                self.is_stale[index] = true;
                (first, last) = (first.min(index), last.max(index));
            }
        }
        let mut index = first;
        while self.is_stale.get(index).is_some_and(|&is_stale| is_stale || index <= last) {
            if self.is_stale[index] {
                self.revise(store, index)?;
            }
            index += 1;
        }
        while first != usize::MAX && index > 0 && (index >= first || self.is_stale[index - 1]) {
            index -= 1;
            if self.is_stale[index] {
                self.revise(store, index)?;
            }
        }
        Ok(())
    }
}

impl Propagator for Paths {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        let layers = &self.diagram.layers;
        for (index, layer) in layers.iter().enumerate() {
            setup.watch_tagged(layer.var, Event::Any, index);
        }
        if let Some(costs) = &self.costs {
            setup.watch(costs.total, Event::Bounds);
        }
        setup.priority(Priority::LogLinear);
        setup.idempotent();
        self.explainer.losses = Losses::new(setup, self.diagram.items);
        self.alive = setup.new_saved_array((0..self.diagram.items).map(|_| 1));
        self.live_edges =
            setup.new_saved_array(layers.iter().map(|layer| layer.edges.len() as i64));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.revise_changed(store).inspect_err(|_| self.is_stale.fill(false))?;
        let Some(costs) = &mut self.costs else { return Ok(()) };
        costs.filter(store, &self.diagram, self.live_edges, self.explainer.losses.time(store))
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let claim = Claim::read(why, self.costs.as_ref().map(|costs| costs.total));
        self.explainer.explain(why, &self.diagram, claim);
    }

    fn name(&self) -> &'static str {
        if self.costs.is_some() { "cost regular" } else { "decision diagram" }
    }
}
