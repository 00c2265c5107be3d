use cp_basic::Linear;
use cp_core::{Model, ValueOrder};
use cp_portfolio::{Goal, Role};

use crate::{LISTERS, Sample, optimisers};

#[test]
fn steps_grow_with_the_logarithm_of_the_width() {
    for bits in [10, 20, 40, 55] {
        let (width, aim) = (1_i64 << bits, (1 << bits) / 3);
        // The distances of one variable from `aim` and from `aim + 4`, added up.
        let post = |model: &mut Model, goal: &mut Goal<'_>| {
            let (place, sum) = (model.int_var(-width..=width), model.int_var(0..=4 * width));
            let gaps = model.int_vars(2, 0..=2 * width);
            for (&gap, point) in gaps.iter().zip([aim, aim + 4]) {
                model.post(Linear::new([(1, place), (-1, gap)]).at_most(point))?;
                model.post(Linear::new([(1, place), (1, gap)]).at_least(point))?;
            }
            model.post(Linear::new([(1, gaps[0]), (1, gaps[1]), (-1, sum)]).at_most(0))?;
            goal.objective = Some(sum);
            Ok(vec![place])
        };
        for role in optimisers() {
            for order in [ValueOrder::Min, ValueOrder::Max] {
                let portfolio = Sample { order, ..Sample::new(&post) }.run(role, 1);
                let stats = portfolio.stats();
                assert_eq!((portfolio.is_proved(), portfolio.best_value()), (true, Some(4)));
                // A dive that halves has a node for each bit.
                let is_quick =
                    stats.solutions < 300 + 20 * bits && stats.nodes < 30_000 + 40 * bits * bits;
                assert!(is_quick, "{role:?}, {order:?}, {bits} bits: {stats:?}");
            }
        }
    }
}

#[test]
fn depth_first_search_keeps_its_order_while_it_leaps() {
    let post = |model: &mut Model, goal: &mut Goal<'_>| {
        let (pair, sum) = (model.int_vars(2, 0..=1_000_000), model.int_var(0..=1_500_000));
        model.post(Linear::new([(1, pair[0]), (1, pair[1]), (-1, sum)]).equals(0))?;
        goal.objective = Some(-sum);
        Ok(pair)
    };
    let sample = Sample::new(&post);
    assert!(sample.run(Role::DepthFirst, 1).is_proved());
    let found = sample.found();
    assert!(found.len() < 300 && found.is_sorted(), "{found:?}");
    assert_eq!(found.last().unwrap(), &[500_000, 1_000_000]);
}

#[test]
fn listing_takes_a_few_nodes_for_each_solution() {
    let post = |model: &mut Model, _: &mut Goal<'_>| Ok(model.int_vars(4, 0..=9));
    for role in LISTERS {
        let stats = Sample::new(&post).run(role, 1).stats();
        assert!(stats.solutions == 10_000 && stats.nodes < 30_000, "{role:?}: {stats:?}");
    }
}
