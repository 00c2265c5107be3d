//! Tests of the public interface. `xtask/page` tests the page in a browser.

mod chart;
mod page;
#[cfg(feature = "xlsx")]
mod workbook;

use cp_formats::{Listing, SheetOptions};
use cp_schedule::{Problem, Schedule, check_listing};
use serde_json::{Value, json};

/// Names that markup or a spreadsheet could take for something else.
const AWKWARD: [&str; 8] =
    ["</script>", "<!--", "]]>&amp;", "=1+1", "@SUM(A1)", "-2", "x, \"y\"", "Žíhání"];

/// A plan, and its schedule from the `tasks` of a result.
fn scheduled(plan: &Value, tasks: &Value) -> (Problem, Schedule) {
    let problem = Problem::new(&plan.to_string().parse().unwrap()).unwrap();
    let result = json!({"tasks": tasks}).to_string();
    let listing = Listing::read(result.as_bytes(), None, &SheetOptions::new()).unwrap();
    let schedule = check_listing(&problem, &listing).unwrap();
    (problem, schedule)
}

/// Each name is that of a task, and of its order, family and oven.
fn named(names: &[&str]) -> (Problem, Schedule) {
    let each = |item: fn(&str) -> Value| names.iter().map(|name| item(name)).collect::<Value>();
    let plan = json!({
        "families": each(|name| json!({"name": name, "duration": 2})),
        "resources": each(|name| json!({"name": name, "kind": "batch", "capacity": 1})),
        "orders": each(|name| json!({"name": name, "due": 1})),
        "tasks": each(|name| json!({"name": name, "order": name, "family": name, "on": [name]})),
    });
    scheduled(&plan, &each(|name| json!({"name": name, "start": 0})))
}

/// Two orders from a Friday to a Monday, in hours.
fn plant() -> (Problem, Schedule) {
    let plan = json!({
        "start": "2027-03-05 06:00", "time_unit": "hours",
        "families": [{"name": "hot", "duration": 4}, {"name": "cold"}],
        "setups": [{"from": "cold", "to": "hot", "time": 2}],
        "resources": [
            {"name": "oven", "kind": "batch", "capacity": 900, "initial_family": "cold"},
            {"name": "mill", "kind": "machine", "shifts": ["Mon-Fri 06:00-14:00"]},
            {"name": "crew", "kind": "cumulative", "capacity": 1}],
        "orders": [{"name": "A", "due": 20}, {"name": "B", "due": 72, "weight": 3}],
        "tasks": [
            {"name": "heat A", "order": "A", "on": "oven", "family": "hot", "size": 400},
            {"name": "heat B", "order": "B", "on": "oven", "family": "hot", "size": 275},
            {"name": "mill A", "order": "A", "on": "mill", "duration": 2, "after": ["heat A"], "uses": {"crew": 1}},
            {"name": "mill B", "order": "B", "on": "mill", "duration": 4, "after": ["heat B"]},
            {"name": "sweep", "duration": 1, "uses": {"crew": 1}},
            {"name": "count", "on": [], "duration": 1, "release": 3},
            {"name": "idle", "on": [], "duration": 1}],
        "objective": {"tardiness": 10, "setup": 1}});
    let tasks = plan["tasks"].as_array().unwrap().iter().zip([2, 2, 6, 72, 8, 3, 5]);
    scheduled(
        &plan,
        &tasks.map(|(task, start)| json!({"name": task["name"], "start": start})).collect(),
    )
}
