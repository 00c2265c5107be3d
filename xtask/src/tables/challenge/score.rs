//! The Challenge's pairwise rule, and answers that cannot both be right.

use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::time::Duration;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Goal {
    Satisfy,
    Minimize,
    Maximize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Answer {
    Unknown,
    Unsatisfiable,
    /// A solution of a model without an objective.
    Satisfied,
    Open(i64),
    Optimal(i64),
}

#[derive(Clone, Debug)]
pub(super) struct Run {
    pub(super) answer: Answer,
    /// `None` if the solver was never started.
    pub(super) time: Option<Duration>,
    pub(super) megabytes: Option<f64>,
    /// Why it was not compiled, was refused, crashed or was killed. An earlier answer still counts.
    pub(super) failure: Option<String>,
}

impl Answer {
    /// Whether nothing is left to do.
    pub(super) fn is_complete(self) -> bool {
        matches!(self, Self::Unsatisfiable | Self::Satisfied | Self::Optimal(_))
    }

    /// Greater is better.
    pub(super) fn quality(self, goal: Goal) -> Option<i128> {
        let (Self::Open(value) | Self::Optimal(value)) = self else { return None };
        Some(if goal == Goal::Minimize { -i128::from(value) } else { value.into() })
    }
}

impl Run {
    pub(super) fn failed(cause: String) -> Self {
        Self { answer: Answer::Unknown, time: None, megabytes: None, failure: Some(cause) }
    }

    /// Its share of the point against `other`. No answer earns nothing. A proof beats no proof, and
    /// then the better value wins. Equal answers share the point in inverse proportion to their times.
    pub(super) fn points(&self, other: &Self, goal: Goal, limit: Duration) -> f64 {
        let rank = |answer: Answer| (answer.is_complete(), answer.quality(goal));
        let seconds = |run: &Self| {
            run.time.filter(|_| run.answer.is_complete()).unwrap_or(limit).min(limit).as_secs_f64()
        };
        let both = seconds(self) + seconds(other);
        match rank(self.answer).cmp(&rank(other.answer)) {
            _ if self.answer == Answer::Unknown => 0.0,
            Ordering::Less => 0.0,
            Ordering::Greater => 1.0,
            Ordering::Equal if both == 0.0 => 0.5,
            Ordering::Equal => seconds(other) / both,
        }
    }

    /// Whether it has a solution that `prover` has ruled out.
    pub(super) fn refutes(&self, prover: &Self, goal: Goal) -> bool {
        match prover.answer {
            Answer::Unsatisfiable => {
                !matches!(self.answer, Answer::Unknown | Answer::Unsatisfiable)
            }
            Answer::Optimal(_) => self.answer.quality(goal) > prover.answer.quality(goal),
            Answer::Unknown | Answer::Satisfied | Answer::Open(_) => false,
        }
    }

    pub(super) fn overrun(&self, limit: Duration) -> Option<Duration> {
        self.time?.checked_sub(limit)
    }
}

impl Display for Run {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.answer {
            Answer::Unknown if self.time.is_none() => out.write_str("not compiled"),
            Answer::Unknown if self.failure.is_some() => out.write_str("failed"),
            Answer::Unknown => out.write_str("unknown"),
            Answer::Unsatisfiable => out.write_str("unsatisfiable"),
            Answer::Satisfied => out.write_str("satisfied"),
            Answer::Open(value) => write!(out, "open at {value}"),
            Answer::Optimal(value) => write!(out, "optimal at {value}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::Answer::{self, Open, Optimal, Satisfied, Unknown, Unsatisfiable};
    use super::Goal::{Maximize, Minimize, Satisfy};
    use super::Run;

    fn run((answer, seconds): (Answer, u64)) -> Run {
        Run { answer, time: Some(Duration::from_secs(seconds)), megabytes: None, failure: None }
    }

    #[test]
    fn points_follow_the_pairwise_rule() {
        for (goal, one, other, expected) in [
            (Minimize, (Unknown, 10), (Unknown, 1), [0.0, 0.0]),
            (Minimize, (Open(9), 10), (Unknown, 1), [1.0, 0.0]),
            (Minimize, (Open(-3), 10), (Open(2), 10), [1.0, 0.0]),
            (Maximize, (Open(-3), 10), (Open(2), 10), [0.0, 1.0]),
            (Minimize, (Optimal(5), 9), (Open(5), 10), [1.0, 0.0]),
            // Neither an early crash nor an overrun changes the share of an open run.
            (Minimize, (Open(5), 1), (Open(5), 12), [0.5, 0.5]),
            (Maximize, (Optimal(5), 1), (Optimal(5), 3), [0.75, 0.25]),
            (Maximize, (Optimal(5), 0), (Optimal(5), 0), [0.5, 0.5]),
            (Maximize, (Unsatisfiable, 10), (Unsatisfiable, 14), [0.5, 0.5]),
            (Satisfy, (Satisfied, 6), (Satisfied, 2), [0.25, 0.75]),
            (Satisfy, (Unsatisfiable, 6), (Unknown, 10), [1.0, 0.0]),
        ] {
            let (one, other, limit) = (run(one), run(other), Duration::from_secs(10));
            let points = [one.points(&other, goal, limit), other.points(&one, goal, limit)];
            assert_eq!(points, expected, "{one} against {other}");
        }
    }

    #[test]
    fn a_solution_refutes_a_proof_that_rules_it_out() {
        for (goal, finder, prover, expected) in [
            (Satisfy, Satisfied, Unsatisfiable, true),
            (Minimize, Open(7), Unsatisfiable, true),
            (Minimize, Optimal(7), Unsatisfiable, true),
            (Minimize, Open(4), Optimal(5), true),
            (Minimize, Optimal(4), Optimal(5), true),
            (Maximize, Open(6), Optimal(5), true),
            (Maximize, Open(4), Optimal(5), false),
            (Minimize, Open(5), Optimal(5), false),
            (Minimize, Open(4), Open(5), false),
            (Minimize, Unknown, Optimal(5), false),
            (Satisfy, Unknown, Unsatisfiable, false),
            (Satisfy, Unsatisfiable, Unsatisfiable, false),
        ] {
            let refutes = run((finder, 1)).refutes(&run((prover, 1)), goal);
            assert_eq!(refutes, expected, "{finder:?} against {prover:?}");
        }
    }
}
