//! Small models that once gave a wrong answer or none.

use rstest::rstest;

use super::compilers::both;

const COMPLETE: &str = "----------\n==========\n";

#[rstest]
#[case::xorall(
    "var 1..2: x; var 1..2: y; var bool: b; constraint b \\/ xorall([x = 1, y = 1]);",
    6
)]
#[case::iffall(
    "var 1..2: x; var 1..2: y; var bool: b; constraint b \\/ iffall([x = 1, y = 1]);",
    6
)]
#[case::abs("var 1..3: x; var 0..1: y; constraint abs(bool2int(x = 1) - y) >= 1;", 3)]
#[case::product("var 1..3: x; var -1..1: y; constraint bool2int(x = 1) * y >= 0;", 8)]
#[case::index("var 1..3: x; var 1..7: y; constraint y <= [7, 3][1 + bool2int(x = 1)];", 17)]
#[case::reified_circuit(
    "include \"circuit.mzn\"; array[1..4] of var 1..4: x; constraint not circuit(x);",
    250
)]
#[case::reified_wide_table(
    "include \"table.mzn\"; array[1..6] of var 0..1: x; constraint not table(x, [| 0, 1, 0, 1, 0, 1 |]);",
    63
)]
#[case::xorall_found_true(
    "var 1..2: x; var 1..2: y; var bool: b; constraint b <-> xorall([x = 1, y = 1]); constraint b;",
    2
)]
#[case::unbounded_circuit(
    "include \"circuit.mzn\"; array[1..4] of var int: x; constraint circuit(x);",
    6
)]
#[case::unbounded_disjunction("var int: a; constraint a = 3 \\/ a = 8;", 2)]
#[case::unbounded_branches(
    "var int: a; var 1..3: k; constraint a = if k = 1 then 3 elseif k = 2 then -k else k * k endif;",
    3
)]
#[case::unbounded_nested(
    "var int: a; var int: b; constraint (a = 1 /\\ (b = 2 \\/ abs(b) = 5)) \\/ (a in 3..4 /\\ b = a + 1);",
    5
)]
#[case::unbounded_negation("var int: a; constraint not (a < 3 \\/ a > 5) xor a = 4;", 2)]
#[case::list_with_restarts(
    "array[1..4] of var 0..9: x;
    solve :: int_search(x, input_order, indomain_min) :: restart_geometric(1.5, 100) satisfy;",
    10_000
)]
fn all_solutions_are_listed(#[case] model: &str, #[case] count: usize) {
    for minizinc in both() {
        let output = minizinc.solve(model, &["-a", "-t", "60000"]);
        assert!(output.ends_with(COMPLETE), "{output}");
        assert_eq!(output.matches("----------").count(), count, "{output}");
    }
}

#[rstest]
#[case::abs_objective("var -1000000..1000000: a; solve minimize abs(a - 3) + abs(a - 7);", 4)]
#[case::abs_unbounded("var int: a; solve minimize abs(a - 3) + abs(a - 7);", 4)]
#[case::unbounded_if(
    "var int: a; var bool: p; constraint if p then a = 3 else a = 9 endif; solve maximize a;",
    9
)]
#[case::large_cumulative(
    "include \"cumulative.mzn\";
    array[1..3] of var 0..86400000: s;
    array[1..3] of int: d = [3600000, 3600000, 60000];
    constraint cumulative(s, d, [40000000000, 40000000000, 8000000000], 64000000000);
    solve minimize max(i in 1..3)(s[i] + d[i]);",
    7_200_000
)]
fn the_optimum_is_proved(#[case] model: &str, #[case] optimum: i64) {
    for minizinc in both() {
        let output = minizinc.solve(model, &["-s", "-t", "60000"]);
        assert!(output.contains(COMPLETE), "{output}");
        assert!(output.contains(&format!("objective={optimum}\n")), "{output}");
    }
}

#[test]
fn learning_finds_a_pythagorean_triple() {
    let model = "var 1..30000: a; var 1..30000: b; var 1..30000: c;
        constraint a < b /\\ b < c /\\ a * a + b * b = c * c;";
    for minizinc in both() {
        let output = minizinc.solve(model, &["-t", "60000"]);
        let value = |line: &str| line.get(4..)?.strip_suffix(';')?.parse().ok();
        let sides: Vec<i64> = output.lines().filter_map(value).collect();
        assert!(matches!(sides[..], [a, b, c] if a < b && a * a + b * b == c * c), "{output}");
    }
}
