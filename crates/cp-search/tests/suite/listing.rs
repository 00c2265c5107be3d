//! Listing under the strategies that restart.

use cp_basic::Linear;
use cp_core::restarts::Strategy;
use cp_core::{InputOrder, IntVar, Limits, Model, SearchStats, Status};
use cp_learn::Learning;
use cp_search::FailureDirected;

/// Queens on a board, by binary constraints alone, which leaves long gaps between solutions.
fn queens(model: &mut Model, count: usize) -> Vec<IntVar> {
    let queens = model.int_vars(count, 1..=count as i64);
    for (row, &one) in queens.iter().enumerate() {
        for (distance, &other) in (1..).zip(&queens[row + 1..]) {
            let apart = Linear::sum(&[one, -other]).differs(0).differs(distance).differs(-distance);
            model.post(apart).unwrap();
        }
    }
    queens
}

/// Lists the values of `shown`, and checks them against depth-first search.
fn list(model: &mut Model, strategy: impl Strategy, shown: &[IntVar]) -> SearchStats {
    let plain = model.solutions(InputOrder::new(shown)).projected();
    let expected: Vec<_> = plain.map(|solution| solution.values(shown)).collect();
    let (front, back) = shown.split_at(1);
    let mut search = model.search(strategy).projected(front).projected(back);
    let mut found: Vec<_> = search.by_ref().map(|solution| solution.values(shown)).collect();
    found.sort_unstable();
    assert_eq!((found, search.status()), (expected, Status::Complete));
    search.stats()
}

fn list_both_ways(model: &mut Model, shown: &[IntVar]) -> [SearchStats; 2] {
    [
        list(model, Learning::new(InputOrder::new(shown)), shown),
        list(model, FailureDirected::new(InputOrder::new(shown)), shown),
    ]
}

#[test]
fn dense_solutions_take_two_nodes_each_and_no_restart() {
    let mut model = Model::new();
    let digits = model.int_vars(4, 0..=9);
    for stats in list_both_ways(&mut model, &digits) {
        assert_eq!((stats.solutions, stats.restarts), (10_000, 0));
        assert!(stats.nodes <= 2 * 10_000 + 10, "{stats:?}");
    }
}

#[test]
fn sparse_solutions_come_once_each_across_restarts() {
    let mut model = Model::new();
    let queens = queens(&mut model, 10);
    for (shown, count) in [(10, Some(724)), (4, None)] {
        for stats in list_both_ways(&mut model, &queens[..shown]) {
            assert!(stats.restarts > 0 && count.is_none_or(|count| count == stats.solutions));
        }
    }
}

#[test]
fn more_solutions_at_the_same_gaps_take_no_more_restarts() {
    let mut model = Model::new();
    let mut vars = vec![model.int_var(1..=1000)];
    vars.extend(queens(&mut model, 10));
    let [few, many] = [10_000, 40_000].map(|count| {
        let search = model.search(Learning::new(InputOrder::new(&vars)));
        let outcome = search.limits(&Limits::new().solutions(count)).solve();
        assert_eq!((outcome.status, outcome.stats.solutions), (Status::Feasible, count));
        outcome.stats
    });
    assert!(few.restarts > 0 && many.restarts < 2 * few.restarts, "{few:?} {many:?}");
    assert!(many.nodes < 5 * few.nodes, "{few:?} {many:?}");
}
