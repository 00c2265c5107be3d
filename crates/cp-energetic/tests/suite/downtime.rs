//! Tasks that stretch over downtime, or avoid it.

use cp_core::{Downtime, IntVar, Model, Stretch, Task, Window};
use cp_energetic::{Cumulative, Rule};
use cp_testkit::{Calendar, Case, Pool, Random, Term, exercise, for_each_seed};

use crate::cases::Instance;
use crate::oracles::RULES;

#[test]
fn answers_and_explanations_match_enumeration() {
    for_each_seed(2500, |random| {
        let (mut pool, lanes) = (Pool::new(), random.int(1..=2));
        let calendar = Calendar::random(random, &mut pool, lanes);
        let tasks = calendar.tasks().to_vec();
        let demands = tasks.iter().map(|_| Term::Constant(random.pick(&[1, 2, 2, 2]))).collect();
        let capacity = Term::Constant(2 * lanes);
        let instance = Instance { pool, tasks, demands, capacity };
        let rules = random.chance(0.7).then(|| [random.pick(&RULES)]);
        let post = |model: &mut Model, vars: &[IntVar]| {
            let (tasks, demands) =
                (calendar.post(model, vars)?, Term::vars(&instance.demands, vars));
            let resource = Cumulative::new(&tasks, &demands, capacity.var(vars));
            let resource = rules.iter().fold(resource, |resource, rules| resource.rules(rules));
            model.post(resource.downtime(&calendar.downtime(), calendar.works())).map(drop)
        };
        let holds = |values: &[i64]| calendar.holds(values) && instance.holds(values);
        let case = Case::new(random, &instance.pool, post, holds)?;
        case.check_answers()?;
        case.check_explanations()
    });
}

/// Stretching tasks with these windows in worked time, each holding its number modulo 3, plus 1.
fn resource(windows: &[Window], downtime: &Downtime) -> (Model, Vec<Task>) {
    let mut model = Model::new();
    let task = |window: &Window| {
        let starts = downtime.last_time(window.release)..=downtime.last_time(window.latest_start());
        let (start, length) = (model.int_var(starts), model.int_var(0..=99));
        let task = model.task(start, length).unwrap();
        model.post(Stretch::new(task, window.duration, downtime)).unwrap();
        task
    };
    let tasks: Vec<_> = windows.iter().map(task).collect();
    let demands: Vec<IntVar> = (0..tasks.len() as i64).map(|task| (task % 3 + 1).into()).collect();
    let works: Vec<_> = windows.iter().map(|window| window.duration).collect();
    let resource = Cumulative::new(&tasks, &demands, 4.into()).downtime(downtime, &works);
    model.post(resource.rules(&[Rule::TimeTable, Rule::EnergeticAdjustments])).unwrap();
    (model, tasks)
}

fn random_windows(random: &mut Random) -> (Vec<Window>, Downtime) {
    let window = |_| {
        let (release, work) = (random.int(0..=8), random.int(1..=5));
        Window::new(release, release + work + random.int(1..=8), work)
    };
    let windows = (0..7).map(window).collect();
    let periods = [0, 8, 16].map(|day| (day + random.int(1..=4), day + random.int(5..=8)));
    (windows, Downtime::new(&periods))
}

#[test]
fn the_rules_are_as_strong_as_without_the_downtime() {
    for_each_seed(500, |random| {
        let (windows, downtime) = random_windows(random);
        let (mut plain, plain_tasks) = resource(&windows, &Downtime::default());
        let (mut model, tasks) = resource(&windows, &downtime);
        assert_eq!(model.propagate().is_ok(), plain.propagate().is_ok());
        for (task, expected) in tasks.iter().zip(&plain_tasks).filter(|_| !model.is_failed()) {
            let (found, expected) = (task.window(&model), expected.window(&plain));
            assert_eq!(downtime.worked(found.release), expected.release);
            assert_eq!(downtime.worked(found.deadline), expected.deadline);
        }
        Ok(())
    });
}

#[test]
fn warm_propagation_allocates_nothing() {
    for_each_seed(10, |random| {
        let (windows, downtime) = random_windows(random);
        let (mut model, tasks) = resource(&windows, &downtime);
        let starts: Vec<_> = tasks.iter().map(|task| task.start()).collect();
        exercise(&mut model, &starts, 1, 200);
        let counted = allocation_counter::measure(|| _ = exercise(&mut model, &starts, 1, 200));
        assert_eq!(counted.count_total, 0);
        Ok(())
    });
}
