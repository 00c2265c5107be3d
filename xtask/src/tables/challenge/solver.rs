//! One FlatZinc solver: compiling for its library, once, and running it alone.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{BufRead, BufReader, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::instances::{Instance, files_under};
use super::process::{self, Ended};
use super::score::{Answer, Goal, Run};

/// A solver is killed this long after its time limit.
pub(super) const GRACE: Duration = Duration::from_secs(5);

/// The output of a compiled model is its variables as data, and the objective's value.
const COMPILE: [&str; 4] = ["-c", "--output-mode", "dzn", "--output-objective"];

pub(super) struct Solver {
    /// That of its configuration file.
    pub(super) name: String,
    pub(super) configuration: PathBuf,
    executable: PathBuf,
    flags: Vec<String>,
    /// A hash of the compiler's version and of the library's contents.
    library: u64,
    cache: PathBuf,
}

/// A compiled model.
pub(super) struct Program {
    folder: PathBuf,
    pub(super) goal: Goal,
}

/// What a folder of the cache holds.
#[derive(Serialize, Deserialize)]
struct Record {
    key: u64,
    result: Result<Goal, String>,
    /// The limit that ended the compilation, if one did.
    gave_up_after: Option<Duration>,
}

pub(super) struct Solution {
    /// The values of the variables, as MiniZinc data.
    pub(super) data: String,
    pub(super) objective: Option<i64>,
}

/// Runs `minizinc`, whose arguments so far name a library and the files, with its output in `folder`.
pub(super) fn compile(
    minizinc: &mut Command,
    folder: &Path,
    limit: Duration,
) -> Result<(Ended, Result<Program, String>)> {
    let flat = folder.join("model.fzn");
    minizinc.args(COMPILE).arg("--fzn").arg(&flat).arg("--ozn").arg(folder.join("model.ozn"));
    let ended = process::run(minizinc.stdin(Stdio::null()), limit)?;
    if let Some(cause) = ended.failure() {
        return Ok((ended, Err(cause)));
    }
    let last = BufReader::new(File::open(&flat)?).lines().last().transpose()?.unwrap_or_default();
    let goal = last.rsplit([' ', ';']).find_map(|word| match word {
        "satisfy" => Some(Goal::Satisfy),
        "minimize" => Some(Goal::Minimize),
        "maximize" => Some(Goal::Maximize),
        _ => None,
    });
    let goal = goal.with_context(|| format!("{} does not end in a solve item", flat.display()))?;
    Ok((ended, Ok(Program { folder: folder.to_owned(), goal })))
}

impl Program {
    pub(super) fn flat_file(&self) -> PathBuf {
        self.folder.join("model.fzn")
    }

    /// The whole solutions in what a solver printed.
    pub(super) fn solutions(&self, output: &str) -> Result<Result<Vec<Solution>, String>> {
        const END: &str = "----------\n";
        let Some(last) = output.rfind(END) else { return Ok(Ok(Vec::new())) };
        let mut input = tempfile::tempfile()?;
        input.write_all(&output.as_bytes()[..last + END.len()])?;
        input.rewind()?;
        let mut minizinc = Command::new("minizinc");
        minizinc.arg("--ozn-file").arg(self.folder.join("model.ozn")).stdin(input);
        let ended = process::run(&mut minizinc, Duration::MAX)?;
        let read = |text: &str| {
            let (mut data, mut objective) = (String::new(), None);
            for line in text.lines() {
                match line.strip_prefix("_objective = ") {
                    Some(value) => objective = value.trim_end_matches(';').parse().ok(),
                    None => data.extend([line, "\n"]),
                }
            }
            let is_whole = objective.is_some() || self.goal == Goal::Satisfy;
            is_whole
                .then_some(Solution { data, objective })
                .ok_or("no integer objective".to_owned())
        };
        Ok(ended
            .failure()
            .map_or_else(|| ended.output.split_terminator(END).map(read).collect(), Err))
    }
}

