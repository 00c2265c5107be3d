//! Bad arguments, huge numbers, allocation, and the effort of the default.

use cp_core::{InputOrder, IntVar, MAX_VALUE, Model, Task};
use cp_energetic::{Cumulative, Rule};
use cp_testkit::{Random, exercise};

use crate::oracles::RULES;

#[test]
fn bad_arguments_are_refused_by_name() {
    let mut model = Model::new();
    let (start, signed) = (model.int_var(0..=9), model.int_var(-1..=1));
    let task = Task::new(start, 2);
    let mut cause = |tasks: &[Task], demands: &[IntVar], capacity: IntVar| {
        model.post(Cumulative::new(tasks, demands, capacity)).unwrap_err().to_string()
    };
    assert_eq!(
        cause(&[task], &[], 1.into()),
        "cumulative: the lists of tasks and demands have the lengths 1 and 0"
    );
    assert!(cause(&[task], &[signed], 1.into()).contains("a demand is negative"));
    assert!(cause(&[Task::new(start, -1)], &[1.into()], 1.into()).contains("duration is negative"));
    assert!(cause(&[task.optional(signed)], &[1.into()], 1.into()).contains("presence"));
    let stranger = Model::new().int_vars(9, 0..=1)[8];
    assert!(cause(&[task], &[stranger], 1.into()).contains("does not belong"));
    assert!(cause(&[task], &[1.into()], stranger).contains("does not belong"));
}

#[test]
fn energies_do_not_overflow_at_the_limit_or_beyond() {
    for rule in RULES {
        for demand in [250_000_000, 250_000_001, MAX_VALUE] {
            let mut model = Model::new();
            let starts = model.int_vars(4, -MAX_VALUE..=-MAX_VALUE + 750_000_000);
            let tasks: Vec<_> = starts.iter().map(|&start| Task::new(start, 250_000_000)).collect();
            let resource = Cumulative::new(&tasks, &[demand.into(); 4], demand.into());
            model.post(resource.rules(&[Rule::TimeTable, rule])).unwrap();
            let solution = model.solutions(InputOrder::new(&starts)).next().unwrap();
            assert_eq!(solution.value(starts[3]), -MAX_VALUE + 750_000_000);
        }
    }
}

#[test]
fn a_short_task_crosses_a_long_one_in_a_few_steps() {
    for is_learning in [false, true] {
        let mut model = Model::new();
        let starts = model.int_vars(2, 0..=MAX_VALUE / 8);
        let tasks = [Task::new(starts[0], MAX_VALUE / 16), Task::new(starts[1], 1)];
        model.post(Cumulative::new(&tasks, &[1.into(); 2], 1.into())).unwrap();
        model.record_reasons(is_learning);
        model.push_level();
        model.fix(starts[0], 0).unwrap();
        model.propagate().unwrap();
        assert_eq!(model.min(starts[1]), MAX_VALUE / 16);
        assert!(model.propagator_stats().map(|stats| stats.changes).sum::<u64>() < 5);
    }
}

/// `count` random tasks, with a fifth more time than their energy needs.
fn random_resource(count: usize, rules: Option<&[Rule]>) -> (Model, Vec<IntVar>) {
    let (mut model, mut random) = (Model::new(), Random::new(5));
    let starts = model.int_vars(count, 0..=count as i64 * 2);
    let tasks: Vec<_> = starts.iter().map(|&start| Task::new(start, random.int(1..=9))).collect();
    let demands: Vec<_> = starts.iter().map(|_| random.int(1..=6).into()).collect();
    let resource = Cumulative::new(&tasks, &demands, 10.into());
    model.post(rules.into_iter().fold(resource, Cumulative::rules)).unwrap();
    (model, starts)
}

#[test]
fn warm_propagation_allocates_nothing() {
    let (mut model, starts) = random_resource(20, Some(&RULES));
    assert!(exercise(&mut model, &starts, 3, 500) > 0);
    let counts = allocation_counter::measure(|| _ = exercise(&mut model, &starts, 3, 500));
    assert_eq!(counts.count_total, 0);
}

#[test]
fn thousands_of_tasks_are_scheduled_without_a_failure() {
    let mut model = Model::new();
    let starts: Vec<_> = (0..5000).map(|index| model.int_var(index..=1_000_000_000)).collect();
    let tasks: Vec<_> = starts.iter().map(|&start| Task::new(start, 3)).collect();
    model.post(Cumulative::new(&tasks, &vec![2.into(); 5000], 5.into())).unwrap();
    let outcome = model.solutions(InputOrder::new(&starts)).next().unwrap();
    assert_eq!(outcome.value(starts[4999]), 7498);
}

#[test]
fn the_default_uses_energy_only_while_it_pays() {
    // Seven tasks of length 2 fit into 0..14 but not into 0..13, and none has a compulsory part.
    let mut model = Model::new();
    let starts = model.int_vars(7, 0..=100);
    let tasks: Vec<_> = starts.iter().map(|&start| Task::new(start, 2)).collect();
    model.post(Cumulative::new(&tasks, &[1.into(); 7], 1.into())).unwrap();
    let mut refutations = |latest: i64, tries: usize| {
        let refutes = |_: &usize| {
            model.push_level();
            starts.iter().for_each(|&start| model.set_max(start, latest).unwrap());
            let is_refuted = model.propagate().is_err();
            model.pop_level();
            is_refuted
        };
        (0..tries).filter(refutes).count()
    };
    assert_eq!(refutations(11, 5000), 5000);
    assert_eq!(refutations(50, 5000), 0);
    assert!(refutations(11, 1) == 0, "the rules should be resting");
    assert!(refutations(11, 5000) > 4000, "the rules should be back");
}

#[test]
fn milliseconds_times_bytes_are_still_weighed() {
    let (hour, gigabyte) = (3_600_000, 1_000_000_000);
    let mut model = Model::new();
    let starts = model.int_vars(4, 0..=24 * hour);
    let tasks: Vec<_> = starts.iter().map(|&start| Task::new(start, hour)).collect();
    let demands = [(40 * gigabyte).into(); 4];
    model.post(Cumulative::new(&tasks, &demands, (64 * gigabyte).into())).unwrap();
    // No task has a compulsory part, so only energy shows that they do not fit.
    starts.iter().for_each(|&start| model.set_max(start, hour).unwrap());
    assert!(model.propagate().is_err());
}

#[test]
fn a_large_resource_reaches_its_fixpoint_in_turns() {
    let mut model = Model::new();
    let free = model.int_vars(1500, 0..=9000);
    let fixed = (0..1500).map(|at| IntVar::from(at * 7 % 1500 * 2));
    let tasks: Vec<_> = free.iter().copied().chain(fixed).map(|at| Task::new(at, 2)).collect();
    model.post(Cumulative::new(&tasks, &vec![2.into(); 3000], 3.into())).unwrap();
    model.propagate().unwrap();
    assert!(free.iter().all(|&start| model.min(start) == 3000));
}
