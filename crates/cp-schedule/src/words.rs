//! Times and names as people read them.

use crate::Problem;

/// A point in time.
pub fn moment(problem: &Problem, time: i64) -> String {
    problem.calendar().map_or_else(|| time.to_string(), |calendar| calendar.date(time))
}

/// A length of time.
pub fn span(problem: &Problem, length: i64) -> String {
    problem.calendar().map_or_else(|| length.to_string(), |calendar| calendar.span(length))
}

/// A name without the characters that would steer a terminal or are forbidden in XML.
pub fn printable(name: &str) -> String {
    name.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// What a task holds, as `crew 2, forklift 1`.
pub fn held(problem: &Problem, task: usize) -> String {
    let uses = problem.tasks()[task].uses().iter();
    itertools::join(
        uses.map(|&(resource, amount)| {
            format!("{} {amount}", problem.resources()[resource].name())
        }),
        ", ",
    )
}
