//! Public job shops and projects, beside CP-SAT.

use std::time::Duration;

use anyhow::Result;
use cp_plan::{Options, Problem, Strategy};

use crate::bench::{Bench, Instance, geometric_mean};
use crate::runs::{Run, cp_sat, ours, read};
use crate::table::{Cell, Table, row};

const SMALL_SHOPS: [&str; 9] =
    ["ft10", "abz5", "abz6", "la19", "orb01", "orb03", "orb05", "orb07", "orb09"];
const PROVABLE_SHOPS: [&str; 10] =
    ["ft10", "abz5", "la19", "la21", "la25", "la37", "la39", "orb01", "orb03", "ta01"];
const LARGE_SHOPS: [&str; 8] = ["abz7", "swv01", "yn1", "ta11", "ta21", "ta41", "ta51", "ta71"];
pub(super) const HALF_A_MINUTE: Duration = Duration::from_secs(30);
pub(super) const A_MINUTE: Duration = Duration::from_secs(60);

pub(super) fn options(threads: usize, limit: Duration) -> Options {
    Options::new().threads(threads).time_limit(limit)
}

pub(super) fn select(
    bench: &Bench,
    family: &str,
    wanted: impl Fn(&Instance) -> bool,
) -> Result<Vec<(Instance, Problem)>> {
    bench
        .family(family)?
        .into_iter()
        .filter(wanted)
        .map(|instance| read(&instance).map(|problem| (instance, problem)))
        .collect()
}

pub(super) fn shops(bench: &Bench, names: &[&str]) -> Result<Vec<(Instance, Problem)>> {
    select(bench, "jobshop", |instance| names.contains(&instance.name.as_str()))
}

/// The better of CP-SAT's runs with each number of `workers`, if it is to be run.
fn peer(
    bench: &Bench,
    (instance, problem): &(Instance, Problem),
    workers: &[usize],
    limit: Duration,
) -> Result<Option<Run>> {
    let workers = if bench.cp_sat.is_some() { workers } else { &[] };
    best_of(workers, limit, |workers, limit| cp_sat(instance, problem, workers, limit))
}

pub(super) fn best_of(
    workers: &[usize],
    limit: Duration,
    run: impl Fn(usize, Duration) -> Result<Run>,
) -> Result<Option<Run>> {
    let mut runs = Vec::<Run>::new();
    for &workers in workers {
        // A run that is already slower than a proof cannot be the better one.
        let proofs = runs.iter().filter(|run| run.is_proved).map(|run| run.time);
        runs.push(run(workers, proofs.fold(limit, Duration::min))?);
    }
    Ok(runs.into_iter().min_by_key(|run| run.rank()))
}

pub(super) fn speed_up(own: Run, peer: Run) -> f64 {
    peer.time.as_secs_f64() / own.time.as_secs_f64()
}

fn note_peer(table: &mut Table, bench: &Bench, workers: &str, summary: impl FnOnce() -> String) {
    if let Some(version) = &bench.cp_sat {
        table.note(format!(
            "CP-SAT {version} with {workers}, otherwise at its defaults. {}",
            summary()
        ));
    }
}

/// Nothing if there were no instances.
pub(super) fn unless_empty(table: Table) -> Vec<Table> {
    if table.is_empty() { Vec::new() } else { vec![table] }
}

/// Every job shop for a moment, against its published bounds.
pub(crate) fn shop_bounds(bench: &Bench) -> Result<Vec<Table>> {
    let mut table =
        Table::new("Job shops in one second, one thread", &["instance", "best known", "result"]);
    for (instance, problem) in select(bench, "jobshop", |_| true)? {
        let run = ours(&instance, &problem, &options(1, Duration::from_secs(1)))?;
        table.push(row![instance.name, instance.upper, run.cell()]);
    }
    table.note("A time is that of a proof. No value or bound contradicts the published ones.");
    Ok(unless_empty(table))
}

