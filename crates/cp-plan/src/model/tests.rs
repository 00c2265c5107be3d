//! The model against the checker, schedule by schedule. No search can hide a fault here by
//! finding the optimum some other way.

use cp_core::{Conflict, InputOrder, Model};
use cp_portfolio::Clock;

use super::{Layout, Purpose, build};
use crate::aim::Aim;
use crate::random_plan::{random_plan, seeds};
use crate::random_plant::{all_placements, random_plant};
use crate::solve::simple_bound;
use crate::{Problem, check};

const HORIZON: i64 = 7;

/// The least objective that the model allows once `restrict` has fixed a schedule.
fn least_value(
    model: &mut Model,
    layout: &Layout,
    restrict: impl FnOnce(&mut Model) -> Result<(), Conflict>,
) -> Option<i64> {
    model.push_level();
    let outcome = restrict(model)
        .ok()
        .map(|()| model.minimize(layout.objective, InputOrder::new(&layout.choices)).solve());
    model.pop_level();
    Some(outcome?.solution?.value(layout.objective))
}

/// Returns the number of valid schedules. The level is the objective's last, with the first valid
/// schedule's values as the caps of the others.
fn compare(problem: &Problem, seed: u64) -> usize {
    let first =
        all_placements(problem, HORIZON).find(|schedule| check(problem, schedule).is_empty());
    let mut caps = first.map_or(Vec::new(), |first| first.levels(problem));
    caps.pop();
    let (aim, mut valid) = (Aim::after(problem, caps), 0);
    let (purpose, bound) = (
        Purpose {
            ceiling: None,
            order_literals: !seed.is_multiple_of(5),
            successions: !seed.is_multiple_of(3),
        },
        simple_bound(&aim),
    );
    let (mut model, layout) = build(&aim, purpose, &Clock::up_when(|| false)).unwrap().unwrap();
    let _ = model.propagate();
    for schedule in all_placements(problem, HORIZON) {
        let expected = check(problem, &schedule).is_empty().then(|| aim.value(&schedule)).flatten();
        let placed =
            least_value(&mut model, &layout, |model| layout.place(model, problem, &schedule));
        let imposed =
            least_value(&mut model, &layout, |model| layout.impose(model, problem, &schedule));
        assert_eq!(
            (placed, imposed),
            (expected, expected),
            "seed {seed}: {schedule:?}, {:?}",
            check(problem, &schedule)
        );
        assert!(expected.is_none_or(|value| bound <= value), "seed {seed}");
        valid += usize::from(expected.is_some());
    }
    valid
}

#[test]
fn the_model_accepts_exactly_the_valid_schedules_at_their_values() {
    let plan = |seed| random_plan(seed, 3 + usize::from(seed % 4 == 0), Some(HORIZON));
    let valid: usize =
        seeds(200).map(|seed| compare(&Problem::new(&plan(seed)).unwrap(), seed)).sum();
    assert!(valid > 5_000, "{valid}");
}

#[test]
fn so_it_does_with_any_mix_of_features() {
    let valid: usize = seeds(900)
        .map(|seed| {
            compare(&random_plant(seed, 2 + usize::from(seed % 4 > 0), Some(HORIZON)).1, seed)
        })
        .sum();
    assert!(valid > 10_000, "{valid}");
}
