//! Seeded scheduling problems of each kind.

use cp_plan::{
    BatchLength, LagSpec, ModeSpec, Objective, OrderSpec, Plan, ResourceSpec, SetupSpec, TaskSpec,
};
use cp_testkit::Random;

/// Families with durations, and setups that are distances on a line plus a constant.
fn with_families(mut plan: Plan, random: &mut Random, count: usize) -> Plan {
    let places: Vec<i64> = (0..count).map(|_| random.int(0..=8)).collect();
    for (from, place) in places.iter().enumerate() {
        plan = plan.family(format!("f{from}"), random.int(5..=15));
        for (to, other) in places.iter().enumerate().filter(|&(to, _)| to != from) {
            plan = plan.setup(format!("f{from}"), format!("f{to}"), 2 + (place - other).abs());
        }
    }
    plan
}

/// Each job visits each machine once. With `families`, each job has one and machines need setups.
pub(crate) fn job_shop(seed: u64, jobs: usize, machines: usize, families: usize) -> Plan {
    let mut random = Random::new(seed);
    let mut route: Vec<String> = (0..machines).map(|machine| format!("m{machine}")).collect();
    let mut plan =
        route.iter().fold(with_families(Plan::new(), &mut random, families), |plan, name| {
            plan.resource(ResourceSpec::machine(name))
        });
    for job in 0..jobs {
        random.shuffle(&mut route);
        for (step, machine) in route.iter().enumerate() {
            let mut task =
                TaskSpec::new(format!("j{job}-{step}")).duration(random.int(1..=99)).on([machine]);
            if step > 0 {
                task = task.after(format!("j{job}-{}", step - 1));
            }
            plan = plan.task(if families > 0 {
                task.family(format!("f{}", job % families))
            } else {
                task
            });
        }
    }
    plan
}

/// Tasks with a few predecessors each, on three cumulative resources.
pub(crate) fn project(seed: u64, tasks: usize) -> Plan {
    let (mut random, crews) = (Random::new(seed), ["a", "b", "c"]);
    let mut plan = crews
        .iter()
        .fold(Plan::new(), |plan, &name| plan.resource(ResourceSpec::cumulative(name, 16)));
    for index in 0..tasks {
        let task = TaskSpec::new(format!("t{index}")).duration(random.int(1..=10));
        let task = crews.iter().fold(task, |task, &crew| task.uses(crew, random.int(1..=9)));
        let before = (0..index).filter(|_| random.chance(3.0 / tasks as f64));
        plan = plan.task(before.fold(task, |task, before| task.after(format!("t{before}"))));
    }
    plan
}

/// Orders of three families that arrive over time, and choose among `ovens`.
pub(crate) fn ovens(seed: u64, tasks: usize, ovens: usize, objective: Objective) -> Plan {
    let mut random = Random::new(seed);
    let names: Vec<String> = (0..ovens).map(|oven| format!("oven{oven}")).collect();
    let mut plan = names.iter().fold(with_families(Plan::new(), &mut random, 3), |plan, name| {
        plan.resource(ResourceSpec::batch(name, 6))
    });
    for index in 0..tasks {
        let release = random.int(0..=(5 * tasks / ovens) as i64);
        let task = TaskSpec::new(format!("t{index}"))
            .family(format!("f{}", index % 3))
            .size(random.int(1..=4))
            .on(&names);
        plan = plan.task(
            task.release(release).due(release + random.int(10..=30)).weight(random.int(1..=3)),
        );
    }
    plan.objective(objective)
}

/// Tasks on one machine with loose windows, which leave many schedules to count.
pub(crate) fn loose_machine(seed: u64, tasks: usize) -> Plan {
    let (mut random, mut end) = (Random::new(seed), 0);
    (0..tasks).fold(Plan::new().resource(ResourceSpec::machine("m")), |plan, index| {
        let (start, duration) = (end + 1, random.int(2..=6));
        end = start + duration;
        plan.task(
            TaskSpec::new(format!("t{index}"))
                .duration(duration)
                .release((start - 5).max(0))
                .deadline(end + 4),
        )
    })
}

/// A works with 5 ovens and 10 machines. Each order is heated in one of three ovens, and then
/// finished on one of two machines with a member of the crew. Orders arrive about as fast as the
/// ovens can take them, and every resource stops now and then.
pub(crate) fn works(seed: u64, orders: usize, objective: Objective) -> Plan {
    const FAMILIES: usize = 8;
    let mut random = Random::new(seed);
    let span = orders as i64;
    let ovens = (0..5).map(|oven| ResourceSpec::batch(format!("oven{oven}"), 10 + 2 * oven));
    let machines = (0..10).map(|machine| ResourceSpec::machine(format!("m{machine}")));
    let mut plan = with_families(Plan::new(), &mut random, FAMILIES);
    for resource in ovens.chain(machines) {
        let stops = (random.int(0..=240)..2 * span).step_by(240);
        plan = plan.resource(stops.fold(resource, |own, from| own.unavailable(from, from + 8)));
    }
    for order in 0..orders {
        let (family, release) = (random.int(0..=FAMILIES as i64 - 1), random.int(0..=span));
        let (heating, machine) = (format!("heat {order}"), random.int(0..=9));
        let heat = TaskSpec::new(&heating)
            .family(format!("f{family}"))
            .size(random.int(1..=6))
            .release(release)
            .on((family..family + 3).map(|oven| format!("oven{}", oven % 5)));
        let finish = TaskSpec::new(format!("finish {order}"))
            .family(format!("f{family}"))
            .duration(random.int(2..=8))
            .on([machine, (machine + 1) % 10].map(|machine| format!("m{machine}")))
            .uses("crew", 1)
            .after(heating)
            .due(release + random.int(20..=60))
            .weight(random.int(1..=3));
        plan = plan.task(heat).task(finish);
    }
    plan.resource(ResourceSpec::cumulative("crew", 8)).objective(objective)
}

