//! The terms of the objective, worked out by hand.

use cp_formats::Objective::{self, *};
use cp_schedule::{Problem, Schedule, check_listing};
use rstest::rstest;

use crate::{listing, read};

/// The oven is set up until 1, holds `a` and `b` from 2 to 7, is set up for 2 more, and holds `c` from
/// 9 to 11. `d` runs from 7 to 13 in its second mode, and `e` is left out.
fn solved() -> (Problem, Schedule) {
    let problem = read(
        r#""families": [{"name": "f"}, {"name": "g"}],
        "setups": [{"from": "g", "to": "f", "time": 1, "cost": 10}, {"from": "f", "to": "g", "time": 2, "cost": 30}],
        "resources": [{"name": "oven", "kind": "batch", "capacity": 2, "batch_length": "longest", "initial_family": "g"},
                      {"name": "mill", "kind": "machine"}],
        "orders": [{"name": "o", "release": 1, "due": 9, "weight": 3}, {"name": "dropped", "due": 0}],
        "tasks": [{"name": "a", "on": "oven", "family": "f", "duration": 3, "order": "o", "due": 6, "weight": 7},
                  {"name": "b", "on": "oven", "family": "f", "duration": 5, "release": 2, "due": 10, "weight": 2},
                  {"name": "c", "on": "oven", "family": "g", "duration": 2, "cost": 4, "due": 11},
                  {"name": "d", "on": "mill", "order": "o", "cost": 1, "modes": [{"duration": 9}, {"duration": 6, "cost": 5}]},
                  {"name": "e", "on": "mill", "duration": 50, "order": "dropped", "due": 0, "cost": 9, "skip_cost": 100}],
        "objective": [{"tardiness": 10, "setup_cost": 1}, "batches"]"#,
    )
    .unwrap();
    let schedule = check_listing(&problem, &listing("a,2 b,2 c,9 d,7,,2 e,,,,,true")).unwrap();
    (problem, schedule)
}

#[rstest]
#[case(Makespan, 13)]
#[case(Tardiness, 7 + 3 * 4)]
#[case(Earliness, 2 * 3)]
#[case(Late, 7 + 3)]
#[case(MaxLateness, 4)]
#[case(FlowTime, 3 * 12 + 2 * 5 + 11)]
#[case(Setup, 1 + 2)]
#[case(SetupCost, 10 + 30)]
#[case(Cost, 4 + 5 + 100)]
#[case(Batches, 2)]
#[case(RunTime, 5 + 2)]
#[case(Changes, 0)]
fn each_term_has_its_value(#[case] term: Objective, #[case] value: i64) {
    let (problem, schedule) = solved();
    assert_eq!(schedule.term(&problem, term), value);
}

#[test]
fn levels_are_weighted_and_orders_end_with_their_last_task() {
    let (problem, schedule) = solved();
    assert_eq!(schedule.levels(&problem), [230, 2]);
    assert_eq!([0, 1].map(|order| schedule.order_end(&problem, order)), [Some(13), Option::None]);
}

#[test]
fn a_wrong_objective_is_named_with_its_weights() {
    let mut stated = listing("a,2 b,2 c,9 d,7,,2 e,,,,,true");
    stated.objective = Some(59);
    assert_eq!(
        check_listing(&solved().0, &stated).unwrap_err()[0].to_string(),
        "the objective is stated as 59, but the 10 tardiness + setup_cost is 230"
    );
}

#[rstest]
#[case("a,1", -7)]
#[case("a,,,,,true", 0)]
fn the_largest_lateness_may_be_negative(#[case] rows: &str, #[case] value: i64) {
    let problem =
        read(r#""tasks": [{"name": "a", "duration": 2, "due": 10, "skip_cost": 1}]"#).unwrap();
    let schedule = check_listing(&problem, &listing(rows)).unwrap();
    assert_eq!(schedule.term(&problem, MaxLateness), value);
}
