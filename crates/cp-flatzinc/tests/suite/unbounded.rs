//! Variables without bounds: what bounds them gives a proof, and nothing else does.

use std::time::Duration;

use cp_flatzinc::Options;
use cp_testkit::for_each_seed;
use itertools::Itertools;

use crate::builtins::{BUILTINS, call};
use crate::{run_with, solutions};

/// Lists `x` and `y` under constraints that are separated by semicolons.
fn listing(constraints: &str) -> String {
    let constraints = constraints.split("; ").map(|call| format!("constraint {call};\n")).join("");
    let text = format!(
        "var int: x :: output_var; var int: y :: output_var; var bool: p; var bool: q; var bool: r;
        {constraints} solve satisfy;"
    );
    run_with(&text, &Options::new().most_solutions(100))
}

#[test]
fn every_constraint_that_bounds_gives_a_complete_list() {
    for (constraints, count) in [
        ("cp_circuit([x, y], 5)", 1),
        ("cp_symmetric_all_different([x, y], -1)", 2),
        ("cp_inverse([x], 3, [y], 7)", 1),
        ("cp_table([x, y], [1, 9, 2, -9])", 2),
        ("cp_cardinality([x], [1, 4], [y, 0], true)", 1),
        ("cp_cardinality_bounds([x, y], [1, 4], [1, 1], [2, 2], false)", 2),
        ("cp_network_flow([1, 2], [2, 3], [x, y], [4, 1, -5], 1)", 1),
        ("cp_network_flow_cost([1], [2], [x], [3], [4, -4], 1, y)", 1),
        ("cp_disjunctive([0], [x], [true], false); int_le(x, 2); int_eq(y, 0)", 3),
        ("int_le(0, x); cp_cumulative([0], [1], [true], [x], y); int_le(y, 1)", 3),
        ("cp_count_eq([3, 4], x, y); int_le(1, y)", 2),
        ("cp_count_eq([x, y], 7, 2)", 1),
        ("cp_among([x, y], {2, 9}, 2)", 4),
        ("cp_nvalue([x, 1], y); set_in(x, 1..3)", 3),
        ("cp_lex([0, 1], [x, 0], true); cp_lex([x], [2], false); int_eq(y, 0)", 2),
        ("cp_seq_precede([x, y]); int_le(1, x); int_le(1, y)", 2),
        ("cp_regular([x, y], 5, 2, 1, 1..2, [1, 2, 1, 0])", 3),
        ("cp_cost_regular([x], 5, 2, 1, 1..1, [1, 1], [-4, 9], y)", 2),
        ("cp_mdd([x, y], [1, 2], [-3, 8], [-2, 9], [2, 0])", 4),
        ("cp_bin_packing([x], [3], [y, 0], 4)", 1),
        ("cp_knapsack([x], [2], [5], 6, y)", 1),
        ("cp_subcircuit([x, y], 5)", 2),
        ("int_times(x, x, y); int_le(y, 4)", 5),
        ("int_times(x, y, 6)", 8),
        ("int_times(x, -2, y); set_in(y, -2..2)", 3),
        ("int_div(x, 3, 0); int_div(7, y, 3)", 5),
        ("int_mod(x, 5, 2); int_le(x, 7); int_mod(x, 2, y)", 2),
        ("int_pow(2, x, 8); int_pow(y, 2, 9)", 2),
        ("int_max(x, 3, 5); int_min(y, 0, -2)", 1),
        ("array_var_int_element(x, [y, 4], 7)", 1),
        ("int_abs(x, y); int_le(y, 1)", 3),
        ("int_lt_reif(x, 0, false); int_gt_reif(x, 1, false); int_ne_reif(x, y, false)", 2),
        ("set_in_reif(x, -infinity..0, false); int_le(x, 2); int_eq(y, x)", 2),
        ("int_eq_imp(x, 3, p); int_eq_imp(x, 8, q); bool_clause([p, q], []); int_plus(x, x, y)", 2),
        ("int_eq_reif(x, 3, p); int_ne_reif(x, 9, p); int_eq(y, 0)", 2),
        ("int_eq_reif(x, 1, p); int_eq_reif(x, 2, q); bool_xor(p, q); int_eq(y, 0)", 2),
        (
            "int_eq_imp(x, 1, p); int_eq_imp(x, 2, q); bool_lin_eq([1, 1], [p, q], 1); int_eq(y, 0)",
            2,
        ),
        (
            "int_abs(x, y); int_eq_imp(y, 1, p); int_eq_imp(x, 5, q); int_le_imp(y, 0, r); array_bool_or([p, q, r], true)",
            4,
        ),
    ] {
        let output = listing(constraints);
        assert!(output.ends_with("==========\n"), "{constraints}\n{output}");
        assert_eq!(solutions(&output).len(), count, "{constraints}\n{output}");
    }
}

#[test]
fn solutions_beyond_the_range_searched_prevent_a_proof() {
    for constraints in [
        "int_eq_imp(x, 3, p); int_le_imp(4000000000000000000, x, q); bool_or(p, q, true); int_eq(y, 0)",
        "int_eq_imp(x, 3, p); int_eq(y, 0); int_div(x, 1000000000000000000, 4)",
        "int_eq(y, 0); set_in_reif(x, -infinity..2000000000000000000, false)",
        "int_pow(10, 30, x); int_eq(y, 0)",
    ] {
        let output = listing(constraints);
        assert!(
            !output.contains("==========") && !output.contains("UNSAT"),
            "{constraints}\n{output}"
        );
    }
}

/// Each side of each integer is closed in one of the ways that inference follows, or in one that it
/// does not. So its rules meet open sides, and still the solutions can be counted.
#[test]
fn inferred_bounds_lose_no_solution() {
    let (mut proofs, mut others) = (0, 0);
    for_each_seed(1500, |random| {
        let mut text = (0..3).map(|var| format!("var int: x{var} :: output_var;\n")).join("");
        text += &(3..6).map(|var| format!("var bool: x{var} :: output_var;\n")).join("");
        let mut limits = String::new();
        for (side, (var, sign)) in (0..3).cartesian_product([1, -1]).enumerate() {
            text += &format!("var bool: p{side};\n");
            let at_most = |limit| format!("[{sign}], [x{var}], {limit}");
            limits += &random.pick(&[
                format!("constraint int_lin_le({});\n", at_most(2)),
                format!("constraint int_lin_le([{sign}, {sign}], [x{var}, x{var}], 4);\n"),
                format!(
                    "constraint int_lin_le_imp({}, p{side}); constraint int_lin_gt_reif({}, p{side});\n",
                    at_most(2),
                    at_most(1)
                ),
            ]);
        }
        let count = random.count(1..=3);
        let draw = |_| {
            let which = random.count(0..=BUILTINS.len() - 1);
            call(random, which)
        };
        let (calls, meanings): (String, Vec<_>) = (0..count).map(draw).unzip();
        let text = format!("{text}{limits}{calls}solve satisfy;");
        let options = Options::new().all_solutions(true).time_limit(Duration::from_secs(60));
        let output = run_with(&text, &options);
        let assignments = (0..6).map(|var| if var < 3 { -2..=2 } else { 0..=1 });
        let assignments = assignments.multi_cartesian_product();
        let expected = assignments.filter(|values| meanings.iter().all(|holds| holds(values)));
        let found = solutions(&output).into_iter().sorted().collect_vec();
        assert_eq!(found, expected.collect_vec(), "{text}\n{output}");
        *(if output.ends_with("==========\n") { &mut proofs } else { &mut others }) += 1;
        Ok(())
    });
    assert!(proofs + others == 1 || (proofs > 0 && others > 0));
}
