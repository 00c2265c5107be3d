use std::error::Error;

use cp_core::{InputOrder, Limits, MAX_VALUE, Model, PostError, Status};
use cp_packing::{BinPacking, Diffn, Knapsack, Rectangle};
use cp_testkit::exercise;

#[test]
fn the_widest_domains_are_filtered() -> Result<(), Box<dyn Error>> {
    let mut model = Model::new();
    let vars = model.int_vars(8, -MAX_VALUE..=MAX_VALUE);
    let wall = Rectangle::new(-MAX_VALUE, 0, MAX_VALUE, MAX_VALUE);
    let others = [Rectangle::new(vars[0], 5, 1, MAX_VALUE), Rectangle::new(vars[1], 9, vars[2], 1)];
    model.post(Diffn::new(&[wall, others[0], others[1]]))?;
    model.post(BinPacking::new(&vars[3..4], &[MAX_VALUE], &vars[4..5]).offset(MAX_VALUE))?;
    model.post(Knapsack::new(&vars[5..6], &[MAX_VALUE], &[MAX_VALUE / 2], vars[6], vars[7]))?;
    model.propagate()?;
    assert_eq!([0, 3, 4].map(|at| model.min(vars[at])), [0, MAX_VALUE, MAX_VALUE]);
    assert_eq!(model.max(vars[7]), MAX_VALUE / 2);
    Ok(())
}

#[test]
fn rectangles_that_push_each_other_heed_the_limits() -> Result<(), PostError> {
    let mut model = Model::new();
    let (x, y) = (model.int_var(0..=MAX_VALUE / 2), model.int_var(0..=MAX_VALUE / 2));
    // The first must end before the second, which starts where it does: one step at a time.
    model.post(Diffn::new(&[Rectangle::new(x, 0, 1, 1), Rectangle::new(x, 0, MAX_VALUE, 1)]))?;
    let asked = std::sync::atomic::AtomicU32::new(0);
    let limits = Limits::new()
        .stop_when(move || asked.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 5);
    let outcome = model.solutions(InputOrder::new(&[x, y])).limits(&limits).solve();
    assert_eq!(outcome.status, Status::Unknown);
    Ok(())
}

#[test]
fn bad_weights_are_refused() {
    let mut model = Model::new();
    let (vars, wide) = (model.int_vars(2, 0..=1), model.int_vars(12, 0..=MAX_VALUE));
    for (weights, cause) in
        [(&[1][..], "2 items have 1 weights"), (&[1, -1], "negative"), (&[i64::MAX, 1], "overflow")]
    {
        let error = model.post(BinPacking::with_capacities(&vars, weights, &[5, 5])).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    for (profits, cause) in
        [(&[1][..], "2 items have 1 profits"), (&[1, -1], "the profits must lie in")]
    {
        let error =
            model.post(Knapsack::new(&vars, &[1, 1], profits, wide[0], wide[1])).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    let huge = Knapsack::new(&wide[2..], &[1; 10], &[1; 10], wide[0], wide[1]);
    assert_eq!(model.post(huge), Err(PostError::overflow("knapsack")));
}

#[test]
fn warm_propagation_allocates_nothing() -> Result<(), PostError> {
    let mut model = Model::new();
    let (vars, profit) = (model.int_vars(24, 0..=4), model.int_var(20..=40));
    let boxes: Vec<_> =
        vars[..15].chunks(3).map(|it| Rectangle::new(it[0], it[1], it[2], 2)).collect();
    model.post(Diffn::new(&boxes).nonstrict())?;
    model.post(BinPacking::with_capacities(&vars[15..], &[5, 4, 4, 3, 3, 3, 2, 2, 1], &[6; 5]))?;
    model.post(Knapsack::new(&vars[..4], &[3, 4, 5, 2], &[4, 6, 7, 1], vars[4] + 16, profit))?;
    exercise(&mut model, &vars, 1, 3000);
    let counts = allocation_counter::measure(|| assert!(exercise(&mut model, &vars, 1, 3000) > 0));
    assert_eq!(counts.count_total, 0);
    Ok(())
}
