//! Projects in Patterson's layout: a stream of numbers.

use super::{Activity, with_activities, with_resources};
use crate::limits::{MAX_RESOURCES, MAX_TASKS};
use crate::lines::{Numbers, after_captions};
use crate::{Error, Plan};

pub(crate) fn read_patterson(text: &str) -> Result<Plan, Error> {
    let mut numbers = Numbers::new(after_captions(text)?);
    let tasks = numbers.count("activities", MAX_TASKS)?;
    let resources = numbers.count("resources", MAX_RESOURCES)?;
    let capacities: Vec<_> =
        (0..resources).map(|_| numbers.next("a capacity")).collect::<Result<_, _>>()?;
    let mut activities = Vec::new();
    for task in 1..=tasks {
        let duration = numbers.next(format_args!("the duration of activity {task}"))?;
        let demands =
            (0..resources).map(|_| numbers.next(format_args!("a demand of activity {task}")));
        let demands = demands.collect::<Result<_, _>>()?;
        let successors = (0..numbers.count("successors", MAX_TASKS)?)
            .map(|_| numbers.position("activity", tasks));
        activities.push(Activity {
            modes: vec![(duration, demands)],
            successors: successors.collect::<Result<_, _>>()?,
        });
    }
    numbers.finish()?;
    Ok(with_activities(with_resources(&capacities, resources), &activities, 0))
}
