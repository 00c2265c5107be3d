use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::Tabu;
use crate::aim::Aim;
use crate::improve::LocalSearch;
use crate::random_plan::seeds;
use crate::solve::simple_bound;
use crate::{ModeSpec, Options, Plan, Problem, ResourceSpec, Strategy, TaskSpec, check, solve};

/// Tasks with a few predecessors, each on one to three of four machines, perhaps with setups.
fn flexible_shop(seed: u64, tasks: usize) -> Problem {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut plan = Plan::new().family("a", None).family("b", None);
    if seed.is_multiple_of(2) {
        plan = plan.setup("a", "b", random.random_range(0..5)).setup("b", "a", 2);
    }
    plan = (0..4).fold(plan, |plan, on| {
        plan.resource(ResourceSpec::machine(on.to_string()).initial_family("a"))
    });
    for index in 0..tasks {
        let mut task = TaskSpec::new(index.to_string())
            .family(["a", "b"][index % 2])
            .release(random.random_range(0..3));
        let (first, count) = (random.random_range(0..4), random.random_range(1..=3));
        for on in first..first + count {
            task = task.mode(
                ModeSpec::new()
                    .on((on % 4).to_string())
                    .duration(random.random_range(i64::from(count > 1)..9)),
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
fn every_step_leaves_a_valid_schedule_and_most_optima_are_reached() {
    let (mut shops, mut reached) = (0, 0);
    for seed in seeds(60) {
        let problem = flexible_shop(seed, 5 + seed as usize % 8);
        let exact = solve(&problem, &Options::new().strategy(Strategy::Learning), |_| {}).unwrap();
        assert!(
            Tabu::suits(&Aim::first(&problem))
                && Some(simple_bound(&Aim::first(&problem))) <= exact.objective(),
            "seed {seed}"
        );
        let mut tabu = Tabu::new(&problem, exact.schedule().unwrap(), seed);
        tabu.graph.load(&tabu.population.blended_offspring());
        for _ in 0..100 {
            tabu.walk.step(&mut tabu.graph, 0);
            assert_eq!(check(&problem, &tabu.graph.schedule()), [], "seed {seed}");
        }
        tabu.run_best.0 = i64::MAX;
        reached +=
            usize::from(tabu.improve(i64::MAX).unwrap().objective(&problem) == exact.objective());
        shops += 1;
    }
    assert!(10 * reached >= 9 * shops, "{reached} of {shops}");
}
