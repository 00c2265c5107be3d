//! Recognising the formats that are only numbers, by the widths and the number of their rows.

use itertools::Itertools;

use super::Format;
use crate::Error;
use crate::lines::{Line, integer};
use crate::shop::{is_flexible_row, is_ragged_row};

/// So many rows are looked into. The rest are only counted.
const SAMPLE: usize = 50;

struct Shape<'a> {
    header: Line<'a>,
    /// The header's first two numbers: in most formats, those of jobs and machines.
    jobs: usize,
    machines: usize,
    sample: Vec<Line<'a>>,
    rows: usize,
}

/// `None` if the `data` have no known shape, and an error if they could be several formats.
pub(super) fn by_shape<'a>(
    mut data: impl Iterator<Item = Line<'a>>,
) -> Option<Result<Format, Error>> {
    let header = data.next()?;
    let size = |index| {
        let number = header.text.split_whitespace().nth(index).and_then(|word| integer(word).ok());
        number.and_then(|number| usize::try_from(number).ok()).unwrap_or(usize::MAX)
    };
    let sample = data.by_ref().take(SAMPLE).collect_vec();
    let shape = Shape {
        header,
        jobs: size(0),
        machines: size(1),
        rows: sample.len() + data.count(),
        sample,
    };
    match &shape.bare_matrix()[..] {
        [] => shape.format().map(Ok),
        formats => Some(Err(could_be(header, "a bare matrix", formats))),
    }
}

pub(super) fn could_be(line: Line, what: &str, formats: &[Format]) -> Error {
    let options = formats.iter().map(|format| format!("--format {format}")).join(" or ");
    line.error(format!("{what} does not say which problem it is; it could be read with {options}"))
}

impl Shape<'_> {
    fn is_matrix(&self, rows: usize, width: usize) -> bool {
        self.rows == rows && rows > 0 && self.sample.iter().all(|row| row.width() == width)
    }

    /// The formats that a header and one table of durations could be.
    fn bare_matrix(&self) -> Vec<Format> {
        let is_open = self.is_matrix(self.jobs, self.machines);
        let is_flow = self.is_matrix(self.machines, self.jobs);
        let formats = match self.header.width() {
            2 if self.sample.iter().any(|&row| is_ragged_row(row)) => vec![],
            2 => vec![
                (Format::OpenShop, is_open),
                (Format::FlowShop, is_flow),
                (Format::Flexible, (is_open || is_flow) && self.is_flexible()),
            ],
            5 => vec![(Format::FlowShop, is_flow)],
            _ => vec![],
        };
        formats.into_iter().filter_map(|(format, fits)| fits.then_some(format)).collect()
    }

    fn is_flexible(&self) -> bool {
        self.rows == self.jobs && self.sample.iter().all(|&row| is_flexible_row(row))
    }

    /// Whether there is a row of pairs for each job, and every machine in them exists.
    fn is_job_shop(&self) -> bool {
        let has_machines = |row: &Line| {
            row.numbers()
                .is_ok_and(|row| row.iter().step_by(2).all(|&n| n as usize <= self.machines))
        };
        self.is_matrix(self.jobs, self.machines.saturating_mul(2))
            && self.sample.iter().all(has_machines)
    }

    fn format(&self) -> Option<Format> {
        let widths = self.sample.iter().take(3).map(|row| row.width()).collect_vec();
        let is_single = |width: &usize| *width == self.machines;
        let is_double = |width: &usize| Some(*width) == self.machines.checked_mul(2);
        let first = |test: fn(Line) -> bool| self.sample.first().is_some_and(|&row| test(row));
        Some(match (self.header.width(), &widths[..]) {
            (2 | 4, _) if first(|row| row.text.contains('[')) => Format::ProgenMax,
            (1, [1, 4, ..]) => Format::Daste,
            (2, _) if first(is_ragged_row) || self.is_job_shop() => Format::JobShop,
            (2 | 3, [_, ..]) if self.is_flexible() => Format::Flexible,
            (3, _) if self.header.numbers().is_err() => Format::Flexible,
            (3, _) if first(|row| is_flexible_row(row) && !is_triples(row)) => Format::Flexible,
            (3, [width, ..]) if is_double(width) && width % 3 != 1 => Format::JobShop,
            (3, _) => Format::BruckerThiele,
            (2, [_, ..]) if self.machines == 0 => Format::Patterson,
            (2, [_, _, ..]) if widths.iter().all(is_single) => Format::Taillard,
            // A project has one row more than it has activities.
            (2, [width, rest @ ..])
                if is_single(width) && !(self.rows == self.jobs && rest.iter().all(is_double)) =>
            {
                Format::Patterson
            }
            (2, [width, ..]) if !is_double(width) && first(is_flexible_row) => Format::Flexible,
            (2, _) => Format::JobShop,
            _ => return None,
        })
    }
}

/// Whether the row is a count and that many triples, as a job of Brucker and Thiele's is.
fn is_triples(row: Line) -> bool {
    row.numbers().is_ok_and(|row| row.len() % 3 == 1 && row[0] == (row.len() / 3) as i64)
}
