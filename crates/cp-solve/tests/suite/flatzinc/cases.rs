//! Small random constraints in MiniZinc, compared with enumeration, many in one run.

use std::fmt::{self, Display};

use cp_testkit::{Random, for_each_seed};
use itertools::Itertools;

use super::compilers::MiniZinc;

const MOST_VARS: usize = 5;
const CASES_IN_A_RUN: usize = 40;
/// A case with more solutions is left out, since listing them takes long.
const MOST_SOLUTIONS: usize = 700;

/// A constant, or a variable of the case. In the text, `@` stands for the case's name.
#[derive(Clone, Copy)]
pub(super) enum Term {
    Constant(i64),
    Var(usize),
}

impl Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(value) => write!(out, "({value})"),
            Self::Var(var) => write!(out, "@_{var}"),
        }
    }
}

/// An assignment of a case's variables.
pub(super) struct Values<'a>(&'a [i64]);

impl Values<'_> {
    pub(super) fn of(&self, term: Term) -> i64 {
        match term {
            Term::Constant(value) => value,
            Term::Var(var) => self.0[var],
        }
    }

    pub(super) fn all(&self, terms: &[Term]) -> Vec<i64> {
        terms.iter().map(|&term| self.of(term)).collect()
    }
}

/// The variables of a case in the making.
pub(super) struct Draft<'a> {
    pub(super) random: &'a mut Random,
    domains: Vec<Vec<i64>>,
}

impl Draft<'_> {
    /// Mostly a new variable with some of `values`; else a constant or an earlier variable.
    pub(super) fn term(&mut self, values: &[i64]) -> Term {
        let fits = |domain: &Vec<i64>| domain.iter().all(|value| values.contains(value));
        let earlier = self.domains.iter().positions(fits).collect_vec();
        if !earlier.is_empty() && self.random.chance(0.08) {
            Term::Var(self.random.pick(&earlier))
        } else if self.domains.len() == MOST_VARS || self.random.chance(0.15) {
            Term::Constant(self.random.pick(values))
        } else {
            let is_whole = self.random.chance(0.5);
            self.domains.push(if is_whole { values.to_vec() } else { self.random.domain(values) });
            Term::Var(self.domains.len() - 1)
        }
    }

    pub(super) fn terms(&mut self, count: usize, values: &[i64]) -> Vec<Term> {
        (0..count).map(|_| self.term(values)).collect()
    }

    /// A variable of the case with one of its values, or a constant twice if there is no variable.
    pub(super) fn earlier(&mut self) -> (Term, i64) {
        let Some(last) = self.domains.len().checked_sub(1) else { return (Term::Constant(0), 0) };
        let var = self.random.count(0..=last);
        (Term::Var(var), self.random.pick(&self.domains[var]))
    }

    pub(super) fn ints(&mut self, count: usize, values: &[i64]) -> Vec<i64> {
        (0..count).map(|_| self.random.pick(values)).collect()
    }

    /// A first index: the usual one, 0, a negative one, or a far one.
    pub(super) fn first_index(&mut self) -> i64 {
        self.random.pick(&[1, 0, -3, 1000])
    }
}

pub(super) type Meaning = Box<dyn Fn(&Values<'_>) -> bool>;

/// Draws a constraint as text, with its meaning.
pub(super) type Maker = fn(&mut Draft<'_>) -> (String, Meaning);

pub(super) fn span(first: i64, count: usize) -> Vec<i64> {
    (first..).take(count).collect()
}

pub(super) fn array(first: i64, entries: &[impl Display]) -> String {
    let last = first + entries.len() as i64 - 1;
    format!("array1d({first}..{last}, [{}])", entries.iter().join(", "))
}

struct Case {
    domains: Vec<Vec<i64>>,
    constraint: String,
    solutions: Vec<Vec<i64>>,
}

impl Case {
    fn new(random: &mut Random, make: impl Fn(&mut Draft<'_>) -> (String, Meaning)) -> Self {
        let mut draft = Draft { random, domains: Vec::new() };
        let (constraint, holds) = make(&mut draft);
        let assignments = draft.domains.iter().cloned().multi_cartesian_product();
        let solutions = assignments.filter(|values| holds(&Values(values))).collect();
        Self { domains: draft.domains, constraint, solutions }
    }

    fn text(&self, name: &str) -> String {
        let declare = |(var, domain): (usize, &Vec<i64>)| {
            format!("var {{{}}}: @_{var};\n", domain.iter().join(","))
        };
        let vars = self.domains.iter().enumerate().map(declare).join("");
        format!("{vars}constraint {};\n", self.constraint).replace('@', name)
    }
}

/// One model for cases that have solutions. A variable chooses a case, and the others are held at
/// one of their solutions. So all constraints are unconditional, and yet their counts only add up.
fn packed(cases: &[Case]) -> String {
    let mut model = format!("var 0..{}: chosen;\n", cases.len() - 1);
    let mut shown = vec!["chosen".to_owned()];
    for (number, case) in cases.iter().enumerate() {
        model += &case.text(&format!("x{number}"));
        for (var, value) in case.solutions[0].iter().enumerate() {
            model += &format!("constraint chosen = {number} \\/ x{number}_{var} = {value};\n");
        }
        shown.extend((0..case.domains.len()).map(|var| format!("x{number}_{var}")));
    }
    model += &format!("array[1..{}] of var int: shown :: add_to_output;\n", shown.len());
    model += &format!("constraint shown = [{}];\n", shown.join(", "));
    model + "solve :: int_search([chosen], input_order, indomain_min) satisfy;\n"
}

pub(super) fn includes(names: &[&str]) -> String {
    names.iter().map(|name| format!("include \"{name}.mzn\";\n")).join("")
}

/// Checks that the solver lists exactly the solutions of the cases that `make` draws.
pub(super) fn check(
    minizinc: &MiniZinc,
    preamble: &str,
    runs: u64,
    make: impl Fn(&mut Draft<'_>) -> (String, Meaning),
) {
    for_each_seed(runs, |random| {
        let (mut impossible, mut cases) = (Vec::new(), Vec::new());
        while cases.len() < CASES_IN_A_RUN {
            let case = Case::new(random, &make);
            match case.solutions.len() {
                0 => impossible.push(case),
                1..=MOST_SOLUTIONS => cases.push(case),
                _ => {}
            }
        }
        let output = minizinc.solve(&(preamble.to_owned() + &packed(&cases)), &["-a"]);
        assert!(output.ends_with("==========\n"), "{output}");
        let lists = output.lines().filter_map(|line| line.split(['[', ']']).nth(1));
        let numbers = |list: &str| list.split(", ").map(|entry| entry.parse().unwrap()).collect();
        let found: Vec<Vec<i64>> = lists.map(numbers).collect();
        let mut first = 1;
        for (number, case) in (0..).zip(&cases) {
            let columns = first..first + case.domains.len();
            first = columns.end;
            let own = found.iter().filter(|list| list[0] == number);
            let own = own.map(|list| &list[columns.clone()]).sorted();
            let expected = case.solutions.iter().sorted().collect_vec();
            assert_eq!(own.collect_vec(), expected, "{:?}\n{}", minizinc.compiler, case.text("x"));
        }
        // The largest is the least likely to be refuted by MiniZinc itself.
        if let Some(case) = impossible.iter().max_by_key(|case| case.domains.concat().len()) {
            let model = preamble.to_owned() + &case.text("x");
            assert_eq!(minizinc.solve(&model, &[]), "=====UNSATISFIABLE=====\n", "{model}");
        }
        Ok(())
    });
}
