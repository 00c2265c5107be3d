use cp_core::Consistency;
use cp_count::{Among, Count, NValue};
use cp_testkit::{Case, Pool, Random, Term, for_each_seed};
use itertools::Itertools;

/// Some terms over `values` and a count, which now and then is one of them.
fn counted(random: &mut Random, pool: &mut Pool, values: &[i64]) -> (Vec<Term>, Term, bool) {
    let length = random.count(0..=5);
    let terms = pool.terms(random, length, values);
    let is_shared = length > 0 && random.chance(0.1);
    let count = match is_shared {
        true => random.pick(&terms),
        false => pool.terms(random, 1, &[-1, 0, 1, 2, 3, 4, 5])[0],
    };
    let is_aliased = is_shared || Term::has_repeats(&terms);
    (terms, count, is_aliased)
}

fn domain(term: Term, domains: &[Vec<i64>]) -> Vec<i64> {
    if let Term::Var(index) = term { domains[index].clone() } else { vec![term.value(&[])] }
}

#[test]
fn among() {
    for_each_seed(1000, |random| {
        let (mut pool, values) = (Pool::new(), random.universe(4));
        let (terms, count, is_aliased) = counted(random, &mut pool, &values);
        let ends = [&values[..], &values, &[values[1] + 1, i64::MIN, i64::MAX]].concat();
        let ranges = (0..random.count(0..=3)).map(|_| {
            let first = random.pick(&ends);
            first..=if random.chance(0.4) { first } else { random.pick(&ends) }
        });
        let ranges = ranges.collect_vec();
        let is_inside = |value: i64| ranges.iter().any(|range| range.contains(&value));
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let among = Among::new(&Term::vars(&terms, vars), ranges.clone(), count.var(vars));
                model.post(among).map(drop)
            },
            |at| {
                terms.iter().filter(|term| is_inside(term.value(at))).count() as i64
                    == count.value(at)
            },
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        if is_aliased { Ok(()) } else { case.check_consistency(Consistency::Domain) }
    });
}

#[test]
fn count() {
    for_each_seed(1000, |random| {
        let (mut pool, values) = (Pool::new(), random.universe(3));
        let (terms, count, is_aliased) = counted(random, &mut pool, &values);
        let is_shared = random.chance(0.15);
        let value = match is_shared {
            true => random.pick(&[&terms[..], &[count]].concat()),
            false => pool.terms(random, 1, &values)[0],
        };
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let all = Term::vars(&terms, vars);
                model.post(Count::new(&all, value.var(vars), count.var(vars))).map(drop)
            },
            |at| {
                let equal = terms.iter().filter(|term| term.value(at) == value.value(at));
                equal.count() as i64 == count.value(at)
            },
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        if matches!(value, Term::Constant(_)) && !is_aliased {
            case.check_consistency(Consistency::Domain)?;
        }
        case.check_strength(|domains| {
            let (counts, candidates) = (domain(count, domains), domain(value, domains));
            candidates.iter().all(|candidate| {
                let having = terms.iter().map(|&term| domain(term, domains));
                let having = having.filter(|values| values.contains(candidate)).collect_vec();
                let sure = having.iter().filter(|values| values.len() == 1).count() as i64;
                let (least, most, possible) =
                    (counts[0], counts[counts.len() - 1], having.len() as i64);
                let is_settled = sure == possible || (sure < most && least < possible);
                sure <= most && least <= possible && (candidates.len() > 1 || is_settled)
            })
        })
    });
}

/// Whether the rules of `NValue` have nothing left to do.
fn is_settled(domains: &[Vec<i64>], least: usize, most: usize) -> bool {
    let are_apart = |one: &Vec<i64>, other: &Vec<i64>| {
        one[one.len() - 1] < other[0] || other[other.len() - 1] < one[0]
    };
    let is_disjoint =
        |set: &Vec<&Vec<i64>>| set.iter().tuple_combinations().all(|(a, b)| are_apart(a, b));
    let disjoint = domains.iter().powerset().filter(is_disjoint).map(|set| set.len()).max();
    let (fixed, open): (Vec<_>, Vec<_>) = domains.iter().partition(|values| values.len() == 1);
    let used = fixed.iter().map(|values| values[0]).unique().collect_vec();
    let mut open_values = open.iter().copied().flatten();
    let supply = domains.iter().flatten().counts();
    disjoint <= Some(least)
        && most <= supply.len().min(used.len() + open.len())
        && (used.len() < most || open_values.clone().all(|value| used.contains(value)))
        && (least < supply.len() || open_values.clone().all(|value| supply[value] > 1))
        && (least < used.len() + open.len() || open_values.all(|value| !used.contains(value)))
}

#[test]
fn nvalue() {
    for_each_seed(1000, |random| {
        let (mut pool, values) = (Pool::new(), random.universe(4));
        let (terms, count, _) = counted(random, &mut pool, &values);
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                model.post(NValue::new(&Term::vars(&terms, vars), count.var(vars))).map(drop)
            },
            |at| Term::values(&terms, at).iter().unique().count() as i64 == count.value(at),
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        case.check_strength(|domains| {
            let all = terms.iter().map(|&term| domain(term, domains)).collect_vec();
            let counts = domain(count, domains);
            is_settled(&all, counts[0] as usize, counts[counts.len() - 1] as usize)
        })
    });
}
