use cp_core::{Atom, Consistency, Halt, Model, PostError};
use cp_matching::{Rule, SymmetricAllDifferent};
use cp_testkit::{Case, Fault, Pool, Random, Term, exercise, for_each_seed, reason_after};
use itertools::Itertools;
use petgraph::algo::maximum_matching;

use crate::matching::{graph, random_edges};

fn neighbours(items: usize, edges: &[(usize, usize)]) -> Vec<Vec<i64>> {
    let mut lists: Vec<_> = (0..items as i64).map(|item| vec![item]).collect();
    for &(one, other) in edges {
        lists[one].push(other as i64);
        lists[other].push(one as i64);
    }
    lists
}

fn random_terms(random: &mut Random, pool: &mut Pool, offset: i64) -> Vec<Term> {
    if random.chance(0.5) {
        let items = random.count(0..=5);
        return pool.terms(random, items, &(offset - 1..=offset + items as i64).collect_vec());
    }
    let items = random.pick(&[4, 6, 7, 8, 8]);
    let lists = neighbours(items, &random_edges(random, items, 2 * items));
    let mut var = |list: &Vec<i64>| {
        let skipped = usize::from(list.len() > 1 && random.chance(0.7));
        pool.var(list[skipped..].iter().map(|item| item + offset))
    };
    lists.iter().map(&mut var).collect()
}

fn check(rules: &[Rule], more: impl Fn(&Case<'_>) -> Result<(), Fault>) {
    for_each_seed(700, |random| {
        let (mut pool, offset, loops) = (Pool::new(), random.origin(), random.chance(0.5));
        let terms = random_terms(random, &mut pool, offset);
        let post = |model: &mut Model, vars: &[_]| {
            let pairing = SymmetricAllDifferent::new(&Term::vars(&terms, vars));
            let pairing = if loops { pairing.allow_fixed_points() } else { pairing };
            model.post(pairing.offset(offset).rules(rules)).map(drop)
        };
        let holds = |values: &[i64]| {
            terms.iter().zip(offset..).all(|(term, item)| {
                let partner = term.value(values);
                let back = terms.get((partner - offset) as usize).map(|term| term.value(values));
                back == Some(item) && (loops || partner != item)
            })
        };
        let case = Case::new(random, &pool, post, holds)?;
        case.check_answers()?;
        case.check_explanations()?;
        if Term::has_repeats(&terms) { Ok(()) } else { more(&case) }
    });
}

#[test]
fn the_channel_alone_decides_the_constraint() {
    check(&[], |case| case.check_consistency(Consistency::Value));
}

#[test]
fn the_complete_filter_is_domain_consistent() {
    check(&[Rule::Complete], |case| case.check_consistency(Consistency::Domain));
}

#[test]
fn the_fast_filter_fails_as_soon_as_no_solution_is_left() {
    check(&[Rule::Fast], |case| {
        case.check_strength(|domains| {
            let fits = |values: &Vec<i64>| domains.iter().zip(values).all(|(d, v)| d.contains(v));
            case.solutions().iter().any(fits)
        })
    });
}

#[test]
fn the_fast_filter_removes_values() {
    // Two triangles joined by the edge 1-4, which every pairing needs.
    let lists = neighbours(6, &[(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (1, 4)]);
    let mut model = Model::new();
    let vars = lists.into_iter().map(|list| model.int_var_from_values(list)).collect_vec();
    model.post(SymmetricAllDifferent::new(&vars).rules(&[Rule::Fast])).unwrap();
    model.propagate().unwrap();
    assert_eq!(model.value(vars[1]), Some(4));
}

#[test]
fn the_edges_left_are_those_that_petgraph_can_extend() {
    for_each_seed(60, |random| {
        let (items, loops) = (2 * random.count(5..=40), random.chance(0.3));
        let most = random.count(1..=3) * items;
        let mut edges = random_edges(random, items, most);
        edges.extend((0..items / 2).map(|pair| (pair, items - 1 - pair)));
        let mut model = Model::new();
        let lists = neighbours(items, &edges);
        let mut vars = lists.into_iter().map(|list| model.int_var_from_values(list)).collect_vec();
        // Two more items, which pair off or stay alone, make the filter double the graph.
        vars.extend(model.int_vars(if loops { 2 } else { 0 }, items as i64..=items as i64 + 1));
        (0..items).for_each(|item| _ = model.remove(vars[item], item as i64));
        model.post(SymmetricAllDifferent::new(&vars).allow_fixed_points())?;
        model.propagate().unwrap();
        for &(one, other) in edges.iter().filter(|edge| edge.0 != edge.1) {
            let is_apart = |edge: &(usize, usize)| {
                [edge.0, edge.1].iter().all(|end| ![one, other].contains(end))
            };
            let rest = graph(items, &edges.iter().copied().filter(is_apart).collect_vec());
            let extends = maximum_matching(&rest).len() == items / 2 - 1;
            assert_eq!(model.contains(vars[one], other as i64), extends);
        }
        Ok(())
    });
}

#[test]
fn a_conflict_names_only_the_pairs_that_leave_an_odd_group() {
    for rule in [Rule::Complete, Rule::Fast] {
        let mut model = Model::new();
        let vars = model.int_vars(10, 0..=9);
        model.post(SymmetricAllDifferent::new(&vars).rules(&[rule])).unwrap();
        // The first five items keep to themselves. What either half loses within does not matter.
        let mut decisions = vars[..5].iter().map(|var| var.at_most(4)).collect_vec();
        decisions.extend([vars[0].differs(2), vars[6].differs(8)]);
        let reason = reason_after(&mut model, &decisions, Atom::FALSE);
        let leaves_its_half = |atom: &Atom| {
            let item = vars.iter().position(|var| var.index() == atom.var().index()).unwrap();
            let mut across = (0..10).filter(|&other| (other < 5) != (item < 5));
            across.any(|other| model.origin(vars[item].differs(other)).unwrap().atom == *atom)
        };
        assert!(!reason.is_empty() && reason.iter().all(leaves_its_half), "{reason:?}");

        let mut reason = Vec::with_capacity(99);
        let warm = allocation_counter::measure(|| _ = model.explain_conflict(&mut reason));
        assert_eq!(warm.count_total, 0);
    }
}

#[test]
fn extreme_offsets_fail_and_foreign_variables_are_refused() {
    for offset in [i64::MIN, i64::MAX] {
        let mut model = Model::new();
        let pairing = SymmetricAllDifferent::new(&model.int_vars(2, -5..=5)).offset(offset);
        assert_eq!(Model::new().post(pairing.clone()), Err(PostError::UnknownVariable));
        model.post(pairing).unwrap();
        assert_eq!(model.propagate(), Err(Halt::Conflict));
    }
}

#[test]
fn warm_propagation_allocates_nothing() {
    let mut model = Model::new();
    let vars = model.int_vars(14, 0..=13);
    model.post(SymmetricAllDifferent::new(&vars).allow_fixed_points()).unwrap();
    exercise(&mut model, &vars, 1, 400);
    let warm = allocation_counter::measure(|| _ = exercise(&mut model, &vars, 1, 400));
    assert_eq!(warm.count_total, 0);
}
