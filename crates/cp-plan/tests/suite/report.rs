use cp_formats::{Listing, SheetOptions};
use cp_plan::ViolationKind::*;
use cp_plan::{
    Calendar, Options, Plan, Problem, ResourceSpec, Schedule, TaskSpec, check_listing, report,
    solve,
};
use cp_report::Report;
use serde_json::Value;

use crate::random_plan::random_plan;
use crate::random_plant::random_plant;

fn awkward() -> (Problem, Schedule) {
    let task = |name| TaskSpec::new(name).family("Žíhání");
    let plan = Plan::new()
        .family("Žíhání", 5)
        .family("cold", 1)
        .setup("cold", "Žíhání", 2)
        .resource(ResourceSpec::batch("a&b\u{1b}", 4).initial_family("cold").unavailable(0, 1))
        .task(task("<b>").size(2).due(4).weight(2))
        .task(task("=1+1"))
        .task(task("x, \"y\"").size(4));
    (Problem::new(&plan).unwrap(), Schedule::new([2, 2, 7].map(|start| (start, Some(0)))))
}

fn listing(text: &str, calendar: Option<&Calendar>) -> Listing {
    Listing::read(text.as_bytes(), calendar, &SheetOptions::new()).unwrap()
}

#[test]
fn the_table_shows_batches_setups_and_lateness() {
    let (problem, schedule) = awkward();
    let expected = r#"a&b  (batch, capacity 4)
  start  end  setup  family  load  task    size  due  late
      2    7      2  Žíhání   3/4  <b>        2    4     3
                                   =1+1       1
      7   12         Žíhání   4/4  x, "y"     4

3 tasks, done at 12; setups take 2; 1 late, weighted tardiness 6
"#;
    assert_eq!(report::table(&problem, &schedule), expected);
}

#[test]
fn names_stay_text_in_the_csv() {
    let (problem, schedule) = awkward();
    let csv = report::csv(&problem, &schedule);
    assert!(
        csv.starts_with("\u{feff}name,") && csv.contains("\n'=1+1,a&b\u{1b},2,7,Žíhání,1,1,0,,0\n"),
        "{csv}"
    );
    assert_eq!(check_listing(&problem, &listing(&csv, None)), Ok(schedule));
}

#[test]
fn names_stay_text_in_the_chart() {
    let (problem, schedule) = awkward();
    let svg = report::gantt(&problem, &schedule);
    let image = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<_> = image
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .map(str::trim)
        .collect();
    assert!(["<b>", "=1+1", "Žíhání", "a&b"].iter().all(|name| texts.contains(name)), "{texts:?}");
    // Each mark appears once in the legend as well.
    let count =
        |class| image.descendants().filter(|node| node.attribute("class") == Some(class)).count();
    assert_eq!(["batch", "setup", "down", "late"].map(count), [2, 2, 2, 2]);
}

#[test]
fn any_schedule_can_be_drawn_and_read_back() {
    for seed in 0..200 {
        let mut plan =
            random_plan(seed, seed as usize % 12, None).objective(cp_plan::Objective::None);
        plan.calendar =
            Calendar::new("2027-03-01 06:10", ["", "7 s", "hours", "weeks"][seed as usize % 4])
                .ok();
        let problem = Problem::new(&plan).unwrap();
        let schedule =
            solve(&problem, &Options::new(), |_| {}).unwrap().schedule().unwrap().clone();
        let (svg, table) = (report::gantt(&problem, &schedule), report::table(&problem, &schedule));
        assert!(roxmltree::Document::parse(&svg).is_ok() && !svg.contains("NaN"), "seed {seed}");
        assert!(problem.tasks().iter().all(
            |task| svg.contains(&format!(">{}\n", task.name())) && table.contains(task.name())
        ));
        assert_eq!(
            check_listing(
                &problem,
                &listing(&report::csv(&problem, &schedule), problem.calendar())
            ),
            Ok(schedule)
        );
    }
}

