//! The group `families`: globals as propagators and as decompositions, with and without learning.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::bench::{Bench, agree, cp_solve_binary, measure, workspace_root};
use crate::table::{Table, row};

/// Each model of `benches/minizinc/families`, its size `n`, how the library's files for its global
/// begin, and the call that the solver can decompose, if it can.
const MODELS: [(&str, u32, &str, Option<&str>); 13] = [
    ("count", 6, "fzn_count_", Some("cp_count_eq")),
    ("among", 16, "fzn_among", Some("cp_among")),
    ("nvalue", 7, "fzn_nvalue", Some("cp_nvalue")),
    ("lex", 7, "fzn_lex_", Some("cp_lex")),
    ("seq_precede", 45, "fzn_seq_precede", Some("cp_seq_precede")),
    ("value_precede", 45, "fzn_value_precede", Some("cp_value_precede")),
    ("regular", 8, "fzn_regular", Some("cp_regular")),
    ("cost_regular", 16, "fzn_cost_regular", Some("cp_cost_regular")),
    ("mdd", 7, "fzn_mdd", None),
    ("diffn", 11, "fzn_diffn", Some("cp_diffn")),
    ("bin_packing", 21, "fzn_bin_packing", Some("cp_bin_packing")),
    ("knapsack", 50, "fzn_knapsack", Some("cp_knapsack")),
    ("subcircuit", 30, "fzn_subcircuit", None),
];
const SEARCHES: [&str; 2] = ["depth-first", "learning"];
const LIMIT: Duration = Duration::from_secs(5);

struct Run {
    failures: Option<i64>,
    /// The time and the optimum, if it was proved within the limit.
    proof: Option<(Duration, Option<i64>)>,
}

/// The FlatZinc of a model, under the solver library without the files that begin with any of
/// `dropped`.
fn compile(
    solver: &Path,
    folder: &Path,
    name: &str,
    size: u32,
    dropped: &[&str],
) -> Result<String> {
    measure(Command::new(solver).arg("install-minizinc").arg(folder).stderr(Stdio::null()))?;
    for entry in fs::read_dir(folder.join("cp-solve"))? {
        let entry = entry?;
        let file = entry.file_name().to_string_lossy().into_owned();
        // That file of counting also sets an option of the compiler.
        if dropped.iter().any(|start| file.starts_with(start)) && file != "fzn_count_eq_float.mzn" {
            fs::remove_file(entry.path())?;
        }
    }
    let mut minizinc = Command::new("minizinc");
    minizinc.arg("--solver").arg(folder.join("cp-solve.msc"));
    minizinc.args(["-c", "-O-", "--output-fzn-to-stdout", "-D", &format!("n={size}")]);
    minizinc.arg(workspace_root().join(format!("benches/minizinc/families/with_{name}.mzn")));
    Ok(measure(&mut minizinc).with_context(|| format!("compiling {name}"))?.stdout)
}

/// Puts `annotation` on each constraint that calls `call`.
fn annotated(program: &str, call: &str, annotation: &str) -> Result<String> {
    let start = format!("constraint {call}(");
    ensure!(program.contains(&start), "the program does not call {call}");
    let mark = |line: &str| match line.strip_suffix(';').filter(|_| line.starts_with(&start)) {
        Some(item) => format!("{item} :: {annotation};\n"),
        None => format!("{line}\n"),
    };
    Ok(program.lines().map(mark).collect())
}

fn solve(solver: &Path, file: &Path, program: &str, search: &str) -> Result<Run> {
    fs::write(file, program)?;
    let flags = ["-s", "--search", search, "-t", &LIMIT.as_millis().to_string()];
    let run = measure(Command::new(solver).args(flags).arg(file))?;
    let number = |label| run.stdout.rsplit_once(label)?.1.split([';', '\n']).next()?.parse().ok();
    let is_proved = run.stdout.contains("==========") || run.stdout.contains("UNSATISFIABLE");
    Ok(Run {
        failures: number("failures="),
        proof: is_proved.then(|| (run.time, number("objective="))),
    })
}

pub(crate) fn tables(_: &Bench) -> Result<Vec<Table>> {
    if Command::new("minizinc").arg("--version").output().is_err() {
        eprintln!("The families are left out: `minizinc` is not installed.");
        return Ok(Vec::new());
    }
    let (solver, folder) = (cp_solve_binary()?, workspace_root().join("target/family-tables"));
    let columns = [
        "global",
        "n",
        "propagator",
        "failures",
        "our decomposition",
        "failures",
        "MiniZinc's",
        "failures",
    ];
    let mut tables = ["without", "with"].map(|word| {
        Table::new(format!("Propagators and decompositions, {word} learning"), &columns)
    });
    for (name, size, files, call) in MODELS {
        let own = compile(&solver, &folder, name, size, &[])?;
        let marked = |annotation| call.map(|call| annotated(&own, call, annotation)).transpose();
        // MiniZinc's decomposition of one precedence global calls the other.
        let dropped = [files, "fzn_seq_precede"];
        let programs = [
            marked("cp_propagator")?.or_else(|| Some(own.clone())),
            marked("cp_decomposition")?,
            Some(compile(&solver, &folder, name, size, &dropped)?),
        ];
        let mut optima = Vec::new();
        for (table, search) in tables.iter_mut().zip(SEARCHES) {
            let mut row = row![name, i64::from(size)];
            for program in &programs {
                let Some(program) = program else {
                    row.extend(row!["none", ""]);
                    continue;
                };
                let Run { failures, proof } =
                    solve(&solver, &folder.join("model.fzn"), program, search)?;
                row.extend(
                    proof.map_or(row!["no proof", failures], |proof| row![proof.0, failures]),
                );
                optima.extend(proof.map(|proof| proof.1));
            }
            table.push(row);
        }
        agree(name, &optima)?;
    }
    for table in &mut tables {
        table.note(format!(
            "The time to prove the optimum within {} s, under the model's search annotation, on one \
             thread. Compiling is not timed.",
            LIMIT.as_secs()
        ));
    }
    fs::remove_dir_all(&folder)?;
    Ok(tables.into())
}
