use cp_basic::Linear;
use cp_core::{Consistency, InputOrder, MAX_VALUE, Model, PostError};
use cp_testkit::{Case, Fault, Pool, Random, Term, for_each_seed};

use crate::oracles::{Literal, Mode, check, post_in_mode};

fn check_sum(random: &mut Random, count: usize, universe: &[i64]) -> Result<(), Fault> {
    let mut pool = Pool::new();
    let terms = pool.terms(random, count, universe);
    let is_unit = random.chance(0.4);
    let choices: &[i64] = if is_unit { &[-1, 1] } else { &[-6, -3, -2, -1, 0, 1, 2, 4, 5] };
    let weights: Vec<i64> = terms.iter().map(|_| random.pick(choices)).collect();
    let constant = weights.iter().map(|weight| weight * random.pick(universe)).sum::<i64>()
        + random.pick(&[0, 0, 0, 1, -1]);
    let mut scope = terms.clone();
    let mode = Mode::new(random, &mut pool, &mut scope);
    let (kind, consistency) =
        (random.count(0..=3), random.pick(&[Consistency::Bounds, Consistency::Domain]));
    let is_narrow = universe[universe.len() - 1] - universe[0] < 8 && count < 6;
    let claim = match (kind, mode) {
        _ if Term::has_repeats(&scope) => None,
        (0 | 1, _) | (3, Mode::Plain | Mode::OnlyIf(_)) => Some(Consistency::Domain),
        (2, Mode::Plain) if consistency == Consistency::Domain => Some(consistency),
        (2, Mode::Plain) if is_unit && is_narrow => Some(Consistency::Bounds),
        _ => None,
    };
    check(
        random,
        &pool,
        claim,
        |model, vars| {
            let sum = Linear::new(weights.iter().copied().zip(Term::vars(&terms, vars)));
            let compare = [Linear::at_most, Linear::at_least, Linear::equals, Linear::differs];
            post_in_mode!(model, vars, mode, compare[kind](sum, constant).consistency(consistency))
        },
        |values| {
            let sum: i64 = weights.iter().zip(&terms).map(|(w, term)| w * term.value(values)).sum();
            mode.accepts(values, [i64::le, i64::ge, i64::eq, i64::ne][kind](&sum, &constant))
        },
    )
}

#[test]
fn short_sums_pass_the_oracles() {
    for_each_seed(2500, |random| {
        let (count, size) = (random.count(0..=4), random.count(2..=5));
        let universe = random.universe(size);
        check_sum(random, count, &universe)
    });
}

#[test]
fn long_sums_pass_the_oracles() {
    for_each_seed(100, |random| {
        let (count, size) = (random.count(17..=19), random.count(2..=2));
        let universe = random.universe(size);
        check_sum(random, count, &universe)
    });
}

#[test]
fn every_call_of_a_chain_counts() {
    for_each_seed(1500, |random| {
        let mut pool = Pool::new();
        let terms = pool.terms(random, 2, &[0, 1, 2, 3]);
        let comparisons: Vec<_> =
            (0..random.count(1..=3)).map(|_| (random.count(0..=3), random.int(0..=6))).collect();
        let switches = [pool.var(0..=2), pool.var(0..=2), pool.var(0..=2), terms[0]];
        let ties: Vec<_> = (0..random.count(0..=3))
            .map(|_| {
                let switch = random.pick(&switches);
                (random.chance(0.6), Literal::new(random, switch))
            })
            .collect();
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let mut sum = Linear::sum(&Term::vars(&terms, vars));
                for &(kind, constant) in &comparisons {
                    let compare =
                        [Linear::at_most, Linear::at_least, Linear::equals, Linear::differs];
                    sum = compare[kind](sum, constant);
                }
                for &(is_guard, literal) in &ties {
                    sum = [Linear::iff, Linear::only_if][usize::from(is_guard)](
                        sum,
                        literal.atom(vars),
                    );
                }
                model.post(sum).map(drop)
            },
            |values| {
                let sum: i64 = terms.iter().map(|term| term.value(values)).sum();
                let holds = comparisons.iter().all(|&(kind, constant)| {
                    [i64::le, i64::ge, i64::eq, i64::ne][kind](&sum, &constant)
                });
                let truths = |guards| {
                    ties.iter().filter(move |tie| tie.0 == guards).map(|tie| tie.1.holds(values))
                };
                let is_told = truths(false).count() > 0;
                !truths(true).all(|truth| truth)
                    || ((holds || is_told) && truths(false).all(|truth| truth == holds))
            },
        )?;
        case.check_answers()
    });
}

#[test]
fn the_booleans_of_a_chain_multiply_no_solution() {
    let mut model = Model::new();
    let [x, p, q, r] = [9, 1, 1, 1].map(|max| model.int_var(0..=max));
    let within = Linear::sum(&[x]).at_least(3).at_most(5).differs(4).differs(9);
    model.post(within.only_if(p.at_least(1)).only_if(q.at_least(1)).iff(r.at_least(1))).unwrap();
    assert_eq!(model.solutions(InputOrder::new(&[])).count(), 3 * 20 + 10);
}

#[test]
fn sums_near_the_limits_are_right_or_refused() {
    let mut model = Model::new();
    let vars = model.int_vars(2, MAX_VALUE - 1..=MAX_VALUE);
    for weight in [5, i64::MAX, i64::MIN] {
        let refused = model.post(Linear::new([(weight, vars[0]), (1, vars[1])]).at_most(0));
        assert_eq!(refused, Err(PostError::overflow("linear")));
    }
    model.post(Linear::sum(&vars).at_least(i64::MIN)).unwrap();
    model.post(Linear::sum(&vars).equals(2 * MAX_VALUE - 1)).unwrap();
    assert_eq!(model.solutions(InputOrder::new(&vars)).count(), 2);
}

#[test]
fn a_reason_leaves_out_what_the_slack_allows() {
    let mut model = Model::new();
    let vars = model.int_vars(3, 0..=10);
    model.post(Linear::sum(&vars).at_most(12)).unwrap();
    model.propagate().unwrap();
    model.record_reasons(true);
    model.push_level();
    model.set_min(vars[0], 1).unwrap();
    model.set_min(vars[1], 8).unwrap();
    model.propagate().unwrap();
    let mut reason = Vec::new();
    let origin = model.origin(vars[2].at_most(6)).unwrap();
    model.explain(origin, &mut reason);
    assert_eq!(reason, [vars[1].at_least(6)]);
}
