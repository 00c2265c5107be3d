//! Solving a scheduling file.

use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cp_core::Status;
use cp_plan::{Options, Problem, Reason, report};
use cp_report::Proof;
use serde::Serialize;

use crate::args::{ReadArgs, ReplanArgs};
use crate::input::Input;
use crate::placed::Placed;
use crate::progress::ProgressLine;
use crate::result::Summary;
use crate::run::Run;
use crate::saves::Saves;
use crate::shards::Part;
use crate::{objective, unread};

pub(crate) fn solve(
    file: &PathBuf,
    input: Input,
    read: &ReadArgs,
    replan: ReplanArgs,
    run: &Run,
) -> Result<()> {
    let saves =
        Saves::prepare(&run.args.save, read.tasks.iter().chain(&replan.from).chain([file]))?;
    ensure!(!(run.args.json && saves.take_output()), "--json and - both ask for standard output");
    let (name, format, read) = (input.name.clone(), input.format, read.clone());
    let Some(problem) = run.in_time(move || replan.apply(input.into_problem(&read)?, &read))?
    else {
        return unread::report(&name, Some(format), run);
    };
    // The process ends after this, and freeing a large problem would overrun the time limit.
    let problem = ManuallyDrop::new(problem);
    let saves = saves.of_plan(&run.args.save, file, &problem)?;

    let progress = ProgressLine::start(run);
    let outcome = cp_plan::solve(&problem, &options(run, &problem), |now| {
        progress.update(now.objective(), now.bound())
    })
    .context(name)?;
    let reason = (outcome.status() == Status::Infeasible && run.args.shard.is_none()).then(|| {
        progress.say("infeasible; looking for a small reason".into());
        cp_plan::explain(&problem, &options(run, &problem))
    });
    drop(progress);

    let mut summary = Summary {
        status: outcome.status(),
        objective: outcome.objective(),
        bound: outcome.bound(),
        solutions: outcome.solutions(),
        nodes: outcome.stats().nodes,
        failures: outcome.stats().failures,
    };
    let shard = run.args.shard.map(|shard| Part::new(shard, &problem, run.args.count, &outcome));
    shard.iter().for_each(|part| part.weaken(&mut summary));
    let result = if run.args.json {
        let placed = outcome.schedule().map_or_else(Placed::default, |schedule| {
            Placed::new(&problem, schedule, run.args.count)
        });
        let reason = reason.map(|reason| JsonReason::new(&problem, &reason));
        summary.json(run, Body { placed, shard, reason })?
    } else {
        let best = outcome.schedule().filter(|_| !run.args.count);
        let form = if saves.take_output() { cp_report::terms_line } else { report::table };
        let table = best.map(|schedule| form(&problem, schedule));
        let details = table.or(reason.map(|reason| reason.to_string())).unwrap_or_default();
        let part = shard.as_ref().map(Part::line).unwrap_or_default();
        details + &summary.line(run, &objective::label(&problem)) + &part
    };
    let proof = match (summary.status, summary.bound) {
        _ if run.args.count => Proof::Valid,
        (Status::Optimal, _) => Proof::Optimal,
        (_, bound) => bound.map_or(Proof::Valid, Proof::Bound),
    };
    saves.deliver(&problem, outcome.schedule(), proof, &result)
}

/// The search leaves this long for checking and printing, up to a quarter of the time.
const PRINTING_A_TASK: Duration = Duration::from_micros(4);

fn options(run: &Run, problem: &Problem) -> Options {
    let args = run.args;
    let options = Options::new()
        .threads(run.threads())
        .seed(args.seed)
        .count(args.count)
        .strategy(args.search.into());
    let options = args.shard.into_iter().fold(options, Options::shard);
    let printing = PRINTING_A_TASK * problem.tasks().len() as u32;
    let limit = run.time_left().map(|left| left - printing.min(left / 4));
    limit.into_iter().fold(options.cancel(run.cancel.clone()), Options::time_limit)
}

#[derive(Serialize)]
struct Body<'a> {
    #[serde(flatten)]
    placed: Placed<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shard: Option<Part>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<JsonReason<'a>>,
}

#[derive(Serialize)]
struct JsonReason<'a> {
    tasks: Vec<&'a str>,
    resources: Vec<&'a str>,
    window: (i64, i64),
    minimal: bool,
    text: String,
}

impl<'a> JsonReason<'a> {
    fn new(problem: &'a Problem, reason: &Reason) -> Self {
        Self {
            tasks: reason.tasks().iter().map(|&task| problem.tasks()[task].name()).collect(),
            resources: reason
                .resources()
                .iter()
                .map(|&resource| problem.resources()[resource].name())
                .collect(),
            window: reason.window(),
            minimal: reason.is_minimal(),
            text: reason.to_string(),
        }
    }
}
