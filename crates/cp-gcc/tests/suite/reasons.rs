//! Reasons name a Hall set, and nothing beside it.

use cp_core::{Atom, Model};
use cp_gcc::GlobalCardinality;
use cp_testkit::reason_after;
use itertools::Itertools;

fn sorted(atoms: &[Atom]) -> Vec<Atom> {
    atoms.iter().copied().sorted().collect()
}

#[test]
fn a_crowded_set_names_its_variables_by_their_weakest_bounds() {
    let mut model = Model::new();
    let x = model.int_vars(6, 0..=5);
    let bounds = [0..=1, 0..=2, 0..=2, 0..=2, 0..=2];
    model.post(GlobalCardinality::bounded(&x, &[0, 1, 2, 3, 4], &bounds)).unwrap();
    let needed = [x[0].at_most(1), x[1].at_most(1), x[2].at_most(1)];
    let decisions = [&needed[..], &[x[3].differs(3), x[4].at_least(3), x[5].at_most(4)]].concat();
    assert_eq!(reason_after(&mut model, &decisions, x[3].at_least(1)), sorted(&needed));

    let (origin, mut reason) = (model.origin(x[3].at_least(1)).unwrap(), Vec::with_capacity(99));
    let warm = allocation_counter::measure(|| _ = model.explain(origin, &mut reason));
    assert_eq!(warm.count_total, 0);
}

#[test]
fn a_starved_set_names_the_variables_that_are_shut_out() {
    let mut model = Model::new();
    let x = model.int_vars(4, 0..=1000);
    model.post(GlobalCardinality::bounded(&x, &[500, 501, 950], &[1..=4, 1..=4, 0..=1])).unwrap();
    let decisions = [x[0].at_most(20), x[1].at_least(900), x[2].differs(950), x[3].at_most(800)];
    let reason = reason_after(&mut model, &decisions, x[3].at_least(500));
    assert_eq!(reason, sorted(&[x[0].at_most(499), x[1].at_least(502)]));
}

#[test]
fn a_count_names_only_as_many_variables_as_it_needs() {
    let mut model = Model::new();
    let (x, counts) = (model.int_vars(5, 0..=3), model.int_vars(2, 0..=5));
    model.post(GlobalCardinality::new(&x, &[0, 1], &counts)).unwrap();
    let decisions = [x[0].at_most(0), x[1].at_most(0), x[2].at_most(0), x[3].differs(1)];
    assert_eq!(
        reason_after(&mut model, &decisions, counts[0].at_least(2)),
        sorted(&decisions[..2])
    );
}

#[test]
fn a_full_value_names_its_count_and_its_variables() {
    let mut model = Model::new();
    let (x, counts) = (model.int_vars(4, 0..=3), model.int_vars(2, 0..=4));
    model.post(GlobalCardinality::new(&x, &[0, 1], &counts)).unwrap();
    let decisions = [x[0].at_most(0), counts[0].at_most(1), counts[1].at_most(2), x[2].differs(2)];
    assert_eq!(reason_after(&mut model, &decisions, x[1].at_least(1)), sorted(&decisions[..2]));
}
