//! What a search returns.

use crate::{Atom, IntVar, PostError, Relation, SearchStats, Store};

/// A value for every variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution(Box<[i64]>);

impl Solution {
    /// The least value of each variable of `store`: a solution if all are fixed at a fixpoint.
    pub fn capture(store: &Store) -> Self {
        Self(store.bounds.iter().step_by(2).map(|bound| bound.value).collect())
    }

    /// The value of `var`.
    ///
    /// # Panics
    /// If the variable did not exist when the solution was found.
    #[inline]
    pub fn value(&self, var: IntVar) -> i64 {
        var.to_view(self.0[var.index()])
    }

    /// Whether `atom` holds.
    #[inline]
    pub fn satisfies(&self, atom: Atom) -> bool {
        let value = self.value(atom.var());
        match atom.relation() {
            Relation::AtLeast => value >= atom.value(),
            Relation::Equal => value == atom.value(),
            Relation::NotEqual => value != atom.value(),
        }
    }

    /// The values of `vars`.
    pub fn values(&self, vars: &[IntVar]) -> Vec<i64> {
        vars.iter().map(|&var| self.value(var)).collect()
    }

    /// The value of every variable, in the order of creation, with those created during search.
    pub fn all_values(&self) -> &[i64] {
        &self.0[1..]
    }
}

/// What a search has established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The last solution is the best.
    Optimal,
    /// A search without objective has seen every solution, and there is one at least.
    Complete,
    /// There is a solution, but the search is unfinished.
    Feasible,
    /// There is no solution.
    Infeasible,
    /// The search is unfinished and has no solution: it met a limit or an [error](Outcome::error).
    Unknown,
}

impl Status {
    /// For authors of searches: [`Feasible`](Self::Feasible) or [`Unknown`](Self::Unknown).
    pub fn so_far(has_solution: bool) -> Self {
        if has_solution { Self::Feasible } else { Self::Unknown }
    }

    /// What this status becomes if a search for all solutions has ended.
    #[must_use]
    pub fn complete_if(self, has_ended: bool) -> Self {
        match self {
            Self::Feasible if has_ended => Self::Complete,
            Self::Unknown if has_ended => Self::Infeasible,
            status => status,
        }
    }

    /// What this status becomes if a search for the best solution has ended.
    #[must_use]
    pub fn optimal_if(self, has_ended: bool) -> Self {
        if self == Self::Feasible && has_ended {
            Self::Optimal
        } else {
            self.complete_if(has_ended)
        }
    }

    /// Whether the search ran to its end.
    pub fn is_proved(self) -> bool {
        matches!(self, Self::Optimal | Self::Complete | Self::Infeasible)
    }
}

/// The result of running a search until it ends or meets a limit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// What was established.
    pub status: Status,
    /// The last solution, which under an objective is the best. Counting keeps none.
    pub solution: Option<Solution>,
    /// The effort, and the number of solutions.
    pub stats: SearchStats,
    /// The misuse that ended the search, if one did: the model's [error](crate::Model::error).
    pub error: Option<PostError>,
}

impl Outcome {
    /// An outcome from its parts, for authors of searches.
    pub fn new(status: Status, solution: Option<Solution>, stats: SearchStats) -> Self {
        Self { status, solution, stats, error: None }
    }
}
