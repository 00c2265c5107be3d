//! One oven, jobs of different sizes, and the least maximum lateness (Daste, Guéret and Lahlou 2008).

use super::{family_name, job, oven};
use crate::limits::MAX_TASKS;
use crate::lines::{Numbers, after_captions};
use crate::{Error, Objective, Plan};

pub(crate) fn read_daste(text: &str) -> Result<Plan, Error> {
    let mut numbers = Numbers::new(after_captions(text)?);
    let jobs = numbers.count("jobs", MAX_TASKS)?;
    numbers.end_line("the number of jobs")?;
    let capacity = numbers.next("the capacity")?;
    numbers.end_line("the capacity")?;
    let mut plan = Plan::new()
        .family(family_name(0), None)
        .resource(oven(0, capacity))
        .objective(Objective::MaxLateness);
    for index in 0..jobs {
        let mut next = |what| numbers.next(format_args!("the {what} of job {}", index + 1));
        let task = job(index, 0).duration(next("duration")?).size(next("size")?);
        plan.tasks.push(task.weight(next("weight")?).due(next("due time")?));
        numbers.end_line(format_args!(
            "the duration, size, weight and due time of job {}",
            index + 1
        ))?;
    }
    numbers.finish().map(|()| plan)
}