pub(crate) fn shops_on_one_thread(bench: &Bench) -> Result<Vec<Table>> {
    let strategies = [Strategy::Auto, Strategy::Learning, Strategy::FailureDirected];
    let columns = ["instance", "default", "learning", "failure-directed", "CP-SAT"];
    let mut table = Table::new("Job-shop proofs, one thread", &columns);
    let mut speed_ups = [const { Vec::new() }; 3];
    for shop in shops(bench, &SMALL_SHOPS)? {
        let (peer, mut cells) = (peer(bench, &shop, &[1], A_MINUTE)?, row![shop.0.name.as_str()]);
        for (strategy, speed_ups) in strategies.into_iter().zip(&mut speed_ups) {
            let run = ours(&shop.0, &shop.1, &options(1, A_MINUTE).strategy(strategy))?;
            speed_ups.extend(peer.map(|peer| speed_up(run, peer)));
            cells.push(run.cell());
        }
        cells.push(peer.map(Run::cell).into());
        table.push(cells);
    }
    note_peer(&mut table, bench, "one worker", || {
        let [auto, learning, directed] =
            speed_ups.map(|ratios| Cell::from(geometric_mean(&ratios)));
        format!(
            "Geometric mean speed-up: {auto} by default, {learning} by learning, {directed} by failure-directed search. \
             A run that is open after 60 s counts as 60 s."
        )
    });
    Ok(unless_empty(table))
}

pub(crate) fn shop_proofs(bench: &Bench) -> Result<Vec<Table>> {
    let mut table =
        Table::new("Job-shop proofs, two cores", &["instance", "cp-solve", "CP-SAT", "speed-up"]);
    let mut pairs = Vec::new();
    for shop in shops(bench, &PROVABLE_SHOPS)? {
        let own = ours(&shop.0, &shop.1, &options(2, A_MINUTE))?;
        let peer = peer(bench, &shop, &[8, 2], A_MINUTE)?;
        table.push(row![
            shop.0.name,
            own.cell(),
            peer.map(Run::cell),
            peer.map(|peer| speed_up(own, peer))
        ]);
        pairs.extend(peer.map(|peer| (own, peer)));
    }
    note_peer(&mut table, bench, "the better of 2 and 8 workers", || {
        let mean = geometric_mean(
            &pairs.iter().map(|&(own, peer)| speed_up(own, peer)).collect::<Vec<_>>(),
        );
        format!(
            "Geometric mean speed-up: {}. A run that is open after 60 s counts as 60 s.",
            Cell::from(mean)
        )
    });
    plot_proofs(&mut table, &pairs);
    Ok(unless_empty(table))
}

fn plot_proofs(table: &mut Table, pairs: &[(Run, Run)]) {
    let (own, peer): (Vec<Run>, Vec<Run>) = pairs.iter().copied().unzip();
    for (solver, runs) in [("cp-solve", own), ("CP-SAT", peer)] {
        table.plot(solver, runs.iter().filter(|run| run.is_proved).map(|run| run.time));
    }
}

fn quality(bench: &Bench, title: &str, problems: Vec<(Instance, Problem)>) -> Result<Vec<Table>> {
    let mut table = Table::new(title, &["instance", "best known", "cp-solve", "CP-SAT"]);
    let mut ratios = [Vec::new(), Vec::new()];
    for entry in problems {
        let own = ours(&entry.0, &entry.1, &options(2, HALF_A_MINUTE))?;
        let runs = [Some(own), peer(bench, &entry, &[8, 2], HALF_A_MINUTE)?];
        for (run, ratios) in runs.iter().zip(&mut ratios) {
            let value = run.map(|run| run.objective.map_or(f64::INFINITY, |value| value as f64));
            ratios.extend(value.zip(entry.0.upper).map(|(value, best)| value / best as f64));
        }
        let [own, peer] = runs.map(|run| {
            run.map(|run| {
                format!(
                    "{}{}",
                    Cell::from(run.objective),
                    if run.is_proved { " (proved)" } else { "" }
                )
            })
        });
        table.push(row![entry.0.name, entry.0.upper, own, peer]);
    }
    let [own, peer] = ratios.map(|ratios| Cell::from(100.0 * (geometric_mean(&ratios) - 1.0)));
    table.note(format!("In the geometric mean, cp-solve is {own}% above the best known."));
    note_peer(&mut table, bench, "the better of 2 and 8 workers", || {
        format!("It is {peer}% above.")
    });
    Ok(unless_empty(table))
}

