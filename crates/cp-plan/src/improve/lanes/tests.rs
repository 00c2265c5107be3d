use cp_formats::{Kind, Objective};

use super::Lanes;
use crate::aim::Aim;
use crate::improve::LocalSearch;
use crate::random_plan::seeds;
use crate::random_plant::random_plant;
use crate::{Options, Problem, Strategy, check, solve};

/// A random plant without all that ties its tasks together.
fn parallel(seed: u64, tasks: usize, horizon: Option<i64>) -> Option<Problem> {
    let (mut plan, _) = random_plant(seed, tasks, horizon);
    plan.resources.retain(|resource| matches!(resource.kind, Kind::Machine | Kind::Batch));
    plan.resources.iter_mut().for_each(|resource| resource.uses.clear());
    plan.setups.iter_mut().for_each(|setup| setup.uses.clear());
    plan.orders.clear();
    for task in &mut plan.tasks {
        (task.after, task.lags, task.uses, task.order, task.skip_cost) = Default::default();
        task.modes.iter_mut().for_each(|mode| {
            (mode.uses, mode.on, mode.duration) =
                (None, None, mode.duration.map(|time| time.max(1)))
        });
        task.on = Some(
            plan.resources.iter().skip(task.size as usize / 2).map(|on| on.name.clone()).collect(),
        );
        (task.family, task.duration) =
            (task.family.take().or(Some("f0".into())), task.duration.map(|time| time.max(1)));
    }
    let terms = [
        Objective::Tardiness,
        Objective::Late,
        Objective::FlowTime,
        Objective::Setup,
        Objective::SetupCost,
        Objective::Cost,
        Objective::Batches,
        Objective::RunTime,
    ];
    plan.levels = vec![
        terms
            .into_iter()
            .zip(0..)
            .map(|(term, bit)| (term, (seed >> bit & 1) as i64 * (1 + bit % 3)))
            .collect(),
    ];
    Problem::new(&plan).ok().filter(|problem| Lanes::suits(&Aim::first(problem)))
}

#[test]
fn most_optima_are_reached_and_none_is_passed() {
    let (mut feasible, mut reached) = (0, 0);
    for seed in seeds(300) {
        let Some(problem) = parallel(seed, 1 + seed as usize % 6, Some(14)) else { continue };
        let exact = solve(&problem, &Options::new().strategy(Strategy::Learning), |_| {}).unwrap();
        let found = Lanes::new(&Aim::first(&problem), None, seed).improve(i64::MAX);
        assert!(found.iter().all(|found| check(&problem, found).is_empty()), "seed {seed}");
        let value = found.and_then(|found| found.objective(&problem));
        assert!(value.is_none() || value >= exact.objective(), "seed {seed}");
        feasible += usize::from(exact.objective().is_some());
        reached += usize::from(value.is_some() && value == exact.objective());
    }
    assert!(feasible > 60 && 20 * reached >= 19 * feasible, "{reached} of {feasible}");
}

#[test]
fn a_change_does_to_the_score_what_its_timing_foretold() {
    let mut changes = 0;
    for seed in seeds(200) {
        let Some(problem) = parallel(seed, 25, None) else { continue };
        let mut lanes = Lanes::new(&Aim::first(&problem), None, seed);
        for _ in 0..100 {
            if lanes.change().is_some() && lanes.score < 1e9 {
                let (before, verdicts) = (
                    lanes.score,
                    [-2.5, 0.5, 7.5].map(|tolerance| (tolerance, lanes.is_tolerable(tolerance))),
                );
                lanes.apply();
                let afresh: f64 = lanes.lanes.iter().flatten().map(|slot| slot.score).sum();
                assert!(
                    verdicts
                        .iter()
                        .all(|&(tolerance, verdict)| verdict == (afresh - before <= tolerance)),
                    "seed {seed}"
                );
                lanes.is_best_unsaved = lanes.broken == 0;
                if let Some(value) = lanes.save_best() {
                    let schedule = lanes.best.1.as_ref().unwrap();
                    assert_eq!(
                        (check(&problem, schedule), schedule.objective(&problem)),
                        (vec![], Some(value)),
                        "seed {seed}"
                    );
                    changes += 1;
                }
            }
            lanes.spare.append(&mut lanes.made);
        }
    }
    assert!(changes > 1000, "{changes}");
}
