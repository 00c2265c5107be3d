//! Seeded plans with a random mix of what real plants need, and all their placements. Unit tests
//! include this file too.

use cp_formats::{
    BatchLength, Calendar, Kind, LagSpec, Listing, ModeSpec, Objective, OrderSpec, Plan, Point,
    ResourceSpec, SetupSpec, SheetOptions,
};
use cp_schedule::{Mode, Problem, Schedule};
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::random_plan::random_plan;

const TERMS: [Objective; 12] = {
    use Objective::*;
    [
        Makespan,
        Tardiness,
        Setup,
        Earliness,
        Late,
        MaxLateness,
        FlowTime,
        SetupCost,
        Cost,
        Batches,
        RunTime,
        Changes,
    ]
};

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn below(&mut self, limit: i64) -> i64 {
        self.0.random_range(0..limit.max(1))
    }

    fn one_in(&mut self, count: i64) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as i64) as usize].clone()
    }
}

/// A problem like [`random_plan`]'s, to which each further feature is added by chance.
pub(crate) fn random_plant(seed: u64, tasks: usize, horizon: Option<i64>) -> (Plan, Problem) {
    let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(!seed));
    let span = horizon.unwrap_or(2 * tasks as i64 + 2);
    // Some mixes are refused, such as a task that fits none of its modes.
    let features = [timelines, ovens, setups, modes, links, orders, objective];
    let mut plan = random_plan(seed, tasks, horizon);
    let rarity = 1 + dice.below(3);
    for feature in features
        .into_iter()
        .filter(|_| dice.below(rarity + 1) < 2 - i64::from(rarity == 3))
        .collect_vec()
    {
        let mut attempts = (0..20).map(|_| {
            let mut richer = plan.clone();
            feature(&mut richer, &mut dice, span);
            richer
        });
        plan = attempts.find(|richer| Problem::new(richer).is_ok()).unwrap_or(plan);
    }
    let problem = Problem::new(&plan).unwrap();
    let replanned = dice.one_in(5).then(|| replanned(&problem, &mut dice, span)).flatten();
    (plan, replanned.unwrap_or(problem))
}

fn names(plan: &Plan, is_wanted: fn(Kind) -> bool) -> Vec<String> {
    plan.resources.iter().filter(|on| is_wanted(on.kind)).map(|on| on.name.clone()).collect()
}

fn crews(plan: &Plan) -> Vec<String> {
    names(plan, |kind| kind == Kind::Cumulative)
}

fn is_sequenced(kind: Kind) -> bool {
    matches!(kind, Kind::Machine | Kind::Batch)
}

/// Shifts, more downtime, changes of capacity, and tasks that pause.
fn timelines(plan: &mut Plan, dice: &mut Dice, span: i64) {
    plan.calendar = Some(Calendar::new("2027-03-01", "days").unwrap());
    for resource in &mut plan.resources {
        if dice.one_in(5) {
            resource.shifts = Some(vec![format!(
                "{} 00:00-24:00",
                dice.pick(&["Mon-Thu", "Wed-Sun", "Fri-Tue"])
            )]);
        }
        let from = dice.below(span);
        if dice.one_in(2) {
            resource.unavailable.push((from, from + dice.below(3)));
        }
        while resource.kind == Kind::Cumulative && dice.one_in(2) {
            let from = resource.capacity_changes.last().map_or(0, |last| last.1) + dice.below(3);
            resource.capacity_changes.push((from, from + 1 + dice.below(3), 1 + dice.below(5)));
        }
    }
    let ovens = names(plan, |kind| kind == Kind::Batch);
    for task in &mut plan.tasks {
        task.pause = dice.one_in(2) && !task.on.iter().flatten().any(|on| ovens.contains(on));
    }
}

/// Batches as long as their longest task, and resources that hold others.
fn ovens(plan: &mut Plan, dice: &mut Dice, _: i64) {
    let crews = crews(plan);
    for resource in plan.resources.iter_mut().filter(|resource| is_sequenced(resource.kind)) {
        if resource.kind == Kind::Batch && !dice.one_in(4) {
            resource.batch_length = BatchLength::Longest;
        }
        if dice.one_in(3) {
            resource.uses.push((dice.pick(&crews), 1 + dice.below(2)));
        }
    }
    for task in &mut plan.tasks {
        task.max_duration = dice.one_in(3).then(|| task.duration.unwrap_or(3) + dice.below(2));
    }
}

