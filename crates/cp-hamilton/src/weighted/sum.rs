//! The cost as a sum over the nodes: it lies between their cheapest and their dearest arcs. This
//! alone decides the cost. O(n), and a pass over each domain that changed or can be narrowed.

use cp_core::{Conflict, Event, Explanation, IntVar, Propagator, SavedArray, Setup, Store};

use super::Matrix;

pub(crate) struct Sum {
    matrix: Matrix,
    total: IntVar,
    cheapest: SavedArray,
    dearest: SavedArray,
}

impl Sum {
    pub(crate) fn new(matrix: Matrix, total: IntVar) -> Self {
        Self { matrix, total, cheapest: SavedArray::default(), dearest: SavedArray::default() }
    }

    fn span(&self, store: &Store, node: usize) -> (i64, i64) {
        (store.get(self.cheapest.at(node)), store.get(self.dearest.at(node)))
    }
}

impl Propagator for Sum {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for (node, &var) in self.matrix.next.iter().enumerate() {
            setup.watch_tagged(var, Event::Any, node);
        }
        setup.watch(self.total, Event::Bounds);
        self.cheapest = setup.new_saved_array(self.matrix.next.iter().map(|_| 0));
        self.dearest = setup.new_saved_array(self.matrix.next.iter().map(|_| 0));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let widen = |(low, high): (i64, i64), (_, weight): (usize, i64)| {
            (low.min(weight), high.max(weight))
        };
        while let Some(node) = store.next_changed() {
            let (low, high) = self.matrix.arcs(store, node).fold((i64::MAX, i64::MIN), widen);
            store.set(self.cheapest.at(node), low);
            store.set(self.dearest.at(node), high);
        }
        let nodes = 0..self.matrix.next.len();
        let spans = nodes.clone().map(|node| self.span(store, node));
        let (least, most) = spans.fold((0, 0), |sum, span| (sum.0 + span.0, sum.1 + span.1));
        store.set_min(self.total, least)?;
        store.set_max(self.total, most)?;
        let (rise, fall) = (store.max(self.total) - least, most - store.min(self.total));
        for node in nodes {
            let (low, high) = self.span(store, node);
            if high - low > rise.min(fall) {
                let allowed = high - fall..=low + rise;
                self.matrix.remove_arcs(store, node, |_, weight| !allowed.contains(&weight))?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let signs = if why.concluded_min(-self.total).is_some() { [-1, 1] } else { [1, -1] };
        let is_done = signs
            .into_iter()
            .any(|sign| self.matrix.explain_by_prices(why, (sign, self.total), |_| 0));
        debug_assert!(is_done, "the sum fits after all");
        if !is_done {
            why.whole_domains();
        }
    }

    fn name(&self) -> &'static str {
        "circuit sum"
    }
}
