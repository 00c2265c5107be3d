//! Ovens, shops and projects with choices, beside the published values and PyJobShop.

use std::fs;
use std::time::Duration;

use anyhow::Result;
use cp_formats::{Listing, SheetOptions};
use cp_plan::{Problem, Schedule, check_listing};
use itertools::Itertools;

use super::races::{
    A_MINUTE, HALF_A_MINUTE, best_of, options, select, shops, speed_up, unless_empty,
};
use crate::bench::{Bench, Instance, geometric_mean, workspace_root};
use crate::generate::two_stages;
use crate::runs::{Run, ours, ours_on_the_way, pyjobshop};
use crate::table::{Cell, Table, row};

const TEN_SECONDS: Duration = Duration::from_secs(10);

/// By how many percent the values exceed their references, in the geometric mean.
fn excess(pairs: impl Iterator<Item = (Option<i64>, Option<i64>)>) -> Option<f64> {
    let ratios = pairs
        .filter_map(|(value, reference)| Some(value? as f64 / reference? as f64))
        .collect_vec();
    (!ratios.is_empty()).then(|| 100.0 * (geometric_mean(&ratios) - 1.0))
}

fn peer(
    bench: &Bench,
    (instance, problem): &(Instance, Problem),
    limit: Duration,
) -> Result<Option<Run>> {
    let workers = if bench.pyjobshop.is_some() { &[8, 2][..] } else { &[] };
    best_of(workers, limit, |workers, limit| pyjobshop(instance, problem, workers, limit))
}

fn note_peer(table: &mut Table, bench: &Bench, summary: impl FnOnce() -> String) {
    if let Some((version, cp_sat)) = bench.pyjobshop.as_ref().zip(bench.cp_sat.as_ref()) {
        table.note(format!(
            "PyJobShop {version} on CP-SAT {cp_sat}, with the better of 2 and 8 workers. {}",
            summary()
        ));
    }
}

/// Writes a schedule to `docs/records`, unless one as good is there.
fn save_record(name: &str, problem: &Problem, schedule: &Schedule) -> Result<()> {
    let path = workspace_root().join(format!("docs/records/{name}.csv"));
    let saved = fs::read(&path)
        .ok()
        .and_then(|bytes| Listing::read(&bytes, None, &SheetOptions::new()).ok());
    let saved = saved.and_then(|listing| check_listing(problem, &listing).ok());
    if saved.is_some_and(|saved| saved.objective(problem) <= schedule.objective(problem)) {
        return Ok(());
    }
    fs::create_dir_all(workspace_root().join("docs/records"))?;
    Ok(fs::write(path, cp_plan::report::csv(problem, schedule))?)
}

pub(crate) fn ovens(bench: &Bench) -> Result<Vec<Table>> {
    let columns = ["file", "jobs", "best published", "cp-solve", "above, %", "bound", "proof"];
    let mut table = Table::new("The Oven Scheduling Problem, 30 s, two cores", &columns);
    let mut runs = Vec::new();
    for (instance, problem) in
        select(bench, "batch", |instance| instance.name.starts_with("oven/"))?
    {
        let (run, _, schedule) =
            ours_on_the_way(&instance, &problem, &options(2, HALF_A_MINUTE), Duration::ZERO)?;
        let number: String =
            instance.name.chars().skip("oven/".len()).take_while(char::is_ascii_digit).collect();
        if let Some(record) = schedule.filter(|_| bench.writes && run.objective < instance.upper) {
            save_record(&format!("oven-{number}"), &problem, &record)?;
        }
        let above = excess([(run.objective, instance.upper)].into_iter());
        table.push(row![
            number,
            problem.tasks().len(),
            instance.upper,
            run.objective,
            above,
            run.bound,
            run.proof()
        ]);
        runs.push((run, instance.upper));
    }
    let count = |is: fn(i64, i64) -> bool| {
        runs.iter()
            .filter_map(|(run, best)| run.objective.zip(*best))
            .filter(|&(own, best)| is(own, best))
            .count()
    };
    table.note(format!(
        "In the geometric mean, cp-solve differs from the best published values by {}%. It is at or below them on {} of {} \
         files, below on {}, and proves {}.",
        Cell::from(excess(runs.iter().map(|(run, best)| (run.objective, *best)))),
        count(|own, best| own <= best),
        runs.len(),
        count(|own, best| own < best),
        runs.iter().filter(|run| run.0.is_proved).count(),
    ));
    Ok(unless_empty(table))
}

