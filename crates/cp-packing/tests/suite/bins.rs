use cp_packing::BinPacking;
use cp_testkit::{Case, Pool, Term, for_each_seed};
use itertools::Itertools;

use crate::{bounds, domain};

fn load(bin: i64, places: &[i64], weights: &[i64]) -> i64 {
    places.iter().zip(weights).filter(|item| *item.0 == bin).map(|item| item.1).sum()
}

#[test]
fn with_loads() {
    for_each_seed(900, |random| {
        let (count, items, offset) = (random.count(0..=3), random.count(0..=4), random.origin());
        let (mut pool, unit) = (Pool::new(), random.pick(&[1, 1, 1, 1_000_000_000]));
        let numbers = (offset - i64::from(count < 3)..offset + count as i64).collect_vec();
        let bins = pool.terms(random, items, &numbers);
        let weights = (0..items).map(|_| unit * random.pick(&[0, 1, 1, 2, 3])).collect_vec();
        let mut loads = pool.terms(random, count, &(-1..=4).map(|load| unit * load).collect_vec());
        if count * items > 0 && random.chance(0.1) {
            loads[0] = bins[0];
        }
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let packing =
                    BinPacking::new(&Term::vars(&bins, vars), &weights, &Term::vars(&loads, vars));
                model.post(packing.offset(offset)).map(drop)
            },
            |at| {
                let places = Term::values(&bins, at);
                places.iter().all(|place| (0..count as i64).contains(&(place - offset)))
                    && (offset..)
                        .zip(&loads)
                        .all(|(bin, it)| it.value(at) == load(bin, &places, &weights))
            },
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        case.check_strength(|domains| {
            let limits = loads.iter().map(|&load| bounds(load, domains)).collect_vec();
            let total: i64 = weights.iter().sum();
            let spare = limits.iter().fold((total, -total), |sum, it| (sum.0 - it.0, sum.1 + it.1));
            (offset..).zip(limits).all(|(bin, (least, most))| {
                let items = bins.iter().map(|&term| domain(term, domains)).zip(&weights);
                let candidates = items.filter(|item| item.0.contains(&bin));
                let (packed, open): (Vec<_>, Vec<_>) =
                    candidates.partition(|item| item.0.len() == 1);
                let sure: i64 = packed.iter().map(|item| item.1).sum();
                let possible = sure + open.iter().map(|item| item.1).sum::<i64>();
                sure <= least
                    && most <= possible
                    && most - least <= spare.0.min(spare.1)
                    && open.iter().all(|item| sure + item.1 <= most && possible - item.1 >= least)
            })
        })
    });
}

#[test]
fn with_capacities() {
    for_each_seed(500, |random| {
        // The bins in use may lie across the border of two words.
        let (unused, items) = (random.pick(&[0, 0, 0, 62]), random.count(0..=5));
        let mut pool = Pool::new();
        let bins = pool.terms(random, items, &(unused..unused + 4).collect_vec());
        let weights = (0..items).map(|_| random.int(0..=5)).collect_vec();
        let mut capacities = vec![0; unused as usize];
        capacities.extend((0..3).map(|_| random.pick(&[-1, 0, 3, 4, 5, 5, 6, 7, 7, 9, i64::MAX])));
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                model
                    .post(BinPacking::with_capacities(
                        &Term::vars(&bins, vars),
                        &weights,
                        &capacities,
                    ))
                    .map(drop)
            },
            |at| {
                let places = Term::values(&bins, at);
                !places.contains(&(unused + 3))
                    && (0..)
                        .zip(&capacities)
                        .all(|(bin, &most)| load(bin, &places, &weights) <= most)
            },
        )?;
        case.check_answers()?;
        case.check_explanations()
    });
}