impl Solver {
    pub(super) fn new(configuration: &Path, cache: &Path, compiler: &str) -> Result<Self> {
        let shown = configuration.display();
        ensure!(configuration.is_file(), "there is no solver configuration {shown}");
        let json =
            process::output_of(Command::new("minizinc").arg("--solver-json").arg(configuration))?;
        let json: Value = serde_json::from_str(&json)?;
        let flags = json["stdFlags"].as_array().into_iter().flatten().filter_map(Value::as_str);
        let flags: Vec<String> = flags.map(str::to_owned).collect();
        ensure!(
            flags.iter().any(|flag| flag == "-t"),
            "{shown} has no time limit, `-t`, in its stdFlags"
        );
        let executable = json["extraInfo"]["executable"].as_str();
        let executable =
            executable.with_context(|| format!("{shown} names no executable that exists"))?;
        let mut hasher = DefaultHasher::new();
        (compiler, COMPILE, json["mznlib"].as_str()).hash(&mut hasher);
        if let Some(library) = json["extraInfo"]["mznlib"].as_str() {
            for file in files_under(Path::new(library))? {
                (file.strip_prefix(library)?, fs::read(&file)?).hash(&mut hasher);
            }
        }
        let name = configuration.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self {
            cache: cache.join("compiled").join(&name),
            name,
            configuration: configuration.to_owned(),
            executable: executable.into(),
            flags,
            library: hasher.finish(),
        })
    }

    /// The compiled instance, or why there is none. Either is kept until a file changes.
    pub(super) fn compile(
        &self,
        instance: &Instance,
        limit: Duration,
    ) -> Result<Result<Program, String>> {
        let mut hasher = DefaultHasher::new();
        self.library.hash(&mut hasher);
        for file in &instance.files {
            fs::read(file)?.hash(&mut hasher);
        }
        let (key, folder) = (hasher.finish(), self.cache.join(&instance.name));
        let file = folder.join("record.json");
        let record =
            fs::read(&file).ok().and_then(|text| serde_json::from_slice::<Record>(&text).ok());
        if let Some(record) = record
            && record.key == key
            && record.gave_up_after.is_none_or(|earlier| earlier >= limit)
        {
            return Ok(record.result.map(|goal| Program { folder, goal }));
        }
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir_all(&folder)?;
        let mut minizinc = Command::new("minizinc");
        minizinc.arg("--solver").arg(&self.configuration).args(&instance.files);
        let (ended, program) = compile(&mut minizinc, &folder, limit)?;
        let result = program.as_ref().map(|program| program.goal).map_err(String::clone);
        let record = Record { key, result, gave_up_after: ended.was_killed().then_some(limit) };
        fs::write(file, serde_json::to_vec(&record)?)?;
        Ok(program)
    }

    /// Runs the solver with those of the `flags` that it has, and returns its solutions too.
    pub(super) fn solve(
        &self,
        program: &Program,
        limit: Duration,
        flags: &[(&str, Option<String>)],
    ) -> Result<(Run, Vec<Solution>)> {
        let mut command = Command::new(&self.executable);
        command.args(["-t", &limit.as_millis().to_string()]);
        for (flag, value) in flags.iter().filter(|flag| self.flags.iter().any(|own| own == flag.0))
        {
            command.arg(flag).args(value);
        }
        let ended =
            process::run(command.arg(program.flat_file()).stdin(Stdio::null()), limit + GRACE)?;
        let says = |status: &str| ended.output.lines().any(|line| line == status);
        let mut failure =
            ended.failure().or_else(|| says("=====ERROR=====").then(|| "an error".to_owned()));
        let solutions = program.solutions(&ended.output)?.unwrap_or_else(|cause| {
            failure = Some(format!("unreadable output: {cause}"));
            Vec::new()
        });
        let answer = match solutions.last().map(|solution| solution.objective) {
            None if says("=====UNSATISFIABLE=====") => Answer::Unsatisfiable,
            None => Answer::Unknown,
            Some(None) => Answer::Satisfied,
            Some(Some(value)) if says("==========") => Answer::Optimal(value),
            Some(Some(value)) => Answer::Open(value),
        };
        Ok((Run { answer, time: Some(ended.time), megabytes: ended.megabytes, failure }, solutions))
    }
}
