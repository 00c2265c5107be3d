//! Times and names as people read them.

use cp_formats::{Point, Term};
use itertools::Itertools;

use crate::{Lag, Problem};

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

/// Amounts of resources, as `crew 2, forklift 1`.
pub fn amounts(problem: &Problem, uses: &[(usize, i64)]) -> String {
    let one = |&(resource, amount): &(usize, i64)| {
        format!("{} {amount}", problem.resources()[resource].name())
    };
    uses.iter().map(one).join(", ")
}

/// What a task holds in every mode.
pub fn held(problem: &Problem, task: usize) -> String {
    amounts(problem, problem.tasks()[task].uses())
}

/// The first level of the objective, as `makespan` or `10 tardiness + setup_cost`.
pub fn objective(problem: &Problem) -> String {
    let Some(level) = problem.sums().first() else { return problem.objective().name().into() };
    let part = |&(term, weight): &(Term, i64)| match (term.objective().name(), weight) {
        (name, 1) => name.to_owned(),
        (name, weight) => format!("{weight} {name}"),
    };
    level.iter().map(part).join(" + ")
}

/// What a lag demands of the task that has it, as `starts 0 to 2 after "mill" ends`.
pub fn lag(problem: &Problem, lag: &Lag) -> String {
    let signed =
        |time: i64| format!("{}{}", if time < 0 { "-" } else { "" }, span(problem, time.abs()));
    let limits = match lag.max {
        Some(max) if max == lag.min => format!("exactly {}", signed(max)),
        Some(max) => format!("{} to {}", signed(lag.min), signed(max)),
        None => format!("at least {}", signed(lag.min)),
    };
    format!(
        "{} {limits} after {:?} {}",
        verb(lag.to),
        problem.tasks()[lag.task].name(),
        verb(lag.from)
    )
}

pub(crate) fn verb(point: Point) -> &'static str {
    match point {
        Point::Start => "starts",
        Point::End => "ends",
    }
}
