//! Each rule of a real plant, with schedules that just keep it and that just break it.

use rstest::rstest;

use crate::{read, violations};

#[track_caller]
fn assert_finds(plan: &str, rows: &str, expected: &str) {
    assert_eq!(violations(&read(plan).unwrap(), rows), expected);
}

#[rstest]
#[case("a,0,old,1,9 b,0", "")]
#[case("a,0,old,2,6 b,6", "")]
#[case("a,0,new b,4", "")]
#[case("a,0,,3,4 b,4", "")]
#[case("a,0,old,2 b,5", r#"at 5, "a", "b" need 2 of "crew", whose capacity is 1"#)]
#[case("a,0,old,1,6 b,0", r#""a" starts at 0, so it ends at 9, not at 6"#)]
#[case("a,0,old b,0", r#""a" has several modes there, so its "mode" must be given"#)]
#[case("a,0,new,1 b,0", r#""a" is not on the resource of its mode 1"#)]
#[case("a,0,old,4 b,0", r#""a" cannot run in a mode 4"#)]
#[case("a,0,crew b,9", r#""a" is on "crew", but must be on "old" or "new""#)]
fn modes(#[case] rows: &str, #[case] expected: &str) {
    let plan = r#""resources": [{"name": "old", "kind": "machine"}, {"name": "new", "kind": "machine"},
                      {"name": "crew", "kind": "cumulative", "capacity": 1}],
        "tasks": [{"name": "a", "duration": 9, "modes": [{"on": "old"},
                      {"on": "old", "duration": 6, "uses": {"crew": 1}}, {"on": "new", "duration": 4}]},
                  {"name": "b", "duration": 1, "uses": {"crew": 1}}]"#;
    assert_finds(plan, rows, expected);
}

/// The task `a` runs from 10 to 14 and `b` takes 3, from 2 before the other's point to 1 after it.
#[rstest]
#[case("end-start", 12..=15)]
#[case("start-start", 8..=11)]
#[case("end-end", 9..=12)]
#[case("start-end", 5..=8)]
fn lags(#[case] kind: &str, #[case] starts: std::ops::RangeInclusive<i64>) {
    let problem = read(&format!(
        r#""tasks": [{{"name": "a", "duration": 4}},
            {{"name": "b", "duration": 3, "after": {{"task": "a", "type": "{kind}", "min": -2, "max": 1}}}}]"#
    ))
    .unwrap();
    let is_valid = |start: &i64| violations(&problem, &format!("a,10 b,{start}")).is_empty();
    assert_eq!(Vec::from_iter((0..30).filter(is_valid)), Vec::from_iter(starts));
}

#[rstest]
#[case(r#""max": 0"#, "exactly 0")]
#[case(r#""min": 2"#, "at least 2")]
#[case(r#""min": -3, "max": -1"#, "-3 to -1")]
fn a_broken_lag_is_quoted(#[case] limits: &str, #[case] words: &str) {
    let plan = format!(
        r#""tasks": [{{"name": "a", "duration": 4}}, {{"name": "b", "duration": 3, "after": {{"task": "a", {limits}}}}}]"#
    );
    let expected = format!(
        r#""b" starts at 5, but the plan says that it starts {words} after "a" ends, which is at 4"#
    );
    assert_finds(&plan, "a,0 b,5", &expected);
}

#[rstest]
#[case("a,0,,,4 b,8", "")]
#[case("a,1,,,10 b,10", "")]
#[case("a,9,,,13 b,8", "")]
#[case("a,1,,,5 b,0", r#""a" starts at 1, so it ends at 10, not at 5"#)]
#[case("a,1 b,8", r#"on "mill", "b" (8 to 9) overlaps "a" (1 to 10)"#)]
#[case("a,8 b,0", r#""a" runs from 8 to 13, but "crew" is unavailable from 7 to 9"#)]
fn a_pause_spans_the_downtime_of_all_that_is_needed(#[case] rows: &str, #[case] expected: &str) {
    let plan = r#""resources": [{"name": "mill", "kind": "machine", "unavailable": [[4, 8]]},
                      {"name": "crew", "kind": "cumulative", "capacity": 1, "unavailable": [[7, 9]]}],
        "tasks": [{"name": "a", "duration": 4, "on": "mill", "uses": {"crew": 1}, "pause": true},
                  {"name": "b", "duration": 1, "on": "mill"}]"#;
    assert_finds(plan, rows, expected);
}

