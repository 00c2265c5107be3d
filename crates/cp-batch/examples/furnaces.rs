//! Hardens and tempers eight lots in two furnaces. A load stays in as long as its longest lot needs.

use cp_batch::{LongestBatch, LongestTask};
use cp_core::{FirstFail, Model, PostError, SetupTimes};

const HARDEN: usize = 0;
const TEMPER: usize = 1;
const HORIZON: i64 = 24;

/// Name, family, kilograms, and the least and the most hours in the furnace.
const LOTS: [(&str, usize, i64, i64, i64); 8] = [
    ("gears", HARDEN, 400, 4, 6),
    ("shafts", HARDEN, 500, 6, 8),
    ("pins", HARDEN, 150, 2, 4),
    ("dies", HARDEN, 450, 7, 7),
    ("bolts", HARDEN, 300, 3, 5),
    ("springs", TEMPER, 200, 2, 3),
    ("blades", TEMPER, 350, 3, 5),
    ("axles", TEMPER, 600, 5, 6),
];

fn main() -> Result<(), PostError> {
    let setups = SetupTimes::new(&[[0, 3], [1, 0]])?;
    let mut model = Model::new();
    let makespan = model.int_var(0..=HORIZON);
    let (mut large, mut small, mut choices) = (Vec::new(), Vec::new(), Vec::new());
    for (_, family, weight, least, most) in LOTS {
        let (start, hours) = (model.int_var(0..=HORIZON), model.int_var(least..=most));
        let (task, in_large) = (model.task(start, hours)?, model.bool_var());
        large.push(LongestTask::new(task.optional(in_large), family, weight, least));
        small.push(LongestTask::new(task.optional(-in_large + 1), family, weight, least));
        for hour in 0..=HORIZON + most {
            model.post_clause([task.end().at_most(hour - 1), makespan.at_least(hour)])?;
        }
        choices.push([in_large, start, hours]);
    }
    // The large furnace needs an hour to recover between two hardening loads.
    model.post(LongestBatch::new(900, &setups, &large).repeat_setups(&[1, 0]))?;
    model.post(LongestBatch::new(600, &setups, &small).initial_family(TEMPER))?;

    if let Some(best) = model.minimize(makespan, FirstFail::new(choices.as_flattened())).last() {
        println!("All lots are done by hour {}.", best.value(makespan));
        for ((name, ..), choice) in LOTS.into_iter().zip(choices) {
            let [in_large, start, hours] = choice.map(|var| best.value(var));
            let furnace = if in_large == 1 { "large" } else { "small" };
            println!("{name:>8}: {furnace} furnace, hours {start} to {}", start + hours);
        }
    }
    Ok(())
}
