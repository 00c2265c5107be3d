//! Seeded plans that mix machines, ovens and crews of fixed durations. Unit tests include this file too.

use cp_formats::{Objective, Plan, ResourceSpec, TaskSpec};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// `CP_TEST_SCALE` multiplies the number of plans, for a longer hunt.
pub(crate) fn seeds(cases: u64) -> std::ops::Range<u64> {
    0..cases * std::env::var("CP_TEST_SCALE").map_or(1, |factor| factor.parse().unwrap())
}

/// A valid plan of `tasks` tasks with durations up to 3. With `horizon`, every task has a deadline by then.
pub(crate) fn random_plan(seed: u64, tasks: usize, horizon: Option<i64>) -> Plan {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut below = |limit: i64| random.random_range(0..limit);
    let span = horizon.unwrap_or(2 * tasks as i64 + 2);
    let objective = [Objective::Makespan, Objective::Tardiness, Objective::Setup, Objective::None]
        [below(4) as usize];
    let mut plan = Plan::new().objective(objective);

    let families = 1 + below(3);
    let has_setups = below(4) > 0;
    for from in 0..families {
        plan = plan.family(format!("f{from}"), if below(12) == 0 { 0 } else { 1 + below(3) });
        for to in (0..families).filter(|&to| to != from && has_setups) {
            plan = plan.setup(
                format!("f{from}"),
                format!("f{to}"),
                [0, 0, 1, 2, 4][below(5) as usize],
            );
        }
    }

    let kinds: Vec<_> = (0..1 + below(3)).map(|_| below(3)).collect();
    for (index, kind) in kinds.iter().chain(&[2]).enumerate() {
        let name = format!("r{index}");
        let mut resource = match kind {
            0 => ResourceSpec::batch(name, 2 + below(3)),
            1 => ResourceSpec::machine(name),
            _ => ResourceSpec::cumulative(name, 3 + below(2)),
        };
        if *kind < 2 && below(3) == 0 {
            resource = resource.initial_family(format!("f{}", below(families)));
        }
        while below(4) == 0 {
            let from = below(span);
            resource = resource.unavailable(from, from + below(3));
        }
        plan = plan.resource(resource);
    }

    for index in 0..tasks {
        let mut on: Vec<_> =
            (0..1 + below(2)).map(|_| below(kinds.len() as i64) as usize).collect();
        on.retain(|_| below(16) > 0);
        let mut task = TaskSpec::new(format!("t{index}"))
            .on(on.iter().map(|r| format!("r{r}")))
            .size(below(3));
        if on.iter().any(|&resource| kinds[resource] == 0) || below(4) > 0 {
            task = task.family(format!("f{}", below(families)));
        }
        if task.family.is_none() || below(2) == 0 {
            task = task.duration(if below(10) == 0 { 0 } else { 1 + below(3) });
        }
        if below(3) == 0 {
            task = task.release(below(span / 2));
        }
        if below(3) > 0 {
            task = task.due(below(span)).weight(below(4));
        }
        if let Some(horizon) = horizon {
            task = task.deadline(horizon - if below(3) == 0 { below(horizon / 2) } else { 0 });
        }
        match below(8) {
            0 | 1 => task = task.uses(format!("r{}", kinds.len()), below(4)),
            2 if kinds[0] == 2 => task = task.uses("r0", 1),
            _ => {}
        }
        while index > 0 && below(4) == 0 {
            task = task.after(format!("t{}", below(index as i64)));
        }
        plan = plan.task(task);
    }
    plan
}
