//! Reasons name a cut or the arcs with a reduced cost, and nothing beside them.

use cp_core::{Atom, Model};
use cp_flow::{NetworkFlow, Rule};
use cp_testkit::reason_after;
use itertools::Itertools;

fn sorted(atoms: &[Atom]) -> Vec<Atom> {
    atoms.iter().copied().sorted().collect()
}

#[test]
fn a_conflict_names_the_arcs_across_a_cut() {
    for rule in [Rule::Cycles, Rule::Bounds, Rule::LeastCost] {
        // Two rings, and two arcs from one to the other.
        let arcs = [(0, 1), (1, 0), (2, 3), (3, 2), (0, 2), (1, 3)];
        let mut model = Model::new();
        let (flows, total) = (model.int_vars(6, 0..=1 << 30), model.int_var(0..=1 << 40));
        let flow = NetworkFlow::new(&arcs, &[5, 5, -5, -5], &flows).cost(&[1; 6], total);
        model.post(flow.rules(&[rule])).unwrap();
        let cut = [flows[4].at_most(5), flows[5].at_most(4)];
        // The equation of each node sees nothing wrong with these, or only slowly.
        let decisions = [&cut[..], &[flows[0].at_most(1 << 29), flows[2].at_least(1)]].concat();
        assert_eq!(reason_after(&mut model, &decisions, Atom::FALSE), sorted(&cut), "{rule:?}");

        let mut reason = Vec::with_capacity(99);
        let warm = allocation_counter::measure(|| _ = model.explain_conflict(&mut reason));
        assert_eq!(warm.count_total, 0);
    }
}

#[test]
fn a_cost_names_the_cheap_arc_that_is_full() {
    let mut model = Model::new();
    let (flows, total) = (model.int_vars(3, 0..=10), model.int_var(0..=999));
    let flow = NetworkFlow::new(&[(0, 1); 3], &[10, -10], &flows).cost(&[1, 5, 5], total);
    model.post(flow).unwrap();
    let decisions = [flows[0].at_most(2), flows[1].at_most(9), total.at_most(500)];
    // Two units at 1 and eight at 5 cost 42. To cost 38, a third cheap unit would do.
    assert_eq!(reason_after(&mut model, &decisions, total.at_least(38)), [flows[0].at_most(3)]);
}

#[test]
fn a_balance_names_one_side_of_the_other_arcs() {
    let mut model = Model::new();
    let flows = model.int_vars(3, 0..=10);
    model.post(NetworkFlow::new(&[(0, 1); 3], &[10, -10], &flows).rules(&[])).unwrap();
    let decisions = [flows[0].at_least(4), flows[0].at_most(6), flows[1].at_least(1)];
    assert_eq!(reason_after(&mut model, &decisions, flows[2].at_most(6)), [decisions[0]]);
}
