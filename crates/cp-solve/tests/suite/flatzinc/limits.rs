//! The time limit and Ctrl-C, in phases that would otherwise never end.

use std::io::{BufRead, BufReader, Write};
use std::process::Command;

use rstest::rstest;

use crate::{command, run};

/// Far more solutions than a pipe holds.
const ENDLESS: &str = "var 0..999999999999: x :: output_var;\nsolve satisfy;";

#[rstest]
#[case("var 1..2: x;\n")]
#[case("{\"variables\": {")]
fn the_time_limit_ends_a_stalled_input(#[case] beginning: &str) {
    let mut child = command(&["-", "--format", "flatzinc", "-t", "50"]).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(beginning.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stdout), (Some(0), &b"=====UNKNOWN=====\n"[..]));
}

#[test]
fn the_time_limit_cuts_no_solution_short_for_a_slow_reader() {
    let mut child = command(&["-", "-a", "-t", "1000"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(ENDLESS.as_bytes()).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(1500));
    let output = child.wait_with_output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let expected = |x| format!("x = {x};\n----------\n");
    assert!(output.status.success() && !text.is_empty());
    assert_eq!(text, (0..text.matches('x').count()).map(expected).collect::<String>());
}

#[test]
fn the_time_limit_keeps_the_best_solution() {
    let creeping = "var 0..999999999999: x :: output_var;
        solve :: int_search([x], input_order, indomain_min, complete) maximize x;";
    let output = run(&["-", "-t", "1000"], creeping).out;
    assert!(output.starts_with("x = ") && output.matches("----------").count() == 1, "{output}");
}

#[test]
#[cfg(unix)]
fn one_interrupt_ends_a_run_whose_output_is_not_read() {
    let mut child = command(&["-", "-a"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(ENDLESS.as_bytes()).unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(500));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(matches!(child.wait().unwrap().code(), Some(0 | 130)));
}
