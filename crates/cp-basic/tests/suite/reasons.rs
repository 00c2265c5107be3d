//! Reasons leave out what their conclusion does not need.

use cp_basic::{Arithmetic, Linear, Precedences};
use cp_core::{Atom, Consistency, Model};
use cp_testkit::reason_after;

fn sorted<const N: usize>(mut atoms: [Atom; N]) -> [Atom; N] {
    atoms.sort_unstable();
    atoms
}

#[test]
fn a_product_names_the_weakest_lower_bounds() {
    let mut model = Model::new();
    let [x, y, z] = [20, 20, 400].map(|max| model.int_var(0..=max));
    model.post(Arithmetic::product(x, y, z)).unwrap();
    let decisions = [x.at_least(7), x.at_most(9), y.at_least(5), y.at_most(8)];
    let reason = reason_after(&mut model, &decisions, z.at_least(19));
    assert_eq!(reason, sorted([x.at_least(4), y.at_least(5)]));
}

#[test]
fn a_sum_names_the_values_that_would_support_it() {
    let mut model = Model::new();
    let [x, y, z] = [9, 1, 10].map(|max| model.int_var(0..=max));
    let sum = Linear::new([(1, x), (1, y), (-1, z)]).equals(0);
    model.post(sum.consistency(Consistency::Domain)).unwrap();
    let decisions = [x.differs(2), x.differs(4), x.differs(5), x.at_most(8), z.differs(7)];
    let reason = reason_after(&mut model, &decisions, z.differs(5));
    assert_eq!(reason, sorted([x.differs(4), x.differs(5)]));
}

#[test]
fn a_positive_cycle_takes_a_shortcut_only_if_it_stays_positive() {
    for (shortcut, named) in [(1, 1), (0, 4)] {
        let mut model = Model::new();
        let vars = model.int_vars(4, 0..=1 << 50);
        let on = [(); 4].map(|()| model.bool_var().at_least(1));
        let mut network = Precedences::new();
        for step in 0..3 {
            network.add_if(on[step], vars[step] + 5, vars[step + 1]);
            network.add(vars[step] + shortcut, vars[step + 1]);
        }
        network.add_if(on[3], vars[3] - if shortcut == 1 { 2 } else { 14 }, vars[0]);
        model.post(network).unwrap();
        assert_eq!(reason_after(&mut model, &on, Atom::FALSE), on[4 - named..]);
    }
}