fn setups(plan: &mut Plan, dice: &mut Dice, _: i64) {
    let (crews, sequenced) = (crews(plan), names(plan, is_sequenced));
    let families = plan.families.iter().map(|family| family.name.clone()).collect_vec();
    for family in families.iter().filter(|_| dice.one_in(2)).collect_vec() {
        plan.setups.push(SetupSpec::new(family, family).time(dice.below(2)));
    }
    for ((from, to), on) in
        families.iter().cartesian_product(&families).cartesian_product(&sequenced)
    {
        if dice.one_in(5) {
            plan.setups.push(SetupSpec::new(from, to).time(dice.below(3)).resource(on));
        }
    }
    let holds = dice.one_in(2);
    for setup in &mut plan.setups {
        setup.cost = dice.below(4);
        if holds && dice.one_in(2) {
            setup.uses.push((dice.pick(&crews), 1 + dice.below(3)));
        }
    }
    for resource in plan.resources.iter_mut().filter(|resource| is_sequenced(resource.kind)) {
        resource.setup_in_downtime = dice.one_in(2);
    }
}

/// Modes, costs, a consumable resource, and tasks that may be left out.
fn modes(plan: &mut Plan, dice: &mut Dice, _: i64) {
    let (all, mut used) = (names(plan, |_| true), crews(plan));
    plan.resources.push(ResourceSpec::consumable("stock", plan.tasks.len() as i64));
    used.push("stock".into());
    for task in &mut plan.tasks {
        task.cost = dice.below(3);
        task.skip_cost = dice.one_in(4).then(|| dice.below(8));
        let count = [0, 0, 1, 2][dice.below(4) as usize];
        for _ in 0..count {
            let mut mode = ModeSpec::new();
            let is_free = task.family.is_some() && !task.pause;
            mode.on = (is_free && dice.one_in(2)).then(|| dice.pick(&all));
            mode.duration = dice.one_in(2).then(|| dice.below(4));
            mode.size = dice.one_in(3).then(|| dice.below(3));
            mode.cost = dice.one_in(2).then(|| dice.below(5));
            mode.uses = dice.one_in(2).then(|| vec![(dice.pick(&used), dice.below(3))]);
            task.modes.push(mode);
        }
        if count > 0 {
            task.max_duration = None;
            task.on.iter_mut().for_each(|on| on.truncate(1));
            task.on.take_if(|_| task.modes.iter().all(|mode| mode.on.is_some()));
        }
    }
}

/// Lags, and tasks that block.
fn links(plan: &mut Plan, dice: &mut Dice, _: i64) {
    let (count, has_ties) = (plan.tasks.len() as i64, !dice.one_in(3));
    for (task, index) in plan.tasks.iter_mut().zip(0..) {
        task.blocking = has_ties && dice.one_in(3);
        while dice.one_in(3) {
            let is_wild = has_ties && count < 8 && dice.one_in(4);
            if index == 0 && !is_wild {
                break;
            }
            let other =
                if is_wild { dice.below(count) } else { index - 1 - dice.below(index.min(3)) };
            let mut lag =
                LagSpec::new(format!("t{other}")).min(dice.below(5) - if is_wild { 4 } else { 2 });
            (lag.from, lag.to) =
                (dice.pick(&[Point::Start, Point::End]), dice.pick(&[Point::Start, Point::End]));
            lag.max = (has_ties && dice.one_in(2)).then(|| lag.min + dice.below(5));
            task.lags.push(lag);
        }
    }
}