#[rstest]
#[case("a,0 next,6 b,6", "")]
#[case("a,0 next,,,,,true b,2", "")]
#[case("a,0 next,6 b,5", r#"on "mill", "b" (5 to 6) overlaps "a" (0 to 6, blocking)"#)]
fn blocking_lasts_through_downtime(#[case] rows: &str, #[case] expected: &str) {
    let plan = r#""resources": [{"name": "mill", "kind": "machine", "unavailable": [[3, 4]]}],
        "tasks": [{"name": "a", "duration": 2, "blocking": true}, {"name": "b", "duration": 1},
                  {"name": "next", "duration": 1, "on": [], "after": "a", "skip_cost": 1}]"#;
    assert_finds(plan, rows, expected);
}

#[rstest]
#[case("a,0,,,5 b,0,,,5 c,5,,,12 out,5", "")]
#[case("a,0,,,3 b,3,,,10 c,3 out,3", "")]
#[case("a,0,,,3 b,0 c,5 out,5", r#""a" starts at 0, so it ends at 5, not at 3"#)]
#[case("a,0 b,0 c,5 out,4", r#""out" starts at 4, before "a" ends at 5"#)]
#[case("a,0 b,7 c,0 out,7", r#""a" is in a batch of 7, above its max_duration of 5"#)]
#[case("a,0 b,0 c,4 out,5", r#"on "oven", "c" (4 to 11) overlaps "a", "b" (0 to 5)"#)]
#[case("a,0 b,0 c,5 out,11", "")]
#[case("a,0 b,0 c,5 out,12", r#""out" ends at 13, after its deadline at 12"#)]
fn longest_batches(#[case] rows: &str, #[case] expected: &str) {
    let plan = r#""families": [{"name": "f"}],
        "resources": [{"name": "oven", "kind": "batch", "capacity": 2, "batch_length": "longest"}],
        "orders": [{"name": "o", "deadline": 12}],
        "tasks": [{"name": "a", "family": "f", "duration": 3, "max_duration": 5},
                  {"name": "b", "family": "f", "duration": 5}, {"name": "c", "family": "f", "duration": 7},
                  {"name": "out", "duration": 1, "on": [], "after": "a", "order": "o"}]"#;
    assert_finds(plan, rows, expected);
}

#[rstest]
#[case("a,3 b,4 c,5", "")]
#[case("a,3 b,,,,,true c,0", "")]
#[case("a,2 b,4 c,5", r#""a" starts at 2, before its release at 3"#)]
#[case("a,,,,,true b,0 c,1", r#""a" is skipped, but has no skip cost"#)]
fn orders_and_skipped_tasks(#[case] rows: &str, #[case] expected: &str) {
    let plan = r#""orders": [{"name": "o", "release": 3}],
        "tasks": [{"name": "a", "duration": 1, "order": "o"},
                  {"name": "b", "duration": 1, "after": "a", "skip_cost": 0},
                  {"name": "c", "duration": 1, "after": {"task": "b", "max": 0}}]"#;
    assert_finds(plan, rows, expected);
}

#[rstest]
#[case("a,0 b,0 c,2", "")]
#[case("a,10 b,10 c,10", "")]
#[case("a,0 b,0 c,1", r#"at 1, "a", "c" need 2 of "crew", whose capacity is 1"#)]
#[case("a,13 b,13 c,13", r#"at 14, "a", "c" need 2 of "crew", whose capacity is 1"#)]
#[case("a,0 b,20 c,2", r#"at 20, "b" need 1 of "crew", whose capacity is 0"#)]
fn a_batch_holds_a_changing_crew_once(#[case] rows: &str, #[case] expected: &str) {
    let plan = r#""families": [{"name": "f", "duration": 2}],
        "resources": [{"name": "oven", "kind": "batch", "capacity": 2, "uses": {"crew": 1}},
            {"name": "crew", "kind": "cumulative", "capacity": 1, "capacity_changes": [[10, 14, 2], [20, 21, 0]]}],
        "tasks": [{"name": "a", "family": "f", "on": "oven"}, {"name": "b", "family": "f", "on": "oven"},
                  {"name": "c", "duration": 2, "uses": {"crew": 1}}]"#;
    assert_finds(plan, rows, expected);
}

#[rstest]
#[case("a,0,,1 b,50", "")]
#[case("a,0,,2 b,,,,,true", "")]
#[case("a,0,,2 b,50", r#""a", "b" use up 6 of "gas", of which there is 5"#)]
fn consumables(#[case] rows: &str, #[case] expected: &str) {
    let plan = r#""resources": [{"name": "gas", "kind": "consumable", "capacity": 5}],
        "tasks": [{"name": "a", "duration": 1, "modes": [{"uses": {"gas": 3}}, {"uses": {"gas": 4}}]},
                  {"name": "b", "duration": 0, "uses": {"gas": 2}, "skip_cost": 1}]"#;
    assert_finds(plan, rows, expected);
}

