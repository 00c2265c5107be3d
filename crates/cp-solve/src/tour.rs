//! Solving a TSPLIB file, and checking a saved tour.

mod saved;
mod search;
mod verify;

use anyhow::{Context, Result, ensure};
use cp_core::Status;
use cp_formats::{Format, TourKind, Tsplib};
use cp_hamilton::{Tour, TourOutcome};
use cp_plan::SolveError;
use serde::{Deserialize, Serialize};

use crate::args::{CheckArgs, SaveArgs};
use crate::input::{Input, name_of};
use crate::output::print;
use crate::result::Summary;
use crate::run::Run;
use search::search;
use verify::verify;

/// The part of the JSON result that is special to tours. Nodes are numbered as in the file.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "a JSON object with the key `tour`")]
struct Body {
    tour: Vec<i64>,
}

fn read(input: Input, save: &SaveArgs) -> Result<Tsplib> {
    let Input { name, text, format, .. } = input;
    ensure!(
        save.gantt.is_none() && save.csv.is_none(),
        "{name}: --gantt and --csv save schedules, and this file asks for a tour; use --json"
    );
    text.parse().with_context(|| format!("{name} (read as {format})"))
}

/// A Hamiltonian cycle has none.
fn has_length(file: &Tsplib) -> bool {
    matches!(file.kind(), TourKind::Symmetric | TourKind::Asymmetric)
}

pub(crate) fn solve(input: Input, run: &Run) -> Result<()> {
    let name = input.name.clone();
    let save = run.args.save.clone();
    let Some(file) = run.in_time(move || read(input, &save))? else {
        return crate::unread::report(&name, Some(Format::Tsplib), run);
    };
    let TourOutcome { status, tour, bound, stats, .. } = search(&file, run).context(name)?;
    let nodes = tour.as_ref().map_or(Ok(Vec::new()), |tour| checked_nodes(&file, tour))?;

    let has_length = has_length(&file);
    let summary = Summary {
        status: if status == Status::Optimal && !has_length { Status::Feasible } else { status },
        objective: tour.map(|tour| tour.length).filter(|_| has_length),
        bound: bound.filter(|_| has_length),
        solutions: stats.solutions,
        nodes: stats.nodes,
        failures: stats.failures,
    };
    if run.args.json {
        summary.print_json(run, Body { tour: nodes })
    } else {
        print(lines(&nodes) + &summary.line(run, "length"))
    }
}

/// The tour in the file's numbers, once the checker agrees with it and with its length.
fn checked_nodes(file: &Tsplib, tour: &Tour) -> Result<Vec<i64>, SolveError> {
    let nodes: Vec<i64> = tour.nodes.iter().map(|&node| node as i64 + 1).collect();
    match verify(file, &nodes) {
        Ok(length) if length == i128::from(tour.length) => Ok(nodes),
        Ok(length) => Err(format!("the tour's length is {length}, not {}", tour.length)),
        Err(violations) => Err(violations.join("; ")),
    }
    .map_err(SolveError::Internal)
}

fn lines(nodes: &[i64]) -> String {
    const NODES_PER_LINE: usize = 20;
    let line = |nodes: &[i64]| nodes.iter().map(i64::to_string).collect::<Vec<_>>().join(" ");
    nodes.chunks(NODES_PER_LINE).map(|nodes| line(nodes) + "\n").collect()
}

/// The length of the saved tour, if the file has lengths, or else its violations.
pub(crate) fn check(input: Input, args: &CheckArgs) -> Result<Result<Option<i128>, Vec<String>>> {
    let file = read(input, &args.save)?;
    let tour = saved::read(&file, args).with_context(|| name_of(&args.result))?;
    Ok(verify(&file, &tour).map(|length| has_length(&file).then_some(length)))
}
