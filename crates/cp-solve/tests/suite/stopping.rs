//! The time limit and signals, while reading, searching and writing.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use rstest::rstest;
use serde_json::Value;

use crate::files::folder_with;
use crate::schedules::SHOP;
use crate::{command, run};

/// Twenty jobs on twenty machines: far too hard to finish first.
fn hard_shop() -> String {
    let step = |job: usize, step: usize| {
        format!(
            "{} {} ",
            (job * job + step * [1, 3, 7, 9, 11, 13, 17][job % 7]) % 20,
            1 + (job * 37 + step * step * 11 + job * step) % 97
        )
    };
    let jobs: String =
        (0..20).map(|job| (0..20).map(|at| step(job, at)).collect::<String>() + "\n").collect();
    format!("20 20\n{jobs}")
}

fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn make_pipe(path: &str) {
    assert!(Command::new("mkfifo").arg(path).status().unwrap().success());
}

/// Signals a verbose search once it has a schedule, and gives its result.
fn result_after(mut child: Child, name: &str) -> Value {
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(progress.any(|line| line.unwrap().contains(" s  best ")));
    signal(&child, name);
    let output = child.wait_with_output().unwrap();
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), result["status"].as_str()), (Some(0), Some("feasible")));
    result
}

#[rstest]
fn a_signal_prints_and_saves_the_best_schedule(#[values("INT", "TERM")] name: &str) {
    let (_folder, [shop, csv]) = folder_with(["shop", "out.csv"]);
    fs::write(&shop, hard_shop()).unwrap();
    let child = command(&[&shop, "--json", "-v", "-t", "2m", "--csv", &csv]).spawn().unwrap();
    let result = result_after(child, name);
    assert!(result["stats"]["seconds"].as_f64().unwrap() < 120.0);
    assert_eq!(
        run(&["check", &shop, &csv], "").out,
        format!("valid: makespan {}\n", result["objective"])
    );
}

#[test]
fn a_hang_up_under_nohup_stops_nothing() {
    let (_folder, [shop]) = folder_with(["shop"]);
    fs::write(&shop, hard_shop()).unwrap();
    let mut nohup = Command::new("nohup");
    nohup.args([env!("CARGO_BIN_EXE_cp-solve"), &shop, "--json", "-v", "-p", "1", "-t", "2s"]);
    nohup.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let result = result_after(nohup.spawn().unwrap(), "HUP");
    // The search ends a moment early, to leave time for tidying.
    assert!(result["stats"]["seconds"].as_f64().unwrap() >= 1.8);
}

/// What is printed although standard input stays open.
fn output_of(mut child: Child) -> String {
    let _stalled = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    String::from_utf8(output.stdout).unwrap()
}

#[rstest]
#[case(&["-"], "unknown: no solution was found before the time limit")]
#[case(&["-", "--json"], "\"tasks\": []")]
#[case(&["-", "--json", "--format", "tsplib"], "\"tour\": []")]
#[case(&["-", "--format", "flatzinc"], "=====UNKNOWN=====")]
#[case(&["plant.json", "--tasks", "-", "--json"], "\"status\": \"unknown\"")]
fn the_time_limit_holds_on_a_stalled_input(#[case] args: &[&str], #[case] expected: &str) {
    let printed = output_of(command(&[args, &["-t", "50"]].concat()).spawn().unwrap());
    assert!(printed.contains(expected), "{printed}");
}

#[test]
fn the_time_limit_holds_on_a_pipe_that_is_never_opened() {
    let (_folder, [pipe]) = folder_with(["pipe"]);
    make_pipe(&pipe);
    assert!(output_of(command(&[&pipe, "-t", "50"]).spawn().unwrap()).starts_with("unknown: "));
}

#[test]
fn ctrl_c_holds_on_a_stalled_input() {
    let mut child = command(&["-"]).spawn().unwrap();
    // This is more than a pipe holds, so the command is reading when the call returns.
    child.stdin.as_mut().unwrap().write_all(&vec![b' '; 1 << 21]).unwrap();
    signal(&child, "INT");
    assert!(output_of(child).starts_with("unknown: no solution was found before Ctrl-C"));
}

#[test]
fn ctrl_c_ends_a_write_that_waits_for_its_reader() {
    let (_folder, [shop, pipe, csv]) = folder_with(["shop", "pipe", "out.csv"]);
    fs::write(&shop, SHOP).unwrap();
    make_pipe(&pipe);
    let mut child = command(&[&shop, "--gantt", &pipe, "--csv", &csv]).spawn().unwrap();
    let mut printed = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(printed.any(|line| line.unwrap().starts_with("optimal")));
    // Nothing shows when it has drawn the chart and begins to wait.
    std::thread::sleep(std::time::Duration::from_secs(1));
    signal(&child, "INT");
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(fs::read_to_string(&csv).unwrap().starts_with("name,"));
}
