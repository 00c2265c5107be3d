//! Tests of the command, run as a user runs it.

mod convert;
mod examples;
mod files;
mod flatzinc;
mod instances;
mod plant;
mod replan;
mod reports;
mod schedules;
mod shards;
mod spreadsheets;
#[cfg(unix)]
mod stopping;
#[cfg(unix)]
mod streams;
mod tours;
mod version_1;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

/// The command, in the folder of the heat-treatment example.
fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cp-solve"));
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/heat-treatment")).args(args);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Says why a test cannot run, past the test runner's capture. Where none may be skipped, fails.
fn skip(cause: &str) {
    assert!(std::env::var_os("CP_REQUIRE_ALL").is_none(), "{cause}");
    std::io::stderr().write_all(format!("skipped: {cause}\n").as_bytes()).unwrap();
}

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn save(&self, name: &str, text: impl AsRef<[u8]>) -> String {
        let path = self.0.path().join(name);
        std::fs::write(&path, text).unwrap();
        path.to_str().unwrap().into()
    }
}

/// The status, objective and bound of a result.
fn verdict(result: &Value) -> Value {
    json!([result["status"], result["objective"], result["bound"]])
}

#[derive(Debug)]
struct Finished {
    code: Option<i32>,
    out: String,
    err: String,
}

fn run(args: &[&str], input: impl AsRef<[u8]>) -> Finished {
    let mut child = command(args).spawn().unwrap();
    // A command that refuses its arguments does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Finished { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

impl Finished {
    #[track_caller]
    fn json(&self) -> Value {
        assert_eq!((self.code, &*self.err), (Some(0), ""));
        serde_json::from_str(&self.out).unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert!(
            self.code == Some(2) && self.out.is_empty() && self.err.contains(cause),
            "{self:?}"
        );
    }
}
