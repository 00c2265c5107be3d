//! How the effort of each search grows, in counted steps.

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
