use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use cp_portfolio::Clock;

use super::Polisher;
use crate::aim::Aim;
use crate::improve::LocalSearch;
use crate::random_plan::{random_plan, seeds};
use crate::random_plant::random_plant;
use crate::{Objective, Plan, Problem, ResourceSpec, Schedule, TaskSpec, check};

fn never() -> Clock {
    Clock::up_when(|| false)
}

fn dispatch(problem: &Problem, seed: u64, clock: &Clock, is_hopeless: bool) -> Option<Schedule> {
    super::dispatch(&Aim::first(problem), 0, seed, clock, || is_hopeless)
}

fn value(plan: &Plan) -> Option<i64> {
    let problem = Problem::new(plan).unwrap();
    dispatch(&problem, 0, &never(), false)?.objective(&problem)
}

#[test]
fn every_schedule_is_valid_with_any_mix_of_features() {
    let mut found = 0;
    for seed in seeds(600) {
        let (_, problem) = random_plant(seed, seed as usize % 20, None);
        if let Some(schedule) = dispatch(&problem, seed, &never(), true) {
            assert_eq!(check(&problem, &schedule), [], "seed {seed}");
            found += 1;
        }
        if seed % 5 == 0 && Polisher::suits(&Aim::first(&problem)) {
            polished(&problem, 1);
        }
    }
    assert!(found > 300, "{found}");
}

#[test]
fn every_schedule_is_valid_and_only_deadlines_defeat_it() {
    let mut with_deadlines = 0;
    for seed in 0..1500 {
        let tasks = seed as usize % 25;
        let horizon = (seed % 2 == 0).then_some(2 * tasks as i64 + 4);
        let problem = Problem::new(&random_plan(seed, tasks, horizon)).unwrap();
        match dispatch(&problem, seed, &never(), false) {
            Some(schedule) => {
                assert_eq!(check(&problem, &schedule), [], "seed {seed}");
                assert!(schedule.makespan(&problem) <= problem.horizon(), "seed {seed}");
                with_deadlines += usize::from(horizon.is_some());
            }
            None => assert!(horizon.is_some(), "seed {seed}"),
        }
    }
    assert!(with_deadlines > 500, "{with_deadlines}");
}

#[test]
fn batches_are_filled_and_families_kept_together() {
    let mut plan = Plan::new().family("a", 5).family("b", 7).setup("a", "b", 1).setup("b", "a", 9);
    for (index, size) in [3, 3, 7, 7, 4, 4, 6, 6, 5, 5, 5, 5].into_iter().enumerate() {
        plan = plan.task(TaskSpec::new(index.to_string()).family(["b", "a"][index % 2]).size(size));
    }
    assert_eq!(value(&plan.resource(ResourceSpec::batch("oven", 10))), Some(3 * 5 + 1 + 3 * 7));
}

#[test]
fn a_batch_waits_for_a_task_that_could_not_follow_it() {
    let plan = Plan::new().family("a", 5).resource(ResourceSpec::batch("oven", 2));
    let task = |name| TaskSpec::new(name).family("a").deadline(8);
    assert_eq!(value(&plan.task(task("early")).task(task("late").release(2))), Some(7));
}

#[test]
fn a_hopeless_problem_gets_only_the_plain_rules() {
    let plan = Plan::new().resource(ResourceSpec::machine("mill"));
    let tasks = (0..30).map(|index| TaskSpec::new(index.to_string()).duration(5).deadline(100));
    let problem = Problem::new(&tasks.fold(plan, Plan::task)).unwrap();
    let passes = |is_hopeless: bool| {
        let polls = Arc::new(AtomicU32::new(0));
        let counter = polls.clone();
        let clock = Clock::up_when(move || counter.fetch_add(1, Ordering::Relaxed) == u32::MAX);
        assert_eq!(dispatch(&problem, 0, &clock, is_hopeless), None);
        polls.load(Ordering::Relaxed)
    };
    assert!(passes(true) < 5 && passes(false) > 100);
}

#[test]
fn a_seed_repeats_and_a_stop_is_heeded() {
    let problem = Problem::new(&random_plan(1, 1000, None)).unwrap();
    assert_eq!(dispatch(&problem, 7, &Clock::up_when(|| true), false), None);
    let problem = Problem::new(&random_plan(1, 40, None)).unwrap();
    assert_eq!(dispatch(&problem, 7, &never(), false), dispatch(&problem, 7, &never(), false));
}

/// The value of the best schedule of `steps` steps, all of which must be valid.
fn polished(problem: &Problem, steps: usize) -> Option<i64> {
    let (mut polisher, mut best) = (Polisher::new(&Aim::first(problem), 0, &never()), None);
    for _ in 0..steps {
        if let Some(schedule) = polisher.improve(best.unwrap_or(i64::MAX)) {
            assert_eq!(check(problem, &schedule), []);
            best = schedule.objective(problem);
        }
    }
    best
}

#[test]
fn polishing_gives_valid_schedules() {
    for seed in 0..100 {
        let tasks = 1 + seed as usize % 40;
        let horizon = (seed % 3 == 0).then_some(4 * tasks as i64);
        polished(&Problem::new(&random_plan(seed, tasks, horizon)).unwrap(), 3);
    }
}

fn long_plan() -> Plan {
    let oven = ResourceSpec::batch("oven", 10);
    let plant = Plan::new().family("a", 5).family("b", 7).setup("a", "b", 2).resource(oven);
    let order = |index: i64| {
        let task =
            TaskSpec::new(index.to_string()).family(["a", "b"][(index * index % 7 % 2) as usize]);
        task.size(1 + index * 5 % 6).release(3 * index).due(3 * index + 8 + index * 11 % 13)
    };
    (0..300).map(order).fold(plant, Plan::task).objective(Objective::Tardiness)
}

#[test]
fn polishing_beats_the_rules_on_a_long_plan() {
    let plan = long_plan();
    let (rules, best) = (value(&plan), polished(&Problem::new(&plan).unwrap(), 5));
    assert!(best.unwrap() < rules.unwrap(), "{best:?} against {rules:?}");
}

#[test]
fn polishing_meets_deadlines_that_defeat_the_rules() {
    let mut plan = long_plan();
    let problem = Problem::new(&plan).unwrap();
    let mut polisher = Polisher::new(&Aim::first(&problem), 0, &never());
    let known = (0..5).filter_map(|_| polisher.improve(i64::MAX)).last().unwrap();
    for (index, task) in plan.tasks.iter_mut().enumerate() {
        task.deadline = Some(known.end(&problem, index) + 12);
    }
    assert_eq!(value(&plan), None);
    let tight = Problem::new(&plan).unwrap();
    let succeeds = |seed| {
        let mut polisher = Polisher::new(&Aim::first(&tight), seed, &never());
        (0..8).any(|_| polisher.improve(i64::MAX).is_some())
    };
    assert!((1..5).any(succeeds));
}
