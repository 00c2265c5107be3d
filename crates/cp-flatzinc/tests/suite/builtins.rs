//! Each builtin in each form, alone and in random combinations.

use cp_testkit::{Random, for_each_seed};
use itertools::Itertools;

use crate::{run, solutions};

type Meaning = fn(&[Vec<i64>]) -> bool;

fn dot(a: &[Vec<i64>]) -> i64 {
    a[0].iter().zip(&a[1]).map(|(weight, value)| weight * value).sum()
}

fn element(a: &[Vec<i64>]) -> bool {
    a[1].get((a[0][0] - 1) as usize) == Some(&a[2][0])
}

fn power(a: &[Vec<i64>]) -> bool {
    let magnitude = a[0][0].pow(a[1][0].unsigned_abs() as u32);
    Some(a[2][0]) == if a[1][0] < 0 { 1_i64.checked_div(magnitude) } else { Some(magnitude) }
}

/// Arguments are `i` constant, `v` variable, `b` Boolean, `t` constant Boolean, `s` set; a capital
/// is an array. `?` stands for the three forms plain, `_reif` and `_imp`; `!` for the last two,
/// where full reification has no suffix.
pub(crate) const BUILTINS: &[(&str, &str, Meaning)] = &[
    ("int_eq?", "vv", |a| a[0] == a[1]),
    ("int_ne?", "vv", |a| a[0] != a[1]),
    ("int_le?", "vv", |a| a[0] <= a[1]),
    ("int_lt?", "vv", |a| a[0] < a[1]),
    ("int_ge?", "vv", |a| a[0] >= a[1]),
    ("int_gt?", "vv", |a| a[0] > a[1]),
    ("int_plus", "vvv", |a| a[0][0] + a[1][0] == a[2][0]),
    ("int_lin_eq?", "IVi", |a| dot(a) == a[2][0]),
    ("int_lin_ne?", "IVi", |a| dot(a) != a[2][0]),
    ("int_lin_le?", "IVi", |a| dot(a) <= a[2][0]),
    ("int_lin_lt?", "IVi", |a| dot(a) < a[2][0]),
    ("int_lin_ge?", "IVi", |a| dot(a) >= a[2][0]),
    ("int_lin_gt?", "IVi", |a| dot(a) > a[2][0]),
    ("bool2int", "bv", |a| a[0] == a[1]),
    ("bool_eq?", "bb", |a| a[0] == a[1]),
    ("bool_ne?", "bb", |a| a[0] != a[1]),
    ("bool_not", "bb", |a| a[0] != a[1]),
    ("bool_le?", "bb", |a| a[0] <= a[1]),
    ("bool_lt?", "bb", |a| a[0] < a[1]),
    ("bool_ge?", "bb", |a| a[0] >= a[1]),
    ("bool_gt?", "bb", |a| a[0] > a[1]),
    ("bool_lin_eq?", "IBv", |a| dot(a) == a[2][0]),
    ("bool_lin_ne?", "IBi", |a| dot(a) != a[2][0]),
    ("bool_lin_le?", "IBi", |a| dot(a) <= a[2][0]),
    ("bool_lin_lt?", "IBi", |a| dot(a) < a[2][0]),
    ("bool_and!", "bb", |a| a[0][0] + a[1][0] == 2),
    ("bool_or!", "bb", |a| a[0][0] + a[1][0] > 0),
    ("bool_xor", "bb", |a| a[0] != a[1]),
    ("bool_xor!", "bb", |a| a[0] != a[1]),
    ("bool_clause?", "BB", |a| a[0].contains(&1) || a[1].contains(&0)),
    ("array_bool_and!", "B", |a| !a[0].contains(&0)),
    ("array_bool_or!", "B", |a| a[0].contains(&1)),
    ("array_bool_xor?", "B", |a| a[0].iter().sum::<i64>() % 2 == 1),
    ("set_in?", "vs", |a| a[1].contains(&a[0][0])),
    ("int_abs", "vv", |a| a[0][0].abs() == a[1][0]),
    ("int_times", "vvv", |a| a[0][0] * a[1][0] == a[2][0]),
    ("int_div", "vvv", |a| a[0][0].checked_div(a[1][0]) == Some(a[2][0])),
    ("int_mod", "vvv", |a| a[0][0].checked_rem(a[1][0]) == Some(a[2][0])),
    ("int_pow", "vvv", power),
    ("int_pow_fixed", "viv", power),
    ("int_max", "vvv", |a| a[0][0].max(a[1][0]) == a[2][0]),
    ("int_min", "vvv", |a| a[0][0].min(a[1][0]) == a[2][0]),
    ("array_int_maximum", "vV", |a| a[1].iter().max() == Some(&a[0][0])),
    ("array_int_minimum", "vV", |a| a[1].iter().min() == Some(&a[0][0])),
    ("array_int_element", "vIv", element),
    ("array_var_int_element", "vVv", element),
    ("array_bool_element", "vTb", element),
    ("array_var_bool_element", "vBb", element),
];

