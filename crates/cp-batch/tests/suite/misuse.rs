//! Bad input, limits and scale.

use cp_batch::rules::Windows;
use cp_batch::{Batch, BatchResource, BatchTask, Loop, Rule, Sequencer, count_schedules};
use cp_core::{Budget, Limits, MAX_VALUE, Model, Monotone, PostError, SetupTimes, Status};
use cp_testkit::{Random, exercise, for_each_seed};
use itertools::Itertools;

use crate::instance::{Instance, Item, Shape};
use crate::oracles::ALL_RULES;

fn cause<T>(result: Result<T, PostError>) -> String {
    result.err().expect("an error").to_string()
}

#[test]
fn bad_arguments_name_their_cause() {
    let setups = SetupTimes::zero(2);
    assert!(cause(BatchResource::new(-1, &[1, 1], &setups)).contains("capacity -1"));
    assert!(cause(BatchResource::new(1, &[1, -1], &setups)).contains("family 1"));
    assert!(cause(BatchResource::new(1, &[1], &setups)).contains("2 have setups"));
    assert!(cause(BatchResource::new(1, &[1, i64::MAX], &setups)).contains("overflow"));

    let oven = BatchResource::new(3, &[1, 1], &setups).unwrap();
    let mut model = Model::new();
    let (start, flags) = (model.int_var(0..=9), model.int_vars(2, 0..=1));
    let mut post =
        |task, initial| cause(model.post(Batch::new(&oven, &[task]).initial_family(initial)));
    assert!(post(BatchTask::new(start, 2, 1), 0).contains("task 0 has family 2"));
    assert!(post(BatchTask::new(start, 0, -1), 0).contains("size of task 0"));
    assert!(post(BatchTask::new(start, 0, 1), 5).contains("initial setup has family 5"));
    assert!(post(BatchTask::new(start, 0, 1).optional(start), 0).contains("presence"));
    let twice = BatchTask::new(start, 0, 1).optional(flags[0]).optional(flags[1]);
    assert!(post(twice, 0).contains("optional on two variables"));
    assert_eq!(Windows::new(&oven).push(0, 1, 0..i64::MAX), Err(PostError::OutOfRange));

    let slow = BatchResource::new(3, &[MAX_VALUE / 2, 1], &setups).unwrap();
    let mut windows = Windows::new(&slow);
    assert!(
        cause((0..3).try_for_each(|_| windows.push(0, 1, 0..9).map(drop))).contains("overflow")
    );
    let twice = Batch::new(&oven, &[]).initial_family(0).initial_family(1);
    assert!(cause(model.post(twice)).contains("both 0 and 1"));
}

#[test]
fn sizes_and_durations_whose_sums_overflow_are_scheduled() {
    let oven = BatchResource::new(MAX_VALUE, &[MAX_VALUE / 2], &SetupTimes::zero(1)).unwrap();
    for (size, fits) in [(MAX_VALUE / 15, true), (MAX_VALUE, false)] {
        let mut model = Model::new();
        let starts = (0..30).map(|task| model.int_var(0..=task / 15 * MAX_VALUE / 2)).collect_vec();
        let tasks = starts.iter().map(|&start| BatchTask::new(start, 0, size)).collect_vec();
        model.post(Batch::new(&oven, &tasks).rules(&ALL_RULES)).unwrap();
        assert_eq!(model.propagate().is_ok(), fits);
        assert!(!fits || model.min(starts[29]) == MAX_VALUE / 2);
    }
}

#[test]
fn the_largest_numbers_do_not_overflow() {
    let third = MAX_VALUE / 6;
    let setups = SetupTimes::new(&[[0, third], [third, 0]]).unwrap();
    let resource = BatchResource::new(2 * third, &[third, third], &setups).unwrap();
    let item = |family| Item { family, size: third + 1, release: -MAX_VALUE, deadline: MAX_VALUE };
    let instance = Instance { resource, initial: None, items: [0, 1, 0].map(item).to_vec() };
    let (mut model, starts, batch) = instance.model();
    model.post(batch.clone().rules(&ALL_RULES).looping(Loop::Flat)).unwrap();
    instance.checked_makespan(&model.solutions(batch.brancher()).next().unwrap().values(&starts));
    let mut sequencer = Sequencer::new(&instance.windows(), None).unwrap();
    while sequencer.improve(&mut Budget::new(&Limits::new())) {}
    assert_eq!(sequencer.makespan(), Some(4 * third - MAX_VALUE));
    let mut budget = Budget::new(&Limits::new().nodes(1));
    assert_eq!(count_schedules(&instance.windows(), None, &mut budget), Ok(None));
}

