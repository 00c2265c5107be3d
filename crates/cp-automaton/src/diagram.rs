//! A layered graph with a layer of edges for each variable. Its paths are the solutions.

use std::ops::Range;

use cp_core::{Conflict, IntVar, MAX_VALUE, Store};

/// Longer than every path.
pub(crate) const FAR: i64 = 3 * MAX_VALUE;

/// Nodes and labels are *items*, numbered together so that one table serves for both.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) from: u32,
    pub(crate) label: u32,
    pub(crate) to: u32,
    /// An index into [`Diagram::costs`].
    pub(crate) cost: u32,
}

impl Edge {
    #[inline]
    pub(crate) fn items(self) -> [usize; 3] {
        [self.from as usize, self.label as usize, self.to as usize]
    }
}

pub(crate) struct Layer {
    pub(crate) var: IntVar,
    /// The nodes before and after the layer.
    pub(crate) sources: Range<usize>,
    pub(crate) targets: Range<usize>,
    /// The item of the first label, and the values of each: rising ranges that do not overlap.
    pub(crate) first_label: usize,
    pub(crate) values: Vec<(i64, i64)>,
    /// In no fixed order.
    pub(crate) edges: Vec<Edge>,
}

impl Layer {
    /// Removes the values of a label, so that a new bound is ours to explain.
    pub(crate) fn remove(&self, store: &mut Store, label: usize) -> Result<(), Conflict> {
        let (var, (first, last)) = (self.var, self.values[label - self.first_label]);
        if first == last {
            store.remove(var, first)
        } else if first <= store.min(var) {
            store.set_min(var, last + 1)
        } else if last >= store.max(var) {
            store.set_max(var, first - 1)
        } else {
            store.remove_range(var, first..=last)
        }
    }

    /// Each label's item and values.
    pub(crate) fn labels(&self) -> impl Iterator<Item = (usize, (i64, i64))> {
        (self.first_label..).zip(self.values.iter().copied())
    }
}

/// Every edge lies on a path from the root, which is item 0, through all layers.
pub(crate) struct Diagram {
    pub(crate) layers: Vec<Layer>,
    pub(crate) items: usize,
    pub(crate) costs: Vec<i64>,
}

impl Diagram {
    /// The nodes at which paths end.
    pub(crate) fn ends(&self) -> Range<usize> {
        self.layers.last().map_or(0..1, |layer| layer.targets.clone())
    }

    /// Removes the values that are in no label.
    pub(crate) fn keep_labels(&self, store: &mut Store) -> Result<(), Conflict> {
        self.layers.iter().try_for_each(|layer| {
            let mut next = -MAX_VALUE;
            for &(first, last) in &layer.values {
                store.remove_range(layer.var, next..=first - 1)?;
                next = last + 1;
            }
            store.set_max(layer.var, next - 1)
        })
    }
}

/// Whether `var` has a value in `first..=last`.
#[inline]
pub(crate) fn meets(store: &Store, var: IntVar, (first, last): (i64, i64)) -> bool {
    if first == last {
        store.contains(var, first)
    } else {
        store.next_value(var, first).is_some_and(|value| value <= last)
    }
}
