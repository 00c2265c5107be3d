//! The group `challenge`: the models of the MiniZinc Challenge, here and on any other FlatZinc solvers.

mod check;
mod instances;
mod process;
mod report;
mod score;
mod solver;

use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, value_parser};

use crate::bench::{Bench, cp_solve_binary, timed, workspace_root};
use crate::table::Table;
use check::Check;
use instances::Instance;
use score::{Goal, Run};
use solver::Solver;

/// The options of the group.
#[derive(Args)]
#[command(next_help_heading = "The group `challenge`")]
pub(crate) struct Settings {
    /// Also solve the MiniZinc Challenge's models in this folder, which has one for each year
    #[arg(long = "challenge", value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Score against the solver with this MiniZinc configuration (may be repeated)
    #[arg(long = "rival", value_name = "FILE.msc", requires = "folder")]
    rivals: Vec<PathBuf>,
    /// The years to take
    #[arg(long, value_delimiter = ',', default_value = "2018,2019,2021,2023")]
    years: Vec<u32>,
    /// Take only the models whose `year/name` contains one of these
    #[arg(long, value_name = "TEXT", value_delimiter = ',')]
    models: Vec<String>,
    /// The time limit of each run
    #[arg(long, default_value = "10", value_parser = seconds)]
    seconds: Duration,
    /// The time limit of each compilation, and of each step of a check
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    compile_seconds: Duration,
    /// Let the solvers ignore the search annotations
    #[arg(long)]
    free: bool,
    /// The threads of each solver that can use several
    #[arg(long, default_value_t = 1, value_parser = value_parser!(u16).range(1..))]
    threads: u16,
    /// How many models are worked on at once
    #[arg(long, default_value_t = 1, value_parser = value_parser!(u16).range(1..))]
    jobs: u16,
    /// Print and check each improving solution of ours, not only the last
    #[arg(long)]
    every_solution: bool,
    /// Run this executable, in place of a release build of the workspace
    #[arg(long, value_name = "FILE")]
    cp_solve: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration> {
    let seconds: f64 = text.parse()?;
    ensure!((0.001..=1e6).contains(&seconds), "a limit is from 0.001 to 1000000 seconds");
    Ok(Duration::from_secs_f64(seconds))
}

/// What all solvers made of one instance.
struct Outcome {
    instance: Instance,
    /// Unknown if it compiled for no solver.
    goal: Option<Goal>,
    /// Ours is the first.
    runs: Vec<Run>,
    /// What the check of our solutions found and took, if there were any.
    check: Option<(Check, Duration)>,
}

pub(crate) fn tables(bench: &Bench) -> Result<Vec<Table>> {
    let settings = &bench.challenge;
    let Some(folder) = &settings.folder else { return Ok(Vec::new()) };
    let instances = instances::list(folder, &settings.years, &settings.models)?;
    let version = process::output_of(Command::new("minizinc").arg("--version"))?;
    let version =
        version.lines().next().and_then(|line| line.rsplit(' ').next()).unwrap_or_default();
    let solvers = solvers(settings, version)?;
    let outcomes = run_all(&instances, &solvers, settings)?;
    let names: Vec<&str> = solvers.iter().map(|solver| solver.name.as_str()).collect();
    let tables = report::tables(&outcomes, &names, settings, version);
    let faults: Vec<String> = outcomes.iter().flat_map(|outcome| outcome.faults(&names)).collect();
    if !faults.is_empty() {
        // The runs took long, and their figures help to find the fault.
        tables.iter().for_each(|table| eprintln!("{table}"));
        bail!("wrong answers:\n{}", faults.join("\n"));
    }
    Ok(tables)
}

/// Ours, and then the rivals.
fn solvers(settings: &Settings, compiler: &str) -> Result<Vec<Solver>> {
    let cache = workspace_root().join("target/challenge");
    let rivals = settings.rivals.iter().map(|file| Solver::new(file, &cache, compiler));
    let mut solvers = rivals.collect::<Result<Vec<_>>>()?;
    let executable = settings.cp_solve.clone().map_or_else(cp_solve_binary, Ok)?;
    // A file of an earlier library must not stay.
    let installed = cache.join("installed");
    if installed.exists() {
        std::fs::remove_dir_all(&installed)?;
    }
    process::output_of(Command::new(executable).arg("install-minizinc").arg(&installed))?;
    solvers.insert(0, Solver::new(&installed.join("cp-solve.msc"), &cache, compiler)?);
    for (place, solver) in solvers.iter().enumerate() {
        let is_new = solvers[..place].iter().all(|other| other.name != solver.name);
        ensure!(is_new, "two solvers are called `{}`; rename a configuration file", solver.name);
    }
    Ok(solvers)
}

fn run_all(
    instances: &[Instance],
    solvers: &[Solver],
    settings: &Settings,
) -> Result<Vec<Outcome>> {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut outcomes = Vec::new();
        while let Some(instance) = instances.get(next.fetch_add(1, Ordering::Relaxed)) {
            let outcome = run_one(instance, solvers, settings)
                .inspect_err(|_| next.store(instances.len(), Ordering::Relaxed))
                .with_context(|| format!("on {}", instance.name))?;
            let runs = solvers.iter().zip(&outcome.runs);
            let words: Vec<_> =
                runs.map(|(solver, run)| format!("{} {run}", solver.name)).collect();
            eprintln!("{}: {}", instance.name, words.join(", "));
            outcomes.push(outcome);
        }
        anyhow::Ok(outcomes)
    };
    let mut outcomes = Vec::new();
    std::thread::scope(|scope| {
        let jobs: Vec<_> = (0..settings.jobs).map(|_| scope.spawn(work)).collect();
        jobs.into_iter().try_for_each(|job| {
            job.join().expect("a job does not panic").map(|done| outcomes.extend(done))
        })
    })?;
    outcomes.sort_by(|one, other| one.instance.name.cmp(&other.instance.name));
    Ok(outcomes)
}

