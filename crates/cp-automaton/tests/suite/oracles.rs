use std::ops::RangeInclusive;

use cp_automaton::{Mdd, Regular};
use cp_core::Consistency;
use cp_testkit::{Case, Pool, Random, Term, for_each_seed};
use itertools::{Itertools, iproduct};

const STATES: [usize; 5] = [7, 0, usize::MAX, 1, 1000];

type Edge = (usize, RangeInclusive<i64>, usize);

fn accepts(edges: &[Edge], accepting: &[usize], word: &[i64]) -> bool {
    let ends = word.iter().fold(vec![STATES[0]], |states, value| {
        let taken = edges.iter().filter(|edge| states.contains(&edge.0) && edge.1.contains(value));
        taken.map(|edge| edge.2).collect()
    });
    ends.iter().any(|state| accepting.contains(state))
}

/// A deterministic automaton's transitions and accepting states.
fn automaton(random: &mut Random, values: &[i64]) -> (Vec<(usize, i64, usize)>, Vec<usize>) {
    let (states, density) = (&STATES[..random.count(1..=5)], random.pick(&[0.6, 0.8, 1.0]));
    let mut transitions = iproduct!(states, values)
        .filter_map(|(&from, &value)| {
            random.chance(density).then(|| (from, value, random.pick(states)))
        })
        .collect_vec();
    random.shuffle(&mut transitions);
    (transitions, random.subset(states))
}

#[test]
fn regular() {
    for_each_seed(800, |random| {
        // The long words need reasons from beyond the nearest layers.
        let is_long = random.chance(0.15);
        let length = if is_long { random.count(8..=11) } else { random.count(0..=5) };
        let (mut pool, values) = (Pool::new(), random.universe(if is_long { 2 } else { 3 }));
        let terms = pool.terms(random, length, &values);
        let (mut transitions, accepting) = automaton(random, &values);
        if random.chance(0.2) {
            let more = automaton(random, &values).0;
            transitions.extend(random.subset(&more));
        }
        let edges =
            transitions.iter().map(|&(from, value, to)| (from, value..=value, to)).collect_vec();
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let word = Term::vars(&terms, vars);
                model
                    .post(Regular::new(&word, STATES[0], &accepting, transitions.clone()))
                    .map(drop)
            },
            |at| accepts(&edges, &accepting, &Term::values(&terms, at)),
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        if Term::has_repeats(&terms) { Ok(()) } else { case.check_consistency(Consistency::Domain) }
    });
}

#[test]
fn mdd() {
    for_each_seed(800, |random| {
        let (mut pool, values, length) = (Pool::new(), random.universe(6), random.count(0..=4));
        let terms = pool.terms(random, length, &values);
        let nodes = |level: usize| match level {
            0 => vec![STATES[0]],
            _ => (10 * level..10 * level + if level == length { 1 } else { 3 }).collect(),
        };
        let ends = [&values[..], &values, &[values[2] + 1, i64::MIN, i64::MAX]].concat();
        let mut edges = Vec::new();
        for (level, _) in iproduct!(0..length, 0..6) {
            let (one, other) = (random.pick(&ends), random.pick(&ends));
            let range =
                if random.chance(0.2) { one..=other } else { one.min(other)..=one.max(other) };
            edges.push((random.pick(&nodes(level)), range, random.pick(&nodes(level + 1))));
        }
        let terminal = nodes(length)[0];
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                model
                    .post(Mdd::new(&Term::vars(&terms, vars), STATES[0], terminal, edges.clone()))
                    .map(drop)
            },
            |at| accepts(&edges, &[terminal], &Term::values(&terms, at)),
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        if Term::has_repeats(&terms) { Ok(()) } else { case.check_consistency(Consistency::Domain) }
    });
}

#[test]
fn cost_regular() {
    for_each_seed(1000, |random| {
        let values = if random.chance(0.3) { vec![0, 1, 2] } else { random.universe(3) };
        let (mut pool, length) = (Pool::new(), random.count(0..=5));
        let terms = pool.terms(random, length, &values);
        let (transitions, accepting) = automaton(random, &values);
        let unit = random.pick(&[1, 1, 1, 1_000_000_000]);
        let costs = transitions.iter().map(|_| unit * random.int(-2..=3)).collect_vec();
        let total = match length > 0 && random.chance(0.1) {
            true => random.pick(&terms),
            false => pool.terms(random, 1, &(-3..=6).map(|cost| unit * cost).collect_vec())[0],
        };
        let cost_of = |word: &[i64]| {
            let (end, cost) = word.iter().try_fold((STATES[0], 0), |(state, cost), &value| {
                let at = transitions.iter().position(|step| (step.0, step.1) == (state, value))?;
                Some((transitions[at].2, cost + costs[at]))
            })?;
            accepting.contains(&end).then_some(cost)
        };
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let word = Term::vars(&terms, vars);
                let regular = Regular::new(&word, STATES[0], &accepting, transitions.clone());
                model.post(regular.cost(&costs, total.var(vars))).map(drop)
            },
            |at| cost_of(&Term::values(&terms, at)) == Some(total.value(at)),
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        case.check_strength(|domains| {
            let domain = |term: Term| match term {
                Term::Var(index) => domains[index].clone(),
                Term::Constant(value) => vec![value],
            };
            let words = terms.iter().map(|&term| domain(term)).multi_cartesian_product();
            let words = words.filter_map(|word| Some((cost_of(&word)?, word))).collect_vec();
            let totals = domain(total);
            let (least, most) = (totals[0], totals[totals.len() - 1]);
            let has_support = |at: usize, value| {
                let mut through = words.iter().filter(|word| word.1[at] == value);
                through.clone().any(|word| word.0 <= most) && through.any(|word| word.0 >= least)
            };
            words.iter().any(|word| word.0 <= least)
                && words.iter().any(|word| word.0 >= most)
                && (0..length).all(|at| domain(terms[at]).into_iter().all(|v| has_support(at, v)))
        })
    });
}
