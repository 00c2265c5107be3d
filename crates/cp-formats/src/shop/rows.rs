//! Files of one or more instances, each a header and tables of numbers, with captions between them.

use std::iter::Peekable;

use itertools::Itertools;

use super::{Job, is_ragged_row};
use crate::limits::{MAX_RESOURCES, MAX_TASKS};
use crate::lines::{Line, check_end, count, skip_captions};
use crate::{Error, Plan};

/// A row's line and numbers.
pub(super) type Row<'a> = (Line<'a>, Vec<i64>);

/// The rows of one instance, after its header.
pub(super) struct Rows<'r, 'a, L: Iterator<Item = Line<'a>>> {
    lines: &'r mut Peekable<L>,
    pub(super) header: Line<'a>,
    last: Line<'a>,
    pub(super) jobs: usize,
    pub(super) machines: usize,
}

impl<'a, L: Iterator<Item = Line<'a>> + Clone> Rows<'_, 'a, L> {
    pub(super) fn skip_captions(&mut self) -> Result<(), Error> {
        skip_captions(self.lines)
    }

    /// The lines that are not read yet.
    pub(super) fn ahead(&self) -> impl Iterator<Item = Line<'a>> + use<'a, L> {
        self.lines.clone()
    }

    /// The row of the job or machine `number` of `count`.
    pub(super) fn row(
        &mut self,
        owner: &str,
        number: usize,
        count: usize,
    ) -> Result<Line<'a>, Error> {
        let cut_short =
            || self.last.error(format!("the file ends before {owner} {number} of {count}"));
        self.last = self.lines.next().ok_or_else(cut_short)?;
        Ok(self.last)
    }

    /// One row of `width` numbers, which are `what`, for each of `count` jobs or machines.
    pub(super) fn table(
        &mut self,
        count: usize,
        owner: &str,
        width: usize,
        what: &str,
    ) -> Result<Vec<Row<'a>>, Error> {
        let row = |number| {
            let line = self.row(owner, number, count)?;
            Ok((line, line.exactly(width, format_args!("{what} of {owner} {number}"))?))
        };
        (1..=count).map(row).collect()
    }

    /// A row of machine and duration pairs for each job.
    pub(super) fn pairs(&mut self) -> Result<Vec<Job<'a>>, Error> {
        let what = "a machine and a duration for each operation";
        let table = self.table(self.jobs, "job", 2 * self.machines, what)?;
        Ok(table
            .into_iter()
            .map(|(line, row)| (line, row.into_iter().tuples().collect()))
            .collect())
    }

    /// A row for each job, and a column for each of its operations.
    pub(super) fn by_operation(&mut self, what: &str) -> Result<Vec<Row<'a>>, Error> {
        self.skip_captions()?;
        self.table(self.jobs, "job", self.machines, what)
    }

    /// Reads the table of machines that goes with these `durations`.
    pub(super) fn with_machines(&mut self, durations: Vec<Row<'a>>) -> Result<Vec<Job<'a>>, Error> {
        let jobs = self.by_operation("the machines")?.into_iter().zip(durations);
        let job = |((line, machines), (_, durations)): (Row<'a>, Row<'a>)| {
            (line, machines.into_iter().zip(durations).collect())
        };
        Ok(jobs.map(job).collect())
    }
}

/// Reads every instance. A header has one of `header_widths`, and starts with the numbers of jobs and
/// machines.
pub(super) fn instances<'a, L: Iterator<Item = Line<'a>> + Clone>(
    lines: L,
    header_widths: &[usize],
    read: impl Fn(&mut Rows<'_, 'a, L>) -> Result<Plan, Error>,
) -> Result<Vec<Plan>, Error> {
    let mut lines = lines.peekable();
    let (mut plans, mut operations, mut all_machines) = (Vec::new(), 0, 0);
    while lines.clone().any(Line::is_data) {
        skip_captions(&mut lines)?;
        let Some(header) = lines.next() else { break };
        let width = if header_widths.contains(&header.width()) { header.width() } else { 2 };
        let sizes = header.exactly(width, "the numbers of jobs and machines")?;
        let limited =
            |value, what, limit| count(value, what, limit).map_err(|cause| header.error(cause));
        let (jobs, machines) =
            (limited(sizes[0], "jobs", MAX_TASKS)?, limited(sizes[1], "machines", MAX_RESOURCES)?);
        if jobs == 0 || machines == 0 {
            return Err(header.error("a shop needs at least one job and one machine"));
        }
        all_machines += sizes[1];
        limited(all_machines, "machines in all instances", MAX_TASKS)?;
        operations += match lines.peek() {
            Some(&row) if is_ragged_row(row) => {
                lines.clone().take(jobs).map(|row| (row.width() / 2).saturating_sub(1) as i64).sum()
            }
            _ => sizes[0] * sizes[1],
        };
        limited(operations, "operations", MAX_TASKS)?;
        plans.push(read(&mut Rows { lines: &mut lines, header, last: header, jobs, machines })?);
        if let Some(extra) = lines.next_if(|line| line.is_data()) {
            return Err(extra.error(format!(
                "there are more rows than line {} announces with its {jobs} jobs and {machines} machines",
                header.number
            )));
        }
    }
    if plans.is_empty() {
        return Err(Error::on_line(1, "there is no line with the numbers of jobs and machines"));
    }
    check_end(lines).map(|()| plans)
}
