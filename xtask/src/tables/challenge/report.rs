//! The tables of the group: points, proofs and limits, each run, and what went wrong.

use std::time::Duration;

use itertools::Itertools;

use super::check::Check;
use super::score::{Answer, Run};
use super::solver::GRACE;
use super::{Outcome, Settings};
use crate::table::{Cell, Table, row};

/// A run is late if it passes its limit by more.
const MOST_OVERRUN: Duration = Duration::from_millis(200);
/// A run of ours is large if it takes more than so many times a rival's memory.
const MOST_MEMORY: f64 = 1.5;

pub(super) fn tables(
    outcomes: &[Outcome],
    names: &[&str],
    settings: &Settings,
    compiler: &str,
) -> Vec<Table> {
    let limit = settings.seconds;
    let mut totals = totals(outcomes, names, limit);
    totals.note(format!(
        "{} models, each with its data of the middle size. Compiled by MiniZinc {compiler}, which is not timed. \
         Each run has {} s, {} and `-p {}` where the solver has it; {} at a time. A run is killed {} s after its \
         limit, and what it printed until then counts.",
        outcomes.len(),
        limit.as_secs_f64(),
        if settings.free { "free search" } else { "the model's search" },
        settings.threads,
        settings.jobs,
        GRACE.as_secs(),
    ));
    let tables = [
        points(outcomes, names, limit),
        totals,
        runs(outcomes, names, limit),
        failures(outcomes, names),
    ];
    tables.into_iter().filter(|table| !table.is_empty()).collect()
}

/// Our points and those of the solver at place `rival`.
fn score<'a>(
    outcomes: impl Iterator<Item = &'a Outcome>,
    rival: usize,
    limit: Duration,
) -> [f64; 2] {
    outcomes.fold([0.0; 2], |[ours, theirs], outcome| {
        let Some(goal) = outcome.goal else { return [ours, theirs] };
        let (own, other) = (&outcome.runs[0], &outcome.runs[rival]);
        [ours + own.points(other, goal, limit), theirs + other.points(own, goal, limit)]
    })
}

fn share([ours, theirs]: [f64; 2]) -> Option<String> {
    (ours + theirs > 0.0).then(|| format!("{:.1}%", 100.0 * ours / (ours + theirs)))
}

fn points(outcomes: &[Outcome], names: &[&str], limit: Duration) -> Table {
    let columns = [
        "rival",
        "year",
        "models",
        "our points",
        "its points",
        "our share",
        "where neither failed",
    ];
    let mut table = Table::new("Points on the MiniZinc Challenge's models", &columns);
    table.note(
        "Each model is worth one point, or none if neither solver answers. A proof beats no proof, and then the \
         better value wins. Equal answers share the point in inverse proportion to their times. The last column \
         leaves out the models that did not compile for one of the two, or that one refused or crashed on.",
    );
    let years = outcomes.iter().map(|outcome| Some(outcome.instance.year)).dedup().chain([None]);
    for ((rival, &name), year) in names.iter().enumerate().skip(1).cartesian_product(years) {
        let taken = outcomes.iter().filter(|it| year.is_none_or(|year| year == it.instance.year));
        let is_sound = |run: &Run| run.failure.is_none() || run.overrun(limit).is_some();
        let sound = taken.clone().filter(|it| is_sound(&it.runs[0]) && is_sound(&it.runs[rival]));
        let (all, sound) = (score(taken.clone(), rival, limit), score(sound, rival, limit));
        let year = year.map_or("all".to_owned(), |year| year.to_string());
        table.push(row![name, year, taken.count(), all[0], all[1], share(all), share(sound)]);
    }
    table
}

fn totals(outcomes: &[Outcome], names: &[&str], limit: Duration) -> Table {
    let late = format!("over {} s late", MOST_OVERRUN.as_secs_f64());
    let large = format!("ours over {MOST_MEMORY} × its memory");
    let columns = [
        "solver",
        "answers",
        "complete",
        "failures",
        "worst overrun",
        &late,
        "most MB",
        &large,
        "worst ratio",
    ];
    let mut table = Table::new("Proofs, overruns and memory", &columns);
    table.note(
        "An answer is complete if it is a proof, or a solution of a model without an objective.",
    );
    for (place, &name) in names.iter().enumerate() {
        let runs = || outcomes.iter().map(|outcome| &outcome.runs[place]);
        let overruns = || runs().filter_map(|run| run.overrun(limit));
        // A solver that refused a model has not shown what it would need.
        let compared = outcomes.iter().filter(|it| place > 0 && it.runs[place].failure.is_none());
        let ratios =
            compared.filter_map(|it| Some(it.runs[0].megabytes? / it.runs[place].megabytes?));
        table.push(row![
            name,
            runs().filter(|run| run.answer != Answer::Unknown).count(),
            runs().filter(|run| run.answer.is_complete()).count(),
            runs().filter(|run| run.failure.is_some()).count(),
            overruns().max(),
            overruns().filter(|&overrun| overrun > MOST_OVERRUN).count(),
            runs().filter_map(|run| run.megabytes).reduce(f64::max),
            (place > 0).then(|| ratios.clone().filter(|&ratio| ratio > MOST_MEMORY).count()),
            ratios.reduce(f64::max),
        ]);
    }
    table
}

fn runs(outcomes: &[Outcome], names: &[&str], limit: Duration) -> Table {
    let mut columns = vec!["model".to_owned(), "goal".to_owned()];
    for (place, name) in names.iter().enumerate() {
        columns.push((*name).to_owned());
        let figures = ["time", "overrun", "MB"].into_iter().chain((place > 0).then_some("points"));
        columns.extend(figures.map(|figure| format!("{name} {figure}")));
    }
    columns.extend(["checked by", "time of the check"].map(str::to_owned));
    let mut table = Table::new("Each run on the Challenge's models", &columns);
    table.note("A rival's points are those against us. The check is of our solution, against the original model.");
    for outcome in outcomes {
        let goal = outcome.goal.map(|goal| format!("{goal:?}").to_lowercase());
        let mut row = row![outcome.instance.name.as_str(), goal];
        for (place, run) in outcome.runs.iter().enumerate() {
            row.extend(row![run.to_string(), run.time, run.overrun(limit), run.megabytes]);
            let points = || format!("{:.2}", score([outcome].into_iter(), place, limit)[1]);
            row.extend((place > 0).then(|| Cell::from(points())));
        }
        let checker = outcome.check.as_ref().map(|(check, _)| match check {
            Check::Evaluated => "MiniZinc".to_owned(),
            Check::Completed(rival) => format!("MiniZinc and {rival}"),
            Check::Undecided(_) => "not checked".to_owned(),
            Check::Wrong(_) => "WRONG".to_owned(),
        });
        row.extend(row![checker, outcome.check.as_ref().map(|check| check.1)]);
        table.push(row);
    }
    table
}

fn failures(outcomes: &[Outcome], names: &[&str]) -> Table {
    let mut table = Table::new("Failures on the Challenge's models", &["model", "of", "cause"]);
    for outcome in outcomes {
        let runs = names
            .iter()
            .zip(&outcome.runs)
            .filter_map(|(&name, run)| Some((name, run.failure.as_ref()?)));
        let check = match &outcome.check {
            Some((Check::Undecided(cause), _)) => Some(("the check", cause)),
            _ => None,
        };
        for (name, cause) in runs.chain(check) {
            let cause = format!("`{}`", cause.replace('`', "'").replace('|', "\\|"));
            table.push(row![outcome.instance.name.as_str(), name, cause]);
        }
    }
    table
}
