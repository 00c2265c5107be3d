//! The result of a run that is over before its input is read.

use anyhow::Result;
use cp_core::Status;
use cp_formats::Format;
use serde_json::json;

use crate::args::{FlatZincArgs, is_dash};
use crate::output::{note, print};
use crate::placed::Placed;
use crate::result::Summary;
use crate::run::Run;

/// Prints `unknown` in the form that goes with the `format`, as far as that is known.
pub(crate) fn report(name: &str, format: Option<Format>, run: &Run) -> Result<()> {
    let expects_flatzinc = run.args.flatzinc != FlatZincArgs::default() || name.ends_with(".fzn");
    if format.map_or(expects_flatzinc, |format| format == Format::FlatZinc) {
        return print("=====UNKNOWN=====\n");
    }
    note(format_args!("note: {name} was still being read, so nothing is solved or saved"));
    let summary = Summary {
        status: Status::Unknown,
        objective: None,
        bound: None,
        solutions: 0,
        nodes: 0,
        failures: 0,
    };
    let save = &run.args.save;
    if run.args.json {
        match format {
            Some(Format::Tsplib) => summary.print_json(run, json!({ "tour": [] })),
            _ => summary.print_json(run, Placed::default()),
        }
    } else if save.csv.iter().chain(&save.gantt).any(|path| is_dash(path)) {
        note(summary.line(run, "").trim_end());
        Ok(())
    } else {
        print(summary.line(run, ""))
    }
}
