//! What every kind of problem reports, as a line of text or as JSON.

use std::time::Duration;

use anyhow::Result;
use cp_core::Status;
use cp_formats::FORMAT_VERSION;
use serde::{Deserialize, Serialize, Serializer};

use crate::output::print;
use crate::run::Run;

#[derive(Serialize)]
pub(crate) struct Summary {
    #[serde(serialize_with = "serialize_status")]
    pub(crate) status: Status,
    pub(crate) objective: Option<i64>,
    pub(crate) bound: Option<i64>,
    pub(crate) solutions: u64,
    #[serde(skip)]
    pub(crate) nodes: u64,
    #[serde(skip)]
    pub(crate) failures: u64,
}

#[derive(Serialize)]
struct Json<'a, Body> {
    #[serde(flatten)]
    summary: &'a Summary,
    #[serde(flatten)]
    body: Body,
    stats: Stats,
    format_version: i64,
}

#[derive(Deserialize, Serialize)]
pub(crate) struct Stats {
    pub(crate) nodes: u64,
    pub(crate) failures: u64,
    pub(crate) seconds: f64,
}

fn status_name(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Complete => "complete",
        Status::Feasible => "feasible",
        Status::Infeasible => "infeasible",
        _ => "unknown",
    }
}

fn serialize_status<S: Serializer>(status: &Status, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(status_name(*status))
}

/// How far the best value may be from the optimum, as `gap 2.5%`.
pub(crate) fn gap(objective: Option<i64>, bound: Option<i64>) -> Option<String> {
    let (objective, bound) = (objective? as f64, bound? as f64);
    // Either may be negative, and a value near 0 alone would blow the gap up.
    let scale = objective.abs().max(bound.abs()).max(1.0);
    // Rounded up, so that an open gap never reads as 0.
    Some(format!("gap {:.1}%", (1000.0 * (objective - bound) / scale).ceil() / 10.0))
}

impl Summary {
    /// Prints the JSON result. The fields of `body`, such as `tasks` or `tour`, become part of it.
    pub(crate) fn print_json(&self, run: &Run, body: impl Serialize) -> Result<()> {
        print(self.json(run, body)?)
    }

    pub(crate) fn json(&self, run: &Run, body: impl Serialize) -> Result<String> {
        self.json_after(run.elapsed().as_micros() as f64 / 1e6, body)
    }

    pub(crate) fn json_after(&self, seconds: f64, body: impl Serialize) -> Result<String> {
        let stats = Stats { nodes: self.nodes, failures: self.failures, seconds };
        let json = serde_json::to_string_pretty(&Json {
            summary: self,
            body,
            stats,
            format_version: FORMAT_VERSION,
        })?;
        Ok(json + "\n")
    }

    /// The last line of the text result, such as `optimal: makespan 55 (120 nodes, 31 failures, 0.01 s)`.
    pub(crate) fn line(&self, run: &Run, objective_name: &str) -> String {
        let stopped = match run.time_left() {
            _ if run.cancel.is_cancelled() => "Ctrl-C",
            Some(Duration::ZERO) => "the time limit",
            _ => "the search ended",
        };
        let bound = self.bound.map_or_else(String::new, |bound| format!(", bound {bound}"));
        let finding = match (self.status, self.objective) {
            (Status::Infeasible, _) => "there is no solution".into(),
            (Status::Complete, _) => format!("{} solutions", self.solutions),
            (Status::Feasible, _) if run.args.count => {
                format!("{} solutions before {stopped}", self.solutions)
            }
            (Status::Optimal, Some(value)) => format!("{objective_name} {value}"),
            (Status::Feasible, Some(value)) if self.bound == Some(value) => {
                format!("{objective_name} {value}{bound}, a later level is not proved")
            }
            (Status::Feasible, Some(value)) => {
                let gap = gap(self.objective, self.bound)
                    .map_or_else(String::new, |gap| format!(", {gap}"));
                format!("{objective_name} {value}{bound}{gap}")
            }
            (Status::Optimal | Status::Feasible, None) => "a valid solution".into(),
            _ => format!("no solution was found before {stopped}{bound}"),
        };
        let (status, seconds) = (status_name(self.status), run.elapsed().as_secs_f64());
        format!(
            "{status}: {finding} ({} nodes, {} failures, {seconds:.2} s)\n",
            self.nodes, self.failures
        )
    }
}
