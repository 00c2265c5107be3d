//! Flow shops. Jobs may overtake each other, so this is a job shop in which all jobs take one route.

use super::rows::{Rows, instances};
use super::{Job, job_shop};
use crate::lines::{Line, lines};
use crate::{Error, Plan};

pub(crate) fn read_flow_shop(text: &str) -> Result<Vec<Plan>, Error> {
    instances(lines(text), &[2, 5], |rows| {
        rows.skip_captions()?;
        let jobs = if has_pairs(rows) { one_route(rows.pairs()?)? } else { by_machine(rows)? };
        job_shop(rows.machines, &jobs)
    })
}

/// With twice as many jobs as machines, the rows of both layouts are equally wide, and their number decides.
fn has_pairs<'a>(rows: &Rows<'_, 'a, impl Iterator<Item = Line<'a>> + Clone>) -> bool {
    let mut table = rows.ahead().take_while(|line| line.is_data());
    table.next().is_some_and(|first| first.width() == 2 * rows.machines)
        && (rows.jobs != 2 * rows.machines || table.count() >= rows.machines)
}

/// Taillard's layout: a row for each machine, and a column for each job.
fn by_machine<'a>(
    rows: &mut Rows<'_, 'a, impl Iterator<Item = Line<'a>> + Clone>,
) -> Result<Vec<Job<'a>>, Error> {
    let table =
        rows.table(rows.machines, "machine", rows.jobs, "the duration of each job in the row")?;
    let steps = |job: usize| (1..).zip(table.iter().map(|(_, row)| row[job])).collect();
    Ok((0..rows.jobs).map(|job| (rows.header, steps(job))).collect())
}

fn one_route(jobs: Vec<Job>) -> Result<Vec<Job>, Error> {
    let strays = |job: &&Job| job.1.iter().zip(&jobs[0].1).any(|(this, first)| this.0 != first.0);
    match jobs.iter().find(strays) {
        Some((line, _)) => {
            Err(line.error("this job takes another route than the first, as in a job shop"))
        }
        None => Ok(jobs),
    }
}
