//! Large plans through the command: the time to a valid schedule, memory, and the time limit;
//! and planning again.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cp_formats::{Listing, SheetOptions};
use cp_plan::{Objective, Plan, Problem, TaskSpec, check_listing};
use cp_testkit::Random;
use serde_json::Value;

use crate::bench::{Bench, cp_solve_binary, measure};
use crate::generate::{job_shop, plant, plant_order, project, works};
use crate::table::{Cell, Table, row};

const LIMIT: Duration = Duration::from_millis(1500);

pub(crate) fn tables(bench: &Bench) -> Result<Vec<Table>> {
    let mut files = vec![("job shop, 100 x 20", job_shop(1, 100, 20, 0).to_json())];
    for instance in bench.family("jobshop")?.iter().filter(|instance| instance.name == "ta71") {
        files.push(("ta71", std::fs::read_to_string(&instance.path)?));
    }
    files.extend([
        ("project", project(1, 5000).to_json()),
        ("500 orders, tardiness", works(1, 500, Objective::Tardiness).to_json()),
        ("500 orders, setup", works(1, 500, Objective::Setup).to_json()),
        ("5,000 orders, tardiness", works(1, 5000, Objective::Tardiness).to_json()),
        ("plant, 500 orders", plant(1, 500).to_json()),
        ("plant, 5,000 orders", plant(1, 5000).to_json()),
    ]);
    let columns = [
        "problem",
        "tasks",
        "first schedule",
        "first value",
        "last value",
        "bound",
        "whole run",
        "peak memory (MB)",
    ];
    let mut table = Table::new("Large plans", &columns);
    let (binary, folder) = (cp_solve_binary()?, tempfile::tempdir()?);
    for (name, text) in files {
        table.push([row![name], solve(&binary, folder.path(), &text).context(name)?].concat());
    }
    table.note(format!(
        "`cp-solve --json -p 2 -t {}`, timed from the start of the process, so reading the file counts. \
         An order is two tasks: a batch in one of 5 ovens, then one of 10 machines with a shared crew, \
         with setups and downtime. In the plant it is four, with every feature of the plan file. Every printed schedule is checked again.",
        LIMIT.as_millis()
    ));
    Ok(vec![table, rush_orders(&binary, folder.path())?])
}

/// Plans of 300 tasks are solved, and then again with one more order, which is due as soon as it can be done.
fn rush_orders(binary: &Path, folder: &Path) -> Result<Table> {
    let columns = [
        "plan",
        "objective",
        "moved",
        "new objective",
        "time",
        "moved for `changes` alone",
        "moved without `--from`",
    ];
    let mut table = Table::new("Planning again for a rush order", &columns);
    let run = |plan: &Plan, old: Option<&Path>| {
        std::fs::write(folder.join("input"), plan.to_json())?;
        let mut command = Command::new(binary);
        command
            .arg(folder.join("input"))
            .args(["--json", "-p", "2", "-t", "900"])
            .stderr(Stdio::null());
        let run = measure(command.args(old.iter().flat_map(|&old| [Path::new("--from"), old])))?;
        anyhow::Ok((serde_json::from_str::<Value>(&run.stdout)?, run.time))
    };
    let moved = |old: &Value, new: &Value| {
        let [old, new] =
            [old, new].map(|result| result["tasks"].as_array().cloned().unwrap_or_default());
        let has_moved = |(old, new): &(&Value, &Value)| {
            ["start", "resource"].iter().any(|key| old[key] != new[key])
        };
        old.iter().zip(&new).filter(has_moved).count()
    };
    for seed in 1..=2 {
        let (works, plant) = (works(seed, 150, Objective::Tardiness), plant(seed, 75));
        let rush =
            TaskSpec::new("rush").family("f0").size(5).on(["oven0"]).release(60).due(80).weight(10);
        let mut rushed = plant_order(plant.clone(), &mut Random::new(seed), "rush", 60);
        rushed
            .orders
            .last_mut()
            .into_iter()
            .for_each(|order| (order.due, order.weight) = (Some(90), 10));
        for (name, old, new) in
            [("works", &works, works.clone().task(rush)), ("plant", &plant, rushed)]
        {
            let (old, saved) = (run(old, None)?.0, folder.join("old.json"));
            std::fs::write(&saved, old.to_string())?;
            let ((again, time), anew) = (run(&new, Some(&saved))?, run(&new, None)?.0);
            let mut steady = new.clone();
            steady.levels = vec![vec![(Objective::Changes, 1)]];
            let steady = run(&steady, Some(&saved))?.0;
            let [before, after] = [&old, &again].map(|result| result["objective"].as_i64());
            table.push(row![
                format!("{name} {seed}"),
                before,
                moved(&old, &again),
                after,
                time,
                moved(&old, &steady),
                moved(&old, &anew)
            ]);
        }
    }
    table.note("Each plan has 300 tasks, and each run `-p 2 -t 900`. The time is that of the whole process with `--from`.");
    Ok(table)
}

/// A row without its name.
fn solve(binary: &Path, folder: &Path, text: &str) -> Result<Vec<Cell>> {
    let (input, log) = (folder.join("input"), folder.join("log"));
    std::fs::write(&input, text)?;
    let mut command = Command::new(binary);
    command.arg(input).args(["--json", "-v", "-p", "2", "-t", &LIMIT.as_millis().to_string()]);
    let run = measure(command.stderr(std::fs::File::create(&log)?))?;
    let (first_time, first_value) =
        first_schedule(&std::fs::read_to_string(log)?).context("no schedule was found")?;

    let problem = Problem::new(&text.parse::<Plan>()?)?;
    let listing = Listing::read(run.stdout.as_bytes(), None, &SheetOptions::new())?;
    ensure!(check_listing(&problem, &listing).is_ok(), "the printed schedule is not valid");
    let bound = serde_json::from_str::<Value>(&run.stdout)?["bound"].as_i64();
    let tasks = problem.tasks().len();
    Ok(row![tasks, first_time, first_value, listing.objective, bound, run.time, run.megabytes])
}

/// Reads the first line of progress like `0.12 s  best 5464  bound 0`.
fn first_schedule(log: &str) -> Option<(Duration, i64)> {
    let (seconds, rest) = log.lines().find_map(|line| line.split_once(" s  best "))?;
    let value = rest.split_whitespace().next()?.parse().ok()?;
    Some((Duration::from_secs_f64(seconds.trim().parse().ok()?), value))
}
