//! Checks a solution against the original model, with no part of our library or solver.
//!
//! The solution is compiled as more data, with MiniZinc's standard library. If it fixes every
//! variable, the compiler evaluates all constraints and the objective. Else a rival completes it.

use std::fs;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;

use super::instances::Instance;
use super::score::Answer;
use super::solver::{self, Program, Solution, Solver};

/// From the best result to the worst.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Check {
    Evaluated,
    /// The rival of this name found values for the variables that the solution does not show.
    Completed(String),
    Undecided(String),
    Wrong(String),
}

/// The worst result of any of the `solutions`.
pub(super) fn all(
    instance: &Instance,
    solutions: &[Solution],
    rivals: &[Solver],
    limit: Duration,
) -> Result<Check> {
    solutions.iter().try_fold(Check::Evaluated, |worst, solution| {
        Ok(worst.max(one(instance, solution, rivals, limit)?))
    })
}

fn one(
    instance: &Instance,
    solution: &Solution,
    rivals: &[Solver],
    limit: Duration,
) -> Result<Check> {
    let folder = tempfile::tempdir()?;
    let data = folder.path().join("solution.dzn");
    fs::write(&data, &solution.data)?;
    let compile = |rival: Option<&Solver>| {
        let mut minizinc = Command::new("minizinc");
        match rival {
            Some(rival) => minizinc.arg("--solver").arg(&rival.configuration),
            None => minizinc.args(["--solver", "org.minizinc.mzn-fzn", "-G", "std"]),
        };
        minizinc.arg("--allow-multiple-assignments").args(&instance.files).arg(&data);
        anyhow::Ok(solver::compile(&mut minizinc, folder.path(), limit)?.1)
    };
    let mut check = match compile(None)? {
        Ok(program) => evaluate(&program, solution)?,
        Err(cause) => Check::Undecided(cause),
    };
    for rival in rivals {
        if matches!(check, Check::Undecided(_))
            && let Ok(program) = compile(Some(rival))?
        {
            check = complete(rival, &program, solution, limit)?.unwrap_or(check);
        }
    }
    Ok(check)
}

fn evaluate(program: &Program, solution: &Solution) -> Result<Check> {
    let text = fs::read_to_string(program.flat_file())?;
    let has = |start: &str| text.lines().any(|line| line.starts_with(start));
    if has("constraint bool_eq(false,true)") {
        return Ok(Check::Wrong("MiniZinc finds that our solution breaks the model".to_owned()));
    }
    if has("constraint ") || has("var ") {
        return Ok(Check::Undecided(
            "it leaves variables open, and no rival fixed them".to_owned(),
        ));
    }
    let value =
        program.solutions("----------\n")?.map(|found| found.first().map(|it| it.objective));
    Ok(match (value, solution.objective) {
        (Ok(Some(Some(value))), Some(claim)) if value != claim => {
            Check::Wrong(format!("our solution has the value {value}, not {claim}"))
        }
        (Ok(Some(_)), _) | (_, None) => Check::Evaluated,
        _ => Check::Undecided("its objective could not be read".to_owned()),
    })
}

fn complete(
    rival: &Solver,
    program: &Program,
    solution: &Solution,
    limit: Duration,
) -> Result<Option<Check>> {
    let run = rival.solve(program, limit, &[("-f", None)])?.0;
    let claim = solution.objective.map_or(Answer::Satisfied, Answer::Open);
    let is_reached = run.answer != Answer::Unsatisfiable
        && run.answer != Answer::Unknown
        && run.answer.quality(program.goal) >= claim.quality(program.goal);
    Ok(if is_reached {
        Some(Check::Completed(rival.name.clone()))
    } else {
        let cause = format!("with our solution as data, {} has `{run}`", rival.name);
        run.answer.is_complete().then_some(Check::Wrong(cause))
    })
}

#[cfg(test)]
mod tests {
    use std::process::Command;
    use std::time::Duration;

    use super::{Check, Instance, Solution, Solver, all};
    use crate::bench::workspace_root;

    #[test]
    fn wrong_solutions_and_wrong_values_are_caught() {
        if ["minizinc", "fzn-gecode"]
            .iter()
            .any(|tool| Command::new(tool).arg("--help").output().is_err())
        {
            assert!(std::env::var_os("CP_REQUIRE_ALL").is_none(), "MiniZinc or Gecode is missing");
            return eprintln!("skipped: MiniZinc or Gecode is not installed");
        }
        let folder = tempfile::tempdir().unwrap();
        let model = folder.path().join("model.mzn");
        let instance = Instance { year: 0, name: String::new(), files: vec![model.clone()] };
        let configuration = workspace_root().join("xtask/peers/gecode/gecode-native.msc");
        let gecode = [Solver::new(&configuration, folder.path(), "").unwrap()];
        let check = |constraint: &str, x: i64, objective: i64, rivals: &[Solver]| {
            let text = format!("var 1..9: x; constraint {constraint}; solve maximize 2 * x;");
            std::fs::write(&model, text).unwrap();
            let solution = Solution { data: format!("x = {x};"), objective: Some(objective) };
            all(&instance, &[solution], rivals, Duration::from_secs(60)).unwrap()
        };
        assert_eq!(check("x != 4", 3, 6, &[]), Check::Evaluated);
        for (x, objective) in [(4, 8), (3, 7), (10, 20)] {
            assert!(matches!(check("x != 4", x, objective, &[]), Check::Wrong(_)), "{x}");
        }
        let squares = "let { var 0..3: y; var 0..3: z } in y * y + z * z = x";
        assert!(matches!(check(squares, 5, 10, &[]), Check::Undecided(_)));
        assert_eq!(check(squares, 5, 10, &gecode), Check::Completed("gecode-native".into()));
        for (x, objective) in [(7, 14), (5, 11)] {
            assert!(matches!(check(squares, x, objective, &gecode), Check::Wrong(_)), "{x}");
        }
    }
}
