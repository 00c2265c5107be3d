//! Bounds the total by the cheapest and the dearest path (Demassey, Pesant and Rousseau 2006).
//!
//! A label goes if all paths through it are too dear, or all are too cheap. Edges are not removed
//! for their cost, so each deduction rests on one bound of the total. Two passes over the living
//! edges.

use cp_core::{Conflict, IntVar, SavedArray, Store};

use crate::diagram::{Diagram, Edge, FAR};
use crate::explain::Claim;

/// The least cost, and the least negated cost.
type Least = [i64; 2];

const SIGNS: [i64; 2] = [1, -1];

pub(crate) struct Costs {
    pub(crate) total: IntVar,
    /// For a node, of the paths up to it.
    before: Vec<Least>,
    /// For a node, of the paths from it on. For a label, of the whole paths through it.
    after: Vec<Least>,
}

#[inline]
fn lower(least: &mut Least, one: Least, other: Least) {
    *least = [least[0].min(one[0] + other[0]), least[1].min(one[1] + other[1])];
}

impl Costs {
    pub(crate) fn new(total: IntVar, items: usize) -> Self {
        Self { total, before: vec![[0; 2]; items], after: vec![[0; 2]; items] }
    }

    /// Every living edge lies on a path of living edges.
    pub(crate) fn filter(
        &mut self,
        store: &mut Store,
        diagram: &Diagram,
        live_edges: SavedArray,
        time: i64,
    ) -> Result<(), Conflict> {
        let cost = |edge: &Edge| SIGNS.map(|sign| sign * diagram.costs[edge.cost as usize]);
        let mut whole = [FAR; 2];
        for (index, layer) in diagram.layers.iter().enumerate() {
            self.before[layer.targets.clone()].fill([FAR; 2]);
            for edge in &layer.edges[..store.get(live_edges.at(index)) as usize] {
                let so_far = self.before[edge.from as usize];
                lower(&mut self.before[edge.to as usize], so_far, cost(edge));
            }
        }
        diagram.ends().for_each(|end| lower(&mut whole, self.before[end], [0; 2]));
        let totals = [self.total, -self.total];
        for side in 0..2 {
            store.note(&[SIGNS[side], time]);
            store.set_min(totals[side], whole[side])?;
        }
        let limits = totals.map(|total| store.max(total));
        if limits == [-whole[1], -whole[0]] {
            return Ok(());
        }
        let changes = store.change_count();
        for (index, layer) in diagram.layers.iter().enumerate().rev() {
            self.after[layer.sources.start..layer.targets.start].fill([FAR; 2]);
            for edge in &layer.edges[..store.get(live_edges.at(index)) as usize] {
                let [from, label, to] = edge.items();
                let mut rest = [FAR; 2];
                lower(&mut rest, cost(edge), self.after[to]);
                lower(&mut self.after[from], rest, [0; 2]);
                lower(&mut self.after[label], self.before[from], rest);
            }
            for (label, _) in layer.labels() {
                let least = self.after[label];
                if let Some(side) = (0..2).find(|&at| limits[at] < least[at] && least[at] < FAR) {
                    store.note(&Claim::label_note(SIGNS[side], time, index, label));
                    layer.remove(store, label)?;
                }
            }
        }
        if store.change_count() != changes {
            store.run_again();
        }
        Ok(())
    }
}