pub(crate) fn daste(bench: &Bench) -> Result<Vec<Table>> {
    let columns = ["file", "published bound", "best published", "cp-solve", "bound", "proof"];
    let mut table = Table::new("Maximum lateness on one oven, 10 s, two cores", &columns);
    for (instance, problem) in
        select(bench, "batch", |instance| instance.name.starts_with("daste/"))?
    {
        let run = ours(&instance, &problem, &options(2, TEN_SECONDS))?;
        table.push(row![
            instance.name,
            instance.lower,
            instance.upper,
            run.objective,
            run.bound,
            run.proof()
        ]);
    }
    Ok(unless_empty(table))
}

/// The same in words.
fn above_or_below(pairs: impl Iterator<Item = (Option<i64>, Option<i64>)>) -> Option<String> {
    let percent = excess(pairs)?;
    Some(format!("{:.2}% {}", percent.abs(), if percent < 0.0 { "below" } else { "above" }))
}

/// Proofs within `limit`, and where there is none, our value and bound after `moment`. If that comes
/// sooner, a file of which no optimum is published gets only so long, and no peer.
fn race(
    bench: &Bench,
    title: &str,
    family: &str,
    moment: Duration,
    limit: Duration,
) -> Result<Vec<Table>> {
    let columns = [
        "instance",
        "best known bound",
        "best known",
        "cp-solve",
        "bound",
        "PyJobShop",
        "its bound",
        "speed-up",
    ];
    let mut table = Table::new(format!("{title}, {} s, two cores", limit.as_secs()), &columns);
    let (mut proofs, mut speed_ups, mut open) = ([0; 2], Vec::new(), Vec::new());
    for entry in select(bench, family, |_| true)? {
        let is_raced = moment == limit || entry.0.lower == entry.0.upper;
        let options = options(2, if is_raced { limit } else { moment });
        let (own, early, schedule) = ours_on_the_way(&entry.0, &entry.1, &options, moment)?;
        if let Some(record) = schedule.filter(|_| bench.writes && own.objective < entry.0.upper) {
            let stem = entry.0.name.split('.').next().unwrap_or_default().replace('/', "-");
            save_record(&format!("{family}-{stem}"), &entry.1, &record)?;
        }
        let own = if own.is_proved || !is_raced { own } else { Run { time: own.time, ..early } };
        let peer = if is_raced { peer(bench, &entry, limit)? } else { None };
        let is_proved = [own.is_proved, peer.is_some_and(|peer| peer.is_proved)];
        proofs = [0, 1].map(|side| proofs[side] + usize::from(is_proved[side]));
        let ratio = peer.filter(|_| is_proved.contains(&true)).map(|peer| speed_up(own, peer));
        let (instance, peer_bound) = (entry.0, peer.and_then(|peer| peer.bound));
        let [lower, upper] = [instance.lower, instance.upper]
            .map(|bound| bound.filter(|_| !instance.is_infeasible()));
        table.push(row![
            instance.name.as_str(),
            lower,
            upper,
            own.cell(),
            own.bound,
            peer.map(Run::cell),
            peer_bound,
            ratio
        ]);
        speed_ups.extend(ratio);
        open.extend((!is_proved.contains(&true)).then_some((
            instance,
            own,
            peer.and_then(|peer| peer.objective),
        )));
    }
    let (count, seconds) = (open.len(), moment.as_secs());
    table.note(format!("cp-solve proves {}. Files that stay open: {count}.", proofs[0]));
    if let Some(how) = above_or_below(open.iter().map(|(file, own, _)| (own.objective, file.upper)))
    {
        table.note(format!(
            "After {seconds} s its values there are {how} the best known, in the geometric mean."
        ));
    }
    if let Some(how) = above_or_below(open.iter().map(|(file, own, _)| (own.bound, file.lower))) {
        table.note(format!("Its bounds are {how} the best known bounds."));
    }
    note_peer(&mut table, bench, || {
        let values = above_or_below(open.iter().map(|(_, own, peer)| (*peer, own.objective)));
        format!(
            "It proves {}. Geometric mean speed-up where either side proves: {}; an open run counts as the limit.{}",
            proofs[1],
            Cell::from(geometric_mean(&speed_ups)),
            values.map_or(String::new(), |how| format!(
                " Where neither does, its values are {how} ours."
            )),
        )
    });
    Ok(unless_empty(table))
}

