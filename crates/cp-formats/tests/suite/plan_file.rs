use cp_formats::{Calendar, Listing, Objective, Plan, ResourceSpec, SheetOptions, TaskSpec};
use rstest::rstest;

use crate::{assert_refused, changed};

pub(crate) const PLAN: &str = include_str!("samples/plan.json");

#[test]
fn the_file_and_the_builder_agree() {
    let gears =
        TaskSpec::new("gears").duration(12).deadline(80).weight(3).on(["mill", "oven, big"]);
    let built = Plan::new()
        .calendar(Calendar::new("1.3.2027 6:00", "60 min").unwrap())
        .family("Žíhání", 5)
        .family("grind", None)
        .setup("Žíhání", "grind", 2)
        .resource(ResourceSpec::batch("oven, big", 4).unavailable(1, 3))
        .resource(ResourceSpec::machine("mill").initial_family("grind"))
        .resource(ResourceSpec::cumulative("crew", 2))
        .task(TaskSpec::new("=1+1").family("Žíhání").size(2).release(3).due(288).on(["oven, big"]))
        .task(gears.uses("crew", 2).after("=1+1"))
        .objective(Objective::Tardiness);
    assert_eq!(PLAN.parse(), Ok(built));
}

#[rstest]
#[case(
    "\"deadline\"",
    "\"dedline\"",
    r#"tasks[1] ("gears"): unknown key "dedline"; did you mean "deadline"?"#
)]
#[case("\"setups\"", "\"xyz\"", r#"the top level: unknown key "xyz"; the choices are families"#)]
#[case("\"size\": 2", "\"size\": 2, \"size\": 3", r#"the key "size" is given twice"#)]
#[case(
    "\"size\": 2",
    "\"size\": \"2\"",
    r#"tasks[0] ("=1+1").size: expected a whole number, found the text "2""#
)]
#[case("\"size\": 2", "\"size\": 2.5", "2.5 is not a whole number")]
#[case("\"size\": 2", "\"size\": 99999999999999999999", "too large")]
#[case("\"batch\"", "\"bach\"", r#"did you mean "batch"?"#)]
#[case("\"capacity\": 4,", "", r#"the key "capacity" is missing"#)]
#[case("\"tardiness\"", "\"tardiness\",", "line 16 column 1: not valid JSON: trailing comma")]
#[case("\"time_unit\": \"hours\",", "", "must be given together")]
#[case("\"hours\"", "\"months\"", "time_unit: \"months\" is not a unit")]
#[case("2027-03-04 14:00", "2027-02-04", "before the plan's start")]
#[case("2027-03-04 14:00", "03/04/2027", "ambiguous")]
#[case("{\n", "{\"format_version\": 2, \"new\": 1,", "reads version 1, not 2")]
#[case("[\"mill\",", &"[".repeat(100_000), "nested deeper than the limit")]
fn a_fault_is_located(#[case] from: &str, #[case] to: &str, #[case] cause: &str) {
    assert_refused(changed(PLAN, from, to).parse::<Plan>(), cause);
}

#[test]
fn a_listing_is_read_from_json_or_from_a_table() {
    let calendar = Calendar::new("2027-03-01 06:00", "hours").unwrap();
    let read = |text: &str| Listing::read(text.as_bytes(), Some(&calendar), &SheetOptions::new());
    let json = r#"{"tasks": [{"name": "=a", "start": 2, "end": 7, "resource": "mill", "start_date": "2027-03-01 08:00"}]}"#;
    assert_eq!(read(json).unwrap().entries[0].end, Some(7));
    assert_eq!(read("Name;Resource;Start;End\n'=a;mill;1.3.2027 8:00;7"), read(json));
    assert_refused(read(&changed(json, "08:00", "09:00")), r#"this is time 3, but "start" says 2"#);
    assert_refused(read("name,start\na,2027-03-01 08:20"), "not a whole number of time units");
}

#[test]
fn a_listing_has_modes_and_skipped_tasks() {
    let read = |text: &str| Listing::read(text.as_bytes(), None, &SheetOptions::new());
    let json = r#"{"tasks": [{"name": "a", "start": 2, "mode": 2, "skipped": false},
        {"name": "b", "start": null, "end": null, "resource": null, "skipped": true}]}"#;
    let entries = read(json).unwrap().entries;
    assert_eq!((entries[0].mode, entries[0].skipped), (Some(2), false));
    assert_eq!((entries[1].mode, entries[1].skipped), (None, true));
    for mark in ["yes", "TRUE", "1", "x"] {
        assert_eq!(read(&format!("name,start,mode,skipped\na,2,2,no\nb,,,{mark}")), read(json));
    }
    assert_refused(read("name,start,mode\na,2,0"), "there is no mode 0");
    assert_refused(read("name,start,skipped\na,2,maybe"), "expected yes or no");
    assert_refused(read("name,start,skipped\na,,no"), "the cell is empty");
}
