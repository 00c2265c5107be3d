//! Misuse, extreme numbers, allocation, and the sharpness of reasons.

use cp_core::{
    Atom, Downtime, InputOrder, MAX_VALUE, Model, Monotone, PostError, SetupTimes, Task, Window,
};
use cp_disjunctive::{Disjunctive, Rule};
use cp_testkit::{Random, exercise};

use crate::instance::{ALL_RULES, tasks, windows};

#[test]
fn misuse_is_an_error_that_names_the_cause() {
    let mut model = Model::new();
    let start = model.int_var(0..=9);
    let (task, times) = (Task::new(start, 2), SetupTimes::zero(2));
    let one = || Disjunctive::new(&[task]);
    for (constraint, cause) in [
        (Disjunctive::new(&[Task::new(start, -1)]), "a duration is negative"),
        (Disjunctive::new(&[task.optional(start)]), "a presence is not 0 or 1"),
        (one().downtime(&Downtime::default(), &[]), "1 tasks have 0 works"),
        (one().downtime(&Downtime::default(), &[-1]), "the work -1 is negative"),
        (one().initial_family(0).setups(&times, &[0]).initial_family(1), "both 0 and 1"),
        (Disjunctive::new(&[task; 1001]).rules(&[Rule::TaskIntervals]), "at most 1000 tasks"),
        (one().setups(&times, &[0, 1]), "1 tasks have 2 families"),
        (one().setups(&times, &[2]), "family 2 is not among"),
        (one().setups(&times, &[0]).initial_family(5), "family 5 is not among"),
        (one().initial_family(0), "needs setup times"),
    ] {
        let message = model.post(constraint).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(Model::new().post(one()), Err(PostError::UnknownVariable));
    assert!(one().setups(&times, &[0]).push(task).is_err());
}

#[test]
fn a_pushed_task_takes_part() {
    let mut model = Model::new();
    let tasks = tasks(&mut model, &[Window::new(0, 3, 3), Window::new(0, 9, 2)]);
    let mut constraint = Disjunctive::new(&tasks[..1]);
    constraint.push(tasks[1]).unwrap();
    model.post(constraint).unwrap();
    model.propagate().unwrap();
    assert_eq!(model.min(tasks[1].start()), 3);
}

#[test]
fn the_whole_range_of_values_works() {
    for (rule, trees) in ALL_RULES.into_iter().flat_map(|rule| [(rule, false), (rule, true)]) {
        for (count, fits) in [(2, true), (3, false)] {
            let mut model = Model::new();
            let whole = Window::new(-MAX_VALUE, MAX_VALUE, MAX_VALUE);
            let tasks = tasks(&mut model, &vec![whole; count]);
            let constraint = Disjunctive::new(&tasks).rules(&[rule, Rule::DetectablePrecedences]);
            model.post(if trees { constraint.trees_only() } else { constraint }).unwrap();
            model.set_max(tasks[0].start(), -MAX_VALUE).unwrap();
            let starts: Vec<_> = tasks.iter().map(|task| task.start()).collect();
            assert_eq!(model.solutions(InputOrder::new(&starts)).next().is_some(), fits);
        }
    }
}

#[test]
fn warm_propagation_allocates_nothing() {
    let times = SetupTimes::new(&[[0, 1, 7], [1, 0, 1], [2, 1, 0]]).unwrap();
    let all = [&ALL_RULES[..], Rule::DEFAULT].concat();
    for (count, rules) in [(12, &all[..]), (80, Rule::DEFAULT)] {
        let mut model = Model::new();
        let mut windows = windows(&mut Random::new(1), count);
        windows.iter_mut().for_each(|window| window.deadline += 4 * count as i64);
        let tasks = tasks(&mut model, &windows);
        let families: Vec<usize> = (0..count).map(|index| index % 3).collect();
        model.post(Disjunctive::new(&tasks).rules(rules).setups(&times, &families)).unwrap();
        model.propagate().unwrap();
        let starts: Vec<_> = tasks.iter().map(|task| task.start()).collect();
        exercise(&mut model, &starts, 3, 500);
        let changes = |model: &Model| model.propagator_stats().map(|s| s.changes).sum::<u64>();
        let before = changes(&model);
        let counted = allocation_counter::measure(|| {
            exercise(&mut model, &starts, 3, 500);
        });
        assert_eq!(counted.count_total, 0);
        assert!(changes(&model) > before);
    }
}

/// The windows that the reason names when `rule` runs on `windows`, with -99 and 99 for a side that it
/// leaves open. The reason is that of `conclusion` about the first task, or else of the conflict.
fn reason(
    rule: Rule,
    windows: &[(i64, i64, i64)],
    conclusion: fn(Task) -> Atom,
) -> Vec<(i64, i64)> {
    let mut model = Model::new();
    let wide: Vec<Window> = windows.iter().map(|window| Window::new(-99, 99, window.2)).collect();
    let tasks = tasks(&mut model, &wide);
    model.post(Disjunctive::new(&tasks).rules(&[rule])).unwrap();
    model.propagate().unwrap();
    model.record_reasons(true);
    model.push_level();
    for (task, &(release, deadline, _)) in tasks.iter().zip(windows) {
        model.set_min(task.start(), release).unwrap();
        model.set_max(task.end(), deadline).unwrap();
    }
    let mut atoms = Vec::new();
    if model.propagate().is_ok() {
        model.explain(model.origin(conclusion(tasks[0])).unwrap(), &mut atoms);
    } else {
        model.explain_conflict(&mut atoms);
    }
    model.pop_level();
    atoms.into_iter().for_each(|atom| model.enforce(atom).unwrap());
    tasks.iter().map(|task| (model.min(task.start()), model.max(task.end()))).collect()
}

const FREE: (i64, i64) = (-99, 99);

#[test]
fn an_overload_names_few_tasks_in_a_wide_window() {
    let windows = [(0, 10, 4), (1, 10, 1), (1, 10, 4), (2, 10, 4), (-20, 10, 2), (0, 50, 4)];
    let needed = reason(Rule::Overload, &windows, |_| Atom::FALSE);
    assert_eq!(needed, [(0, 11), FREE, (0, 11), (0, 11), FREE, FREE]);
}

#[test]
fn a_weaker_conclusion_gets_a_weaker_reason() {
    let windows = [(0, 60, 5), (0, 13, 5), (1, 13, 5), (-30, 5, 2)];
    let edge = |conclusion| reason(Rule::EdgeFinding, &windows, conclusion);
    assert_eq!(edge(|task| task.start().at_least(10)), [(0, 99), (0, 14), (0, 14), FREE]);
    let windows = [(4, 60, 5), (0, 13, 5), (1, 13, 5), (-30, 5, 2)];
    let detectable = |conclusion| reason(Rule::DetectablePrecedences, &windows, conclusion);
    assert_eq!(detectable(|task| task.start().at_least(10)), [(4, 99), (0, 13), (0, 13), FREE]);
    assert_eq!(detectable(|task| task.start().at_least(5)), [(4, 99), FREE, (0, 13), FREE]);
    let windows = [(-20, 12, 4), (1, 15, 5), (1, 14, 5), (-30, 5, 2)];
    let not_last = reason(Rule::NotFirstNotLast, &windows, |task| task.end().at_most(11));
    assert_eq!(not_last, [(-99, 12), (-1, 16), (-1, 16), FREE]);
}

#[test]
fn two_kinds_of_setups_both_hold() {
    let mut model = Model::new();
    let starts = model.int_vars(3, 0..=99);
    let tasks: Vec<_> = starts.iter().map(|&start| Task::new(start, 1)).collect();
    let [tools, colours] = [5, 9].map(|time| SetupTimes::new(&[[0, time], [time, 0]]).unwrap());
    let machine = Disjunctive::new(&tasks).setups(&tools, &[0, 1, 1]).initial_family(1);
    model.post(machine.setups(&colours, &[0, 0, 1]).initial_family(0)).unwrap();
    model.set_max(starts[0], 5).unwrap();
    model.set_max(starts[1], 11).unwrap();
    let first = model.solutions(cp_core::InputOrder::new(&starts)).next().unwrap();
    assert_eq!(first.values(&starts), [5, 11, 21]);
}

#[test]
fn durations_whose_sum_overflows_are_scheduled() {
    let times = SetupTimes::new(&[[0, 1], [1, 0]]).unwrap();
    let rules = [&ALL_RULES[..], &[Rule::SetupSets]].concat();
    // Twenty optional tasks, of which two fit.
    let (mut model, length) = (Model::new(), MAX_VALUE / 10 * 9);
    let (starts, flags) = (model.int_vars(20, -MAX_VALUE..=0), model.int_vars(20, 0..=1));
    let task = |(&start, &flag)| Task::new(start, length).optional(flag);
    let tasks: Vec<_> = starts.iter().zip(&flags).map(task).collect();
    model.post(Disjunctive::new(&tasks).rules(&rules).setups(&times, &[0, 1].repeat(10))).unwrap();
    model.fix(starts[0], -MAX_VALUE).unwrap();
    model.fix(starts[1], 0).unwrap();
    flags[..2].iter().for_each(|&flag| model.fix(flag, 1).unwrap());
    model.propagate().unwrap();
    model.fix(starts[2], -5).unwrap();
    assert!(model.fix(flags[2], 1).is_err() || model.propagate().is_err());

    // Durations that are merely unbounded cost no strength.
    let mut model = Model::new();
    let mut task = |latest| {
        let (start, duration) = (model.int_var(0..=latest), model.int_var(3..=length));
        model.task(start, duration).unwrap()
    };
    let tasks = [2, 3, 99, 99].map(&mut task);
    model.post(Disjunctive::new(&tasks)).unwrap();
    tasks[..2].iter().for_each(|task| model.set_max(task.end(), 6).unwrap());
    model.propagate().unwrap();
    assert_eq!(model.min(tasks[3].start()), 6);
}

#[test]
fn a_long_line_keeps_every_setup() {
    let times = SetupTimes::new(&[[0, 2], [2, 0]]).unwrap();
    for late in [0, 1, 40, 98] {
        // Tasks of alternating families lie ten apart. One ends just before the next one starts.
        let mut model = Model::new();
        let task = |at: i64| {
            Task::new(model.int_var(10 * at..=10 * at + 1), 3 + 6 * i64::from(at == late))
        };
        let mut tasks: Vec<_> = (0..100).map(task).collect();
        tasks.push(Task::new(model.int_var(-1..=9999), 2000).optional(model.bool_var()));
        let families: Vec<usize> = (0..101).map(|task| task % 2).collect();
        model.post(Disjunctive::new(&tasks).rules(&[]).setups(&times, &families)).unwrap();
        model.propagate().unwrap();
        let raised = (0..100).filter(|&at| model.min(tasks[at as usize].start()) > 10 * at);
        assert_eq!(raised.collect::<Vec<_>>(), [late + 1]);
    }
}
