use cp_formats::{Listing, SheetOptions};
use cp_plan::ViolationKind::*;
use cp_plan::{
    Calendar, Options, Plan, Problem, ResourceSpec, Schedule, TaskSpec, check_listing, report,
    solve,
};

use crate::random_plan::random_plan;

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
