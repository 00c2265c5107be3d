use std::time::Duration;

use cp_flatzinc::{Options, Program};
use itertools::Itertools;

use crate::{run, run_with, solutions};

const PROVED: &str = "==========\n";

/// Different values that rise along the diagonal too: `count` queens.
fn queens(count: usize) -> (String, String) {
    let mut text: String =
        (0..count).map(|at| format!("var 1..{count}: q{at} :: output_var;\n")).collect();
    for (one, other) in (0..count as i64).tuple_combinations() {
        for gap in [0, other - one, one - other] {
            text += &format!("constraint int_lin_ne([1, -1], [q{one}, q{other}], {gap});\n");
        }
    }
    (text, format!("[{}]", (0..count).map(|at| format!("q{at}")).join(",")))
}

#[test]
fn value_choices_start_where_they_should_and_miss_nothing() {
    for (choice, first) in [
        ("indomain_min", Some(1)),
        ("indomain_max", Some(20)),
        ("indomain_middle", Some(12)),
        ("indomain_median", Some(3)),
        ("indomain_split", Some(1)),
        ("indomain_reverse_split", Some(20)),
        ("indomain_interval", Some(1)),
        ("outdomain_min", Some(20)),
        ("outdomain_max", Some(1)),
        ("outdomain_median", Some(20)),
        ("outdomain_random", None),
        ("indomain_random", None),
        ("indomain_split_random", None),
    ] {
        let search = format!("int_search([x], input_order, {choice}, complete)");
        let found = solutions(&run(
            &format!("var {{1,2,3,12,20}}: x :: output_var; solve :: {search} satisfy;"),
            "a",
        ));
        assert!(first.is_none_or(|first| found[0] == [first]), "{choice}: {found:?}");
        assert_eq!(found.concat().into_iter().sorted().collect_vec(), [1, 2, 3, 12, 20]);
    }
}

#[test]
fn variable_choices_take_the_right_variable_first() {
    // The variable that is chosen first changes last, so the second solution shows the order.
    for (choice, other, is_first) in [
        ("input_order", "1..2", false),
        ("first_fail", "1..2", true),
        ("most_constrained", "1..2", true),
        ("dom_w_deg", "1..2", true),
        ("anti_first_fail", "1..4", true),
        ("smallest", "0..2", true),
        ("largest", "2..4", true),
        ("max_regret", "{1,3}", true),
    ] {
        let search = format!("seq_search([int_search([x, y], {choice}, indomain_min, complete)])");
        let text = format!(
            "var 1..3: x :: output_var; var {other}: y :: output_var; solve :: {search} satisfy;"
        );
        let found = solutions(&run(&text, "a"));
        assert_eq!(found[0][1] == found[1][1], is_first, "{choice}");
    }
}

#[test]
fn restarts_lose_and_repeat_no_solution() {
    let (text, vars) = queens(7);
    for restart in ["none", "constant(400)", "linear(2)", "luby(1)", "geometric(1.5, 1)"] {
        let search = format!(
            ":: restart_{restart} :: int_search({vars}, random, indomain_random, complete)"
        );
        let listed = run(&format!("{text}solve {search} satisfy;"), "a");
        let found = solutions(&listed);
        assert!(
            listed.ends_with(PROVED) && found.len() == 40 && found.iter().all_unique(),
            "{restart}"
        );
        let best = run(&format!("{text}solve {search} maximize q3;"), "");
        assert!(best.ends_with(PROVED) && solutions(&best)[0][3] == 7, "{restart}");
    }
}

#[test]
fn flags_decide_what_is_printed() {
    let (text, vars) = queens(6);
    let satisfy = format!("{text}solve satisfy;");
    let best = format!(
        "{text}solve :: int_search({vars}, input_order, indomain_min, complete) maximize q0;"
    );
    let summary = |output: String| (solutions(&output).len(), output.contains(PROVED));
    assert_eq!(summary(run(&satisfy, "")), (1, false));
    assert_eq!(summary(run(&best, "")), (1, true));
    assert_eq!(summary(run(&best, "i")), (4, true));
    let options = Options::new().most_solutions(3).statistics(true);
    let output = run_with(&satisfy, &options);
    assert!(["nodes=", "failures=", "solveTime="].iter().all(|name| output.contains(name)));
    assert_eq!(summary(output), (3, false));
    let options = Options::new().free_search(true).threads(3);
    let output = run_with(&best, &options);
    assert!(output.starts_with("q0 = 5;") && output.ends_with(PROVED));
    let options = options.time_limit(Duration::ZERO);
    assert_eq!(run_with(&best, &options), "=====UNKNOWN=====\n");
}

