use cp_packing::Knapsack;
use cp_testkit::{Case, Pool, Term, for_each_seed};
use itertools::{Itertools, iproduct};

use crate::bounds;

#[test]
fn knapsack() {
    for_each_seed(900, |random| {
        let (mut pool, items) = (Pool::new(), random.count(0..=4));
        let choices: &[i64] = if items < 3 { &[-1, 0, 1, 2, 3] } else { &[0, 1] };
        let amounts = pool.terms(random, items, choices);
        let unit = random.pick(&[1, 1, 1, 1_000_000_000_000_000]);
        let factors = [(); 2].map(|()| (0..items).map(|_| unit * random.int(0..=4)).collect_vec());
        let mut totals = [(); 2].map(|()| {
            let least = random.int(-1..=3);
            pool.var((least..=random.int(least..=10)).map(|total| unit * total))
        });
        if random.chance(0.1) {
            totals[0] = random.pick(&[&amounts[..], &totals].concat());
        }
        let case = Case::new(
            random,
            &pool,
            |model, vars| {
                let (amounts, [weight, profit]) =
                    (Term::vars(&amounts, vars), totals.map(|it| it.var(vars)));
                model
                    .post(Knapsack::new(&amounts, &factors[0], &factors[1], weight, profit))
                    .map(drop)
            },
            |at| {
                let taken = Term::values(&amounts, at);
                let sum =
                    |row: usize| taken.iter().zip(&factors[row]).map(|(a, b)| a * b).sum::<i64>();
                taken.iter().all(|&amount| amount >= 0)
                    && (0..2).all(|row| sum(row) == totals[row].value(at))
            },
        )?;
        case.check_answers()?;
        case.check_explanations()?;
        // No price of weight, among the items' ratios and 0, gives a better bound on the profit.
        case.check_strength(|domains| {
            let prices = (0..items).map(|at| (factors[1][at] / unit, factors[0][at] / unit));
            iproduct!(prices.chain([(0, 1), (1, 0)]), [1, -1]).all(|((profit, weight), sign)| {
                let most = |term, factor: i64| {
                    let (min, max) = bounds(term, domains);
                    (sign * factor * min).max(sign * factor * max)
                };
                let reduced = |at: usize| weight * factors[1][at] - profit * factors[0][at];
                let gain: i64 = (0..items).map(|at| most(amounts[at], reduced(at))).sum();
                most(totals[1], weight) <= gain + most(totals[0], profit)
            })
        })
    });
}
