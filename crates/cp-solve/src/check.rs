//! `cp-solve check`.

use std::fmt::Display;
use std::process::ExitCode;

use anyhow::{Context, Result};
use cp_formats::{Format, Listing};
use cp_plan::check_listing;

use crate::args::CheckArgs;
use crate::input::{Input, name_of, read_bytes, sheet_options};
use crate::output::print;
use crate::saves::Saves;
use crate::tour;

pub(crate) fn run(args: &CheckArgs) -> Result<ExitCode> {
    let input = Input::read(&args.file, &args.read)?;
    if input.format != Format::Tsplib {
        return check_schedule(input, args);
    }
    let (code, text) = match tour::check(input, args)? {
        Ok(length) => accept("length", length),
        Err(violations) => reject(&violations),
    };
    print(text).map(|()| code)
}

fn check_schedule(input: Input, args: &CheckArgs) -> Result<ExitCode> {
    let saves =
        Saves::prepare(&args.save, args.read.tasks.iter().chain([&args.file, &args.result]))?;
    let problem = input.into_problem(&args.read)?;
    let read = || -> Result<_> {
        Ok(Listing::read(
            &read_bytes(&args.result, &args.read)?,
            problem.calendar(),
            &sheet_options(&args.read),
        )?)
    };
    let verdict = check_listing(&problem, &read().with_context(|| name_of(&args.result))?);
    let (code, text) = match &verdict {
        Ok(schedule) => accept(problem.objective().name(), schedule.objective(&problem)),
        Err(violations) => reject(violations),
    };
    saves.deliver(&problem, verdict.as_ref().ok(), &text)?;
    Ok(code)
}

fn accept(objective: &str, value: Option<impl Display>) -> (ExitCode, String) {
    let value = value.map_or_else(String::new, |value| format!(": {objective} {value}"));
    (ExitCode::SUCCESS, format!("valid{value}\n"))
}

fn reject(violations: &[impl Display]) -> (ExitCode, String) {
    let lines: String = violations.iter().map(|violation| format!("{violation}\n")).collect();
    let plural = if violations.len() == 1 { "" } else { "s" };
    (ExitCode::FAILURE, format!("{lines}invalid: {} violation{plural}\n", violations.len()))
}
