use cp_testkit::for_each_seed;

use crate::run;

const AWKWARD: &str = "\u{feff}% a comment; with a semicolon and a \"\r
predicate own(array [int] of var int: x, var set of int: s);\r
int: sixteen = 0x10;
set of int: few = {3, 1};
array [1..2] of set of int: sets = [1..2, {}];
array [1..2] of int: weights = [1, -0o1];
var -0o7..0xff: _x :: output_var :: mzn_path(\"a;b%\\\")\") :: is_defined_var;
var 0..20: alias :: output_var = _x;
var bool: yes :: output_var = true;
array [1..4] of var int: grid :: output_array([0..1, 1..2]) = [_x, 3, alias, -4];
array [1..0] of var bool: none :: output_array([1..0]) = [];
constraint int_lin_eq(weights, [grid[1], 1], 15) :: \"named\" :: defines_var(_x);
constraint set_in(3, few);
solve :: own([1.5e0, 2..3, \"text\"], {1}) minimize sixteen;
% the end";

#[test]
fn the_whole_syntax_is_read() {
    let expected = "_x = 16;\nalias = 16;\nyes = true;\ngrid = array2d(0..1, 1..2, [16, 3, 16, -4]);\n\
        none = array1d(1..0, []);\n----------\n==========\n";
    assert_eq!(run(AWKWARD, ""), expected);
}

#[test]
fn damaged_text_never_panics() {
    let mut refusals = 0;
    for_each_seed(3000, |random| {
        let mut letters: Vec<char> = AWKWARD.chars().collect();
        for _ in 0..random.count(1..=2) {
            let position = random.count(0..=letters.len() - 1);
            letters[position] = random.pick(&letters);
        }
        refusals += usize::from(run(&String::from_iter(letters), "").starts_with("line "));
        Ok(())
    });
    assert!(refusals > 0);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let deep = format!("solve :: {} satisfy;", "[".repeat(100_000));
    for (item, cause) in [
        ("constraint sparkle(x);", "unknown constraint `sparkle`"),
        ("constraint int_times_reif(x, x, x, true);", "unknown constraint `int_times_reif`"),
        ("constraint int_eq(x, y);", "`y` is not declared"),
        ("constraint int_eq(x x);", "expected `)`, found `x);`"),
        ("constraint int_abs(x);", "int_abs: expected 2 arguments, found 1"),
        ("constraint bool_not(x, true);", "bool_not: argument 1 has the wrong type"),
        ("constraint int_lin_le([1], [x, x], 0);", "arguments 1 and 2 differ in length"),
        ("constraint int_eq(x, 9223372036854775808);", "does not fit 64 bits"),
        ("constraint int_lin_le([9223372036854775807], [x], 0);", "could overflow"),
        ("constraint int_times(x, x, 9223372036854775807);", "outside -10^18..=10^18"),
        ("constraint cp_batch([x], [4], [1], [1], [0], 1);", "cp_batch"),
        ("constraint cp_longest_batch([x], [x], [true], [0], [1], [1], [0, 0], 1);", "square"),
        ("constraint cp_longest_batch([x], [x], [true], [1], [1], [1], [0], 1);", "has family 1"),
        ("constraint cp_stretched([x], [x], [true], [-1], [], []);", "the work -1 is negative"),
        ("var 0.0..1.5: y;", "floats are not supported"),
        ("var float: y;", "floats are not supported"),
        ("var set of 1..3: y;", "set variables are not supported"),
        ("var 1..3: x;", "`x` is declared twice"),
        (&deep, "nested too deeply"),
    ] {
        let error = run(&format!("var 1..3: x;\n\n{item}\nsolve satisfy;"), "");
        assert!(error.starts_with("line 3: ") && error.contains(cause), "{error}");
    }
    assert_eq!(run("var 1..3: x;\n", ""), "line 2: expected a solve item, but the file ends");
}
