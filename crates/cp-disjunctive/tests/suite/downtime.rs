//! Tasks that stretch over downtime, or avoid it.

use cp_core::{Downtime, IntVar, Model, Task, Window};
use cp_disjunctive::{Disjunctive, Rule};
use cp_testkit::{Calendar, Case, Pool, Random, exercise, for_each_seed};

use crate::instance::{self, ALL_RULES, Instance};

#[test]
fn answers_and_explanations_match_enumeration() {
    for_each_seed(2000, |random| {
        let (mut pool, mut instance) = (Pool::new(), Instance::empty(random));
        let calendar = Calendar::random(random, &mut pool, 1);
        instance.tasks = calendar.tasks().to_vec();
        let choices = [Rule::DEFAULT.to_vec(), vec![random.pick(&ALL_RULES)]];
        let rules = random.pick(&choices);
        let post = |model: &mut Model, vars: &[IntVar]| {
            let machine = Disjunctive::new(&calendar.post(model, vars)?).rules(&rules);
            let machine = machine.zero_duration(instance.zero_duration);
            model.post(machine.downtime(&calendar.downtime(), calendar.works())).map(drop)
        };
        let holds = |values: &[i64]| calendar.holds(values) && instance.holds(values);
        let case = Case::new(random, &pool, post, holds)?;
        case.check_answers()?;
        case.check_explanations()
    });
}

/// A machine with random downtime, whose tasks have these windows in worked time.
fn with_downtime(random: &mut Random, windows: &[Window]) -> (Model, Vec<Task>, Downtime) {
    let first = windows.iter().map(|window| window.release).min().unwrap();
    let period = |_| {
        let from = first + random.int(0..=90);
        (from, from + random.int(1..=9))
    };
    let downtime = Downtime::new(&(0..8).map(period).collect::<Vec<_>>());
    let mut model = Model::new();
    let task = |window: &Window| {
        let (from, to) = (downtime.last_time(window.release), downtime.first_time(window.deadline));
        let (start, length) = (model.int_var(from..=to), model.int_var(0..=to - from));
        let task = model.task(start, length).unwrap();
        model.set_max(task.end(), to).unwrap();
        task
    };
    let tasks: Vec<_> = windows.iter().map(task).collect();
    let works: Vec<_> = windows.iter().map(|window| window.duration).collect();
    model.post(Disjunctive::new(&tasks).downtime(&downtime, &works)).unwrap();
    (model, tasks, downtime)
}

fn working_windows(random: &mut Random, count: usize) -> Vec<Window> {
    let mut windows = instance::windows(random, count);
    windows.push(Window::new(windows[0].release, windows[0].deadline + 99, 1));
    windows.retain(|window| window.duration > 0);
    windows
}

#[test]
fn the_rules_are_as_strong_as_without_the_downtime() {
    for_each_seed(500, |random| {
        let windows = working_windows(random, 8);
        let mut plain = Model::new();
        let plain_tasks = instance::tasks(&mut plain, &windows);
        plain.post(Disjunctive::new(&plain_tasks))?;
        let (mut model, tasks, downtime) = with_downtime(random, &windows);
        if model.propagate().is_ok() {
            assert!(plain.propagate().is_ok());
            for (task, expected) in tasks.iter().zip(&plain_tasks) {
                let (found, expected) = (task.window(&model), expected.window(&plain));
                assert!(downtime.worked(found.release) >= expected.release);
                assert!(downtime.worked(found.deadline) <= expected.deadline);
            }
        }
        Ok(())
    });
}

#[test]
fn warm_propagation_allocates_nothing() {
    for_each_seed(10, |random| {
        let windows = working_windows(random, 12);
        let (mut model, tasks, _) = with_downtime(random, &windows);
        let starts: Vec<_> = tasks.iter().map(|task| task.start()).collect();
        exercise(&mut model, &starts, 1, 200);
        let counted = allocation_counter::measure(|| _ = exercise(&mut model, &starts, 1, 200));
        assert_eq!(counted.count_total, 0);
        Ok(())
    });
}