pub(crate) fn large_shops(bench: &Bench) -> Result<Vec<Table>> {
    quality(bench, "Job-shop makespans after 30 s, two cores", shops(bench, &LARGE_SHOPS)?)
}

pub(crate) fn large_projects(bench: &Bench) -> Result<Vec<Table>> {
    let is_wanted = |instance: &Instance| {
        instance.name.starts_with("j120/")
            || (instance.name.starts_with("j60/") && instance.lower != instance.upper)
    };
    quality(bench, "Project makespans after 30 s, two cores", select(bench, "rcpsp", is_wanted)?)
}

pub(crate) fn setups(bench: &Bench) -> Result<Vec<Table>> {
    let mut table = Table::new(
        "Job shops with setups, 60 s, two cores",
        &["instance", "best known", "makespan", "result"],
    );
    for (instance, problem) in select(bench, "setups", |_| true)? {
        let run = ours(&instance, &problem, &options(2, A_MINUTE))?;
        table.push(row![instance.name, instance.upper, run.objective, run.cell()]);
    }
    Ok(unless_empty(table))
}

pub(crate) fn project_proofs(bench: &Bench) -> Result<Vec<Table>> {
    let columns = [
        "set",
        "files",
        "proved in 10 s",
        "proved in 30 s",
        "slowest proof",
        "CP-SAT proved in 30 s",
    ];
    let mut sets = Table::new("Project proofs, one thread", &columns);
    let mut hard = Table::new(
        "Projects that take CP-SAT over 0.1 s, one thread",
        &["instance", "cp-solve", "CP-SAT", "speed-up"],
    );
    let (mut pairs, mut speed_ups) = (Vec::new(), Vec::new());
    for (set, workers) in [("patterson", &[][..]), ("bl", &[]), ("j30", &[1]), ("j60", &[1])] {
        let (mut proofs, mut peer_proofs) = (Vec::new(), None);
        let projects =
            select(bench, "rcpsp", |instance| instance.name.starts_with(&format!("{set}/")))?;
        for project in &projects {
            let own = ours(&project.0, &project.1, &options(1, HALF_A_MINUTE))?;
            proofs.extend(own.is_proved.then_some(own.time));
            let Some(peer) = peer(bench, project, workers, HALF_A_MINUTE)? else { continue };
            *peer_proofs.get_or_insert(0) += usize::from(peer.is_proved);
            pairs.push((own, peer));
            if peer.time >= Duration::from_millis(100) {
                let ratio = peer.is_proved.then(|| speed_up(own, peer));
                speed_ups.extend(ratio);
                hard.push(row![project.0.name.as_str(), own.cell(), peer.cell(), ratio]);
            }
        }
        let quick = proofs.iter().filter(|&&time| time <= Duration::from_secs(10)).count();
        if !projects.is_empty() {
            sets.push(row![
                set,
                projects.len(),
                quick,
                proofs.len(),
                proofs.iter().max().copied(),
                peer_proofs
            ]);
        }
    }
    note_peer(&mut hard, bench, "one worker", || {
        format!(
            "Geometric mean speed-up on the {} files that it proves: {}.",
            speed_ups.len(),
            Cell::from(geometric_mean(&speed_ups))
        )
    });
    plot_proofs(&mut hard, &pairs);
    Ok([sets, hard].into_iter().flat_map(unless_empty).collect())
}
