//! The forms of `--gantt` and `--csv`, and `--range`.

use std::fs;

use rstest::rstest;

use crate::{Folder, run};

const PLAN: &str = r#"{"start": "2027-03-01 06:00", "time_unit": "hours", "tasks": [
    {"name": "on Monday", "duration": 2},
    {"name": "on Tuesday", "duration": 2, "release": 36},
    {"name": "on Wednesday", "duration": 2, "release": 42}]}"#;

#[rstest]
#[case("--gantt", "plan.html", b"<!doctype html>")]
#[case("--gantt", "plan.PNG", b"\x89PNG")]
#[case("--gantt", "plan.svg", b"<?xml")]
#[case("--gantt", "plan.xlsx", b"<?xml")]
#[case("--csv", "plan.xlsx", b"PK")]
#[case("--csv", "plan.html", b"name,")]
fn the_extension_picks_the_form(#[case] flag: &str, #[case] name: &str, #[case] start: &[u8]) {
    let folder = Folder::new();
    let file = folder.save(name, "");
    run(&["-", "--json", flag, &file], PLAN).json();
    assert!(fs::read(file).unwrap().starts_with(start));
}

#[test]
fn a_saved_workbook_is_checked_and_planned_from() {
    let folder = Folder::new();
    let book = folder.save("plan.xlsx", "");
    let first = run(&["plan.json", "--json", "-t", "60s", "--csv", &book], "").json();
    let checked = run(&["check", "plan.json", &book], "");
    assert!(checked.out.ends_with(&format!(" = {}\n", first["objective"])), "{checked:?}");
    assert_eq!((checked.code, &*checked.err), (Some(0), ""));

    let again = run(&["plan.json", "--json", "-t", "60s", "--from", &book], "");
    assert!(again.err.ends_with("21 tasks matched, 0 new, 0 gone\n"), "{again:?}");
    let again: serde_json::Value = serde_json::from_str(&again.out).unwrap();
    assert_eq!(again["terms"]["changes"], 0);
}

#[rstest]
#[case("2027-03-02..2027-03-02", [false, true, false])]
#[case("..2027-03-02 12:00", [true, false, false])]
#[case("2027-03-02..", [false, true, true])]
#[case("2027-02-20..2027-03-01", [true, false, false])]
#[case("1..37", [true, true, false])]
fn a_range_limits_the_chart(#[case] range: &str, #[case] shown: [bool; 3]) {
    let svg = run(&["-", "--gantt", "-", "--range", range], PLAN).out;
    assert!(svg.contains("Best possible schedule"), "{svg}");
    assert_eq!(["on Monday", "on Tuesday", "on Wednesday"].map(|name| svg.contains(name)), shown);
}

#[rstest]
#[case(PLAN, "2027-03-02", "is not a range like")]
#[case(PLAN, "2027-03-03..2027-03-01", "is empty")]
#[case(PLAN, "..2026-01-01", "is empty")]
#[case(PLAN, "soon..", "soon")]
#[case(r#"{"tasks": [{"name": "a", "duration": 1}]}"#, "2027-03-02..", "needs a \"start\"")]
fn a_bad_range_is_refused(#[case] plan: &str, #[case] range: &str, #[case] cause: &str) {
    run(&["-", "--gantt", "-", "--range", range], plan).assert_refused(cause);
}
