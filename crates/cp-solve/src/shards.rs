//! The result of one shard, and `cp-solve merge`, which joins those of all.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use cp_core::Status;
use cp_formats::FORMAT_VERSION;
use cp_plan::{Objective, Outcome, Problem, Shard};
use itertools::Itertools;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::args::ReadArgs;
use crate::input::{name_of, read_bytes};
use crate::output::print;
use crate::result::{Stats, Summary};

/// The field `shard` of a result: what is known about that part alone.
#[derive(Deserialize, Serialize)]
pub(crate) struct Part {
    index: usize,
    of: usize,
    /// Equal for shards of the same search.
    fingerprint: String,
    goal: Goal,
    /// Whether the search ended by itself.
    finished: bool,
    /// On the first level of the objective.
    bound: Option<i64>,
    /// The best schedule's value in each level. Earlier versions knew one level, and left this out.
    #[serde(default)]
    levels: Vec<i64>,
}

#[derive(Clone, Copy, Deserialize, Hash, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Goal {
    Count,
    Minimize,
    Satisfy,
}

impl Part {
    pub(crate) fn new(shard: Shard, problem: &Problem, counts: bool, outcome: &Outcome) -> Self {
        let goal = match problem.objective() {
            _ if counts => Goal::Count,
            Objective::None => Goal::Satisfy,
            _ => Goal::Minimize,
        };
        let mut hasher = DefaultHasher::new();
        (env!("CARGO_PKG_VERSION"), goal, format!("{problem:?}")).hash(&mut hasher);
        Self {
            index: shard.index(),
            of: shard.count(),
            fingerprint: format!("{:016x}", hasher.finish()),
            goal,
            finished: outcome.status().is_proved()
                || goal == Goal::Satisfy && outcome.schedule().is_some(),
            bound: outcome.bound(),
            levels: outcome
                .schedule()
                .filter(|_| !counts)
                .map_or_else(Vec::new, |schedule| schedule.levels(problem)),
        }
    }

    /// Whether it is proved to hold nothing better than a schedule with the first level's value
    /// `objective` that is the best of all shards.
    fn is_settled(&self, objective: Option<i64>, has_later_levels: bool) -> bool {
        // A tie in the first level leaves the later ones open.
        self.finished || self.bound > objective || self.bound == objective && !has_later_levels
    }

    /// Takes from `summary` what one part cannot claim of the whole problem.
    pub(crate) fn weaken(&self, summary: &mut Summary) {
        summary.bound = None;
        summary.status = match self.goal {
            Goal::Count if self.finished => Status::Complete,
            _ => Status::so_far(summary.solutions > 0),
        };
    }

    /// The last line of the text result.
    pub(crate) fn line(&self) -> String {
        let state = if self.finished { "finished" } else { "stopped early" };
        format!(
            "shard {}/{} {state}; `cp-solve merge` joins the shards' --json results\n",
            self.index, self.of
        )
    }
}

/// What merging needs of a saved result.
#[derive(Deserialize)]
struct Saved {
    objective: Option<i64>,
    solutions: u64,
    terms: Option<Box<RawValue>>,
    orders: Option<Box<RawValue>>,
    tasks: Box<RawValue>,
    shard: Option<Part>,
    stats: Stats,
    format_version: i64,
}

#[derive(Serialize)]
struct Body<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    terms: Option<&'a RawValue>,
    #[serde(skip_serializing_if = "Option::is_none")]
    orders: Option<&'a RawValue>,
    tasks: &'a RawValue,
}

pub(crate) fn merge(paths: &[PathBuf]) -> Result<()> {
    let read = |path: &PathBuf| read(path).with_context(|| name_of(path));
    let (results, parts): (Vec<_>, Vec<_>) =
        paths.iter().map(read).process_results(|all| all.unzip())?;
    check_whole(paths, &parts)?;
    let (best, Part { levels, .. }) = results
        .iter()
        .zip(&parts)
        .min_by_key(|(result, part)| (result.solutions == 0, result.objective, &part.levels))
        .context("no result is given")?;
    let (goal, is_found) = (parts[0].goal, best.solutions > 0);
    // A finished part holds nothing better than the best, and a part without a bound may hold anything.
    let open_bounds = parts.iter().filter(|part| !part.finished).map(|part| part.bound);
    let bound = open_bounds.chain(best.objective.map(Some)).min().flatten();
    let is_finished = parts.iter().all(|part| part.finished);
    let is_settled = parts.iter().all(|part| part.is_settled(best.objective, levels.len() > 1));
    let status = match goal {
        Goal::Minimize if is_found && is_settled => Status::Optimal,
        Goal::Satisfy if is_found => Status::Feasible,
        _ => Status::so_far(is_found).complete_if(is_finished),
    };
    let total = |field: fn(&Saved) -> u64| {
        let sum = results.iter().map(field).try_fold(0, u64::checked_add);
        sum.context("the totals exceed 64 bits")
    };
    let summary = Summary {
        status,
        objective: best.objective,
        bound,
        solutions: total(|result| result.solutions)?,
        nodes: total(|result| result.stats.nodes)?,
        failures: total(|result| result.stats.failures)?,
    };
    let seconds = results.iter().map(|result| result.stats.seconds).fold(0.0, f64::max);
    let body =
        Body { terms: best.terms.as_deref(), orders: best.orders.as_deref(), tasks: &best.tasks };
    print(summary.json_after(seconds, body)?)
}

fn read(path: &Path) -> Result<(Saved, Part)> {
    let text = cp_formats::decode(&read_bytes(path, &ReadArgs::default())?)?;
    let mut saved: Saved = serde_json::from_str(&text)
        .context("this is not a whole result of `cp-solve --shard I/N --json`")?;
    ensure!(saved.format_version <= FORMAT_VERSION, "this result comes from a later cp-solve");
    let part = saved
        .shard
        .take()
        .context("this result was made without --shard, or stopped before its file was read")?;
    Shard::new(part.index, part.of)?;
    Ok((saved, part))
}

/// Fails unless `parts` are the shards of one search, each once.
fn check_whole(paths: &[PathBuf], parts: &[Part]) -> Result<()> {
    let (Some(first), mut seen) = (parts.first(), BTreeMap::new()) else { return Ok(()) };
    for (path, part) in paths.iter().zip(parts) {
        let both = |other: &Path| format!("{} and {}", name_of(other), name_of(path));
        ensure!(
            part.of == first.of,
            "{} split the search into {} and {} shards",
            both(&paths[0]),
            first.of,
            part.of
        );
        ensure!(
            part.fingerprint == first.fingerprint,
            "{} differ in their problem, in --count or in the version of cp-solve",
            both(&paths[0])
        );
        if let Some(earlier) = seen.insert(part.index, path) {
            bail!("shard {}/{} is repeated: in {}", part.index, part.of, both(earlier));
        }
    }
    let missing = (1..=first.of).filter(|index| !seen.contains_key(index)).collect_vec();
    let listed = missing.iter().take(20).map(|index| format!("{index}/{}", first.of)).join(", ");
    ensure!(missing.is_empty(), "missing shards ({} in all): {listed}", missing.len());
    Ok(())
}
