//! Child processes that may fail or never end.

use std::io::{Read, Seek};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::bench::peak_megabytes;

/// How often the clock and the memory of a child are read.
const POLLING: Duration = Duration::from_millis(2);

pub(super) struct Ended {
    /// `None` if it was killed at the limit.
    status: Option<ExitStatus>,
    pub(super) output: String,
    errors: String,
    pub(super) time: Duration,
    /// The peak resident memory. Only Linux tells, and only of a run that was polled often enough.
    pub(super) megabytes: Option<f64>,
}

impl Ended {
    pub(super) fn was_killed(&self) -> bool {
        self.status.is_none()
    }

    /// Why it did not succeed, in a line.
    pub(super) fn failure(&self) -> Option<String> {
        let Some(status) = self.status else {
            return Some(format!("killed after {:.1} s", self.time.as_secs_f64()));
        };
        // The cause follows any warnings, and may be on the line after its label.
        let start =
            ["Error:", "error:"].iter().find_map(|label| self.errors.find(label)).unwrap_or(0);
        let lines = self.errors[start..].lines().filter(|line| !line.trim().is_empty()).take(2);
        let words: Vec<_> = lines.flat_map(str::split_whitespace).take(40).collect();
        let cause = if words.is_empty() { status.to_string() } else { words.join(" ") };
        (!status.success()).then_some(cause)
    }
}

/// Runs `command` to its end, or kills it after `limit`.
pub(super) fn run(command: &mut Command, limit: Duration) -> Result<Ended> {
    // Files never make the child wait, as a pipe would.
    let files = [tempfile::tempfile()?, tempfile::tempfile()?];
    command.stdout(files[0].try_clone()?).stderr(files[1].try_clone()?);
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("running {command:?}"))?;
    let mut megabytes = None;
    let status = loop {
        megabytes = peak_megabytes(child.id()).or(megabytes);
        match child.try_wait()? {
            None if start.elapsed() < limit => std::thread::sleep(POLLING),
            status => break status,
        }
    };
    let time = start.elapsed();
    let megabytes = megabytes.filter(|_| time >= 10 * POLLING);
    if status.is_none() {
        child.kill()?;
        child.wait()?;
    }
    let [output, errors] = files.map(|mut file| {
        let mut bytes = Vec::new();
        file.rewind()?;
        file.read_to_end(&mut bytes)?;
        anyhow::Ok(String::from_utf8_lossy(&bytes).into_owned())
    });
    Ok(Ended { status, output: output?, errors: errors?, time, megabytes })
}

/// What a command prints, which must succeed.
pub(super) fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("running {command:?}"))?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}