/// The variables are `x0` to `x2`, then the Booleans `x3` to `x5`.
const INTEGERS: usize = 3;
const VALUES: [i64; 7] = [-3, -2, -1, 0, 1, 2, 3];

/// A variable's position, or a constant.
type Entry = Result<usize, i64>;

fn entry(random: &mut Random, letter: char) -> (String, Entry) {
    let is_bool = "bt".contains(letter);
    if "bv".contains(letter) && random.chance(0.85) {
        let var = random.count(0..=2) + if is_bool { INTEGERS } else { 0 };
        (format!("x{var}"), Ok(var))
    } else if is_bool {
        let truth = random.chance(0.5);
        (truth.to_string(), Err(truth.into()))
    } else {
        let value = random.pick(&[-3, -2, -1, -1, 0, 1, 1, 2, 3]);
        (value.to_string(), Err(value))
    }
}

/// A constraint item and its meaning.
pub(crate) fn call(random: &mut Random, which: usize) -> (String, impl Fn(&[i64]) -> bool + use<>) {
    let (name, letters, meaning) = BUILTINS[which];
    let (suffix, control) = match name.chars().last() {
        Some('?') => random.pick(&[("", ""), ("_reif", "b"), ("_imp", "b")]),
        Some('!') => random.pick(&[("", "b"), ("_imp", "b")]),
        _ => ("", ""),
    };
    let length = random.count(0..=4);
    let argument = |letter: char| {
        let is_array = letter.is_uppercase();
        let count = if is_array || letter == 's' { length } else { 1 };
        let (texts, entries): (Vec<_>, Vec<_>) =
            (0..count).map(|_| entry(random, letter.to_ascii_lowercase())).unzip();
        let (open, close) = if is_array {
            ("[", "]")
        } else if letter == 's' {
            ("{", "}")
        } else {
            ("", "")
        };
        (format!("{open}{}{close}", texts.join(",")), entries)
    };
    let (texts, arguments): (Vec<_>, Vec<_>) =
        letters.chars().chain(control.chars()).map(argument).unzip();
    let annotation = random.pick(&["", "", " :: domain", " :: bounds_propagation"]);
    let name = name.trim_end_matches(['?', '!']);
    let holds = move |values: &[i64]| {
        let value = |entry: &Entry| entry.map_or_else(|constant| constant, |var| values[var]);
        let given =
            arguments.iter().map(|entries| entries.iter().map(value).collect_vec()).collect_vec();
        let is_asked = control.is_empty() || given[given.len() - 1] == [1];
        meaning(&given) == is_asked || (suffix == "_imp" && !is_asked)
    };
    (format!("constraint {name}{suffix}({}){annotation};\n", texts.join(", ")), holds)
}

