//! `--from` and `--now`: planning again.

use std::collections::HashSet;

use anyhow::{Context, Result, anyhow, bail, ensure};
use cp_formats::{Format, Listing};
use cp_plan::Problem;

use crate::args::{ReadArgs, ReplanArgs};
use crate::input::{name_of, read_listing};
use crate::output::note;

impl ReplanArgs {
    fn is_given(&self) -> bool {
        self.from.is_some() || self.now.is_some()
    }

    /// Fails if they are given for a file that has no tasks.
    pub(crate) fn admit(&self, name: &str, format: Format) -> Result<()> {
        ensure!(
            !(self.is_given() && matches!(format, Format::FlatZinc | Format::Tsplib)),
            "{name}: --from and --now need a scheduling file, and this is a {format} file"
        );
        Ok(())
    }

    /// The problem as it stands after the old schedule and the present time.
    pub(crate) fn apply(&self, problem: Problem, read: &ReadArgs) -> Result<Problem> {
        if !self.is_given() {
            return Ok(problem);
        }
        let now =
            self.now.as_deref().map(|now| time(now, &problem)).transpose().context("--now")?;
        let Some(path) = &self.from else { return problem.replanned(None, now).context("--now") };
        let (old, name) = (read_listing(path, &problem, read)?, name_of(path));
        let replanned = problem
            .replanned(Some(&old), now)
            .with_context(|| format!("cannot plan again from {name}"))?;
        note(comparison(&problem, &old, &name, now));
        Ok(replanned)
    }
}

/// A time as the command line gives it: a number, or a date.
pub(crate) fn time(text: &str, problem: &Problem) -> Result<i64> {
    match (text.trim().parse(), problem.calendar()) {
        (Ok(time), _) => Ok(time),
        (_, Some(calendar)) => calendar.moment(text.trim()).map_err(|cause| anyhow!(cause)),
        (_, None) => bail!(
            "{text:?} is not a whole number; for dates, the plan needs a \"start\" and a \"time_unit\""
        ),
    }
}

/// What has become of the tasks of `old`, which lists none twice.
fn comparison(problem: &Problem, old: &Listing, name: &str, now: Option<i64>) -> String {
    let names: HashSet<_> = problem.tasks().iter().map(|task| task.name()).collect();
    let matched = || old.entries.iter().filter(|entry| names.contains(&*entry.name));
    let count = matched().count();
    if count == 0 {
        return format!(
            "warning: {name} has none of the plan's tasks, so everything is planned afresh; tasks are matched by name"
        );
    }
    let (new, gone) = (names.len() - count, old.entries.len() - count);
    let begun = now.map_or_else(String::new, |now| {
        let begun = matched().filter(|entry| !entry.skipped && entry.start < now);
        format!(", {} begun", begun.count())
    });
    let plural = if count == 1 { "" } else { "s" };
    format!("note: {name}: {count} task{plural} matched, {new} new, {gone} gone{begun}")
}