#[test]
fn what_needs_the_triangle_inequality_refuses_without_it() {
    let setups = SetupTimes::new(&[[0, 1, 9], [1, 0, 1], [1, 1, 0]]).unwrap();
    let oven = BatchResource::new(1, &[2; 3], &setups).unwrap();
    let mut batch = Batch::new(&oven, &[]);
    assert!(cause(batch.push(BatchTask::new(0.into(), 0, 1))).contains("triangle"));
    assert!(cause(batch.brancher().dominance()).contains("triangle"));
    let mut windows = Windows::new(&oven);
    (0..3).for_each(|family| _ = windows.push(family, 1, 0..50));
    assert!(cause(Sequencer::new(&windows, None)).contains("shorten"));

    let plain = BatchResource::new(1, &[2], &SetupTimes::zero(1)).unwrap();
    let without_pairs = Batch::new(&plain, &[]).rules(&[Rule::EdgeFinding]);
    assert!(cause(without_pairs.brancher().dominance()).contains("pair rules"));
}

#[test]
fn warm_propagation_allocates_nothing() {
    for_each_seed(12, |random| {
        let instance = Instance::random(random, Shape { most_tasks: 15, slack: 12, is_wild: true });
        let (mut model, starts, batch) = instance.model();
        model.post(batch.rules(&ALL_RULES).looping(random.pick(&[Loop::Flat, Loop::Nested])))?;
        model.post(instance.batch(&instance.tasks(&starts)))?;
        exercise(&mut model, &starts, 1, 100);
        exercise(&mut model, &starts, 1, 100);
        let counted = allocation_counter::measure(|| _ = exercise(&mut model, &starts, 1, 100));
        assert_eq!(counted.count_total, 0);
        Ok(())
    });
}

fn large(tasks: usize, families: usize) -> Instance {
    let random = &mut Random::new(7);
    let setups =
        SetupTimes::from_fn(families, |from, to| i64::from(from != to) * random.int(3..=6));
    let durations = (0..families).map(|_| random.int(5..=15)).collect_vec();
    let resource = BatchResource::new(10, &durations, &setups.unwrap()).unwrap();
    let item = |_| Item {
        family: random.count(0..=families - 1),
        size: random.int(1..=10),
        release: random.int(0..=5 * tasks as i64),
        deadline: 30 * tasks as i64,
    };
    Instance { resource, initial: Some(0), items: (0..tasks).map(item).collect() }
}

#[test]
fn a_hundred_families_work() {
    let instance = large(150, 100);
    let (mut model, starts, batch) = instance.model();
    model.post(batch.clone()).unwrap();
    let first = model.solutions(batch.brancher()).next().unwrap().values(&starts);
    let mut sequencer = Sequencer::new(&instance.windows(), instance.initial).unwrap();
    sequencer.improve(&mut Budget::new(&Limits::new()));
    let makespan = instance.checked_makespan(sequencer.starts().unwrap());
    assert!(sequencer.bound() <= makespan && makespan <= instance.checked_makespan(&first));
}

/// Thirteen families with setups of 3 need 13 · 2 + 12 · 3 = 62.
#[test]
fn the_bound_for_many_families_counts_every_setup() {
    let setups = SetupTimes::from_fn(13, |from, to| 3 * i64::from(from != to)).unwrap();
    let resource = BatchResource::new(1, &[2; 13], &setups).unwrap();
    let windows = |deadline| {
        let items = (0..13).map(|family| Item { family, size: 1, release: 0, deadline }).collect();
        Instance { resource: resource.clone(), initial: None, items }.windows()
    };
    assert!(cp_batch::rules::overload(&mut windows(62)).is_ok());
    assert!(cp_batch::rules::overload(&mut windows(61)).is_err());
}

#[test]
fn two_thousand_tasks_get_a_schedule_in_the_first_round() {
    let instance = large(2000, 20);
    let mut sequencer = Sequencer::new(&instance.windows(), instance.initial).unwrap();
    sequencer.improve(&mut Budget::new(&Limits::new().nodes(3000)));
    assert_eq!(sequencer.status(), Status::Feasible);
    let makespan = instance.checked_makespan(sequencer.starts().unwrap());
    assert!(makespan < sequencer.bound() * 5 / 4, "{makespan} against {}", sequencer.bound());
}
