use super::Annealing;
use crate::aim::Aim;
use crate::improve::LocalSearch;
use crate::random_plan::{random_plan, seeds};
use crate::random_plant::random_plant;
use crate::{Options, Problem, Strategy, check, solve};

#[test]
fn most_optima_are_reached_and_none_is_lost() {
    let (mut feasible, mut reached) = (0, 0);
    for seed in seeds(150) {
        let tasks = 1 + seed as usize % 8;
        let horizon = (seed % 3 == 0).then_some(2 * tasks as i64 + 2);
        let problem = Problem::new(&random_plan(seed, tasks, horizon)).unwrap();
        let exact = solve(&problem, &Options::new().strategy(Strategy::Learning), |_| {}).unwrap();
        let value = |schedule: &crate::Schedule| {
            assert_eq!(check(&problem, schedule), [], "seed {seed}");
            assert!(schedule.makespan(&problem) <= problem.horizon(), "seed {seed}");
            schedule.objective(&problem).unwrap_or(0)
        };
        let found = Annealing::new(&Aim::first(&problem), None, seed).improve(i64::MAX);
        feasible += usize::from(exact.schedule().is_some());
        reached += usize::from(
            found.is_some() && found.as_ref().map(value) == exact.schedule().map(value),
        );
        if let Some(best) = exact.schedule() {
            let kept = Annealing::new(&Aim::first(&problem), Some(best), seed).improve(i64::MAX);
            assert_eq!(kept.as_ref().map(value), Some(value(best)), "seed {seed}");
        }
    }
    assert!(feasible > 100 && 20 * reached >= 19 * feasible, "{reached} of {feasible}");
}

#[test]
fn every_schedule_that_it_passes_through_is_valid() {
    for seed in seeds(300) {
        let problem = Problem::new(&random_plan(seed, 5 + seed as usize % 15, None)).unwrap();
        let mut search = Annealing::new(&Aim::first(&problem), None, seed);
        for _ in 0..30 {
            let (stretch, mut record) = (search.pick_stretch(), i64::MAX);
            let schedule = search.work_on(stretch, &mut record).unwrap();
            assert_eq!(check(&problem, &schedule), [], "seed {seed}");
            assert_eq!(schedule.objective(&problem).unwrap_or(0), record, "seed {seed}");
        }
    }
}

#[test]
fn so_it_is_with_any_features_that_it_admits() {
    let mut valid = 0;
    for seed in seeds(1000) {
        let (_, problem) = random_plant(seed, 3 + seed as usize % 12, None);
        let aim = Aim::first(&problem);
        let mut search = Annealing::new(&aim, None, seed);
        for _ in (0..10).filter(|_| Annealing::suits(&aim)) {
            let (stretch, mut record) = (search.pick_stretch(), i64::MAX);
            let Some(schedule) = search.work_on(stretch, &mut record) else { continue };
            assert_eq!(check(&problem, &schedule), [], "seed {seed}");
            assert_eq!(aim.value(&schedule), Some(record), "seed {seed}");
            search = Annealing::new(&aim, Some(&schedule), valid);
            valid += 1;
        }
    }
    assert!(valid > 2000, "{valid}");
}
