//! Projects with least and greatest time lags, as ProGen/max writes them. Activities count from 0.

use itertools::Itertools;

use super::{check_number, single_mode, with_resources};
use crate::limits::{MAX_RESOURCES, MAX_TASKS};
use crate::lines::{Line, after_captions, check_end, count, integer};
use crate::{Error, LagSpec, Plan, Point};

pub(crate) fn read_progen_max(text: &str) -> Result<Plan, Error> {
    let (mut lines, mut last) = (after_captions(text)?, 1);
    let mut next = |what: &str| {
        let line = lines
            .next()
            .ok_or_else(|| Error::on_line(last, format!("the file ends before {what}")))?;
        last = line.number;
        Ok::<_, Error>(line)
    };
    let (activities, resources) = sizes(next("the numbers of activities and resources")?)?;
    let mut successors = Vec::new();
    for activity in 0..activities {
        let line = next(&format!("the successors of activity {activity}"))?;
        successors.push(successors_of(activity, line, activities)?);
    }
    let mut modes = Vec::new();
    for activity in 0..activities {
        let line = next(&format!("the duration of activity {activity}"))?;
        let row =
            line.exactly(3 + resources, "activity, mode, duration and a demand for each resource")?;
        check_number(line, "activity", row[0], activity)?;
        check_number(line, "mode", row[1], 1)?;
        modes.push((row[2], row[3..].to_vec()));
    }
    let capacities = match resources {
        0 => Vec::new(),
        _ => next("the capacities")?.exactly(resources, "a capacity for each resource")?,
    };
    check_end(lines)?;

    let mut plan = with_resources(&capacities, resources);
    plan.tasks = modes
        .iter()
        .enumerate()
        .map(|(number, mode)| single_mode(number, &plan.resources, mode))
        .collect();
    for (activity, successors) in successors.into_iter().enumerate() {
        for (successor, lag) in successors {
            let lag =
                LagSpec::new(activity.to_string()).points(Point::Start, Point::Start).min(lag);
            plan.tasks[successor].lags.push(lag);
        }
    }
    // The source starts at time 0 by definition. That matters only if a lag could push it.
    let source = &mut plan.tasks[0];
    source.deadline = source.duration.filter(|_| !source.lags.is_empty());
    Ok(plan)
}

/// The numbers of activities, with the source and the sink, and of resources.
fn sizes(header: Line) -> Result<(usize, usize), Error> {
    let limited =
        |value, what, limit| count(value, what, limit).map_err(|cause| header.error(cause));
    match header.numbers()?[..] {
        [activities, resources] | [activities, resources, 0, 0] => Ok((
            limited(activities, "activities", MAX_TASKS - 2)? + 2,
            limited(resources, "resources", MAX_RESOURCES)?,
        )),
        [_, _, _, _] => Err(header.error("only renewable resources are supported")),
        _ => Err(header.error("expected the numbers of activities and resources, and two zeros")),
    }
}

/// Each successor, with the least time from this activity's start to its start.
fn successors_of(
    activity: usize,
    line: Line,
    activities: usize,
) -> Result<Vec<(usize, i64)>, Error> {
    let (plain, bracketed) = line.text.split_at(line.text.find('[').unwrap_or(line.text.len()));
    let row = Line { text: plain, ..line }.numbers()?;
    let [number, modes, listed, ref successors @ ..] = row[..] else {
        return Err(
            line.error("expected an activity number, a number of modes and a number of successors")
        );
    };
    check_number(line, "activity", number, activity)?;
    if modes != 1 {
        return Err(line.error(format!(
            "activity {activity} has {modes} modes; with time lags, only one is supported"
        )));
    }
    let lags = bracketed.split(|c: char| c == '[' || c == ']' || c.is_whitespace());
    let lags: Vec<_> = lags
        .filter(|word| !word.is_empty())
        .map(integer)
        .try_collect()
        .map_err(|cause| line.error(cause))?;
    if listed != successors.len() as i64 || lags.len() != successors.len() {
        return Err(line.error(format!(
            "{listed} successors are announced, and {} listed with {} lags in brackets",
            successors.len(),
            lags.len()
        )));
    }
    let known = |(&successor, lag): (&i64, i64)| match usize::try_from(successor) {
        Ok(successor) if successor < activities => Ok((successor, lag)),
        _ => Err(line.error(format!(
            "there is no activity {successor}: they are numbered from 0 to {}",
            activities - 1
        ))),
    };
    successors.iter().zip(lags).map(known).collect()
}
