//! Work that must stay in proportion, counted and not timed.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use cp_basic::{Arithmetic, Linear};
use cp_core::{
    Conflict, Event, Explanation, InputOrder, IntVar, Limits, Model, Propagator, Setup, Status,
    Store,
};
use cp_learn::Learning;

#[test]
fn a_conflict_after_slow_propagation_is_analysed() {
    let mut model = Model::new();
    let (sides, squares) = (model.int_vars(3, 1..=30_000), model.int_vars(3, 1..=900_000_000));
    for (&side, &square) in sides.iter().zip(&squares) {
        model.post(Arithmetic::product(side, side, square)).unwrap();
    }
    for pair in sides.windows(2) {
        model.post(Linear::sum(&[pair[1], -pair[0]]).at_least(1)).unwrap();
    }
    model.post(Linear::sum(&[squares[0], squares[1], -squares[2]]).equals(0)).unwrap();
    let solution = model.search(Learning::new(InputOrder::new(&sides))).next().unwrap();
    let [a, b, c] = [0, 1, 2].map(|side| solution.value(sides[side]));
    assert_eq!(a * a + b * b, c * c);
}

/// Once the switch is 0, raises a bound step by step until it fails. Counts its explanations.
struct Creep {
    switch: IntVar,
    var: IntVar,
    explanations: Arc<AtomicU64>,
}

impl Propagator for Creep {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&[self.switch, self.var], Event::Bounds);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        store.set_min(self.var, store.min(self.var) + 1 - store.max(self.switch))
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        self.explanations.fetch_add(1, Relaxed);
        why.whole_domains();
    }
}

#[test]
fn analysis_heeds_the_limits() {
    let (mut model, explanations) = (Model::new(), Arc::new(AtomicU64::new(0)));
    let (switch, var) = (model.bool_var(), model.int_var(0..=100_000));
    model.post(Creep { switch, var, explanations: explanations.clone() }).unwrap();
    let watched = explanations.clone();
    let limits = Limits::new().stop_when(move || watched.load(Relaxed) > 0);
    let outcome = model.search(Learning::new(InputOrder::new(&[switch]))).limits(&limits).solve();
    assert_eq!(outcome.status, Status::Unknown);
    assert!((1..200).contains(&explanations.load(Relaxed)));
}
