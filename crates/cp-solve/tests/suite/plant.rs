//! Real plants: what the result says of them.

use cp_formats::{Objective, Plan};
use cp_plan::{Problem, check_listing};
use rstest::rstest;
use serde_json::json;

use crate::{Folder, run, verdict};

/// The faster mode saves 10 in tardiness for 3, and `b` is cheaper to leave out.
const CHOICES: &str = r#"{"start": "2027-03-01 06:00", "time_unit": "hours",
    "resources": [{"name": "m", "kind": "machine"}],
    "orders": [{"name": "o", "due": 3}, {"name": "p", "due": 0}],
    "tasks": [{"name": "a", "order": "o", "modes": [{"duration": 5}, {"duration": 4, "cost": 3}]},
              {"name": "b", "order": "p", "duration": 2, "cost": 9, "skip_cost": 1}],
    "objective": [{"tardiness": 10, "cost": 1}, "makespan", "cost"]}"#;

#[test]
fn the_result_has_terms_orders_modes_and_skipped_tasks() {
    let result = run(&["-", "--json"], CHOICES).json();
    assert_eq!(verdict(&result), json!(["optimal", 14, 14]));
    assert_eq!(result["terms"], json!({"tardiness": 1, "cost": 4, "makespan": 4}));
    assert_eq!(
        result["orders"],
        json!([{"name": "o", "end": 4, "late": 1, "end_date": "2027-03-01 10:00"},
               {"name": "p", "end": null, "late": 0}])
    );
    assert_eq!(
        result["tasks"],
        json!([{"name": "a", "start": 0, "end": 4, "resource": "m", "mode": 2, "skipped": false,
                "start_date": "2027-03-01 06:00", "end_date": "2027-03-01 10:00"},
               {"name": "b", "start": null, "end": null, "resource": null, "skipped": true}])
    );
}

#[test]
fn solving_and_checking_name_the_objective_and_its_terms() {
    let terms = "terms: tardiness 1, cost 4; then makespan 4; then cost 4\n";
    let text = run(&["-"], CHOICES).out;
    assert!(text.contains(&format!("{terms}optimal: 10 tardiness + cost = 14 (")), "{text}");
    let folder = Folder::new();
    for form in [&["-", "--json"][..], &["-", "--csv", "-"]] {
        let saved = folder.save("saved", run(form, CHOICES).out);
        let checked = run(&["check", "-", &saved], CHOICES);
        assert_eq!(checked.out, format!("{terms}valid: 10 tardiness + cost = 14\n"));
    }
}

const LOADS: &str = r#"{"families": [{"name": "f", "duration": 4}],
    "resources": [{"name": "o", "kind": "batch", "capacity": 10}],
    "tasks": [{"name": "a", "family": "f", "due": 50}, {"name": "b", "family": "f", "release": 1, "due": 50},
        {"name": "c", "family": "f", "release": 5, "due": 50}, {"name": "d", "family": "f", "release": 9, "due": 50}],
    "objective": "tardiness"}"#;

const PAINT: &str = r#"{"families": [{"name": "red"}, {"name": "white"}],
    "setups": [{"from": "red", "to": "white", "time": 3}, {"from": "white", "to": "red", "time": 3}],
    "resources": [{"name": "line", "kind": "machine"}],
    "tasks": [{"name": "r1", "family": "red", "duration": 1, "due": 50}, {"name": "w1", "family": "white", "duration": 1, "due": 51},
        {"name": "r2", "family": "red", "duration": 1, "due": 52}, {"name": "w2", "family": "white", "duration": 1, "due": 53},
        {"name": "r3", "family": "red", "duration": 1, "due": 54}, {"name": "w3", "family": "white", "duration": 1, "due": 55}],
    "objective": "tardiness"}"#;

#[rstest]
#[case(LOADS, Objective::Batches, 1)]
#[case(PAINT, Objective::Setup, 3)]
fn a_schedule_is_tidied(#[case] plan: &str, #[case] waste: Objective, #[case] least: i64) {
    let problem = Problem::new(&plan.parse::<Plan>().unwrap()).unwrap();
    let result = run(&["-", "--json"], plan).out;
    let listing = cp_formats::Listing::read(result.as_bytes(), None, &Default::default()).unwrap();
    let schedule = check_listing(&problem, &listing).unwrap();
    assert_eq!((listing.objective, schedule.term(&problem, waste)), (Some(0), least));
}

#[test]
fn a_cycle_of_lags_is_the_reason() {
    let plan = r#"{"tasks": [{"name": "bystander", "duration": 1}, {"name": "cast", "duration": 2},
        {"name": "cool", "duration": 5, "after": "cast"},
        {"name": "roll", "duration": 1, "after": ["cool", {"task": "cast", "max": 4}]}]}"#;
    let result = run(&["-", "--json"], plan).json();
    assert_eq!(verdict(&result), json!(["infeasible", null, null]));
    assert_eq!((&result["terms"], &result["orders"]), (&json!({}), &json!([])));
    assert_eq!(result["reason"]["tasks"], json!(["cast", "cool", "roll"]));
    assert!(run(&["-"], plan).out.starts_with("These lags form a cycle that cannot hold"));
}

#[rstest]
#[case(
    r#""duration": 5, "max_duration": 4"#,
    r#"task "a": its max_duration 4 is below its duration 5"#
)]
#[case(r#""duration": 5, "order": "o""#, r#"task "a": unknown order "o""#)]
#[case(
    r#""modes": [{"duration": 1}, {"on": "m"}]"#,
    r#"task "a": in mode 2, unknown resource "m""#
)]
#[case(
    r#""duration": 5, "after": {"task": "a", "type": "end-strat"}"#,
    r#"did you mean "end-start""#
)]
fn a_bad_task_gets_status_2(#[case] keys: &str, #[case] cause: &str) {
    run(&["-"], format!(r#"{{"tasks": [{{"name": "a", {keys}}}]}}"#)).assert_refused(cause);
}
