//! The command `cp-solve`: reads a problem file, solves it, and prints a checked result.

mod args;
mod check;
mod convert;
mod flatzinc;
mod input;
mod objective;
mod output;
mod placed;
mod progress;
mod range;
mod replan;
mod result;
mod run;
mod saves;
mod schedule;
mod shards;
mod signals;
mod target;
mod template;
mod tour;
mod unread;

use std::io::Cursor;
use std::process::ExitCode;

use anyhow::{Result, bail, ensure};
use clap::Parser;
use cp_formats::Format;

use args::{Cli, Command, FlatZincArgs};
use input::Input;
use run::Run;

const BAD_INPUT: u8 = 2;
const SOLVER_FAULT: u8 = 3;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome = match cli.command {
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Convert { file, read }) => {
            convert::run(&file, &read).map(|()| ExitCode::SUCCESS)
        }
        Some(Command::InstallMinizinc { folder }) => {
            flatzinc::install(folder).map(|()| ExitCode::SUCCESS)
        }
        Some(Command::Template { file }) => template::run(&file).map(|()| ExitCode::SUCCESS),
        Some(Command::Merge { results, json: _ }) => {
            shards::merge(&results).map(|()| ExitCode::SUCCESS)
        }
        None => solve(cli).map(|()| ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|error| {
        output::note(format_args!("error: {error:#}"));
        let is_fault = matches!(error.downcast_ref(), Some(cp_plan::SolveError::Internal(_)))
            || matches!(error.downcast_ref(), Some(cp_flatzinc::Error::Internal(_)));
        ExitCode::from(if is_fault { SOLVER_FAULT } else { BAD_INPUT })
    })
}

fn solve(mut cli: Cli) -> Result<()> {
    cli.read.verbose = cli.solve.verbose;
    let Some(file) = &cli.file else { bail!("no file is given") };
    let run = Run::start(&cli.solve);
    if let Some(stream) = flatzinc::open(file, &cli.read) {
        cli.replan.admit(&input::name_of(file), Format::FlatZinc)?;
        return flatzinc::solve(&input::name_of(file), stream, &cli.read, &run);
    }
    run.catch_interrupts();
    let (path, read) = (file.clone(), cli.read.clone());
    let Some(input) = run.in_time(move || Input::read(&path, &read))? else {
        return unread::report(&input::name_of(file), cli.read.format, &run);
    };
    cli.replan.admit(&input.name, input.format)?;
    if input.format == Format::FlatZinc {
        return flatzinc::solve(&input.name, Cursor::new(input.text), &cli.read, &run);
    }
    ensure!(
        cli.solve.flatzinc == FlatZincArgs::default(),
        "{}: -a, -n, -i, -f and -s need a FlatZinc file, and this is a {} file",
        input.name,
        input.format
    );
    match input.format {
        Format::Tsplib if cli.solve.shard.is_some() => {
            bail!("{}: --shard divides schedules, and this file asks for a tour", input.name)
        }
        Format::Tsplib => tour::solve(input, &run),
        _ => schedule::solve(file, input, &cli.read, cli.replan, &run),
    }
}
