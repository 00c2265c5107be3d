//! The reasons of the costs and of `Cycle` leave out what their conclusion does not need.

use cp_core::{Atom, IntVar, Model};
use cp_hamilton::{Circuit, Cycle, Rule};
use cp_testkit::reason_after;
use itertools::Itertools;

fn sorted(atoms: &[Atom]) -> Vec<Atom> {
    atoms.iter().copied().sorted().collect()
}

/// A cycle in a complete graph, and the Boolean of each pair of vertices.
fn complete_graph(model: &mut Model, vertices: usize) -> (Cycle, Vec<Vec<IntVar>>) {
    let edges = (0..vertices).tuple_combinations().collect_vec();
    let used = model.int_vars(edges.len(), 0..=1);
    let mut table = vec![vec![IntVar::constant(0); vertices]; vertices];
    for (&(one, other), &var) in edges.iter().zip(&used) {
        (table[one][other], table[other][one]) = (var, var);
    }
    (Cycle::new(vertices, &edges, &used), table)
}

#[test]
fn a_degree_names_its_vertex_and_a_path_its_edges() {
    for (closing, needed) in [((1, 5), 0..2), ((0, 3), 0..3)] {
        let mut model = Model::new();
        let (cycle, used) = complete_graph(&mut model, 8);
        model.post(cycle).unwrap();
        let chosen =
            [(0, 1), (1, 2), (2, 3), (6, 7)].map(|(one, other)| used[one][other].at_least(1));
        let reason = reason_after(&mut model, &chosen, used[closing.0][closing.1].at_most(0));
        assert_eq!(reason, sorted(&chosen[needed]));
    }
}

#[test]
fn a_cut_vertex_names_the_edges_that_would_go_round_it() {
    let mut model = Model::new();
    let (cycle, used) = complete_graph(&mut model, 9);
    model.post(cycle).unwrap();
    let across = (0..4).cartesian_product(5..9);
    let needed = across.map(|(one, other)| used[one][other].at_most(0)).collect_vec();
    let decisions = [&needed[..], &[used[0][1].at_most(0), used[4][8].at_most(0)]].concat();
    assert_eq!(reason_after(&mut model, &decisions, Atom::FALSE), sorted(&needed));
}

#[test]
fn a_one_tree_names_the_lost_cheap_edge_or_the_required_dear_one() {
    for is_lost in [true, false] {
        let mut model = Model::new();
        let (cycle, used) = complete_graph(&mut model, 8);
        let weight =
            |(one, other): (usize, usize)| if [1, 7].contains(&(other - one)) { 1 } else { 10 };
        let (weights, total) =
            ((0..8).tuple_combinations().map(weight).collect_vec(), model.int_var(0..=99));
        model.post(cycle.cost(&weights, total)).unwrap();
        let needed = if is_lost { used[2][3].at_most(0) } else { used[2][5].at_least(1) };
        let decisions = [needed, used[1][6].at_most(0), used[6][7].at_least(1), total.at_most(90)];
        assert_eq!(reason_after(&mut model, &decisions, total.at_least(9)), [needed]);

        let (origin, mut reason) =
            (model.origin(total.at_least(9)).unwrap(), Vec::with_capacity(99));
        let warm = allocation_counter::measure(|| _ = model.explain(origin, &mut reason));
        assert_eq!(warm.count_total, 0);
    }
}

#[test]
fn the_sum_and_the_assignment_name_the_lost_cheap_arc() {
    // A price on entering each node hides the ring from the sum.
    for (rules, toll) in [(&[][..], 0), (&[Rule::Assignment], 100)] {
        let weight = |from: i64, to: i64| toll * to + if to == (from + 1) % 7 { 0 } else { 10 };
        let matrix =
            (0..7).map(|from| (0..7).map(|to| weight(from, to)).collect_vec()).collect_vec();
        let mut model = Model::new();
        let (next, total) = (model.int_vars(7, 0..=6), model.int_var(0..=9999));
        model.post(Circuit::new(&next).cost(&matrix, total).rules(rules)).unwrap();
        let decisions = [next[2].differs(3), next[0].differs(4), next[5].differs(2)];
        assert_eq!(
            reason_after(&mut model, &decisions, total.at_least(21 * toll + 1)),
            decisions[..1]
        );
    }
}
