//! A second call of a builder adds to the first.

use cp_core::{InputOrder, Model};
use cp_hamilton::{Circuit, Cycle, TourSearch};

#[test]
fn each_of_two_costs_holds() {
    let mut model = Model::new();
    let (next, used) = (model.int_vars(3, 0..=2), model.int_vars(3, 0..=1));
    let totals = model.int_vars(4, 0..=99);
    let circuit = Circuit::new(&next).cost(&[[0, 1, 2], [2, 0, 1], [1, 2, 0]], totals[0]);
    model.post(circuit.cost(&[[5; 3]; 3], totals[1])).unwrap();
    let cycle = Cycle::new(3, &[(0, 1), (1, 2), (2, 0)], &used);
    model.post(cycle.cost(&[1, 2, 4], totals[2]).cost(&[3; 3], totals[3])).unwrap();
    let found = model.solutions(InputOrder::new(&next)).map(|found| found.values(&totals));
    assert_eq!(found.collect::<Vec<_>>(), [[3, 15, 7, 9], [6, 15, 7, 9]]);
}

#[test]
fn allowed_and_required_edges_add_up() {
    let line = TourSearch::directed(4, |from, to| from.abs_diff(to) as i64);
    let nodes = |search: TourSearch<_>| search.solve(|_| {}).unwrap().tour.unwrap().nodes;
    assert_eq!(nodes(line.clone().through(&[(0, 2), (2, 1)]).through(&[(3, 0)])), [0, 2, 1, 3]);
    assert_eq!(nodes(line.along(&[(0, 3), (3, 1)]).along(&[(1, 2), (2, 0)])), [0, 3, 1, 2]);
}
