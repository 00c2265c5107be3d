use cp_core::{Brancher, FirstFail, IntVar, MAX_VALUE, Model, Status};
use cp_hamilton::{Circuit, Rule};
use cp_testkit::{Case, Fault, Pool, Random, Term, for_each_seed};
use itertools::Itertools;

use crate::circuit::{assert_warm_runs_allocate_nothing, awkward_terms, is_circuit, sparse_graph};

const ALL: [Rule; 3] = [Rule::Connectivity, Rule::Assignment, Rule::HeldKarp];

/// Weights with many ties, with negative ones, or so large that an `f64` cannot tell sums apart.
pub(crate) fn random_matrix(random: &mut Random, nodes: usize) -> Vec<Vec<i64>> {
    let range = random.pick(&[0..=2, -9..=9, 1..=1000, 0..=1 << 49, 1 << 50..=(1 << 50) + 5]);
    (0..nodes).map(|_| (0..nodes).map(|_| random.int(range.clone())).collect()).collect()
}

/// The length of a shortest tour, by dynamic programming over subsets.
pub(crate) fn shortest_length(matrix: &[Vec<i64>]) -> i64 {
    let nodes = matrix.len();
    let mut best = vec![vec![None; nodes]; 1 << nodes];
    best[1][0] = Some(0);
    for (set, last) in (2..1_usize << nodes).cartesian_product(1..nodes) {
        let before = |node: usize| Some(best[set & !(1 << last)][node]? + matrix[node][last]);
        best[set][last] = (0..nodes).filter(|_| set >> last & 1 == 1).filter_map(before).min();
    }
    let closed = |last: usize| Some(best[(1 << nodes) - 1][last]? + matrix[last][0]);
    (1..nodes).filter_map(closed).min().unwrap_or(0)
}

fn weight(matrix: &[Vec<i64>], successors: &[i64], offset: i64) -> i64 {
    matrix.iter().zip(successors).map(|(row, to)| row[(to - offset) as usize]).sum()
}

fn case<'a>(
    random: &mut Random,
    pool: &Pool,
    terms: &'a [Term],
    matrix: &'a [Vec<i64>],
    offset: i64,
    rules: &'a [Rule],
) -> Result<Case<'a>, Fault> {
    let (&total, next) = terms.split_last().unwrap();
    let post = move |model: &mut Model, vars: &[IntVar]| {
        let circuit = Circuit::new(&Term::vars(next, vars)).cost(matrix, total.var(vars));
        model.post(circuit.offset(offset).rules(rules)).map(drop)
    };
    Case::new(random, pool, post, move |values| {
        let successors = Term::values(next, values);
        is_circuit(&successors, offset)
            && weight(matrix, &successors, offset) == total.value(values)
    })
}

#[test]
fn answers_on_awkward_inputs() {
    for_each_seed(1200, |random| {
        let (mut pool, offset, rules) = (Pool::new(), random.origin(), random.subset(&ALL));
        let mut terms = awkward_terms(random, &mut pool, offset);
        let (nodes, matrix) = (terms.len(), random_matrix(random, terms.len()));
        let all = (0..nodes as i64).permutations(nodes).filter(|order| is_circuit(order, 0));
        let sums = all.map(|order| weight(&matrix, &order, 0)).chain([1]).collect_vec();
        terms.push(match terms.first() {
            Some(&first) if random.chance(0.05) => first,
            _ => pool.var(random.domain(&sums)),
        });
        let case = case(random, &pool, &terms, &matrix, offset, &rules)?;
        case.check_answers()?;
        case.check_explanations()
    });
}

#[test]
fn reasons_hold_under_a_tight_ceiling() {
    for_each_seed(100, |random| {
        let (mut pool, rules) = (Pool::new(), random.subset(&ALL));
        let mut terms =
            sparse_graph(random, 6, 5).into_iter().map(|list| pool.var(list)).collect_vec();
        let ceiling = random.int(18..=30);
        terms.push(pool.var(ceiling - 12..=ceiling));
        let matrix = (0..6).map(|_| (0..6).map(|_| random.int(0..=9)).collect()).collect_vec();
        case(random, &pool, &terms, &matrix, 0, &rules)?.check_explanations()
    });
}

