//! Removal of the atoms of a nogood that its other atoms imply (Sörensson and Biere 2009).

use cp_core::learning::{Cause, Origin};
use cp_core::{Atom, Budget, IntVar, Model, Relation};

/// Reasons are followed this far back, which also bounds the recursion.
const DEEPEST: usize = 8;

/// What is known about the change at one trail position.
#[derive(Clone, Copy)]
struct Verdict {
    round: u64,
    atom: Atom,
    implied: bool,
}

/// The nogood's strongest bound on one side of a variable.
#[derive(Clone, Copy, Default)]
struct Held {
    round: u64,
    value: i64,
    position: usize,
}

#[derive(Default)]
pub(crate) struct Minimiser {
    round: u64,
    held: Vec<Held>,
    verdicts: Vec<Verdict>,
    /// For each level, the latest round whose nogood had an atom there.
    levels: Vec<u64>,
    /// The reasons along the current path, stacked.
    reasons: Vec<Atom>,
}

fn side_of(var: IntVar) -> usize {
    2 * var.index() + usize::from(var.is_negated())
}

impl Minimiser {
    /// Shortens `nogood`, whose atoms come latest first. The first always stays, and so do all
    /// that are left when `budget` is interrupted.
    pub(crate) fn run(&mut self, model: &mut Model, nogood: &mut Vec<Origin>, budget: &mut Budget) {
        self.round += 1;
        let (round, latest) = (self.round, nogood[0]);
        self.held.resize(2 * model.vars().len() + 2, Held::default());
        if self.verdicts.len() <= latest.position {
            self.verdicts.resize(
                2 * latest.position,
                Verdict { round: 0, atom: Atom::TRUE, implied: false },
            );
        }
        self.levels.resize(self.levels.len().max(latest.level + 1), 0);
        // What a later atom of the same variable implies is needless.
        nogood.retain(|&Origin { atom, position, level, .. }| {
            if self.is_held(atom, usize::MAX) {
                return false;
            }
            let (var, value) = (atom.var(), atom.value());
            if atom.relation() != Relation::NotEqual {
                self.held[side_of(var)] = Held { round, value, position };
            }
            if atom.relation() == Relation::Equal {
                self.held[side_of(-var)] = Held { round, value: -value, position };
            }
            self.verdicts[position] = Verdict { round, atom, implied: true };
            self.levels[level] = round;
            true
        });
        nogood.retain(|&origin| {
            origin == latest || !self.reason_is_implied(model, origin, DEEPEST, budget)
        });
    }

    /// Whether a bound of the nogood from `before` that position implies a bound or a `≠`.
    #[inline]
    fn is_held(&self, atom: Atom, before: usize) -> bool {
        let reaches = |var: IntVar, value: i64| {
            let held = self.held[side_of(var)];
            held.round == self.round && held.value >= value && held.position < before
        };
        let (var, value) = (atom.var(), atom.value());
        match atom.relation() {
            Relation::AtLeast => reaches(var, value),
            Relation::Equal => false,
            Relation::NotEqual => reaches(var, value + 1) || reaches(-var, 1 - value),
        }
    }

    /// Whether the nogood's atoms before `origin` imply all of its reason. Only earlier atoms
    /// count, so that no two atoms are dropped for each other's sake.
    fn reason_is_implied(
        &mut self,
        model: &mut Model,
        origin: Origin,
        depth: usize,
        budget: &mut Budget,
    ) -> bool {
        let start = self.reasons.len();
        let implied = !budget.is_interrupted()
            && model.explain(origin, &mut self.reasons) != Cause::Decision
            && (start..self.reasons.len()).all(|index| {
                self.is_implied(model, self.reasons[index], origin.position, depth, budget)
            });
        self.reasons.truncate(start);
        implied
    }

    fn is_implied(
        &mut self,
        model: &mut Model,
        atom: Atom,
        before: usize,
        depth: usize,
        budget: &mut Budget,
    ) -> bool {
        let is_bound = |atom: Atom| atom.relation() == Relation::AtLeast;
        if self.is_held(atom, before) {
            return true;
        }
        let Some(origin) = model.origin(atom) else { return true };
        let known = self.verdicts[origin.position];
        if known.round == self.round {
            let covers = known.atom == origin.atom
                || (is_bound(known.atom)
                    && is_bound(origin.atom)
                    && known.atom.value() >= origin.atom.value());
            if covers || !known.implied {
                return known.implied;
            }
        }
        if depth <= 1 || self.levels[origin.level] != self.round {
            return false;
        }
        let implied = self.reason_is_implied(model, origin, depth - 1, budget);
        if implied || known.round != self.round {
            self.verdicts[origin.position] =
                Verdict { round: self.round, atom: origin.atom, implied };
        }
        implied
    }
}
