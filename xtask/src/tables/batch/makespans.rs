//! The least makespan of one oven, beside CP-SAT.

use std::time::Duration;

use anyhow::{Context, Result};
use cp_plan::Options;

use super::oven::Oven;
use crate::bench::{Bench, Instance, geometric_mean, listed_instances, run_peer};
use crate::runs::{Run, ours, read};
use crate::table::{Cell, Table, row};

const LIMIT: Duration = Duration::from_secs(20);
/// The models of `cp_sat_batch.py`, and the numbers of workers.
const SETTINGS: [(&str, usize); 4] = [("leaders", 8), ("leaders", 2), ("pairs", 8), ("pairs", 2)];

/// CP-SAT's best run. One that is already slower than a proof is cut short.
fn cp_sat(instance: &Instance, oven: &Oven) -> Result<Run> {
    let (mut runs, mut input) = (Vec::<Run>::new(), serde_json::to_value(oven)?);
    for (model, workers) in SETTINGS {
        let proofs = runs.iter().filter(|run| run.is_proved).map(|run| run.time);
        input["seconds"] = proofs.fold(LIMIT, Duration::min).as_secs_f64().into();
        input["model"] = model.into();
        input["workers"] = workers.into();
        let result = run_peer("cp_sat_batch.py", &input)?;
        let (is_proved, objective) = (result["optimal"] == true, result["objective"].as_i64());
        instance.check(objective, objective.filter(|_| is_proved))?;
        let seconds = result["seconds"].as_f64().context("the peer gave no time")?;
        runs.push(Run {
            is_proved,
            objective,
            bound: None,
            time: Duration::from_secs_f64(seconds),
        });
    }
    runs.into_iter().min_by_key(|run| run.rank()).context("CP-SAT did not run")
}

pub(super) fn table(bench: &Bench) -> Result<Table> {
    let columns = ["plan", "makespan", "cp-solve", "CP-SAT", "speed-up"];
    let mut table = Table::new("Batches: makespan proofs, two cores", &columns);
    let (mut proofs, mut peer_proofs, mut speed_ups) = (Vec::new(), Vec::new(), Vec::new());
    for mut instance in listed_instances(&super::cases("makespan"))? {
        let problem = read(&instance)?;
        let own = ours(&instance, &problem, &Options::new().threads(2).time_limit(LIMIT))?;
        if own.is_proved {
            proofs.push(own.time);
            // CP-SAT must not contradict our proof either.
            (instance.lower, instance.upper) = (own.objective, own.objective);
        }
        let peer = bench.cp_sat.as_ref().map(|_| cp_sat(&instance, &Oven::of(&problem)?));
        let peer = peer.transpose()?;
        let peer_proof = peer.filter(|peer| peer.is_proved).map(|peer| peer.time);
        let speed_up = peer_proof.map(|time| time.div_duration_f64(own.time));
        peer_proofs.extend(peer_proof);
        speed_ups.extend(speed_up);
        let name = instance.name.trim_end_matches(".json");
        table.push(row![name, own.objective, own.cell(), peer.map(Run::cell), speed_up]);
    }
    table.note("A plan nN-kK has N tasks of K families. The time limit is 20 s.");
    if let Some(version) = &bench.cp_sat {
        table.note(format!(
            "CP-SAT {version} at its best of 2 and 8 workers and of the two models in \
             `xtask/peers/cp_sat_batch.py`. Geometric mean speed-up on the {} plans that it \
             proves: {}.",
            speed_ups.len(),
            Cell::from(geometric_mean(&speed_ups))
        ));
        table.plot("cp-solve", proofs.into_iter());
        table.plot("CP-SAT", peer_proofs.into_iter());
    }
    Ok(table)
}