fn check(random: &mut Random, builtins: &[usize]) {
    let domains = (0..2 * INTEGERS)
        .map(|var| if var < INTEGERS { random.domain(&VALUES) } else { vec![0, 1] });
    let domains = domains.collect_vec();
    let (calls, meanings): (String, Vec<_>) =
        builtins.iter().map(|&which| call(random, which)).unzip();
    let assignments = domains.iter().cloned().multi_cartesian_product();
    let expected =
        assignments.filter(|values| meanings.iter().all(|holds| holds(values))).collect_vec();
    // A variable without bounds that `set_in` confines takes the path through bounds inference.
    let (mut text, mut confinements) = (String::new(), String::new());
    for (var, domain) in domains.iter().enumerate() {
        let mut kind =
            if var < INTEGERS { format!("{{{}}}", domain.iter().join(",")) } else { "bool".into() };
        if var < INTEGERS && random.chance(0.3) {
            confinements += &format!("constraint set_in(x{var}, {kind});\n");
            kind = "int".into();
        }
        text += &format!("var {kind}: x{var} :: output_var;\n");
    }
    text = text + &calls + &confinements;
    let verdict = if expected.is_empty() { "=====UNSATISFIABLE=====\n" } else { "==========\n" };
    let listed = run(&format!("{text}solve satisfy;"), "a");
    assert!(listed.ends_with(verdict), "{text}{listed}");
    assert_eq!(solutions(&listed).into_iter().sorted().collect_vec(), expected, "{text}");
    let best = run(&format!("{text}solve maximize x0;"), "f");
    assert!(best.ends_with(verdict), "{text}{best}");
    let optimum = expected.last().map(|values| values[0]);
    assert_eq!(solutions(&best).first().map(|values| values[0]), optimum, "{text}");
}

#[test]
fn each_builtin_has_the_solutions_of_enumeration() {
    for_each_seed(40, |random| {
        (0..BUILTINS.len()).for_each(|which| check(random, &[which]));
        Ok(())
    });
}

#[test]
fn combinations_have_the_solutions_of_enumeration() {
    let aliases = ["int_eq?", "int_plus", "int_lin_eq?", "bool2int", "bool_not"];
    let aliases = BUILTINS.iter().positions(|builtin| aliases.contains(&builtin.0)).collect_vec();
    for_each_seed(1500, |random| {
        let others = [(); 2].map(|()| random.count(0..=BUILTINS.len() - 1));
        let builtins = [others[0], random.pick(&aliases), random.pick(&aliases), others[1]];
        let count = random.count(2..=4);
        check(random, &builtins[..count]);
        Ok(())
    });
}

/// Hidden Booleans are half reified where that is safe, which must not show.
#[test]
fn hidden_booleans_keep_the_solutions_of_the_integers() {
    let is_tied = |name: &str| name.ends_with(['?', '!']) && !name.contains("lin");
    let tied = BUILTINS.iter().positions(|builtin| is_tied(builtin.0)).collect_vec();
    let logical = ["bool_clause?", "array_bool_and!", "array_bool_or!", "bool_and!", "bool_or!"];
    let logical = BUILTINS.iter().positions(|builtin| logical.contains(&builtin.0)).collect_vec();
    for_each_seed(3000, |random| {
        let draw = |from: &Vec<usize>| {
            let which = random.pick(from);
            call(random, which)
        };
        let (calls, meanings): (String, Vec<_>) =
            [&tied, &tied, &logical, &logical].map(draw).into_iter().unzip();
        let assignments = (0..2 * INTEGERS).map(|_| 0..2).multi_cartesian_product();
        let holding = assignments.filter(|values| meanings.iter().all(|holds| holds(values)));
        let expected = holding.map(|values| values[..INTEGERS].to_vec()).dedup().collect_vec();
        let shown = (0..INTEGERS).map(|var| format!("var 0..1: x{var} :: output_var;\n")).join("");
        let text =
            format!("{shown}var bool: x3; var bool: x4; var bool: x5;\n{calls}solve satisfy;");
        assert_eq!(
            solutions(&run(&text, "a")).into_iter().sorted().collect_vec(),
            expected,
            "{text}"
        );
        Ok(())
    });
}
