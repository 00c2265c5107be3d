//! How the effort of each search grows, in counted steps.

use std::time::Duration;

use cp_plan::{Options, Problem, Status, Strategy, solve};
use itertools::Itertools;

const STRATEGIES: [Strategy; 4] =
    [Strategy::Auto, Strategy::DepthFirst, Strategy::FailureDirected, Strategy::Learning];

fn problem(text: &str) -> Problem {
    Problem::new(&text.parse().unwrap()).unwrap()
}

/// Eight tasks that cannot all be on time on their resource, with times in so fine a unit.
fn late_tasks(unit: i64, resource: &str) -> Problem {
    let task = |at: i64| {
        let time = |units: i64| units * unit + at * 7919 % unit;
        let (duration, release, due) =
            (time(2 + at * 5 % 7), time(at * 3 % 5), time(6 + at * 4 % 9));
        let times = format!(r#""duration": {duration}, "release": {release}, "due": {due}"#);
        format!(r#"{{"name": "t{at}", "on": "m", "weight": {}, {times}}}"#, 1 + at % 3)
    };
    let (machine, tasks) = (format!(r#"{{"name": "m", {resource}}}"#), (0..8).map(task).join(","));
    problem(&format!(
        r#"{{"objective": "tardiness", "resources": [{machine}], "tasks": [{tasks}]}}"#
    ))
}

const MACHINE: &str = r#""kind": "machine""#;

#[rstest::rstest]
#[case(MACHINE)]
#[case(r#""kind": "cumulative", "capacity": 2"#)]
fn a_million_times_finer_unit_costs_few_more_steps(#[case] resource: &str) {
    let (coarse, fine) = (late_tasks(100, resource), late_tasks(100_000_000, resource));
    let mut optima = Vec::new();
    for strategy in STRATEGIES {
        let [coarse, fine] = [&coarse, &fine]
            .map(|problem| solve(problem, &Options::new().strategy(strategy), |_| {}).unwrap());
        let (few, more) = (coarse.stats(), fine.stats());
        assert_eq!([coarse.status(), fine.status()], [Status::Optimal; 2]);
        assert!(
            more.nodes < 10 * few.nodes && more.solutions < 500,
            "{strategy:?}: {few:?} {more:?}"
        );
        optima.push(fine.objective());
    }
    assert!(optima.iter().all_equal());
}

/// Tasks on one resource, each a duration and a due time in so fine a unit.
fn timely_tasks(unit: i64, resource: &str, objective: &str) -> Problem {
    let task = |(at, (duration, due)): (i64, (i64, i64))| {
        let [duration, due] = [duration, due].map(|units| units * unit + at * 7919 % unit);
        let times = format!(r#""duration": {duration}, "due": {due}"#);
        format!(r#"{{"name": "t{at}", "on": "m", "family": "f", {times}}}"#)
    };
    let tasks = (0..).zip([(2, 12), (1, 10), (1, 11), (4, 11), (4, 14)]).map(task).join(",");
    let plant =
        format!(r#""families": [{{"name": "f"}}], "resources": [{{"name": "m", {resource}}}]"#);
    problem(&format!(r#"{{"objective": {objective}, {plant}, "tasks": [{tasks}]}}"#))
}

const PUNCTUAL: &str = r#"{"earliness": 1, "tardiness": 1}"#;

#[rstest::rstest]
#[case(MACHINE, PUNCTUAL)]
#[case(r#""kind": "cumulative", "capacity": 2"#, PUNCTUAL)]
#[case(r#""kind": "batch", "capacity": 2, "batch_length": "longest""#, PUNCTUAL)]
#[case(MACHINE, r#"{"earliness": 2, "max_lateness": 2}"#)]
#[case(MACHINE, r#"{"earliness": 1, "flow_time": 1, "makespan": 1}"#)]
#[case(MACHINE, r#"[{"earliness": 1, "tardiness": 1}, "makespan"]"#)]
#[case(MACHINE, r#"["tardiness", "earliness"]"#)]
fn terms_that_cancel_are_proved_in_few_steps(#[case] resource: &str, #[case] objective: &str) {
    let problem = timely_tasks(100_000_000, resource, objective);
    let learning = [Strategy::Auto, Strategy::Learning];
    let strategies = if resource == MACHINE { &STRATEGIES[..] } else { &learning };
    let values = strategies.iter().map(|&strategy| {
        let options = Options::new().strategy(strategy).time_limit(Duration::from_secs(60));
        let outcome = solve(&problem, &options, |_| {}).unwrap();
        let (status, stats) = (outcome.status(), outcome.stats());
        assert!(status == Status::Optimal && stats.nodes < 200_000, "{strategy:?}: {stats:?}");
        outcome.objective()
    });
    assert_eq!(values.unique().count(), 1);
}

#[test]
fn a_lone_task_ends_when_it_is_due() {
    let problem = problem(
        r#"{"tasks": [{"name": "t", "duration": 1000000000, "due": 8000000000}],
            "objective": {"earliness": 2, "max_lateness": 2}}"#,
    );
    let options = Options::new().time_limit(Duration::from_secs(60));
    let outcome = solve(&problem, &options, |_| {}).unwrap();
    assert_eq!((outcome.status(), outcome.objective()), (Status::Optimal, Some(0)));
}

#[test]
fn restarts_are_counted() {
    let stats = |strategy| {
        solve(&late_tasks(100, MACHINE), &Options::new().strategy(strategy), |_| {})
            .unwrap()
            .stats()
    };
    let learning = stats(Strategy::Learning);
    assert!((1..learning.failures).contains(&learning.restarts), "{learning:?}");
    assert_eq!(stats(Strategy::DepthFirst).restarts, 0);
}

#[test]
fn counting_takes_a_few_nodes_for_each_schedule() {
    let task = |at| format!(r#"{{"name": "t{at}", "duration": 1, "deadline": 10}}"#);
    let problem = problem(&format!(r#"{{"tasks": [{}]}}"#, (0..4).map(task).join(",")));
    for strategy in STRATEGIES {
        let options = Options::new().count(true).strategy(strategy);
        let stats = solve(&problem, &options, |_| {}).unwrap().stats();
        assert!(stats.solutions == 10_000 && stats.nodes < 30_000, "{strategy:?}: {stats:?}");
    }
}
