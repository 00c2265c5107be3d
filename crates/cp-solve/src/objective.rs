//! The objective of a scheduling problem, as results state it.

use cp_plan::{Problem, Schedule};
use cp_schedule::words;
use itertools::Itertools;

/// What stands before the value of the first level: `makespan`, or `10 tardiness + cost =`.
pub(crate) fn label(problem: &Problem) -> String {
    match problem.levels().first().map(Vec::as_slice) {
        None | Some([(_, 1)]) => words::objective(problem),
        Some(_) => words::objective(problem) + " =",
    }
}

/// The name and the unweighted value of each term, once, in the order of the levels.
pub(crate) fn terms(problem: &Problem, schedule: &Schedule) -> Vec<(&'static str, i64)> {
    let terms = problem.levels().into_iter().flatten().map(|(term, _)| term).unique();
    terms.map(|term| (term.name(), schedule.term(problem, term))).collect()
}