/// The first day is a Friday.
#[rstest]
#[case("a,6", "")]
#[case("a,22", "")]
#[case("a,78", "")]
#[case(
    "a,7",
    "from 2027-03-05 07:00 to 2027-03-05 15:00, but \"m\" is unavailable from 2027-03-05 14:00 to 2027-03-05 22:00"
)]
#[case(
    "a,30",
    "from 2027-03-06 06:00 to 2027-03-06 14:00, but \"m\" is unavailable from 2027-03-06 06:00 to 2027-03-08 06:00"
)]
#[case(
    "a,168006",
    "from 2046-05-04 06:00 to 2046-05-04 14:00, but \"m\" has no shift after 2046-05-03 14:00"
)]
fn shifts(#[case] rows: &str, #[case] fault: &str) {
    let plan = r#""start": "2027-03-05 00:00", "time_unit": "hours",
        "resources": [{"name": "m", "kind": "machine", "shifts": ["Mon-Fri 06:00-14:00", "Fri 22:00-06:00"]}],
        "tasks": [{"name": "a", "duration": 8}]"#;
    let found = violations(&read(plan).unwrap(), rows);
    assert_eq!(found.trim_start_matches("\"a\" runs "), fault);
}

#[rstest]
#[case("a,0,m b,3,m c,0", "")]
#[case("a,0,n b,5,n c,0", "")]
#[case("a,0,m b,2,m c,0", r#"on "m", "b" starts at 2, but the setup of 2 after "a" lasts until 3"#)]
#[case("a,0,n b,4,n c,9", r#"on "n", "b" starts at 4, but the setup of 4 after "a" lasts until 5"#)]
#[case("a,0,n b,9,n c,5", r#"at 5, "b", "c" need 2 of "fitter", whose capacity is 1"#)]
#[case(
    "a,0,n b,22,n c,0",
    r#"the setup for "b" runs from 18 to 22, but "fitter" is unavailable from 20 to 21"#
)]
fn setups_within_a_family_and_of_one_resource(#[case] rows: &str, #[case] expected: &str) {
    let plan = r#""families": [{"name": "f", "duration": 1}],
        "setups": [{"from": "f", "to": "f", "time": 2},
                   {"from": "f", "to": "f", "time": 4, "resource": "n", "uses": {"fitter": 1}}],
        "resources": [{"name": "m", "kind": "machine"}, {"name": "n", "kind": "machine"},
                      {"name": "fitter", "kind": "cumulative", "capacity": 1, "unavailable": [[20, 21]]}],
        "tasks": [{"name": "a", "family": "f", "on": ["m", "n"]}, {"name": "b", "family": "f", "on": ["m", "n"]},
                  {"name": "c", "duration": 1, "uses": {"fitter": 1}}]"#;
    assert_finds(plan, rows, expected);
}

#[rstest]
#[case(true, false, 12, "")]
#[case(true, false, 19, "")]
#[case(false, false, 14, "")]
#[case(false, false, 22, "")]
#[case(false, true, 9, "")]
#[case(false, true, 19, "")]
#[case(false, false, 13, "from 11 to 16, but \"m\" is unavailable from 10 to 12")]
#[case(false, true, 12, "from 10 to 15, but \"m\" is unavailable from 10 to 12")]
#[case(false, false, 19, "from 17 to 22, but \"m\" has a break at 20")]
#[case(false, true, 20, "from 18 to 23, but \"m\" has a break at 20")]
fn setups_and_downtime(
    #[case] in_downtime: bool,
    #[case] pause: bool,
    #[case] start: i64,
    #[case] fault: &str,
) {
    let plan = format!(
        r#""families": [{{"name": "f"}}], "setups": [{{"from": "f", "to": "f", "time": 2}}],
        "resources": [{{"name": "m", "kind": "machine", "initial_family": "f",
                        "unavailable": [[10, 12], [20, 20]], "setup_in_downtime": {in_downtime}}}],
        "tasks": [{{"name": "a", "family": "f", "duration": 3, "pause": {pause}}}]"#
    );
    let found = violations(&read(&plan).unwrap(), &format!("a,{start}"));
    assert_eq!(found.trim_start_matches("with its setup, \"a\" runs "), fault);
}
