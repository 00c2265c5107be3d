//! `--range`: the part of the schedule that a chart shows.

use anyhow::{Context, Result, ensure};
use cp_plan::Problem;

use crate::replan::time;

/// The two ends of `FROM..TO`, either of which may be left out.
pub(crate) fn range(text: &str, problem: &Problem) -> Result<[Option<i64>; 2]> {
    // A date can end in a dot.
    let (from, to) = text.rsplit_once("..").with_context(|| {
        format!("{text:?} is not a range like 100..200, 2027-03-01..2027-03-05 or ..2027-03-05")
    })?;
    let end = |text: &str| (!text.trim().is_empty()).then(|| time(text, problem)).transpose();
    // A last day without a time of day is shown whole.
    let is_day = !to.contains(':') && to.trim().parse::<i64>().is_err();
    let day =
        problem.calendar().filter(|_| is_day).map_or(0, |dates| 86_400 / dates.unit_seconds());
    let (from, to) = (end(from)?, end(to)?.map(|to| to + day));
    ensure!(
        to.is_none_or(|to| from.unwrap_or(0) < to),
        "{text:?} is empty: it must end after it begins, and after the start of the plan"
    );
    Ok([from, to])
}