pub(crate) fn flexible(bench: &Bench) -> Result<Vec<Table>> {
    race(bench, "Flexible shops", "flexible", HALF_A_MINUTE, A_MINUTE)
}

pub(crate) fn open_shops(bench: &Bench) -> Result<Vec<Table>> {
    race(bench, "Open shops", "openshop", TEN_SECONDS, TEN_SECONDS)
}

pub(crate) fn flow_shops(bench: &Bench) -> Result<Vec<Table>> {
    race(bench, "Flow shops", "flowshop", HALF_A_MINUTE, HALF_A_MINUTE)
}

pub(crate) fn modes(bench: &Bench) -> Result<Vec<Table>> {
    race(bench, "Multi-mode projects", "multimode", TEN_SECONDS, TEN_SECONDS)
}

pub(crate) fn lags(bench: &Bench) -> Result<Vec<Table>> {
    race(bench, "Projects with lags", "lags", TEN_SECONDS, TEN_SECONDS)
}

pub(crate) fn hard_shops(bench: &Bench) -> Result<Vec<Table>> {
    let columns = ["instance", "optimum", "bound after 60 s", "below, %", "last bound", "result"];
    let mut table = Table::new("Hard job shops, 200 s, two cores", &columns);
    for (instance, problem) in shops(bench, &["la29", "abz7", "swv01", "ta11"])? {
        let limit = if instance.name == "ta11" { A_MINUTE } else { Duration::from_secs(200) };
        let (run, early, _) = ours_on_the_way(&instance, &problem, &options(2, limit), A_MINUTE)?;
        let below = early
            .bound
            .zip(instance.upper)
            .map(|(bound, best)| 100.0 * (1.0 - bound as f64 / best as f64));
        table.push(row![instance.name, instance.upper, early.bound, below, run.bound, run.cell()]);
    }
    table.note("ta11 runs for 60 s only.");
    Ok(unless_empty(table))
}

pub(crate) fn tardiness(bench: &Bench) -> Result<Vec<Table>> {
    let columns = ["tasks", "first stage", "cp-solve, 1 s", "bound", "PyJobShop, 60 s"];
    let mut table = Table::new("Tardiness with setups and shifts, two cores", &columns);
    for (orders, has_ovens) in [150, 400, 1000].into_iter().cartesian_product([false, true]) {
        let entry = (Instance::generated(), Problem::new(&two_stages(1, orders, has_ovens))?);
        let own = ours(&entry.0, &entry.1, &options(2, Duration::from_secs(1)))?;
        let peer = if has_ovens { None } else { peer(bench, &entry, A_MINUTE)? };
        let peer = peer.map(|peer| peer.objective.map_or("no schedule".into(), Cell::from));
        table.push(row![
            2 * orders,
            if has_ovens { "ovens" } else { "machines" },
            own.objective,
            own.bound,
            peer
        ]);
    }
    table.note("Each order passes two stages of 5 resources, with a choice of two in each. The second stops every night.");
    note_peer(&mut table, bench, || "It cannot state ovens.".to_owned());
    Ok(vec![table])
}
