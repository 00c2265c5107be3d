//! Projects of PSPLIB and MMLIB, with one mode for each job or several.

use itertools::Itertools;

use super::sections::Sections;
use super::{Activity, Mode, check_number, with_activities, with_resources};
use crate::limits::{MAX_MODES, MAX_RESOURCES, MAX_TASKS};
use crate::lines::{Line, count, position};
use crate::{Error, Plan};

pub(crate) fn read_psplib(text: &str) -> Result<Plan, Error> {
    let mut file = Sections::new(text);
    let jobs = file.count("jobs", MAX_TASKS)?;
    let renewable = file.count("renewable", MAX_RESOURCES)?;
    let consumable = file
        .heading("non renewable")
        .map(|_| file.count("non renewable", MAX_RESOURCES - renewable));
    let resources = renewable + consumable.transpose()?.unwrap_or(0);
    for (key, most, cause) in [
        ("doubly constrained", 0, "doubly constrained resources are not supported"),
        ("projects", 1, "only a single project is supported"),
    ] {
        if let Some(line) = file.heading(key)
            && file.count(key, usize::MAX)? > most
        {
            return Err(line.error(cause));
        }
    }

    let relations = (1..).zip(file.rows("PRECEDENCE RELATIONS", jobs)?);
    let relations: Vec<_> =
        relations.map(|(job, line)| relations_of(job, line, jobs)).try_collect()?;
    let all_modes = relations.iter().fold(0, |sum: usize, (modes, _)| sum.saturating_add(*modes));
    count(all_modes as i64, "modes", MAX_MODES).map_err(Error::new)?;
    let mut requests = file.rows("REQUESTS/DURATIONS", all_modes)?.into_iter();
    let mut activities = Vec::new();
    for (job, (modes, successors)) in (1..).zip(relations) {
        let modes =
            (1..=modes).zip(&mut requests).map(|(mode, line)| request(job, mode, line, resources));
        activities.push(Activity { modes: modes.try_collect()?, successors });
    }
    let capacities = file.rows("RESOURCE AVAILABILITIES", 1)?[0]
        .exactly(resources, "a capacity for each resource")?;
    let release = match file.heading("PROJECT INFORMATION") {
        Some(_) => file.rows("PROJECT INFORMATION", 1)?[0].numbers()?.get(2).copied(),
        None => None,
    };
    file.finish()?;
    Ok(with_activities(with_resources(&capacities, renewable), &activities, release.unwrap_or(0)))
}

/// A job's number of modes, and its successors.
fn relations_of(job: usize, line: Line, jobs: usize) -> Result<(usize, Vec<usize>), Error> {
    let row = line.numbers()?;
    let [number, modes, listed, ref successors @ ..] = row[..] else {
        return Err(
            line.error("expected a job number, a number of modes and a number of successors")
        );
    };
    check_number(line, "job", number, job)?;
    if modes == 0 {
        return Err(line.error(format!("job {job} has no mode")));
    }
    if listed != successors.len() as i64 {
        return Err(line
            .error(format!("{listed} successors are announced, and {} listed", successors.len())));
    }
    let successors = successors.iter().map(|&job| position(job, "job", jobs)).try_collect();
    count(modes, "modes", MAX_MODES)
        .and_then(|modes| Ok((modes, successors?)))
        .map_err(|cause| line.error(cause))
}

/// Only the row of a job's first mode has to start with the job's number.
fn request(job: usize, mode: usize, line: Line, resources: usize) -> Result<Mode, Error> {
    let row = if mode == 1 || line.width() == 3 + resources {
        let row =
            line.exactly(3 + resources, "job, mode, duration and a demand for each resource")?;
        check_number(line, "job", row[0], job)?;
        row[1..].to_vec()
    } else {
        line.exactly(2 + resources, "mode, duration and a demand for each resource")?
    };
    check_number(line, "mode", row[0], mode)?;
    Ok((row[1], row[2..].to_vec()))
}
