//! What the constraints that can depend on an atom have in common.

use cp_core::{Atom, Event, Explanation, IntVar, Model, PostError, Relation, Setup};

/// How a constraint is tied to atoms. By default it always holds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reification {
    /// Nothing is required unless all of these hold.
    pub(crate) guards: Vec<Atom>,
    /// Each of these tells whether the constraint holds. Without any, it must.
    pub(crate) indicators: Vec<Atom>,
}

impl Reification {
    /// The conditions under which the constraint must hold (`true`) and must not (`false`),
    /// without those that are false already.
    pub(crate) fn halves(&self, model: &mut Model) -> Result<Vec<(bool, Atom)>, PostError> {
        let mut atoms = self.guards.iter().chain(&self.indicators);
        atoms.try_for_each(|atom| model.check(&[atom.var()]))?;
        let guard = self.guards.iter().try_fold(Atom::TRUE, |all, &one| both(model, all, one))?;
        let mut halves = Vec::from_iter(self.indicators.is_empty().then_some((true, guard)));
        for &indicator in &self.indicators {
            halves.push((true, both(model, guard, indicator)?));
            halves.push((false, both(model, guard, !indicator)?));
        }
        halves.retain(|&(_, condition)| !model.is_false(condition));
        Ok(halves)
    }
}

/// An atom that holds exactly if two others do. It is about a new Boolean if both are undecided.
fn both(model: &mut Model, one: Atom, other: Atom) -> Result<Atom, PostError> {
    if model.is_false(one) || model.is_false(other) {
        return Ok(Atom::FALSE);
    }
    Ok(match (model.is_true(one), model.is_true(other)) {
        (true, true) => Atom::TRUE,
        (true, false) => other,
        (false, true) => one,
        (false, false) => {
            let both = model.bool_var().at_least(1);
            model.post_clause([!both, one])?;
            model.post_clause([!both, other])?;
            model.post_clause([both, !one, !other])?;
            both
        }
    })
}

/// Gives a constraint with a `reification` field its `only_if` and `iff`.
macro_rules! reifiable {
    ($constraint:ty) => {
        impl $constraint {
            /// Requires the constraint only if `condition` holds: half reification. After several
            /// calls it is required only if all their conditions hold. They guard each
            /// [`iff`](Self::iff) too, whatever the order of the calls.
            pub fn only_if(mut self, condition: cp_core::Atom) -> Self {
                self.reification.guards.push(condition);
                self
            }

            /// Makes `condition` tell whether the constraint holds: full reification. After
            /// several calls, each of their conditions tells it.
            pub fn iff(mut self, condition: cp_core::Atom) -> Self {
                self.reification.indicators.push(condition);
                self
            }
        }
    };
}
pub(crate) use reifiable;

/// Wakes the propagator when `condition` may have become true.
pub(crate) fn watch_condition(setup: &mut Setup<'_>, condition: Atom) {
    let event = match condition.relation() {
        _ if condition == Atom::TRUE => return,
        Relation::AtLeast => Event::Min,
        Relation::Equal => Event::Fixed,
        Relation::NotEqual => Event::Any,
    };
    setup.watch(condition.var(), event);
}

/// What the conclusion says about the view `from`, said about `to`. The conclusion must be a
/// bound or a `≠` of `from`.
pub(crate) fn restated(why: &Explanation<'_>, from: IntVar, to: IntVar) -> Atom {
    if let Some(min) = why.concluded_min(from) {
        to.at_least(min)
    } else if let Some(min) = why.concluded_min(-from) {
        (-to).at_least(min)
    } else {
        to.differs(removed_value(why, from))
    }
}

/// The value that the view `var` loses by the conclusion, which must be a `≠` about it.
pub(crate) fn removed_value(why: &Explanation<'_>, var: IntVar) -> i64 {
    let base = why.conclusion().map_or(0, Atom::value);
    var.offset() + if var.is_negated() { -base } else { base }
}
