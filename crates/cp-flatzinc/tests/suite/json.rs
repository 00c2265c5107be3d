//! FlatZinc as JSON, against the same program as text.

use cp_testkit::for_each_seed;

use crate::run;

const JSON: &str = r#"{
  "solve": {"method": "maximize", "objective": "y", "ann": [
    {"id": "own", "args": [{"string": "a;b%"}, 1.5, {"set": [[1, 2]]}, {"set": [[0.5, 1.5]]}]},
    {"id": "seq_search", "args": [[
      {"id": "int_search", "args": [["x"], "input_order", "indomain_min", "complete"]}]]}]},
  "variables": {
    "x": {"type": "int", "domain": [[7, 9], [1, 1], [5, 8], [3, 2]]},
    "y": {"type": "int", "introduced": true},
    "alias": {"type": "int", "domain": [[0, 7]], "rhs": "x"},
    "b": {"type": "bool", "domain": [[true, true]]}
  },
  "arrays": {"all": {"a": ["x", "y", 3]}, "flags": {"a": ["b", false]}, "none": {"a": []}},
  "constraints": [
    {"id": "int_lin_eq", "args": [[1, -2, 1], "all", 4], "ann": ["domain", {"id": "n", "args": []}]},
    {"id": "set_in_reif", "args": ["y", {"set": [[0, 4]]}, "b"], "defines": "b"}
  ],
  "output": ["alias", "b", "all", "flags", "none"],
  "version": "1.0"
}"#;

const TEXT: &str = "var {1, 5, 6, 7, 8, 9}: x; var int: y;
    var 0..7: alias :: output_var = x; var bool: b :: output_var = true;
    array [1..3] of var int: all :: output_array([1..3]) = [x, y, 3];
    array [1..2] of var bool: flags :: output_array([1..2]) = [b, false];
    array [1..0] of var int: none :: output_array([1..0]) = [];
    constraint int_lin_eq([1, -2, 1], all, 4) :: domain;
    constraint set_in_reif(y, 0..4, b);
    solve :: seq_search([int_search([x], input_order, indomain_min, complete)]) maximize y;";

#[test]
fn json_gives_what_text_gives() {
    let expected = run(TEXT, "a");
    assert!(expected.starts_with("alias = 1;\nb = true;\nall = array1d(1..3, [1, 0, 3]);\n"));
    assert!(expected.contains("alias = 7;") && expected.ends_with("==========\n"));
    assert_eq!(run(JSON, "a"), expected);
    assert_eq!(run(&format!("\u{feff}\r\n\t{}", JSON.replace('\n', "\r\n")), "a"), expected);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let deep = format!("{}{}", "[".repeat(110), "]".repeat(110));
    for (old, new, error) in [
        ("set_in_reif", "sparkle", "line 15: unknown constraint `sparkle`"),
        (r#"["y", {"#, r#"["z", {"#, "line 15: `z` is not declared"),
        (r#"]}, "b"]"#, r#"]}, "x"]"#, "line 15: set_in_reif: argument 3 has the wrong type"),
        ("[1, -2, 1]", "[1]", "line 14: int_lin_eq: arguments 1 and 2 differ in length"),
        ("[1, -2, 1]", "[1, -2, 9223372036854775808]", "line 14: an integer does not fit 64 bits"),
        ("[1, -2, 1]", "[1, -2, 0.5]", "line 14: floats are not supported"),
        ("[1, -2, 1]", "[1, -2, null]", "line 14: expected a value, found `null`"),
        (r#""int", "introduced""#, r#""float", "introduced""#, "line 8: floats are not supported"),
        (
            r#""int", "introduced""#,
            r#""set of int", "introduced""#,
            "line 8: set variables are not",
        ),
        (r#""alias": {"#, r#""x": {"#, "line 9: `x` is declared twice"),
        ("[[0, 7]]", "[0, 7]", "line 9: expected a range such as [1, 9], found `0`"),
        (r#""a": []"#, r#""a": ["all"]"#, "line 12: the value of `none` does not have its type"),
        (r#"["alias","#, r#"["other","#, "line 17: `other` is not declared"),
        (r#""objective": "y","#, "", "line 2: missing field `objective`"),
        (r#""objective": "y""#, r#""objective": "all""#, "line 2: the objective is not an integer"),
        ("1.5,", &format!("{deep},"), "line 2: annotations are nested too deeply"),
        (r#""solve""#, r#""salve""#, "line 19: missing field `solve`"),
        ("\"1.0\"\n}", "", "line 18: EOF while parsing"),
    ] {
        let output = run(&JSON.replacen(old, new, 1), "");
        assert!(output.starts_with(error), "{error}\n{output}");
    }
}

#[test]
fn damaged_json_never_panics() {
    let mut refusals = 0;
    for_each_seed(2000, |random| {
        let mut bytes = JSON.as_bytes().to_vec();
        let position = random.count(1..=bytes.len() - 1);
        bytes[position] = random.pick(&bytes);
        refusals += usize::from(run(&String::from_utf8(bytes).unwrap(), "").starts_with("line "));
        Ok(())
    });
    assert!(refusals > 0);
}
