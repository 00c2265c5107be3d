//! Globals as propagators and as decompositions.

use cp_flatzinc::Options;
use itertools::{Itertools, iproduct};

use crate::{run_with, solutions};

fn program(call: &str, form: &str) -> String {
    let vars = ["a", "b", "c", "d"].map(|name| format!("var 0..3: {name} :: output_var;\n"));
    format!("{}constraint {call} :: {form};\nsolve satisfy;", vars.concat())
}

#[test]
fn both_forms_list_the_same_solutions_once_each_under_both_searches() {
    for (call, count) in [
        ("cp_count_eq([a, b, c], 1, d)", 64),
        ("cp_count_eq([a, b], c, d)", 64),
        ("cp_among([a, b, c, d], {0, 3}, 1)", 64),
        ("cp_nvalue([a, b, c, d], 2)", 84),
        ("cp_lex([a, b], [c, d], true)", 120),
        ("cp_value_precede([a, b, c, d], [3, 1, 0, 2])", 15),
        ("cp_seq_precede([a, b, c, d])", 51),
        ("cp_regular([a, b, c, d], 0, 2, 1, 1..2, [1, 2, 1, 0])", 8),
        ("cp_cost_regular([a, b, c], 0, 2, 1, 1..2, [1, 2, 1, 0], [0, 2, 0, 0], d)", 4),
        ("cp_diffn([a, b], [c, d], [2, 2], [2, 2], true)", 156),
        ("cp_bin_packing([a, b, c], [1, 1, 2], [d, 2], 1)", 2),
        ("cp_knapsack([a, b], [1, 2], [1, 1], c, d)", 6),
    ] {
        let variants = iproduct!(["cp_propagator", "cp_decomposition"], [false, true]);
        let lists = variants.map(|(form, learns)| {
            let options = Options::new().all_solutions(true).learning(learns);
            let found = solutions(&run_with(&program(call, form), &options));
            assert_eq!(found.len(), count, "{call} {form} {learns}");
            found.into_iter().sorted().collect_vec()
        });
        assert_eq!(lists.dedup().count(), 1, "{call}");
    }
}

#[test]
fn a_bad_automaton_is_refused() {
    for (call, cause) in [
        ("cp_regular([a], 0, 0, 1, 1..1, [1])", "whole rows"),
        ("cp_regular([a], 0, 2, 1, 1..1, [1, 1, 1])", "whole rows"),
        ("cp_regular([a], 0, 2, 2, 1..1, [1, 1])", "a state is not in 1..1"),
        ("cp_regular([a], 0, 2, 1, 1..1, [1, -1])", "a state is not in 1..1"),
    ] {
        for form in ["cp_propagator", "cp_decomposition"] {
            let output = run_with(&program(call, form), &Options::new());
            assert!(output.starts_with("line 5") && output.contains(cause), "{output}");
        }
    }
}