fn orders(plan: &mut Plan, dice: &mut Dice, span: i64) {
    let count = 1 + dice.below(1 + plan.tasks.len() as i64 / 2);
    for index in 0..count {
        let mut order =
            OrderSpec::new(format!("o{index}")).weight(dice.below(3)).release(dice.below(2));
        order.due = (!dice.one_in(4)).then(|| dice.below(span));
        order.deadline = dice.one_in(6).then(|| span - dice.below(2));
        plan.orders.push(order);
    }
    for task in &mut plan.tasks {
        task.order = (!dice.one_in(3)).then(|| format!("o{}", dice.below(count)));
    }
}

fn objective(plan: &mut Plan, dice: &mut Dice, _: i64) {
    for _ in 0..dice.pick(&[1, 1, 2, 3]) {
        let terms = (0..dice.pick(&[1, 1, 2, 3]))
            .map(|_| (dice.pick(&TERMS), dice.pick(&[1, 1, 0, 2, 5])))
            .collect_vec();
        plan.levels.push(terms.into_iter().unique_by(|term| term.0).collect());
    }
}

/// From an old schedule that need not be valid.
fn replanned(problem: &Problem, dice: &mut Dice, span: i64) -> Option<Problem> {
    let mut entries = Vec::new();
    for task in problem.tasks().iter().filter(|_| !dice.one_in(4)).collect_vec() {
        let mode = dice.pick(task.modes());
        let on = mode
            .resource()
            .map_or("null".into(), |on| format!("{:?}", problem.resources()[on].name()));
        let (name, start, skipped) =
            (task.name(), task.release() + dice.below(span * 2 / 3), mode.is_skipped());
        let place = if skipped {
            r#""skipped": true"#.into()
        } else {
            format!(r#""start": {start}, "resource": {on}"#)
        };
        entries.push(format!(r#"{{"name": {name:?}, {place}}}"#));
    }
    let text = format!(r#"{{"tasks": [{}]}}"#, entries.join(","));
    let old = Listing::read(text.as_bytes(), None, &SheetOptions::new()).unwrap();
    problem.replanned(Some(&old), dice.one_in(2).then(|| dice.below(3))).ok()
}

/// Every way to start the tasks between their releases and `horizon`, valid or not. The ends are worked
/// out here, unit by unit.
pub(crate) fn all_placements(problem: &Problem, horizon: i64) -> impl Iterator<Item = Schedule> {
    let (tasks, resources) = (problem.tasks(), problem.resources());
    let runs = tasks.iter().map(|task| {
        let run = |mode: Mode, start: i64| {
            let through = mode.resource().map_or(&[][..], |on| resources[on].uses());
            let needed =
                task.uses_in(mode).iter().chain(through).map(|used| used.0).chain(mode.resource());
            let is_down = |time: i64| {
                needed.clone().any(|on| {
                    resources[on]
                        .downtime()
                        .iter()
                        .take(20)
                        .any(|down| (down.0..down.1).contains(&time))
                })
            };
            let worked = (start..horizon + 9).filter(|&time| !task.pauses() || !is_down(time));
            let end = if mode.duration() == 0 {
                start
            } else {
                worked.clone().nth(mode.duration() as usize - 1)? + 1
            };
            (end <= task.deadline().unwrap_or(horizon) || mode.is_skipped())
                .then_some((mode, start, end))
        };
        let starts = |mode: Mode| if mode.is_skipped() { 0..=0 } else { task.release()..=horizon };
        task.modes()
            .iter()
            .flat_map(|&mode| starts(mode).filter_map(move |start| run(mode, start)))
            .collect_vec()
    });
    runs.multi_cartesian_product().map(move |runs| {
        let is_longest = |mode: Mode| {
            mode.duration() > 0
                && mode
                    .resource()
                    .is_some_and(|on| resources[on].batch_length() == BatchLength::Longest)
        };
        let batch = |task: usize| {
            (is_longest(runs[task].0), runs[task].0.resource(), runs[task].1, tasks[task].family())
        };
        let end = |task: usize| {
            let mates = (0..runs.len())
                .filter(|&other| other == task || batch(task).0 && batch(other) == batch(task));
            mates.map(|mate| runs[mate].2).max().unwrap()
        };
        Schedule::of_modes((0..runs.len()).map(|task| (runs[task].0, runs[task].1, end(task))))
    })
}
