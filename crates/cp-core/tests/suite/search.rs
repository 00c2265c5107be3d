//! Branchers, optimisation and limits.

use std::time::Duration;

use cp_core::{
    Brancher, Budget, Cancel, Conflict, DomWdeg, Event, FirstFail, InputOrder, IntVar, Limits,
    Model, PostError, Propagator, SearchStats, Setup, Status, Store, ValueOrder,
};

struct Less(IntVar, IntVar);

impl Propagator for Less {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&[self.0, self.1], Event::Bounds);
        setup.idempotent();
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        store.set_min(self.1, store.min(self.0) + 1)?;
        store.set_max(self.0, store.max(self.1) - 1)
    }
}

/// Three rising values out of six.
fn chain() -> (Model, Vec<IntVar>) {
    let mut model = Model::new();
    let vars = model.int_vars(3, 1..=6);
    for pair in vars.windows(2) {
        model.post(Less(pair[0], pair[1])).unwrap();
    }
    (model, vars)
}

#[test]
fn every_brancher_finds_every_solution() {
    let (mut model, vars) = chain();
    for order in [ValueOrder::Min, ValueOrder::Max, ValueOrder::Split, ValueOrder::ReverseSplit] {
        let branchers: [Box<dyn Brancher>; 5] = [
            Box::new(InputOrder::new(&vars).values(order)),
            Box::new(FirstFail::new(&vars).values(order)),
            Box::new(DomWdeg::new(&vars).values(order)),
            Box::new(FirstFail::new(&vars[2..]).values(order).then(InputOrder::new(&vars))),
            Box::new(InputOrder::new(&[])),
        ];
        for brancher in branchers {
            let outcome = model.solutions(brancher).count_solutions();
            assert_eq!((outcome.status, outcome.stats.solutions), (Status::Complete, 20));
        }
    }
}

#[test]
fn projection_counts_the_branched_variables_only() {
    let (mut model, vars) = chain();
    assert_eq!(model.solutions(InputOrder::new(&vars[..1])).projected().count(), 4);
}

#[test]
fn branch_and_bound_improves_up_to_the_optimum() {
    let (mut model, vars) = chain();
    let values: Vec<_> =
        model.maximize(vars[0], InputOrder::new(&vars)).map(|s| s.value(vars[0])).collect();
    assert_eq!(values, [1, 2, 3, 4]);
    let outcome = model.minimize(vars[2], InputOrder::new(&vars).values(ValueOrder::Max)).solve();
    assert_eq!((outcome.status, outcome.solution.unwrap().value(vars[2])), (Status::Optimal, 3));
}

#[test]
fn the_bound_has_the_sign_of_the_objective() {
    let (mut model, vars) = chain();
    let mut search = model.maximize(vars[0], InputOrder::new(&vars));
    assert_eq!(search.objective_bound(), None);
    while search.advance().is_some() {
        assert_eq!(search.objective_bound(), Some(4));
    }
    assert_eq!(search.objective_bound(), Some(4));
    drop(search);
    model.post_clause([vars[0].at_least(2), vars[2].at_least(5)]).unwrap();
    let mut search = model.minimize(vars[2], InputOrder::new(&vars));
    search.advance();
    assert_eq!(search.objective_bound(), Some(3));
    search.by_ref().count();
    assert_eq!(search.objective_bound(), Some(4));
}

#[test]
fn a_limit_never_yields_a_proof() {
    let (mut model, vars) = chain();
    let cancel = Cancel::new();
    cancel.cancel();
    for (limits, status) in [
        (Limits::new().solutions(3), Status::Feasible),
        (Limits::new().nodes(1), Status::Unknown),
        (Limits::new().failures(0), Status::Unknown),
        (Limits::new().time(Duration::ZERO), Status::Unknown),
        (Limits::new().cancel(cancel), Status::Unknown),
        (Limits::new().stop_when(|| true).stop_when(|| false), Status::Unknown),
        (Budget::new(&Limits::new().stop_when(|| true)).remaining_limits(), Status::Unknown),
    ] {
        assert_eq!(model.solutions(InputOrder::new(&vars)).limits(&limits).solve().status, status);
    }
}

#[test]
fn statistics_add_up() {
    let (mut model, vars) = chain();
    let mut once = model.solutions(InputOrder::new(&vars)).count_solutions().stats;
    (once.failures, once.restarts) = (3, 5);
    let twice: SearchStats = [once, once].into_iter().sum();
    assert_eq!(twice.nodes, 2 * once.nodes);
    assert_eq!((twice.solutions, twice.failures, twice.restarts), (40, 6, 10));
}

#[test]
fn a_time_limit_interrupts_endless_propagation() {
    let mut model = Model::new();
    let x = model.int_var(0..=1_000_000_000_000_000);
    model.post(Less(x, x)).unwrap();
    let limits = Limits::new().time(Duration::from_millis(5));
    assert_eq!(
        model.solutions(InputOrder::new(&[x])).limits(&limits).solve().status,
        Status::Unknown
    );
}

#[test]
fn degenerate_models_have_the_right_answers() {
    let mut model = Model::new();
    assert_eq!(model.solutions(InputOrder::new(&[])).count(), 1);
    model.int_var_from_values([]);
    assert_eq!(model.solutions(InputOrder::new(&[])).solve().status, Status::Infeasible);

    let (mut other, foreign) = (Model::new(), chain().1);
    assert_eq!(other.post(Less(foreign[0], foreign[1])), Err(PostError::UnknownVariable));
    assert_eq!(other.solutions(FirstFail::new(&foreign)).solve().status, Status::Unknown);
    assert_eq!(other.error(), Some(&PostError::UnknownVariable));
}

#[test]
fn search_goes_a_million_variables_deep() {
    let mut model = Model::new();
    let vars = model.int_vars(1_000_000, 0..=1);
    let mut search = model.solutions(InputOrder::new(&vars));
    assert!(search.next().is_some());
    assert_eq!(search.stats().nodes, 1_000_000);
}
