//! `--from` and `--now`.

use rstest::rstest;
use serde_json::{Value, json};

use crate::{Folder, run, verdict};

const RUSH: &str = "../rush-order/plan.json";
const OLD: &str = "../rush-order/old.csv";

/// The result, past the note on standard error.
fn replan(args: &[&str], input: impl AsRef<[u8]>) -> Value {
    let finished = run(&[args, &["--json"]].concat(), input);
    assert_eq!(finished.code, Some(0), "{finished:?}");
    serde_json::from_str(&finished.out).unwrap()
}

/// Each of ten machines has 30 tasks of length 3 in a row, but for a gap of 3 after every fifth. The
/// rush order is due before the first gap ends, and fits only if the two tasks before it move into it.
#[test]
fn a_rush_order_moves_only_the_tasks_in_its_way() {
    let machines =
        Vec::from_iter((0..10).map(|m| json!({"name": format!("m{m}"), "kind": "machine"})));
    let (mut tasks, mut old) = (Vec::new(), Vec::new());
    for number in 0..300 {
        let (name, on, place) = (format!("t{number}"), format!("m{}", number % 10), number / 10);
        let start = 3 * (place + place / 5);
        tasks.push(json!({"name": name, "on": on, "duration": 3, "due": start + 6}));
        old.push(json!({"name": name, "start": start}));
    }
    tasks.push(json!({"name": "rush", "on": "m0", "duration": 3, "release": 9, "due": 12}));
    let plan = json!({"resources": machines, "tasks": tasks, "objective": "tardiness"});
    let folder = Folder::new();
    let from = folder.save("old.json", json!({"tasks": old}).to_string());
    let result = replan(&["-", "--from", &from, "-t", "60s"], plan.to_string());
    assert_eq!(result["terms"], json!({"tardiness": 0, "changes": 2}));
    let moved = (0..300).filter(|&task| result["tasks"][task]["start"] != old[task]["start"]);
    assert_eq!(Vec::from_iter(moved), [30, 40]);
}

#[rstest]
fn an_unchanged_plan_keeps_its_schedule(#[values("old.json", "old.csv")] name: &str) {
    let folder = Folder::new();
    let table = folder.save("old.csv", "");
    let first = run(&["plan.json", "--json", "--csv", &table], "").json();
    folder.save("old.json", first.to_string());
    let from = table.replace("old.csv", name);
    let again = replan(&["plan.json", "--from", &from, "--now", "2027-03-01 12:30", "-r", "5"], "");
    assert_eq!((verdict(&again), &again["tasks"]), (verdict(&first), &first["tasks"]));
    assert_eq!(again["terms"]["changes"], 0);
}

#[rstest]
#[case("2027-03-01 08:30", 3)]
#[case("2027-02-01", 0)]
#[case("7", 7)]
#[case("-7", 0)]
fn nothing_starts_before_now(#[case] now: &str, #[case] start: i64) {
    let plan = r#"{"start": "2027-03-01 06:00", "time_unit": "hours", "tasks": [{"name": "a", "duration": 1}]}"#;
    let result = run(&["-", "--json", "--now", now], plan).json();
    assert_eq!(result["terms"], json!({"makespan": start + 1}));
}

#[test]
fn check_counts_the_changes_and_guards_the_past() {
    let result = replan(&[RUSH, "--from", OLD, "--now", "4"], "").to_string();
    let check = |now| run(&["check", RUSH, "-", "--from", OLD, "--now", now], &result);
    assert_eq!(check("4").out, "terms: tardiness 0; then changes 1\nvalid: tardiness 0\n");
    let late = check("6");
    assert!(late.code == Some(1) && late.out.contains("but has begun at 5"), "{late:?}");
}

#[test]
fn what_became_of_the_old_tasks_is_noted() {
    let note = |old| run(&[RUSH, "--from", "-"], old).err;
    assert_eq!(
        note("name,start,resource\nmenus,5,press 1\nflyers,0,press 2\n"),
        "note: standard input: 1 task matched, 6 new, 1 gone\n"
    );
    assert!(
        note("name,start\nflyers,0\n")
            .starts_with("warning: standard input has none of the plan's tasks")
    );
}

#[rstest]
#[case(&[RUSH, "--now", "2027-03-01"], "", "--now: \"2027-03-01\" is not a whole number; for dates")]
#[case(&["plan.json", "--now", "soon"], "", "--now: \"soon\"")]
#[case(&[RUSH, "--now", "2000000000000"], "", "above the limit")]
#[case(&[RUSH, "--from", "missing.json"], "", "missing.json: ")]
#[case(&[RUSH, "--from", "orders.xlsx"], "", "\"start\"")]
#[case(&[RUSH, "--from", "-", "--now", "1"], "name,start,resource\nmenus,0,press 3", "has begun on \"press 3\"")]
#[case(&["-", "--now", "1"], "var 1..2: x; solve satisfy;", "need a scheduling file, and this is a flatzinc")]
#[case(&["-", "--from", OLD, "--format", "tsplib"], "NAME: t", "need a scheduling file, and this is a tsplib")]
#[case(&["check", "-", OLD, "--now", "1", "--format", "tsplib"], "NAME: t", "need a scheduling file")]
fn bad_use_gets_status_2(#[case] args: &[&str], #[case] input: &str, #[case] cause: &str) {
    run(args, input).assert_refused(cause);
}

#[test]
fn the_old_schedule_is_never_overwritten() {
    let (folder, text) =
        (Folder::new(), "name,start,resource,remark\nmenus,5,press 1,call first\n");
    let old = folder.save("old.csv", text);
    run(&[RUSH, "--from", &old, "--csv", &old], "").assert_refused("already reads");
    assert_eq!(std::fs::read_to_string(old).unwrap(), text);
}
