//! `cp-solve check`.

use std::fmt::Display;
use std::process::ExitCode;

use anyhow::Result;
use cp_formats::Format;
use cp_plan::check_listing;
use cp_report::{Proof, terms_line};

use crate::args::CheckArgs;
use crate::input::{Input, read_listing};
use crate::output::print;
use crate::saves::Saves;
use crate::{objective, tour};

pub(crate) fn run(args: &CheckArgs) -> Result<ExitCode> {
    let input = Input::read(&args.file, &args.read)?;
    args.replan.admit(&input.name, input.format)?;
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
    let inputs = args.read.tasks.iter().chain(&args.replan.from).chain([&args.file, &args.result]);
    let saves = Saves::prepare(&args.save, inputs)?;
    let problem = args.replan.apply(input.into_problem(&args.read)?, &args.read)?;
    let saves = saves.of_plan(&args.save, &args.file, &problem)?;
    let verdict = check_listing(&problem, &read_listing(&args.result, &problem, &args.read)?);
    let (code, text) = match &verdict {
        Ok(schedule) => {
            let (code, line) = accept(&objective::label(&problem), schedule.objective(&problem));
            (code, terms_line(&problem, schedule) + &line)
        }
        Err(violations) => reject(violations),
    };
    saves.deliver(&problem, verdict.as_ref().ok(), Proof::Valid, &text)?;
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
