//! The objective's terms.

use cp_formats::{Objective, Term};
use itertools::Itertools;
use serde::Serialize;

use super::Facts;

/// A term of the objective, in plain words.
#[derive(Serialize)]
pub(crate) struct Goal {
    pub(crate) meaning: &'static str,
    pub(crate) value: String,
    weight: i64,
    /// From 0.
    level: usize,
}

impl Facts<'_> {
    pub(crate) fn goals(&self) -> Vec<Goal> {
        let levels = self.problem.sums().iter().enumerate();
        let terms = levels.flat_map(|(level, terms)| terms.iter().map(move |&term| (level, term)));
        let goal = |(level, (term, weight)): (usize, (Term, i64))| {
            let value = self.schedule.term(self.problem, term.objective());
            let length = format!(
                "{}{}",
                if value < 0 { "-" } else { "" },
                self.span(value.saturating_abs())
            );
            let (meaning, value) = match term {
                Term::Makespan => ("all done at", self.moment(value)),
                Term::Tardiness => ("time late, weighted", length),
                Term::Earliness => ("time early, weighted", length),
                Term::MaxLateness => ("worst lateness", length),
                Term::FlowTime => ("time in the shop, weighted", length),
                Term::Setup => ("setup time", length),
                Term::RunTime => ("oven run time", length),
                Term::Late => ("late deliveries, weighted", value.to_string()),
                Term::SetupCost => ("setup cost", value.to_string()),
                Term::Cost => ("task cost", value.to_string()),
                Term::Batches => ("oven loads", value.to_string()),
                Term::Changes => ("tasks moved", value.to_string()),
            };
            Goal { meaning, value, weight, level }
        };
        terms.map(goal).collect()
    }

    /// The sum of each level, as `160 = 10 × tardiness 12 + setup_cost 40, then changes 3`. Nothing if
    /// the [totals](Self::totals) tell the whole objective.
    pub(crate) fn objective(&self) -> Option<String> {
        use Objective::{Makespan, Setup, Tardiness};
        let levels = self.problem.levels();
        if matches!(levels.concat()[..], [] | [(Makespan | Setup | Tardiness, 1)]) {
            return None;
        }
        let part = |&(term, weight): &(Objective, i64)| {
            let factor = if weight == 1 { String::new() } else { format!("{weight} × ") };
            format!("{factor}{} {}", term.name(), self.schedule.term(self.problem, term))
        };
        let level = |(terms, sum): (&Vec<_>, i64)| match terms[..] {
            [only @ (_, 1)] => part(&only),
            _ => format!("{sum} = {}", terms.iter().map(part).join(" + ")),
        };
        Some(levels.iter().zip(self.schedule.levels(self.problem)).map(level).join(", then "))
    }
}
