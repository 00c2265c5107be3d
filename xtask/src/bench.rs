//! What all tables share: timing, agreement, public instances and the peers.

use std::fmt::Debug;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::tables::challenge;

pub(crate) fn workspace_root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// The Cargo that runs this program, in the workspace.
pub(crate) fn cargo() -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(workspace_root());
    cargo
}

/// The settings of one run of `bench-tables`.
pub(crate) struct Bench {
    pub(crate) instances: Option<PathBuf>,
    pub(crate) peers: bool,
    /// Whether the results go to `docs`.
    pub(crate) writes: bool,
    /// The version of CP-SAT, if peers are wanted and it is installed.
    pub(crate) cp_sat: Option<String>,
    pub(crate) pyjobshop: Option<String>,
    pub(crate) challenge: challenge::Settings,
}

/// A public instance, with the published bounds on its optimum. Both are `i64::MAX` if it has no solution.
pub(crate) struct Instance {
    /// The path within its family's folder.
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) lower: Option<i64>,
    pub(crate) upper: Option<i64>,
}

fn python() -> Command {
    Command::new(std::env::var_os("PYTHON").unwrap_or_else(|| "python3".into()))
}

/// The version of a Python package, or else a word on how to get it.
fn version(package: &str) -> Option<String> {
    let script = format!("from importlib.metadata import version; print(version('{package}'))");
    let output =
        python().args(["-c", &script]).output().ok().filter(|output| output.status.success());
    if output.is_none() {
        eprintln!(
            "{package} is left out. Install it with `python3 -m pip install {package}`, or set PYTHON to an \
             interpreter that has it."
        );
    }
    output.map(|output| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

impl Bench {
    pub(crate) fn new(
        instances: Option<PathBuf>,
        peers: bool,
        writes: bool,
        challenge: challenge::Settings,
    ) -> Result<Self> {
        if let Some(folder) = &instances {
            ensure!(folder.is_dir(), "{} is not a folder", folder.display());
        }
        let [cp_sat, pyjobshop] =
            ["ortools", "pyjobshop"].map(|package| peers.then(|| version(package)).flatten());
        Ok(Self { instances, peers, writes, cp_sat, pyjobshop, challenge })
    }

    /// The instances of one family under `--instances`; none without it or without that family.
    pub(crate) fn family(&self, family: &str) -> Result<Vec<Instance>> {
        let folder =
            self.instances.as_ref().map(|root| root.join(family)).filter(|folder| folder.is_dir());
        folder.map_or(Ok(Vec::new()), |folder| listed_instances(&folder))
    }
}

/// Reads the `expected.csv` of `folder`, whose columns are `file,lower,upper`.
pub(crate) fn listed_instances(folder: &Path) -> Result<Vec<Instance>> {
    let list = folder.join("expected.csv");
    let text =
        std::fs::read_to_string(&list).with_context(|| format!("reading {}", list.display()))?;
    let rows = text.lines().skip(1).filter(|line| !line.trim().is_empty());
    rows.map(|line| {
        let mut fields = line.split(',').map(str::trim);
        let name = fields.next().unwrap_or_default().to_owned();
        let number = |field: &str| if field == "infeasible" { Ok(i64::MAX) } else { field.parse() };
        let mut bound = || fields.next().filter(|field| !field.is_empty()).map(number).transpose();
        Ok(Instance { path: folder.join(&name), lower: bound()?, upper: bound()?, name })
    })
    .collect()
}

impl Instance {
    /// One of which nothing is published.
    pub(crate) fn generated() -> Self {
        Self { name: "a generated plan".to_owned(), path: PathBuf::new(), lower: None, upper: None }
    }

    pub(crate) fn is_infeasible(&self) -> bool {
        self.lower == Some(i64::MAX)
    }

    /// Fails if a solution's value or a proved bound contradicts the published bounds.
    pub(crate) fn check(&self, objective: Option<i64>, bound: Option<i64>) -> Result<()> {
        let in_order = |low: Option<i64>, high: Option<i64>| {
            low.zip(high).is_none_or(|(low, high)| low <= high)
        };
        ensure!(
            in_order(self.lower, objective) && in_order(bound, self.upper),
            "{}: the value {objective:?} or the bound {bound:?} contradicts the published {:?}..{:?}",
            self.name,
            self.lower,
            self.upper
        );
        Ok(())
    }
}

/// Runs a script of `xtask/peers` that reads one JSON value and prints one.
pub(crate) fn run_peer(script: &str, input: &Value) -> Result<Value> {
    let path = workspace_root().join("xtask/peers").join(script);
    let mut child = python().arg(path).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    child.stdin.take().context("no pipe to the peer")?.write_all(input.to_string().as_bytes())?;
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "{script} failed");
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// Builds `cp-solve` for release, and returns its path.
pub(crate) fn cp_solve_binary() -> Result<PathBuf> {
    let arguments =
        ["build", "--quiet", "--release", "--package", "cp-solve", "--message-format=json"];
    let output = cargo().args(arguments).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "cp-solve did not build");
    let mut messages =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>().flatten();
    messages
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("cargo named no executable")
}

/// The result of `work`, and how long it took.
pub(crate) fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

/// The mean time of `work`, repeated for about 30 ms after one warming call.
pub(crate) fn time_per_call<T>(mut work: impl FnMut() -> T) -> Duration {
    let first = timed(&mut work).1.as_secs_f64();
    let calls = (0.03 / first.max(1e-7)).ceil() as u32;
    timed(|| (0..calls).for_each(|_| drop(std::hint::black_box(work())))).1 / calls
}

/// Fails unless all variants gave the same answer on `case`.
pub(crate) fn agree<T: PartialEq + Debug>(case: &str, answers: &[T]) -> Result<()> {
    ensure!(
        answers.windows(2).all(|pair| pair[0] == pair[1]),
        "the variants disagree on {case}: {answers:?}"
    );
    Ok(())
}

pub(crate) fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// What a child process printed, and what it cost.
pub(crate) struct Measured {
    pub(crate) stdout: String,
    pub(crate) time: Duration,
    /// The peak resident memory in megabytes. Only Linux tells.
    pub(crate) megabytes: Option<f64>,
}

/// Runs `command`, which must succeed. The memory is that of the process itself, without its children.
pub(crate) fn measure(command: &mut Command) -> Result<Measured> {
    let start = Instant::now();
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn()?;
    let pipe = child.stdout.take().context("no pipe from the child")?;
    let reader = std::thread::spawn(|| std::io::read_to_string(pipe));
    // The peak that `wait4` reports would include this process's own, so the child's is polled.
    let mut megabytes = None;
    let status = loop {
        megabytes = peak_megabytes(child.id()).or(megabytes);
        match child.try_wait()? {
            Some(status) => break status,
            None => std::thread::sleep(Duration::from_millis(1)),
        }
    };
    let time = start.elapsed();
    ensure!(status.success(), "{command:?} failed: {status}");
    Ok(Measured { stdout: reader.join().expect("reading does not panic")?, time, megabytes })
}

/// The peak resident memory of a running process.
pub(crate) fn peak_megabytes(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}
