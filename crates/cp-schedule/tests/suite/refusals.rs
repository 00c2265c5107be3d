//! What is wrong in a plan of a real plant, and how that is said.

use cp_formats::{Objective, Plan};
use cp_schedule::Problem;
use rstest::rstest;

use crate::read;

const PLANT: &str = r#""families": [{"name": "f", "duration": 4}, {"name": "g"}],
    "resources": [{"name": "kiln", "kind": "batch", "capacity": 4},
        {"name": "oven", "kind": "batch", "capacity": 4, "batch_length": "longest"},
        {"name": "mill", "kind": "machine", "uses": {"crew": 1}},
        {"name": "crew", "kind": "cumulative", "capacity": 2}, {"name": "gas", "kind": "consumable", "capacity": 9}]"#;

#[track_caller]
fn assert_refused(plan: &str, subject: &str, cause: &str) {
    let message = read(plan).unwrap_err();
    assert!(message.starts_with(&format!("{subject}: ")) && message.contains(cause), "{message}");
}

#[rstest]
#[case(
    r#""on": "oven", "duration": 5, "max_duration": 4"#,
    "max_duration 4 is below its duration 5"
)]
#[case(r#""on": "oven", "max_duration": 3"#, "max_duration 3 is below its duration 4")]
#[case(r#""on": "kiln", "max_duration": 3"#, r#"max_duration 3 is below its duration 4 on "kiln""#)]
#[case(r#""on": "kiln", "pause": true"#, r#"it cannot pause on the batch resource "kiln""#)]
#[case(r#""on": "gas""#, r#"it cannot run on the consumable "gas""#)]
#[case(r#""on": "mill", "uses": {"crew": 2}"#, r#"it needs 3 of "crew", whose capacity is 2"#)]
#[case(r#""on": "mill", "order": "1001""#, r#"unknown order "1001""#)]
#[case(r#""on": "mill", "cost": -1"#, "the cost is negative")]
#[case(r#""on": "mill", "skip_cost": -1"#, "the skip_cost is negative")]
#[case(r#""on": "mill", "modes": [{"on": "kiln"}]"#, r#"its own "on" means nothing"#)]
#[case(
    r#""modes": [{"on": "kiln"}, {"on": "mil"}]"#,
    r#"in mode 2, unknown resource "mil"; did you mean "mill"?"#
)]
#[case(r#""modes": [{"on": "mill", "duration": -1}]"#, "in mode 1, the duration is negative")]
#[case(
    r#""modes": [{"duration": 1}]"#,
    r#"in mode 1, the plan has several resources, so "on" must say"#
)]
#[case(
    r#""size": 5, "modes": [{"on": "kiln"}, {"on": "oven", "size": 6}]"#,
    r#"of "kiln", and its size 6 is above"#
)]
#[case(r#""on": "mill", "after": {"task": "b"}"#, r#"unknown task "b""#)]
#[case(
    r#""on": "mill", "after": {"task": "a", "min": 3, "max": 2}"#,
    r#"a "max" of 2, below its "min" of 3"#
)]
#[case(r#""on": "mill", "after": {"task": "a", "min": -1000000000001}"#, "is below the limit")]
fn a_bad_task(#[case] keys: &str, #[case] cause: &str) {
    let plan = format!(r#"{PLANT}, "tasks": [{{"name": "a", "family": "f", {keys}}}]"#);
    assert_refused(&plan, r#"task "a""#, cause);
}

#[rstest]
#[case("machine", r#""batch_length": "longest""#, "a machine resource has no batches")]
#[case("machine", r#""capacity_changes": [[0, 1, 1]]"#, "only a cumulative one can")]
#[case("machine", r#""shifts": ["Mon 06:00-14:00"]"#, r#"for shifts, the plan needs a "start""#)]
#[case("machine", r#""uses": {"crew": 3}"#, r#"it needs 3 of "crew", whose capacity is 2"#)]
#[case("batch", r#""uses": {"r": 1}"#, r#"it uses "r", which is not cumulative"#)]
#[case("cumulative", r#""uses": {"crew": 1}"#, "give them to its tasks")]
#[case("cumulative", r#""setup_in_downtime": false"#, "a cumulative resource has no setups")]
#[case("cumulative", r#""capacity_changes": [[5, 2, 1]]"#, "[5, 2] ends before it starts")]
#[case("cumulative", r#""capacity_changes": [[2, 5, -1]]"#, "the changed capacity is negative")]
#[case(
    "cumulative",
    r#""capacity_changes": [[0, 5, 2], [4, 9, 3]]"#,
    "at time 4 its capacity is changed both to 2 and to 3"
)]
#[case("consumable", r#""unavailable": [[0, 1]]"#, "is a total over all time")]
fn a_bad_resource(#[case] kind: &str, #[case] keys: &str, #[case] cause: &str) {
    let plan = format!(
        r#""resources": [{{"name": "r", "kind": "{kind}", "capacity": 1, {keys}}},
            {{"name": "crew", "kind": "cumulative", "capacity": 2}}]"#
    );
    assert_refused(&plan, r#"resource "r""#, cause);
}

#[rstest]
#[case(r#""resource": "crew""#, r#""crew" is no machine or batch resource"#)]
#[case(r#""resource": "lathe""#, r#"unknown resource "lathe""#)]
#[case(r#""cost": -1"#, "the cost is negative")]
#[case(r#""cost": 5"#, "given twice, with different costs or uses")]
#[case(r#""uses": {"crew": 3}"#, r#"it needs 3 of "crew""#)]
#[case(r#""uses": {"gas": 1}"#, r#"it uses "gas", which is not cumulative"#)]
fn a_bad_setup(#[case] keys: &str, #[case] cause: &str) {
    let setup = r#""from": "f", "to": "g", "time": 1"#;
    let plan = format!(r#"{PLANT}, "setups": [{{{setup}}}, {{{setup}, {keys}}}]"#);
    assert_refused(&plan, r#"setup from "f" to "g""#, cause);
}

#[rstest]
#[case(r#""orders": [{"name": "o"}, {"name": "o"}]"#, r#"order "o""#, "the name is used twice")]
#[case(r#""orders": [{"name": "o", "weight": -2}]"#, r#"order "o""#, "the weight is negative")]
#[case(r#""objective": {"cost": -1}"#, "the plan", r#"the weight of "cost" is negative"#)]
#[case(
    r#""tasks": [{"name": "a", "duration": 1, "cost": 1000000}], "objective": {"cost": 1000000000000, "late": 1}"#,
    "the plan",
    "its objective could reach 1000000000000000000"
)]
fn a_bad_order_or_objective(#[case] plan: &str, #[case] subject: &str, #[case] cause: &str) {
    assert_refused(plan, subject, cause);
}

#[test]
fn a_sum_has_each_term_once() {
    let plan = Plan::new().level([(Objective::Cost, 1), (Objective::Cost, 2)]);
    assert!(Problem::new(&plan).unwrap_err().to_string().contains("has \"cost\" twice"));
}