#[test]
fn threads_lose_and_repeat_no_solution() {
    let (text, vars) = queens(9);
    let search = format!("solve :: int_search({vars}, first_fail, indomain_min, complete)");
    let alone = solutions(&run(&format!("{text}{search} satisfy;"), "a"));
    let options = Options::new().threads(3).all_solutions(true);
    for options in [options.clone(), options.clone().learning(true)] {
        let listed = run_with(&format!("{text}{search} satisfy;"), &options);
        assert!(listed.ends_with(PROVED) && alone.len() == 352);
        assert!(solutions(&listed).iter().sorted().eq(alone.iter().sorted()));
        let some =
            run_with(&format!("{text}{search} satisfy;"), &options.clone().most_solutions(7));
        assert_eq!((solutions(&some).len(), some.contains(PROVED)), (7, false));
        let best = run_with(&format!("{text}{search} maximize q4;"), &options);
        let values = solutions(&best).iter().map(|values| values[4]).collect_vec();
        assert!(best.ends_with(PROVED) && values.is_sorted_by(i64::lt) && values.ends_with(&[9]));
    }
}

#[test]
fn neighbourhoods_keep_the_optimum_and_one_thread_repeats_itself() {
    // Tasks of length 2 on a resource that holds two: learning needs many failures for the proof.
    let tasks = 0..11;
    let mut text = "var 0..40: end :: output_var;".to_owned();
    for task in tasks.clone() {
        text += &format!("var 0..40: s{task}; constraint int_lin_le([1, -1], [s{task}, end], -2);");
    }
    let all = |entry: &str| tasks.clone().map(|_| entry).join(",");
    let starts = tasks.clone().map(|task| format!("s{task}")).join(",");
    let (twos, present) = (all("2"), all("true"));
    text += &format!("constraint cp_cumulative([{starts}], [{twos}], [{present}], [{twos}], 5);");
    text += "solve minimize end;";
    let effort = |threads| {
        let (program, mut output) = (Program::read(text.as_bytes()).unwrap(), Vec::new());
        let report = program.solve(&Options::new().threads(threads), &mut output).unwrap();
        assert_eq!((report.is_proved(), report.objective()), (true, Some(12)));
        report.stats()
    };
    let alone = effort(1);
    assert!(alone.failures > 6000 && alone == effort(1), "{alone:?}");
    effort(2);
}

#[test]
fn plain_search_takes_turns_with_learning() {
    // Ten pigeons in nine holes, seen value by value, take learning more than its failures alone.
    let pigeons = (0..10).map(|pigeon| format!("p{pigeon}")).collect_vec();
    let vars = pigeons.iter().map(|name| format!("var 1..10: {name};")).join("");
    let list = pigeons.join(",");
    let text = format!(
        "{vars} var 1..10: most :: output_var; constraint array_int_maximum(most, [{list}]);
         constraint cp_all_different([{list}], []) :: value_propagation; solve minimize most;"
    );
    let program = Program::read(text.as_bytes()).unwrap();
    let report = program.solve(&Options::new(), Vec::new()).unwrap();
    assert_eq!((report.is_proved(), report.objective()), (true, Some(10)));
    assert!(report.stats().failures > 10_000, "{report:?}");
}

#[test]
fn free_search_does_not_climb_a_wide_objective_unit_by_unit() {
    let search = "int_search([x], input_order, indomain_min, complete)";
    let text = format!("var 0..1000000000: x :: output_var; solve :: {search} maximize x;");
    let output = run(&text, "fi");
    assert!(output.ends_with(&format!("x = 1000000000;\n----------\n{PROVED}")));
    assert!(solutions(&output).len() < 200);
    let two = run_with(&text, &Options::new().free_search(true).most_solutions(2));
    assert_eq!((solutions(&two).len(), two.contains(PROVED)), (2, false));
}

#[test]
fn unbounded_variables_never_give_a_false_proof() {
    let run = |items: &str| run(&format!("var int: x :: output_var; var int: y; {items}"), "");
    let proved = |value: i64| format!("x = {value};\n----------\n{PROVED}");
    let half_open = "constraint int_le(0, y); constraint int_lin_le([2, -1], [y, x], -5000000000);";
    assert_eq!(run(&format!("{half_open} solve minimize x;")), proved(5_000_000_000));
    assert!(run(&format!("{half_open} solve maximize x;")).ends_with("----------\n"));
    let square = "constraint int_times(x, x, y); constraint int_eq(y, 250000000000000000); solve maximize x;";
    assert_eq!(run(square), proved(500_000_000));
    let beyond = "constraint int_le(3000000000, x); constraint int_times(x, x, y); solve satisfy;";
    assert_eq!(run(beyond), "=====UNKNOWN=====\n");
    let cycle = "constraint int_lt(x, y); constraint int_lt(y, x); solve satisfy;";
    assert_eq!(run(cycle), "=====UNKNOWN=====\n");
    let crossed = "constraint int_lt(x, 0); constraint int_lt(0, x); solve satisfy;";
    assert_eq!(run(crossed), "=====UNSATISFIABLE=====\n");
}

