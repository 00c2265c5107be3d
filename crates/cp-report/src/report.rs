//! A schedule with what is known about it.

use std::fmt;

use cp_formats::limits::MAX_NUMBER;
use cp_schedule::{Problem, Schedule, words};

use crate::facts::{Facts, Period};

/// What the search has proved about a schedule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// Only that it is valid.
    #[default]
    Valid,
    /// The first level of the objective cannot be below this value.
    Bound(i64),
    /// No schedule is better.
    Optimal,
}

/// Why a workbook or an image could not be made, such as a name that is too long for a cell.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(crate) String);

/// A valid schedule, to be written as a chart, a page or a workbook.
pub struct Report<'a> {
    pub(crate) facts: Facts<'a>,
    pub(crate) title: String,
    proof: Proof,
    pub(crate) range: [Option<i64>; 2],
}

impl fmt::Debug for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report").field("title", &self.title).finish_non_exhaustive()
    }
}

impl<'a> Report<'a> {
    /// The report of a schedule that has passed [`cp_schedule::check`].
    pub fn new(problem: &'a Problem, schedule: &'a Schedule) -> Self {
        let facts = Facts::new(problem, schedule);
        Self { facts, title: String::new(), proof: Proof::Valid, range: [None; 2] }
    }

    /// The plan's name, for the heading.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// What the heading says about the schedule's quality.
    pub fn proof(self, proof: Proof) -> Self {
        Self { proof, ..self }
    }

    /// The times that the pictures show, and that the page opens with. `None` is the schedule's own
    /// beginning or end. At least one unit of time is shown.
    pub fn range(self, from: Option<i64>, to: Option<i64>) -> Self {
        let range = [from, to].map(|time| time.map(|time| time.clamp(-MAX_NUMBER, MAX_NUMBER)));
        Self { range, ..self }
    }

    /// The times in view.
    pub(crate) fn view(&self) -> Period {
        let ((first, last), [from, to]) = (self.facts.extent(), self.range);
        let from = from.unwrap_or_else(|| first.min(to.unwrap_or(last) - 1));
        (from, to.unwrap_or(last).max(from + 1))
    }

    /// The proof in plain words.
    pub(crate) fn status(&self) -> String {
        let Facts { problem, schedule, .. } = self.facts;
        let objective = words::objective(problem);
        match (self.proof, schedule.objective(problem)) {
            (Proof::Valid, _) | (_, None) => "Valid schedule".into(),
            (Proof::Optimal, _) => "Best possible schedule".into(),
            (Proof::Bound(bound), Some(value)) if bound >= value => {
                format!(
                    "Valid schedule with the best possible {objective}; later goals may improve"
                )
            }
            (Proof::Bound(bound), Some(value)) => format!(
                "Valid schedule, not proved best: {objective} is {value}, and cannot be below {bound}"
            ),
        }
    }
}
