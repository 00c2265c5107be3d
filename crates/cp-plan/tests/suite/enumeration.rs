//! The solver against trying every assignment through the checker.

use cp_core::Status;
use cp_plan::{Objective, Options, Problem, Schedule, Strategy, check, solve};
use itertools::Itertools;
use rstest::rstest;

use crate::random_plan::{random_plan, seeds};
use crate::random_plant::{all_placements, random_plant};

/// Every valid schedule that ends by `horizon`.
pub(crate) fn all_schedules(problem: &Problem, horizon: i64) -> Vec<Schedule> {
    all_placements(problem, horizon)
        .filter(|schedule| check(problem, schedule).is_empty())
        .collect()
}

fn assert_optima(problem: &Problem, schedules: &[Schedule], seed: u64) {
    let levels = schedules.iter().map(|schedule| schedule.levels(problem)).min();
    let best = levels.as_ref().and_then(|levels| levels.first().copied());
    let status = match problem.objective() {
        _ if schedules.is_empty() => Status::Infeasible,
        Objective::None => Status::Feasible,
        _ => Status::Optimal,
    };
    for options in variants(seed, &STRATEGIES) {
        let outcome = solve(problem, &options, |now| {
            assert!(
                best.is_none() || now.bound() <= best,
                "seed {seed}: a false bound with {options:?}"
            );
        });
        let outcome = outcome.unwrap_or_else(|error| panic!("seed {seed}, {options:?}: {error}"));
        assert_eq!(
            (outcome.status(), outcome.objective()),
            (status, best),
            "seed {seed}, {options:?}"
        );
        assert_eq!(
            outcome.schedule().map(|schedule| check(problem, schedule).len()),
            schedules.first().map(|_| 0)
        );
        assert_eq!(
            outcome.schedule().map(|schedule| schedule.levels(problem)),
            levels,
            "seed {seed}, {options:?}"
        );
    }
}

const STRATEGIES: [Strategy; 4] =
    [Strategy::Auto, Strategy::DepthFirst, Strategy::FailureDirected, Strategy::Learning];

/// Each strategy on one thread, and one of them, in turn, on several.
fn variants(seed: u64, strategies: &[Strategy]) -> impl Iterator<Item = Options> {
    let options = move |&strategy| Options::new().seed(seed).strategy(strategy);
    let team = options(&strategies[seed as usize % strategies.len()]);
    let team = team.threads(2 + usize::from(seed.is_multiple_of(5)));
    strategies.iter().map(options).chain([team])
}

#[rstest]
#[case(0, 4, 4)]
#[case(1, 5, 100)]
#[case(2, 6, 300)]
#[case(3, 7, 400)]
#[case(4, 7, 200)]
#[case(5, 6, 40)]
fn optima_and_counts_equal_enumeration(
    #[case] tasks: usize,
    #[case] horizon: i64,
    #[case] cases: u64,
) {
    for seed in seeds(cases) {
        let problem = Problem::new(&random_plan(seed, tasks, Some(horizon))).unwrap();
        assert_optima_and_counts(&problem, horizon, seed);
    }
}

#[rstest]
#[case(1, 6, 100)]
#[case(2, 7, 500)]
#[case(3, 7, 700)]
#[case(4, 7, 150)]
fn so_they_do_with_any_mix_of_features(
    #[case] tasks: usize,
    #[case] horizon: i64,
    #[case] cases: u64,
) {
    for seed in seeds(cases) {
        assert_optima_and_counts(&random_plant(seed, tasks, Some(horizon)).1, horizon, seed);
    }
}

fn assert_optima_and_counts(problem: &Problem, horizon: i64, seed: u64) {
    let schedules = all_schedules(problem, horizon);
    assert_optima(problem, &schedules, seed);
    let status = if schedules.is_empty() { Status::Infeasible } else { Status::Complete };
    // A restarting search keeps a clause for each schedule, so it only counts the smaller sets.
    let counters = if schedules.len() <= 300 { &STRATEGIES[..] } else { &STRATEGIES[..2] };
    for options in variants(seed, counters) {
        let outcome = solve(problem, &options.clone().count(true), |_| {});
        let outcome = outcome.unwrap_or_else(|error| panic!("seed {seed}, {options:?}: {error}"));
        assert_eq!(
            (outcome.status(), outcome.solutions()),
            (status, schedules.len() as u64),
            "seed {seed}, {options:?}"
        );
    }
}

/// Looks past the problem's own horizon, which would show if that cut an optimum off.
#[test]
fn optima_without_deadlines_equal_enumeration() {
    for seed in seeds(60) {
        let problem = Problem::new(&random_plan(seed, 2 + seed as usize % 2, None)).unwrap();
        assert_optima(&problem, &all_schedules(&problem, problem.horizon() + 2), seed);
    }
}

/// Too large to enumerate, but large enough that the first schedule is often not the best.
#[test]
fn strategies_agree_on_larger_plans() {
    for seed in seeds(120) {
        let problem = Problem::new(&random_plan(seed, 7, (seed % 3 > 0).then_some(12))).unwrap();
        let answers = variants(seed, &STRATEGIES).map(|options| {
            solve(&problem, &options, |_| {}).map(|outcome| (outcome.status(), outcome.objective()))
        });
        let answers = answers.collect_vec();
        assert!(answers[0].is_ok() && answers.iter().all_equal(), "seed {seed}: {answers:?}");
    }
}

#[test]
fn plants_without_deadlines_equal_enumeration() {
    for seed in seeds(300) {
        let (_, problem) = random_plant(seed, 2, None);
        if problem.horizon() < 70 {
            assert_optima(&problem, &all_schedules(&problem, problem.horizon() + 9), seed);
        }
    }
}

#[test]
fn strategies_agree_on_larger_plants() {
    for seed in seeds(150) {
        let (_, problem) = random_plant(seed, 6, Some(12));
        let answer = |outcome: cp_plan::Outcome| {
            (outcome.status(), outcome.schedule().map(|best| best.levels(&problem)))
        };
        let searches = variants(seed, &[Strategy::Auto, Strategy::Learning]);
        let answers =
            searches.map(|options| solve(&problem, &options, |_| {}).map(answer)).collect_vec();
        assert!(answers[0].is_ok() && answers.iter().all_equal(), "seed {seed}: {answers:?}");
    }
}