#[test]
fn every_fault_of_an_edited_listing_is_found() {
    let (problem, _) = awkward();
    let kinds = |text| -> Vec<_> {
        check_listing(&problem, &listing(text, None))
            .unwrap_err()
            .iter()
            .map(|v| v.kind())
            .collect()
    };
    assert_eq!(
        kinds("name,start,end\n<b>,2,8\n<b>,2,7\nnew,0,1\n=1+1,3,8"),
        [Listing, Listing, Listing, Duration, Overlap]
    );
    assert_eq!(
        kinds("name,start,resource\n<b>,2,mill\n=1+1,1,\n\"x, \"\"y\"\"\",9,"),
        [Resource, Setup]
    );
    let tasks = r#"[{"name": "<b>", "start": 2}, {"name": "=1+1", "start": 2}, {"name": "x, \"y\"", "start": 7}]"#;
    assert_eq!(kinds(&format!(r#"{{"objective": 11, "tasks": {tasks}}}"#)), [Objective]);
}

/// A plant with every feature that a report has to show, and a schedule of it.
fn plant() -> (Problem, Schedule) {
    let plan = r#"{
        "families": [{"name": "a"}, {"name": "b"}],
        "setups": [{"from": "b", "to": "a", "time": 2, "cost": 40, "uses": {"crew": 2}}],
        "resources": [
            {"name": "mill", "kind": "machine", "unavailable": [[2, 5]]},
            {"name": "oven", "kind": "batch", "capacity": 9, "batch_length": "longest",
             "initial_family": "b", "uses": {"crew": 1}},
            {"name": "crew", "kind": "cumulative", "capacity": 3, "capacity_changes": [[10, 12, 1]]},
            {"name": "gas", "kind": "consumable", "capacity": 10}],
        "orders": [{"name": "17", "due": 10, "weight": 2}],
        "tasks": [
            {"name": "cut", "order": "17", "pause": true, "blocking": true,
             "modes": [{"on": "mill", "duration": 9}, {"on": "mill", "duration": 3, "cost": 5}]},
            {"name": "heat", "order": "17", "on": "oven", "family": "a", "size": 4, "duration": 4,
             "after": ["cut"], "uses": {"gas": 7}},
            {"name": "warm", "family": "a", "modes": [{"on": "oven", "size": 2, "duration": 1}]},
            {"name": "polish", "on": "mill", "duration": 1, "skip_cost": 3, "due": 0}],
        "objective": [{"tardiness": 10, "setup_cost": 1}, "cost"]}"#;
    let problem = Problem::new(&plan.parse::<Plan>().unwrap()).unwrap();
    let rows = "name,start,mode,skipped\ncut,0,2,\nheat,8,,\nwarm,8,1,\npolish,,,yes";
    let schedule = check_listing(&problem, &listing(rows, None)).unwrap();
    (problem, schedule)
}

#[test]
fn the_table_and_the_csv_show_a_real_plant() {
    let (problem, schedule) = plant();
    let expected = "\
mill (machine)
  start  end  task  order  mode  cost  note
      0    6  cut   17        2     5  pauses for 3; blocks until 8

oven (batch, capacity 9, uses crew 1)
  start  end  setup  family  load  task  order  mode  size  uses   due  late  note
      8   12      2  a        6/9  heat  17              4  gas 7   10     2  setup costs 40; setup uses crew 2
                                   warm            1     2                    needs only 1

skipped
  task    cost
  polish     3

orders
  order  end  due  late
  17      12   10     2

capacity changes
  resource  from  to  capacity
  crew        10  12  1 instead of 3

consumables
  resource  used  left
  gas          7     3

4 tasks (1 skipped), done at 12; setups take 2; 1 of 1 orders late, 0 of the tasks late, weighted tardiness 4
terms: tardiness 4, setup_cost 40; then cost 8
";
    assert_eq!(report::table(&problem, &schedule), expected);
    let expected = "\
name,resource,start,end,family,size,batch,setup,due,late,order,mode,skipped
cut,mill,0,6,,1,,0,,0,17,2,
heat,oven,8,12,a,4,1,2,10,2,17,,
warm,oven,8,12,a,2,1,0,,0,,1,
polish,,,,,,,,,,,,yes
";
    assert_eq!(report::csv(&problem, &schedule), expected);
}

#[test]
fn the_chart_shows_a_real_plant() {
    let (problem, schedule) = plant();
    let svg = report::gantt(&problem, &schedule);
    let notes = ["crew in use: at most 2 of 3", "gas used up: 7 of 10", "skipped: polish"];
    let marks = ["paused", "done, but blocking", "late", "capacity"];
    for text in notes.into_iter().chain(marks) {
        assert!(svg.lines().any(|line| line.contains(text) && !line.contains('{')), "{text}");
    }
}

#[test]
fn any_plant_can_be_drawn_and_read_back() {
    let (mut solved, mut explained) = (0, 0);
    for seed in 0..300 {
        let (_, problem) = random_plant(seed, 1 + seed as usize % 5, None);
        let outcome = solve(&problem, &Options::new(), |_| {}).unwrap();
        let Some(schedule) = outcome.schedule() else { continue };
        solved += 1;
        let (svg, table) = (report::gantt(&problem, schedule), report::table(&problem, schedule));
        assert!(roxmltree::Document::parse(&svg).is_ok() && !svg.contains("NaN"), "seed {seed}");
        let mut names = problem.tasks().iter().map(|task| task.name());
        assert!(names.all(|name| svg.contains(name) && table.contains(name)), "seed {seed}");
        let saved = listing(&report::csv(&problem, schedule), problem.calendar());
        assert_eq!(check_listing(&problem, &saved).as_ref(), Ok(schedule), "seed {seed}");
        explained += assert_waits_are_real(&problem, schedule, &saved, seed);
    }
    assert!(solved > 150 && explained > 300, "{solved} {explained}");
}

/// A task that the page says waited for something cannot start earlier. Returns how many there are.
fn assert_waits_are_real(
    problem: &Problem,
    schedule: &Schedule,
    saved: &Listing,
    seed: u64,
) -> usize {
    let data: Value = serde_json::from_str(&Report::new(problem, schedule).page_data()).unwrap();
    let waits = data["tasks"].as_array().unwrap().iter().map(|task| &task["wait"]["cause"]);
    let mut count = 0;
    // A task may leave its batch or its old place, so these do not strictly hold it back.
    let binds =
        |cause: &Value| cause.as_str().is_some_and(|cause| !["mate", "kept"].contains(&cause));
    for (task, cause) in waits.enumerate().filter(|(_, cause)| binds(cause)) {
        let mut moved = saved.clone();
        moved.entries[task].start -= 1;
        moved.entries[task].end = None;
        assert!(check_listing(problem, &moved).is_err(), "seed {seed}, task {task}: {cause}");
        count += 1;
    }
    count
}
