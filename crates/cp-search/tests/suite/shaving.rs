use std::sync::atomic::{AtomicU32, Ordering};

use cp_basic::{Linear, Precedences};
use cp_core::{Budget, InputOrder, IntVar, Limits, Model, Status};
use cp_search::{Shaving, shave};
use cp_testkit::{Random, for_each_seed};

pub(crate) fn one_machine(random: &mut Random) -> (Model, Vec<IntVar>) {
    let (mut model, mut network) = (Model::new(), Precedences::new());
    let mut jobs: Vec<(IntVar, i64)> = Vec::new();
    for _ in 0..random.count(0..=4) {
        let (release, duration) = (random.int(0..=5), random.int(1..=4));
        let start = model.int_var(release..=release + random.int(0..=7));
        for &(other, other_duration) in &jobs {
            let order = model.bool_var().at_least(1);
            network.add_if(order, start + duration, other).add_if(
                !order,
                other + other_duration,
                start,
            );
        }
        jobs.push((start, duration));
    }
    model.post(network).unwrap();
    (model, jobs.iter().map(|job| job.0).collect())
}

#[test]
fn shaving_keeps_every_solution_and_every_bound_survives_its_trial() {
    let mut shaved_beyond_propagation = 0;
    for_each_seed(500, |random| {
        let (mut model, starts) = one_machine(random);
        let count = model.solutions(InputOrder::new(&starts)).count();
        assert_eq!(model.solutions(Shaving::new(&starts, InputOrder::new(&starts))).count(), count);
        let _ = model.propagate();
        let width = |model: &Model| starts.iter().map(|&start| model.size(start)).sum::<u64>();
        let before = width(&model);
        if shave(&mut model, &starts, &mut Budget::new(&Limits::new())).is_ok() {
            shaved_beyond_propagation += u32::from(width(&model) < before);
            for var in starts.iter().flat_map(|&start| [start, -start]) {
                let min = model.min(var);
                model.push_level();
                model.fix(var, min).unwrap();
                assert_eq!(model.propagate(), Ok(()));
                model.pop_level();
            }
        }
        assert_eq!(model.solutions(InputOrder::new(&starts)).count(), count);
        Ok(())
    });
    assert!(shaved_beyond_propagation > 0);
}

#[test]
fn a_shave_takes_the_variables_of_an_identical_model() {
    let [mut model, mut twin] = [(); 2].map(|()| Model::new());
    let (pair, twins) = (model.int_vars(2, 0..=3), twin.int_vars(2, 0..=3));
    for other in [pair[1].at_least(2), pair[1].at_most(1)] {
        model.post_clause([pair[0].at_least(2), other]).unwrap();
    }
    assert_eq!(shave(&mut model, &twins, &mut Budget::new(&Limits::new())), Ok(()));
    assert_eq!(model.min(pair[0]), 2);
}

/// Limits that are reached when they have been looked at so many times.
fn looks(count: u32) -> Limits {
    let taken = AtomicU32::new(0);
    Limits::new().stop_when(move || taken.fetch_add(1, Ordering::Relaxed) >= count)
}

#[test]
fn slow_propagation_after_a_shave_is_left_to_the_search_and_its_limits() {
    for (width, status) in [(100_000, Status::Infeasible), (1 << 50, Status::Unknown)] {
        // The switch cannot be 0, which a trial finds at once, nor 1, which takes `width` steps.
        let mut model = Model::new();
        let (switch, other, pair) =
            (model.bool_var(), model.bool_var(), model.int_vars(2, 0..=width));
        for sign in [1, -1] {
            let rises = Linear::new([(sign, pair[0]), (-sign, pair[1])]).at_least(1);
            model.post(rises.only_if(switch.at_least(1))).unwrap();
            model.post_clause([switch.at_least(1), other.equals((sign + 1) / 2)]).unwrap();
        }
        let brancher = Shaving::new(&[switch], InputOrder::new(&[switch])).limits(&looks(5));
        assert_eq!(model.solutions(brancher).limits(&looks(2000)).solve().status, status);
    }
}