#[test]
fn every_search_descends_a_wide_objective_in_few_steps() {
    let sum = "var int: p; var int: q; var int: u; var int: v; var int: sum;
        constraint int_lin_eq([1, -1], [a, p], 3); constraint int_lin_eq([1, -1], [a, q], 7);
        constraint int_abs(p, u); constraint int_abs(q, v);
        constraint int_le(0, u); constraint int_le(0, v); constraint int_le(0, sum);
        constraint int_lin_eq([1, 1, -1], [u, v, sum], 0);";
    let search = |choice| format!(":: int_search([a], input_order, {choice}, complete)");
    let ordered = [
        ("indomain_min", 3),
        ("indomain_max", 7),
        ("indomain_split", 3),
        ("outdomain_min", 7),
        ("outdomain_max", 3),
    ];
    let ordered = ordered.map(|(choice, last)| (search(choice), Some(last)));
    let inner = ["indomain_middle", "indomain_median", "indomain_random", "outdomain_median"];
    let others = [String::new(), search("indomain_min") + ":: restart_luby(10)"];
    let others = others.into_iter().chain(inner.map(search));
    for (annotation, last) in ordered.into_iter().chain(others.map(|other| (other, None))) {
        for (domain, threads) in ["-1000000..1000000", "int"].into_iter().cartesian_product([1, 2])
        {
            let text =
                format!("var {domain}: a :: output_var; {sum} solve {annotation} minimize sum;");
            let (program, mut output) = (Program::read(text.as_bytes()).unwrap(), Vec::new());
            let report = program.solve(&Options::new().threads(threads), &mut output).unwrap();
            assert_eq!((report.is_proved(), report.objective()), (true, Some(4)), "{text}");
            if threads == 1 {
                assert!(report.stats().nodes < 30_000, "{text}: {report:?}");
                let found = solutions(&String::from_utf8(output).unwrap());
                assert!(last.is_none_or(|last| found == [[last]]), "{text}: {found:?}");
            }
        }
    }
}

#[test]
fn a_warm_start_comes_first_and_loses_no_solution() {
    let (text, vars) = queens(6);
    let search = format!("int_search({vars}, input_order, indomain_min, complete)");
    let whole = format!("warm_start({vars}, [4, 1, 5, 2, 6, 3])");
    let pieces = "warm_start_array([warm_start([q1, 5], [1, 5]), warm_start([q2], [5])])";
    let wrong = format!("warm_start({vars}, [4, 4, 99, 1, 1, 1])");
    for hint in [&whole, pieces, &wrong] {
        let nested = format!("seq_search([{hint}, {search}])");
        for annotation in [hint.to_owned(), format!("{search} :: {hint}"), nested] {
            let solve = |goal, flags| run(&format!("{text}solve :: {annotation} {goal};"), flags);
            for flags in ["", "f"] {
                assert_eq!(
                    solutions(&solve("satisfy", flags)),
                    [[4, 1, 5, 2, 6, 3]],
                    "{annotation}"
                );
            }
            let (all, best) = (solve("satisfy", "a"), solve("minimize q0", "i"));
            assert!(all.ends_with(PROVED) && best.ends_with(PROVED));
            let (all, best) = (solutions(&all), solutions(&best));
            assert!(all.len() == 4 && all.iter().all_unique(), "{annotation}");
            assert_eq!((all[0][0], best[0][0], best[best.len() - 1][0]), (4, 4, 2));
        }
    }
    let program = Program::read(format!("{text}solve :: {pieces} satisfy;").as_bytes()).unwrap();
    assert!(program.solve(&Options::new(), Vec::new()).unwrap().warnings().is_empty());
}

#[test]
fn listing_under_restarts_takes_a_few_nodes_for_each_solution() {
    let vars = (0..4).map(|at| format!("var 0..9: x{at} :: output_var;")).join("");
    let search = "int_search([x0, x1, x2, x3], input_order, indomain_min, complete)";
    let text = format!("{vars} solve :: {search} :: restart_geometric(1.5, 100) satisfy;");
    let (program, all) =
        (Program::read(text.as_bytes()).unwrap(), Options::new().all_solutions(true));
    for options in [all.clone(), all.learning(true)] {
        let stats = program.solve(&options, Vec::new()).unwrap().stats();
        assert!(stats.solutions == 10_000 && stats.nodes < 30_000, "{stats:?}");
    }
}