fn run_one(instance: &Instance, solvers: &[Solver], settings: &Settings) -> Result<Outcome> {
    let (mut goal, mut runs, mut check) = (None, Vec::new(), None);
    for (place, solver) in solvers.iter().enumerate() {
        let program = match solver.compile(instance, settings.compile_seconds)? {
            Ok(program) => program,
            Err(cause) => {
                runs.push(Run::failed(format!("not compiled: {cause}")));
                continue;
            }
        };
        goal = Some(program.goal);
        let mut flags = vec![("-p", Some(settings.threads.to_string()))];
        flags.extend(settings.free.then_some(("-f", None)));
        flags.extend((place == 0 && settings.every_solution).then_some(("-i", None)));
        let (run, solutions) = solver.solve(&program, settings.seconds, &flags)?;
        if place == 0 && !solutions.is_empty() {
            let limit = settings.compile_seconds;
            let (found, time) = timed(|| check::all(instance, &solutions, &solvers[1..], limit));
            check = Some((found?, time));
        }
        runs.push(run);
    }
    Ok(Outcome { instance: instance.clone(), goal, runs, check })
}

impl Outcome {
    /// The contradictions between the solvers, and a solution of ours that is none.
    fn faults(&self, names: &[&str]) -> Vec<String> {
        let (model, mut faults) = (&self.instance.name, Vec::new());
        for (prover, its_name) in self.runs.iter().zip(names) {
            for (finder, name) in self.runs.iter().zip(names) {
                if self.goal.is_some_and(|goal| finder.refutes(prover, goal)) {
                    faults
                        .push(format!("{model}: {its_name} has `{prover}`, but {name} `{finder}`"));
                }
            }
        }
        if let Some((Check::Wrong(cause), _)) = &self.check {
            faults.push(format!("{model}: {cause}"));
        }
        faults
    }
}
