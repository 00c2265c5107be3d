use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::Serial;
use crate::aim::Aim;
use crate::improve::LocalSearch;
use crate::random_plan::seeds;
use crate::{ModeSpec, Options, Plan, Problem, ResourceSpec, Strategy, TaskSpec, check, solve};

/// Tasks of one to three modes, on two cumulative and two scarce consumable resources.
fn project(seed: u64, tasks: usize) -> Problem {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let stock = |name| ResourceSpec::consumable(name, 2 * tasks as i64);
    let mut plan = Plan::new().resource(stock("a")).resource(stock("b"));
    plan =
        plan.resource(ResourceSpec::cumulative("c", 4)).resource(ResourceSpec::cumulative("d", 6));
    for index in 0..tasks {
        let mut task = TaskSpec::new(index.to_string());
        for _ in 0..random.random_range(1..=3) {
            let mode = ModeSpec::new().duration(random.random_range(0..7));
            task = task.mode(
                ["a", "b", "c", "d"]
                    .iter()
                    .fold(mode, |mode, &name| mode.uses(name, random.random_range(0..=4))),
            );
        }
        while index > 0 && random.random_ratio(2, 5) {
            task = task.after(random.random_range(0..index).to_string());
        }
        plan = plan.task(task);
    }
    Problem::new(&plan).unwrap()
}

#[test]
fn most_optima_are_reached_and_none_is_passed() {
    let (mut feasible, mut reached) = (0, 0);
    for seed in seeds(80) {
        let problem = project(seed, 3 + seed as usize % 7);
        assert!(Serial::suits(&Aim::first(&problem)));
        let exact = solve(&problem, &Options::new().strategy(Strategy::Learning), |_| {}).unwrap();
        let found = Serial::new(&problem, None, seed).improve(i64::MAX);
        assert!(found.iter().all(|found| check(&problem, found).is_empty()), "seed {seed}");
        let value = found.and_then(|found| found.objective(&problem));
        assert!(value.is_none() || value >= exact.objective(), "seed {seed}");
        feasible += usize::from(exact.objective().is_some());
        reached += usize::from(value.is_some() && value == exact.objective());
    }
    assert!(feasible > 30 && 10 * reached >= 9 * feasible, "{reached} of {feasible}");
}
