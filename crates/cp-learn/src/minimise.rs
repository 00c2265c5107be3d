//! Removal of the atoms of a nogood that its other atoms imply (Sörensson and Biere 2009).

use cp_core::learning::{Cause, Origin};
use cp_core::{Atom, Budget, Model, Relation};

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

fn side_of(atom: Atom) -> usize {
    2 * atom.var().index() + usize::from(atom.var().is_negated())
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
        // A later bound on the same side is stronger, so it makes the earlier ones needless.
        nogood.retain(|&Origin { atom, position, level, .. }| {
            if atom.relation() == Relation::AtLeast {
                let held = &mut self.held[side_of(atom)];
                if held.round == round {
                    return false;
                }
                *held = Held { round, value: atom.value(), position };
            }
            self.verdicts[position] = Verdict { round, atom, implied: true };
            self.levels[level] = round;
            true
        });
        nogood.retain(|&origin| {
            origin == latest || !self.reason_is_implied(model, origin, DEEPEST, budget)
        });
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
        let held = self.held[side_of(atom)];
        if is_bound(atom)
            && held.round == self.round
            && held.value >= atom.value()
            && held.position < before
        {
            return true;
        }
        let Some(origin) = model.origin(atom) else { return true };
        let known = self.verdicts[origin.position];
        if known.round == self.round {
            let covers = known.atom == origin.atom
                || (is_bound(known.atom) && known.atom.value() >= origin.atom.value());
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
