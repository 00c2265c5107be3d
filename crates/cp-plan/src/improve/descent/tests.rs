use cp_portfolio::Clock;

use super::{Descent, tidy};
use crate::aim::Aim;
use crate::improve::{LocalSearch, dispatch};
use crate::random_plan::seeds;
use crate::random_plant::random_plant;
use crate::{Options, Strategy, check, solve};

#[test]
fn every_schedule_that_it_passes_through_is_valued_rightly() {
    let mut valid = 0;
    for seed in seeds(400) {
        let (_, problem) = random_plant(seed, 3 + seed as usize % 12, None);
        let mut descent =
            Descent::new(&Aim::first(&problem), None, seed, &Clock::up_when(|| false));
        super::rule_lists(&descent.aim.clone()).for_each(|genes| _ = descent.try_list(&genes));
        for _ in 0..40 {
            descent.trial.clone_from(&descent.genes);
            let Some(score) = descent.change().and_then(|first| descent.evaluate(first)) else {
                continue;
            };
            if score[0] == 0 {
                let schedule = descent.board.schedule();
                assert_eq!(check(&problem, &schedule), [], "seed {seed}");
                assert_eq!(
                    schedule.levels(&problem),
                    score[1..=problem.sums().len()],
                    "seed {seed}"
                );
                valid += 1;
            }
            if score[0] <= descent.score[0] && seed % 4 > 0 {
                descent.accept(score);
            }
        }
    }
    assert!(valid > 5000, "{valid}");
}

#[test]
fn most_optima_are_reached() {
    let (mut feasible, mut reached) = (0, 0);
    for seed in seeds(150) {
        let (_, problem) = random_plant(seed, 2 + seed as usize % 4, Some(10));
        let exact = solve(&problem, &Options::new().strategy(Strategy::Learning), |_| {}).unwrap();
        let found = Descent::new(&Aim::first(&problem), None, seed, &Clock::up_when(|| false))
            .improve(i64::MAX);
        let [found, exact] =
            [found.as_ref(), exact.schedule()].map(|one| one.map(|one| one.levels(&problem)));
        assert!(found.is_none() || exact.is_some() && found >= exact, "seed {seed}");
        feasible += usize::from(exact.is_some());
        reached += usize::from(exact.is_some() && found == exact);
    }
    assert!(feasible > 80 && 10 * reached >= 9 * feasible, "{reached} of {feasible}");
}

#[test]
fn tidying_costs_nothing_in_the_objective() {
    for seed in seeds(200) {
        let (_, problem) = random_plant(seed, 4 + seed as usize % 10, None);
        let Some(first) =
            dispatch(&Aim::first(&problem), i64::MAX, seed, &Clock::up_when(|| false), || true)
        else {
            continue;
        };
        let tidied = tidy(&problem, first.clone(), seed, true, &Clock::up_when(|| false));
        assert_eq!(check(&problem, &tidied), [], "seed {seed}");
        assert!(tidied.levels(&problem) <= first.levels(&problem), "seed {seed}");
    }
}
