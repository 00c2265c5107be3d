//! `cargo xtask`: benchmark tables and the project's checks.

mod api;
mod bench;
mod document;
mod generate;
mod runs;
mod table;
mod tables;

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;

use bench::{Bench, cargo, workspace_root};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Measure the solvers, and print Markdown tables
    BenchTables {
        /// Run only this group of tables (may be repeated)
        #[arg(long, value_name = "NAME")]
        only: Vec<String>,
        /// Also solve the public instances in this folder
        #[arg(long, value_name = "DIR")]
        instances: Option<PathBuf>,
        /// Also run CP-SAT, PyJobShop and Gecode
        #[arg(long)]
        peers: bool,
        /// Print JSON in place of Markdown
        #[arg(long)]
        json: bool,
        /// Also refresh the tables and plots of docs/benchmarks.md
        #[arg(long)]
        write: bool,
        #[command(flatten)]
        challenge: Box<tables::challenge::Settings>,
    },
    /// Build the documentation, and compare the public API with its snapshot
    Api {
        /// Renew the snapshot
        #[arg(long)]
        write: bool,
    },
    /// Run the library crates' random tests on many more cases
    Oracles {
        /// How many times as many
        #[arg(long, default_value_t = 100)]
        scale: u64,
    },
    /// Run everything that continuous integration runs
    Ci,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::BenchTables { only, instances, peers, json, write, challenge } => {
            bench_tables(&only, &Bench::new(instances, peers, write, *challenge)?, json)
        }
        Task::Api { write } => api::run(write),
        Task::Oracles { scale } => oracles(scale),
        Task::Ci => {
            let status = Command::new("bash").arg(workspace_root().join(".ci/run")).status()?;
            ensure!(status.success(), "the checks failed");
            Ok(())
        }
    }
}

fn oracles(scale: u64) -> Result<()> {
    let mut test = cargo();
    test.args([
        "test",
        "--workspace",
        "--all-features",
        "--tests",
        "--no-fail-fast",
        "--profile",
        "oracles",
    ]);
    for on_top in [
        "cp-benches",
        "cp-flatzinc",
        "cp-formats",
        "cp-plan",
        "cp-report",
        "cp-schedule",
        "cp-solve",
        "xtask",
    ] {
        test.args(["--exclude", on_top]);
    }
    ensure!(test.env("CP_TEST_SCALE", scale.to_string()).status()?.success(), "the tests failed");
    Ok(())
}

fn bench_tables(only: &[String], bench: &Bench, json: bool) -> Result<()> {
    let names: Vec<_> = tables::GROUPS.iter().map(|group| group.0).collect();
    if let Some(unknown) = only.iter().find(|name| !names.contains(&name.as_str())) {
        bail!("there is no group `{unknown}`; the groups are {}", names.join(", "));
    }
    let mut all = Vec::new();
    for (name, run) in tables::GROUPS
        .iter()
        .filter(|group| only.is_empty() || only.iter().any(|name| name == group.0))
    {
        let tables = run(bench).with_context(|| format!("in the group `{name}`"))?;
        if !json {
            tables.iter().for_each(|table| println!("{table}"));
        }
        if tables.is_empty() {
            eprintln!("The group `{name}` needs --peers, --instances or --challenge; skipped.");
        } else if bench.writes {
            document::write(&workspace_root().join("docs"), name, &tables)?;
        }
        all.extend(tables);
    }
    if json {
        println!("{}", serde_json::to_string_pretty(&all)?);
    }
    Ok(())
}
