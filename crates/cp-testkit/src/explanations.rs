//! The oracle for explanations.

use cp_core::learning::Cause;
use cp_core::{Atom, InputOrder, Model, Relation, Solution};
use itertools::Itertools;

use crate::walk::Walk;
use crate::{Case, Fault};

/// Of a wide auxiliary variable, only this many values are looked at.
const MOST_VALUES: usize = 200;

impl Case<'_> {
    /// Oracle 4: on a random walk, the reason of every conflict and of every atom that
    /// propagation made true was true before, and implies its conclusion in every solution.
    /// Auxiliary variables take part, so the solutions come from a search: run
    /// [`check_answers`](Self::check_answers) as well.
    ///
    /// # Errors
    /// [`Fault::BadExplanation`].
    pub fn check_explanations(&self) -> Result<(), Fault> {
        [false, true].into_iter().try_for_each(|keeps_values| self.check_reasons(keeps_values))
    }

    fn check_reasons(&self, keeps_values: bool) -> Result<(), Fault> {
        let (mut model, vars) = self.model()?;
        let solutions = model.solutions(InputOrder::new(&vars)).collect_vec();
        if model.propagate().is_err() {
            return Ok(());
        }
        let atoms = model
            .vars()
            .flat_map(|var| model.values(var).take(MOST_VALUES).map(move |value| (var, value)))
            .flat_map(|(var, value)| {
                [var.at_least(value), var.at_most(value), var.differs(value), var.equals(value)]
            })
            .collect_vec();
        model.keep_values(keeps_values);
        model.record_reasons(true);
        let mut reason = Vec::new();
        Walk::new(self.random.clone()).run(&mut model, &vars, |model, _| {
            for &atom in &atoms {
                let origin = model.is_true(atom).then(|| model.origin(atom)).flatten();
                if let Some(origin) = origin.filter(|origin| origin.level == model.level()) {
                    reason.clear();
                    if model.explain(origin, &mut reason) != Cause::Decision {
                        check_reason(model, &solutions, &reason, origin.atom, origin.position)?;
                    }
                }
            }
            reason.clear();
            if model.is_failed() && model.explain_conflict(&mut reason) != Cause::Decision {
                check_reason(model, &solutions, &reason, Atom::FALSE, usize::MAX)?;
            }
            Ok(())
        })
    }
}

/// Takes `decisions` at one new level, propagates, and returns the reason of `conclusion`, or of
/// the conflict if that is [`Atom::FALSE`]. The reason is sorted, has an `=` as its two bounds,
/// and lacks what was true before the decisions. The model stays at the new level.
///
/// # Panics
/// If the model fails before the decisions, or `conclusion` does not follow from them.
pub fn reason_after(model: &mut Model, decisions: &[Atom], conclusion: Atom) -> Vec<Atom> {
    model.propagate().expect("the model fails before the decisions");
    model.record_reasons(true);
    model.push_level();
    let failed =
        decisions.iter().any(|&atom| model.enforce(atom).is_err()) || model.propagate().is_err();
    let mut reason = Vec::new();
    if conclusion == Atom::FALSE {
        assert!(failed, "there is no conflict");
        model.explain_conflict(&mut reason);
    } else {
        let origin = model.is_true(conclusion).then(|| model.origin(conclusion)).flatten();
        model.explain(origin.expect("the conclusion did not become true"), &mut reason);
    }
    let parts = reason.into_iter().flat_map(|atom| match atom.relation() {
        Relation::Equal => [atom.var().at_least(atom.value()), atom.var().at_most(atom.value())],
        Relation::AtLeast | Relation::NotEqual => [atom; 2],
    });
    parts.filter_map(|atom| Some(model.origin(atom)?.atom)).sorted().dedup().collect()
}

fn check_reason(
    model: &Model,
    solutions: &[Solution],
    reason: &[Atom],
    conclusion: Atom,
    position: usize,
) -> Result<(), Fault> {
    let was_true = |atom: Atom| {
        model.is_true(atom) && model.origin(atom).is_none_or(|origin| origin.position < position)
    };
    if let Some(atom) = reason.iter().find(|&&atom| !was_true(atom)) {
        return Err(Fault::BadExplanation(format!("{atom:?} was not true before {conclusion:?}")));
    }

    let refutes = |solution: &&Solution| {
        !solution.satisfies(conclusion) && reason.iter().all(|&atom| solution.satisfies(atom))
    };
    solutions.iter().find(refutes).map_or(Ok(()), |solution| {
        Err(Fault::BadExplanation(format!(
            "{reason:?} does not imply {conclusion:?}: see {solution:?}"
        )))
    })
}