/// Orders pass two stages of five resources each, with setups, and arrive a little faster than the second
/// stage can take them. That stage stops every night.
pub(crate) fn two_stages(seed: u64, orders: usize, has_ovens: bool) -> Plan {
    let (mut random, span) = (Random::new(seed), 4 * orders as i64);
    let mut plan = with_families(Plan::new(), &mut random, 6).objective(Objective::Tardiness);
    for number in 0..5 {
        let first = if has_ovens {
            ResourceSpec::batch(format!("a{number}"), 6)
        } else {
            ResourceSpec::machine(format!("a{number}"))
        };
        let nights = (64..4 * span).step_by(96);
        let second = nights.fold(ResourceSpec::machine(format!("b{number}")), |own, from| {
            own.unavailable(from, from + 32)
        });
        plan = plan.resource(first).resource(second);
    }
    for order in 0..orders {
        let (family, release) = (format!("f{}", random.int(0..=5)), random.int(0..=span));
        let [first, second] = ["a", "b"].map(|stage| {
            let choices =
                [0, random.int(1..=4)].map(|next| format!("{stage}{}", (order as i64 + next) % 5));
            TaskSpec::new(format!("{stage} {order}")).family(&family).on(choices)
        });
        let second =
            second.duration(random.int(4..=16)).after(&first.name).weight(random.int(1..=3));
        plan = plan
            .task(first.release(release).size(1 + order as i64 % 3))
            .task(second.due(release + random.int(30..=120)));
    }
    plan
}

/// A plant with every feature, for [orders](plant_order) that arrive about as fast as it can take them.
pub(crate) fn plant(seed: u64, orders: usize) -> Plan {
    let (mut random, span) = (Random::new(seed), 2 * orders as i64);
    let stopping = |resource: ResourceSpec, every: usize| {
        let stops = (every as i64 - 8..2 * span).step_by(every);
        stops.fold(resource, |resource, from| resource.unavailable(from, from + 8))
    };
    let mut plan = Plan::new()
        .resource(ResourceSpec::cumulative("crew", 9).capacity_change(span / 2, span / 2 + 48, 6))
        .resource(ResourceSpec::consumable("inserts", 2 * orders as i64))
        .level([(Objective::Tardiness, 10), (Objective::SetupCost, 1), (Objective::Cost, 1)])
        .level([(Objective::Batches, 1)]);
    for number in 0..6 {
        let oven = ResourceSpec::batch(format!("oven{number}"), 10 + 2 * number);
        plan = plan
            .resource(stopping(ResourceSpec::machine(format!("mill{number}")), 24))
            .resource(stopping(
                oven.batch_length(BatchLength::Longest).setup_in_downtime(false),
                168,
            ))
            .resource(ResourceSpec::machine(format!("bench{number}")).uses("crew", 1));
    }
    for from in 0..PLANT_FAMILIES {
        plan = plan.family(format!("f{from}"), None);
        for to in (0..PLANT_FAMILIES).filter(|&to| to != from) {
            let setup =
                SetupSpec::new(format!("f{from}"), format!("f{to}")).time(random.int(1..=3));
            let attended = setup.clone().resource("oven0").uses("crew", 1);
            plan = plan.setup_spec(setup.cost(random.int(1..=9))).setup_spec(attended);
        }
    }
    (0..orders).fold(plan, |plan, order| {
        let release = random.int(0..=span);
        plant_order(plan, &mut random, &order.to_string(), release)
    })
}

const PLANT_FAMILIES: i64 = 4;

/// Adds four tasks: milling that pauses overnight, slowly or at a cost; heating; finishing within a day of
/// that, which blocks its bench; and an inspection that may be left out.
pub(crate) fn plant_order(plan: Plan, random: &mut Random, name: &str, release: i64) -> Plan {
    let family = format!("f{}", random.int(0..=PLANT_FAMILIES - 1));
    let task = |step: &str| TaskSpec::new(format!("{step} {name}")).order(name);
    let mut some_of = |kind: &str| {
        let first = random.int(0..=5);
        [0, 1, 2].map(|next| format!("{kind}{}", (first + next) % 6))
    };
    let ([slow, fast, _], ovens, benches) = (some_of("mill"), some_of("oven"), some_of("bench"));
    let (milling, heating) = (random.int(2..=6), random.int(6..=12));
    let mill = task("mill")
        .pause(true)
        .mode(ModeSpec::new().on(slow).duration(milling + 2))
        .mode(ModeSpec::new().on(fast).duration(milling).cost(3).uses("inserts", 2));
    let heat = task("heat").family(family).on(ovens).after(&mill.name).size(random.int(1..=6));
    let finish = task("finish").on(benches).duration(random.int(2..=8)).blocking(true);
    let finish = finish.lag(LagSpec::new(&heat.name).max(24));
    let inspect = task("inspect").duration(1).uses("crew", 1).after(&finish.name).skip_cost(20);
    let order = OrderSpec::new(name).release(release).due(release + random.int(30..=80));
    plan.order(order.weight(random.int(1..=3)))
        .task(mill)
        .task(heat.duration(heating).max_duration(heating + 4))
        .task(finish)
        .task(inspect)
}
