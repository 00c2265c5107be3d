//! Programs as text, against enumeration.

mod builtins;
mod forms;
mod json;
mod reading;
mod searching;
mod unbounded;

use cp_flatzinc::{Options, Program};

/// The output for `text`, or the error. `flags` holds the letters of the flags `-a`, `-f` and `-i`.
fn run(text: &str, flags: &str) -> String {
    let options = Options::new()
        .all_solutions(flags.contains('a'))
        .free_search(flags.contains('f'))
        .intermediate(flags.contains('i'));
    run_with(text, &options)
}

fn run_with(text: &str, options: &Options) -> String {
    let mut output = Vec::new();
    match Program::read(text.as_bytes()).and_then(|program| program.solve(options, &mut output)) {
        Ok(_) => String::from_utf8(output).unwrap(),
        Err(error) => error.to_string(),
    }
}

/// The values of the scalar outputs in each solution.
fn solutions(output: &str) -> Vec<Vec<i64>> {
    let value = |line: &str| match line.split_once(" = ").unwrap().1.trim_end_matches(';') {
        "true" => 1,
        "false" => 0,
        number => number.parse().unwrap(),
    };
    let mut blocks: Vec<&str> = output.split("----------\n").collect();
    blocks.pop();
    blocks.iter().map(|block| block.lines().map(value).collect()).collect()
}
