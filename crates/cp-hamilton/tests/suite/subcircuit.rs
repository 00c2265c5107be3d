use cp_core::{InputOrder, Model, PostError};
use cp_hamilton::Subcircuit;
use cp_testkit::{Case, Pool, Term, exercise, for_each_seed};
use itertools::Itertools;

fn holds(next: &[i64]) -> bool {
    let nodes = 0..next.len() as i64;
    let visited = nodes.clone().filter(|&node| next[node as usize] != node).collect_vec();
    next.iter().copied().sorted().eq(nodes)
        && visited.first().is_none_or(|&first| {
            let walk = std::iter::successors(Some(first), |&node| Some(next[node as usize]));
            walk.take(visited.len()).all_unique()
        })
}

/// The nodes that `arcs` lead to from `start`, and itself.
fn reached(start: i64, arcs: impl Fn(i64) -> Vec<i64>) -> Vec<i64> {
    (0..8).fold(vec![start], |seen, _| {
        seen.iter().flat_map(|&node| arcs(node)).chain([start]).unique().collect()
    })
}

fn is_settled(next: &[Vec<i64>]) -> bool {
    let (nodes, all) = (0..next.len() as i64, |node: i64| next[node as usize].clone());
    let fixed = |node| Some(all(node)).filter(|arcs| arcs.len() == 1).unwrap_or_default();
    let required = nodes.clone().filter(|node| !all(*node).contains(node)).collect_vec();
    nodes.clone().all(|node| {
        let path = reached(node, fixed);
        let is_connected =
            |&root: &i64| reached(root, all).contains(&node) && reached(node, all).contains(&root);
        let may_close = path.len() > 1 && path.iter().any(|&end| all(end).contains(&node));
        (all(node) == [node] || required.iter().all(is_connected))
            && (!may_close || required.iter().all(|root| path.contains(root)))
            && fixed(node)
                .iter()
                .all(|to| next.iter().filter(|arcs| arcs.contains(to)).count() == 1)
    })
}

#[test]
fn the_four_oracles() {
    for_each_seed(250, |random| {
        let (mut pool, offset, count) = (Pool::new(), random.origin(), random.count(0..=6));
        let values = (offset - i64::from(count < 5)..offset + count as i64).collect_vec();
        let mut terms = pool.terms(random, if count < 5 { count } else { 0 }, &values);
        // Larger graphs get most of their loops, or they would seldom have a solution.
        for node in terms.len()..count {
            let own = offset + node as i64;
            let arcs =
                values.iter().filter(|&&to| random.chance(if to == own { 0.8 } else { 0.45 }));
            terms.push(pool.var(arcs.copied().chain([values[(node + 1) % count]])));
        }
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                model.post(Subcircuit::new(&Term::vars(&terms, vars)).offset(offset)).map(drop)
            },
            |at| holds(&terms.iter().map(|term| term.value(at) - offset).collect_vec()),
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        case.check_strength(|domains| {
            let arcs = terms.iter().map(|&term| match term {
                Term::Var(index) => domains[index].iter().map(|to| to - offset).collect(),
                Term::Constant(to) => vec![to - offset],
            });
            is_settled(&arcs.collect_vec())
        })
    });
}

#[test]
fn rings_across_words_are_found_once_each() -> Result<(), PostError> {
    let mut model = Model::new();
    // Three rings, whose nodes take turns.
    let next =
        (0..150).map(|node| model.int_var_from_values([node, (node + 3) % 150])).collect_vec();
    model.post(Subcircuit::new(&next))?;
    assert_eq!(model.solutions(InputOrder::new(&next)).count(), 4);
    Ok(())
}

#[test]
fn warm_propagation_allocates_nothing() -> Result<(), PostError> {
    let mut model = Model::new();
    let next = model.int_vars(12, 0..=11);
    model.post(Subcircuit::new(&next))?;
    exercise(&mut model, &next, 1, 3000);
    let counts = allocation_counter::measure(|| _ = exercise(&mut model, &next, 1, 3000));
    assert_eq!(counts.count_total, 0);
    Ok(())
}