#[test]
fn the_cost_is_at_least_that_of_the_cheapest_assignment() {
    for_each_seed(60, |random| {
        let mut pool = Pool::new();
        let mut terms =
            sparse_graph(random, 6, 5).into_iter().map(|list| pool.var(list)).collect_vec();
        terms.push(pool.var(0..=45));
        let matrix = (0..6).map(|_| (0..6).map(|_| random.int(0..=9)).collect()).collect_vec();
        case(random, &pool, &terms, &matrix, 0, &[Rule::Assignment])?.check_strength(|domains| {
            let all =
                domains[..6].iter().map(|domain| domain.iter().copied()).multi_cartesian_product();
            let sums = all.filter(|to| to.iter().all_unique()).map(|to| weight(&matrix, &to, 0));
            sums.min().is_some_and(|least| domains[6][0] >= least)
        })
    });
}

#[test]
fn every_bound_leads_to_the_optimum() {
    for_each_seed(150, |random| {
        let nodes = random.count(2..=9);
        let (matrix, rules) = (random_matrix(random, nodes), random.subset(&ALL));
        let mut model = Model::new();
        let (next, total) = (model.int_vars(nodes, 0..=20), model.int_var(-MAX_VALUE..=MAX_VALUE));
        let circuit = Circuit::new(&next).cost(&matrix, total).rules(&rules);
        let brancher = circuit.brancher().then(FirstFail::new(&next));
        model.post(circuit)?;
        let outcome = model.minimize(total, brancher).solve();
        assert_eq!(outcome.status, Status::Optimal);
        assert_eq!(outcome.solution.unwrap().value(total), shortest_length(&matrix));
        Ok(())
    });
}

/// The least cost, and the number of arcs left, under a ceiling.
fn after_propagation(matrix: &[Vec<i64>], ceiling: i64, rule: Rule) -> (i64, u64) {
    let mut model = Model::new();
    let (next, total) = (model.int_vars(matrix.len(), 0..=20), model.int_var(0..=ceiling));
    model.post(Circuit::new(&next).cost(matrix, total).rules(&[rule])).unwrap();
    model.propagate().unwrap();
    (model.min(total), next.iter().map(|&var| model.size(var)).sum())
}

#[test]
fn held_karp_sees_that_two_clusters_must_be_joined() {
    let places = [0_i64, 1, 2, 100, 101, 102];
    let matrix = places.map(|from| places.map(|to| (from - to).abs()).to_vec());
    assert_eq!(after_propagation(&matrix, 999, Rule::Assignment).0, 8);
    assert_eq!(after_propagation(&matrix, 999, Rule::HeldKarp).0, 204);
}

#[test]
fn reduced_costs_leave_only_the_cheap_ring() {
    // Entering a node has a price of its own, which hides the ring from the sum of the rows.
    let weight = |from: i64, to: i64| 100 * to + if to == (from + 1) % 7 { 0 } else { 10 };
    let matrix = (0..7).map(|from| (0..7).map(|to| weight(from, to)).collect()).collect_vec();
    assert_eq!(after_propagation(&matrix, 2101, Rule::Connectivity).1, 42);
    assert_eq!(after_propagation(&matrix, 2101, Rule::HeldKarp), (2100, 7));
    let (bound, arcs) = after_propagation(&matrix, 2101, Rule::Assignment);
    assert!(bound == 2100 && arcs < 21);
}

#[test]
fn misuse_is_named() {
    let mut model = Model::new();
    let (circuit, total) = (Circuit::new(&model.int_vars(2, 0..=1)), model.int_var(0..=9));
    let ragged = model.post(circuit.clone().cost(&[vec![0, 1], vec![1]], total));
    assert!(ragged.unwrap_err().to_string().contains("2 rows of 2"));
    let huge = model.post(circuit.clone().cost(&[[0, i64::MIN], [1, 0]], total));
    assert!(huge.unwrap_err().to_string().contains("overflow"));
    model.post(circuit.cost(&[[i64::MAX, 3], [4, i64::MIN]], total)).unwrap();
    model.propagate().unwrap();
    assert_eq!(model.value(total), Some(7));
}

#[test]
fn warm_propagation_allocates_nothing() {
    let (mut model, mut random) = (Model::new(), Random::new(1));
    let matrix = (0..9).map(|_| (0..9).map(|_| random.int(0..=99)).collect_vec()).collect_vec();
    let (next, total) = (model.int_vars(9, 0..=8), model.int_var(0..=400));
    model.post(Circuit::new(&next).cost(&matrix, total).rules(&ALL)).unwrap();
    assert_warm_runs_allocate_nothing(&mut model, &next);
}
