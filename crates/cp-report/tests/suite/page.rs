//! What the page is told.

use cp_report::Report;
use cp_schedule::{Problem, Schedule};
use serde_json::{Value, json};

use crate::{AWKWARD, named, plant};

/// The data, cut out of the page as a browser does it.
fn data((problem, schedule): &(Problem, Schedule)) -> Value {
    let html = Report::new(problem, schedule).html();
    assert_eq!(["<script", "</script", "<!--"].map(|tag| html.matches(tag).count()), [2, 2, 0]);
    let (_, rest) = html.split_once(r#"id="data">"#).unwrap();
    serde_json::from_str(rest.split_once("</script").unwrap().0).unwrap()
}

fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

#[test]
fn names_stay_text() {
    let data = data(&named(&AWKWARD));
    for list in ["tasks", "orders", "resources"] {
        assert_eq!(each(&data[list], "name"), json!(AWKWARD));
    }
}

#[test]
fn each_task_has_what_it_waited_for() {
    let expected = json!([
        {"cause": "setup", "task": null},
        {"cause": "setup", "task": null},
        {"cause": "task", "task": 0},
        {"cause": "downtime", "resource": 1},
        {"cause": "shortage", "resource": 2},
        {"cause": "release"},
        null,
    ]);
    assert_eq!(each(&data(&plant())["tasks"], "wait"), expected);
}

#[test]
fn utilisation_counts_only_the_open_hours() {
    // Of 76 hours, the oven works 4 and the crew 3. The mill works 6 of its 12.
    let expected = json!([
        ["capacity 900", "5% busy", "75% full"],
        ["50% busy"],
        [],
        ["capacity 1", "4% used"]
    ]);
    assert_eq!(each(&data(&plant())["rows"], "usage"), expected);
}
