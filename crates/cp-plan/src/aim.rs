//! What one stage of the search minimises: a level of the objective, while the earlier levels keep
//! their values.

use cp_formats::Term;

use crate::features::{Feature, features};
use crate::{Problem, Schedule};

#[derive(Clone, Debug)]
pub(crate) struct Aim<'a> {
    pub(crate) problem: &'a Problem,
    /// The weighted terms. Without any, every schedule is worth 0.
    pub(crate) sum: &'a [(Term, i64)],
    /// The most that each earlier level may be worth.
    pub(crate) caps: Vec<i64>,
    features: Vec<Feature>,
}

impl<'a> Aim<'a> {
    pub(crate) fn first(problem: &'a Problem) -> Self {
        Self::after(problem, Vec::new())
    }

    /// The level that follows those with these `caps`.
    pub(crate) fn after(problem: &'a Problem, caps: Vec<i64>) -> Self {
        let sum = problem.sums().get(caps.len()).map_or(&[][..], |sum| sum);
        Self { problem, sum, features: features(problem, sum, !caps.is_empty()), caps }
    }

    /// Any schedule, whatever the problem's objective.
    pub(crate) fn any_schedule(problem: &'a Problem) -> Self {
        Self { problem, sum: &[], caps: Vec::new(), features: features(problem, &[], false) }
    }

    /// Whether it minimises just this term.
    pub(crate) fn is(&self, term: Term) -> bool {
        self.sum == [(term, 1)]
    }

    /// The weight of `term`, which is 0 if it does not count.
    pub(crate) fn weight(&self, term: Term) -> i64 {
        self.sum.iter().find(|part| part.0 == term).map_or(0, |part| part.1)
    }

    /// Whether it pays to end by the due times.
    pub(crate) fn is_punctual(&self) -> bool {
        [Term::Tardiness, Term::Late, Term::MaxLateness]
            .into_iter()
            .any(|term| self.weight(term) > 0)
    }

    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// Whether there is no feature beyond those in the lists.
    pub(crate) fn has_only(&self, supported: &[&[Feature]]) -> bool {
        self.features.iter().all(|feature| supported.iter().any(|list| list.contains(feature)))
    }

    /// The earlier levels with their caps.
    pub(crate) fn capped(&self) -> impl Iterator<Item = (&'a [(Term, i64)], i64)> {
        self.problem.sums().iter().map(Vec::as_slice).zip(self.caps.iter().copied())
    }

    /// The value of a schedule whose levels have these values, unless it exceeds a cap.
    pub(crate) fn value_of(&self, levels: &[i64]) -> Option<i64> {
        let value = if self.sum.is_empty() { 0 } else { levels[self.caps.len()] };
        levels.iter().zip(&self.caps).all(|(value, cap)| value <= cap).then_some(value)
    }

    pub(crate) fn value(&self, schedule: &Schedule) -> Option<i64> {
        self.value_of(&schedule.levels(self.problem))
    }
}
