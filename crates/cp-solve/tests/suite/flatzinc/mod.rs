//! FlatZinc files, and models that go through the real MiniZinc.

mod builtins;
mod cases;
mod compilers;
mod families;
mod globals;
mod limits;
mod models;
mod nesting;
mod plant;
mod resources;

use std::io::Write;

use rstest::rstest;

use crate::run;
use compilers::{Compiler, both};

#[test]
fn minizinc_passes_every_standard_flag() {
    let Some(minizinc) = Compiler::System.open() else { return };
    let golomb = include_str!("../../../../../benches/minizinc/golomb.mzn");
    let flags = ["-D", "n=6", "-i", "-f", "-s", "-v", "-p", "2", "-r", "-5", "-t", "600000"];
    let output = minizinc.drive(golomb, &flags);
    assert!(output.contains("objective = 17;\n----------\n==========\n"), "{output}");
    assert!(output.contains("%%%mzn-stat: failures="), "{output}");
    let two = minizinc.drive("var 1..9: x;", &["-n", "2"]);
    assert_eq!(two, "x = 1;\n----------\nx = 2;\n----------\n");
}

#[test]
fn sets_are_solved_and_floats_refused() {
    for minizinc in both() {
        let sets = "var set of 1..4: a; var set of 1..4: b; constraint card(a) = 2 /\\ a subset b;";
        assert_eq!(minizinc.solve(sets, &["-a"]).matches("----------").count(), 6 * 4);
        let floats = minizinc.solve("var 0.0..1.0: x; solve maximize x;", &[]);
        assert!(floats.contains("floats are not supported"), "{floats}");
    }
}

const MODEL: &str = "var 1..2: x :: output_var;\nsolve maximize x;\n";

#[test]
fn a_file_and_standard_input_give_the_same() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    write!(file, "\u{feff}% A comment\r\n{MODEL}").unwrap();
    for path in [file.path().to_str().unwrap(), "-"] {
        assert_eq!(run(&[path], MODEL).out, "x = 2;\n----------\n==========\n");
    }
}

#[rstest]
#[case(&["-", "--gantt", "out.svg"], MODEL, "--gantt does not apply")]
#[case(&["-", "--csv", "out.csv"], MODEL, "--csv does not apply")]
#[case(&["-", "--json"], MODEL, "--json does not apply")]
#[case(&["-", "--count"], MODEL, "--count does not apply")]
#[case(&["-", "--search", "failure-directed"], MODEL, "does not apply")]
#[case(&["-"], "var 1..2: x;\nconstraint odd(x);\nsolve satisfy;", "line 2: unknown constraint `odd`")]
#[case(&["plan.json", "-a"], "", "need a FlatZinc file")]
#[case(&["install-minizinc", "plan.json"], "", "cannot write into plan.json")]
fn misuse_is_refused(#[case] args: &[&str], #[case] input: &str, #[case] cause: &str) {
    run(args, input).assert_refused(cause);
}
