//! The choice of rules.

use cp_core::Direction;

/// A filtering rule of [`Disjunctive`](crate::Disjunctive). Costs are for one pass over n tasks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// Fails if a set of tasks is longer than its window. O(n log n).
    Overload,
    /// A task follows all those that must start before it can end. O(n log n).
    DetectablePrecedences,
    /// A task follows (or precedes) a whole set in whose window it has no room. Includes
    /// [`Overload`](Self::Overload), and extends it to optional tasks. O(n log n).
    EdgeFinding,
    /// A task that cannot be the first (or last) of a set follows (or precedes) one of its tasks.
    /// O(n log n).
    NotFirstNotLast,
    /// [`Overload`](Self::Overload) as in Vilím 2001, rule 3.1. O(n²).
    QuadraticOverload,
    /// [`EdgeFinding`](Self::EdgeFinding) as in Vilím 2001, section 3.6. O(n²).
    QuadraticEdgeFinding,
    /// [`NotFirstNotLast`](Self::NotFirstNotLast) as in Vilím 2001, section 3.7. O(n²).
    QuadraticNotFirstNotLast,
    /// Task intervals, kept up to date from change to change (Vilím 2001, section 3.8). O(n³), and
    /// O(n²) memory, for at most 1,000 tasks.
    TaskIntervals,
    /// Overload, detectable precedences and edge finding that count the setups within a set. Does
    /// nothing without [setups](crate::Disjunctive::setups). O(n²), on windows of at most 64 tasks.
    SetupSets,
}

impl Rule {
    /// The rules of [`Disjunctive::new`](crate::Disjunctive::new).
    pub const DEFAULT: &[Self] = &[
        Self::Overload,
        Self::DetectablePrecedences,
        Self::EdgeFinding,
        Self::NotFirstNotLast,
        Self::SetupSets,
    ];

    /// The rule that reaches the same fixpoint in O(n log n).
    pub(crate) fn fast_twin(self) -> Self {
        match self {
            Self::QuadraticOverload => Self::Overload,
            Self::QuadraticEdgeFinding => Self::EdgeFinding,
            Self::QuadraticNotFirstNotLast => Self::NotFirstNotLast,
            _ => self,
        }
    }

    /// The directions in which the rule has something to say.
    pub(crate) fn directions(self) -> &'static [Direction] {
        match self {
            Self::Overload | Self::QuadraticOverload => &[Direction::Forward],
            _ => &Direction::BOTH,
        }
    }
}
