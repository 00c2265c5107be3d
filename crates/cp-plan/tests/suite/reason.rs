use std::time::Duration;

use cp_plan::{Options, Plan, Problem, ResourceSpec, Status, TaskSpec, explain, solve};

use crate::enumeration::all_schedules;
use crate::random_plan::random_plan;

/// A limit that no machine reaches, in place of the default one.
fn patient() -> Options {
    Options::new().time_limit(Duration::from_secs(3600))
}

fn crowded() -> Problem {
    let mut plan = Plan::new()
        .family("glaze", 5)
        .resource(ResourceSpec::batch("kiln", 4).unavailable(108, 200))
        .resource(ResourceSpec::machine("wheel"));
    for index in 0..200 {
        plan = plan.task(
            TaskSpec::new(format!("turn {index}"))
                .duration(1)
                .release(index)
                .deadline(index + 9)
                .on(["wheel"]),
        );
    }
    for (name, size) in [("mugs", 3), ("spoons", 0), ("cups", 2)] {
        plan = plan.task(
            TaskSpec::new(name).family("glaze").size(size).release(100).deadline(120).on(["kiln"]),
        );
    }
    Problem::new(&plan).unwrap()
}

#[test]
fn the_reason_names_tasks_resource_and_window() {
    let reason = explain(&crowded(), &patient());
    assert_eq!(
        (reason.tasks(), reason.resources(), reason.window()),
        (&[200, 202][..], &[0][..], (100, 120))
    );
    assert_eq!(
        reason.to_string(),
        "These 2 tasks cannot all fit on kiln between 100 and 120:\n  \
           mugs: takes 5, family glaze, size 3, release 100, deadline 120\n  \
           cups: takes 5, family glaze, size 2, release 100, deadline 120\n\
         kiln has capacity 4, is unavailable from 108 to 200.\n"
    );
}

#[test]
fn without_time_the_reason_is_large_and_says_so() {
    let reason = explain(&crowded(), &Options::new().time_limit(Duration::ZERO));
    assert_eq!((reason.tasks().len(), reason.is_minimal()), (203, false));
}

#[test]
fn tasks_that_need_a_bridge_are_not_blamed() {
    let task = |name: &str, release: i64| {
        TaskSpec::new(name).family(&name[..1]).release(release).deadline(release + 1)
    };
    let plan = Plan::new()
        .family("a", 1)
        .family("b", 1)
        .family("c", 1)
        .setup("a", "c", 9)
        .resource(ResourceSpec::machine("mill"));
    let plan = [("a", 10), ("b", 11), ("c", 12), ("a1", 0), ("a2", 0)]
        .into_iter()
        .fold(plan, |plan, (name, at)| plan.task(task(name, at)));
    assert_eq!(explain(&Problem::new(&plan).unwrap(), &patient()).tasks(), [3, 4]);
}

#[test]
fn reasons_are_infeasible_and_minimal_by_enumeration() {
    let is_feasible = |plan: &Plan, kept: &[usize]| {
        let mut part = plan.clone();
        part.tasks = kept.iter().map(|&task| plan.tasks[task].clone()).collect();
        for task in &mut part.tasks {
            task.after.retain(|name| kept.iter().any(|&other| plan.tasks[other].name == *name));
        }
        !all_schedules(&Problem::new(&part).unwrap(), 5).is_empty()
    };
    let mut explained = 0;
    for seed in 0..200 {
        let mut plan = random_plan(seed, 4, Some(5));
        plan.setups.clear();
        if !is_feasible(&plan, &[0, 1, 2, 3]) {
            let reason = explain(&Problem::new(&plan).unwrap(), &patient());
            let tasks = reason.tasks();
            assert!(reason.is_minimal() && !is_feasible(&plan, tasks), "seed {seed}");
            assert!(
                (0..tasks.len())
                    .all(|at| is_feasible(&plan, &[&tasks[..at], &tasks[at + 1..]].concat())),
                "seed {seed}"
            );
            explained += 1;
        }
    }
    assert!(explained > 50, "{explained}");
}

#[test]
fn a_small_conflict_is_found_in_a_large_plan() {
    let plan = Plan::new().resource(ResourceSpec::machine("mill"));
    let task = |index: i64| {
        let task = TaskSpec::new(index.to_string()).duration(5);
        if index % 100 == 7 { task.release(20).deadline(32) } else { task.deadline(2000) }
    };
    let problem = Problem::new(&(0..300).map(task).fold(plan, Plan::task)).unwrap();
    assert_eq!(solve(&problem, &Options::new(), |_| {}).unwrap().status(), Status::Infeasible);
    assert_eq!(explain(&problem, &patient()).tasks(), [7, 107, 207]);
}
