//! Boolean connectives over atoms.

use cp_core::{
    Atom, Conflict, Constraint, Event, Explanation, IntVar, Model, PostError, Propagator, Setup,
    Store,
};

use crate::condition::{Reification, reifiable};

/// At least one of some atoms holds. It becomes clauses on watched literals.
#[derive(Clone, Debug)]
#[must_use]
pub struct AnyOf {
    atoms: Vec<Atom>,
    reification: Reification,
}

/// All of some atoms hold. It becomes clauses on watched literals.
#[derive(Clone, Debug)]
#[must_use]
pub struct AllOf {
    atoms: Vec<Atom>,
    reification: Reification,
}

reifiable!(AnyOf);
reifiable!(AllOf);

impl AnyOf {
    /// The disjunction of `atoms`, which is false if there are none.
    pub fn new(atoms: impl IntoIterator<Item = Atom>) -> Self {
        Self { atoms: atoms.into_iter().collect(), reification: Reification::default() }
    }
}

impl AllOf {
    /// The conjunction of `atoms`, which is true if there are none.
    pub fn new(atoms: impl IntoIterator<Item = Atom>) -> Self {
        Self { atoms: atoms.into_iter().collect(), reification: Reification::default() }
    }
}

/// Posts the clauses of a disjunction, or by De Morgan's law those of a conjunction.
fn post_connective(
    model: &mut Model,
    atoms: &[Atom],
    reification: &Reification,
    is_disjunction: bool,
) -> Result<(), PostError> {
    atoms.iter().try_for_each(|atom| model.check(&[atom.var()]))?;
    for (holds, condition) in reification.halves(model)? {
        let mut literals = atoms.iter().map(|&atom| if holds { atom } else { !atom });
        if holds == is_disjunction {
            model.post_clause(literals.chain([!condition]))?;
        } else {
            literals.try_for_each(|literal| model.post_clause([literal, !condition]))?;
        }
    }
    Ok(())
}

impl Constraint for AnyOf {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        post_connective(model, &self.atoms, &self.reification, true)
    }
}

impl Constraint for AllOf {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        post_connective(model, &self.atoms, &self.reification, false)
    }
}

/// An odd number of some Booleans are 1: their exclusive or. Domain consistent. For an even number,
/// add the constant 1.
#[derive(Clone, Debug)]
#[must_use]
pub struct Xor {
    vars: Vec<IntVar>,
    reification: Reification,
}

reifiable!(Xor);

impl Xor {
    /// The exclusive or of `vars`, each of which must lie in `0..=1`.
    pub fn new(vars: &[IntVar]) -> Self {
        Self { vars: vars.to_vec(), reification: Reification::default() }
    }
}

/// Up to this many open variables, the clauses that forbid each wrong assignment are few.
const MOST_IN_CLAUSES: usize = 3;

impl Constraint for Xor {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        model.check(&self.vars)?;
        if self.vars.iter().any(|&var| model.min(var) < 0 || model.max(var) > 1) {
            return Err(PostError::invalid("xor", "a variable is not 0 or 1"));
        }
        let ones: i64 = self.vars.iter().map(|&var| model.min(var)).sum();
        let vars: Box<[IntVar]> =
            self.vars.into_iter().filter(|&var| !model.is_fixed(var)).collect();
        for (holds, condition) in self.reification.halves(model)? {
            let parity = (ones + i64::from(holds)) % 2;
            if vars.len() > MOST_IN_CLAUSES {
                model.post(Parity { vars: vars.clone(), parity, condition })?;
                continue;
            }
            for wrong in
                (0..1_u32 << vars.len()).filter(|set| i64::from(set.count_ones() % 2) != parity)
            {
                let escapes = vars.iter().enumerate().map(|(position, var)| {
                    if wrong >> position & 1 == 1 { var.at_most(0) } else { var.at_least(1) }
                });
                model.post_clause(escapes.chain([!condition]))?;
            }
        }
        Ok(())
    }
}

/// The sum of `vars` is `parity` modulo 2, if `condition` holds.
struct Parity {
    vars: Box<[IntVar]>,
    parity: i64,
    condition: Atom,
}

impl Propagator for Parity {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.vars, Event::Fixed);
        crate::condition::watch_condition(setup, self.condition);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let (mut missing, mut open) = (self.parity, None);
        for &var in &self.vars {
            missing ^= store.min(var);
            if !store.is_fixed(var) && open.replace(var).is_some() {
                return Ok(());
            }
        }
        match open {
            Some(var) if store.is_true(self.condition) => store.fix(var, missing),
            None if missing == 1 => store.enforce(!self.condition),
            _ => Ok(()),
        }
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        for &var in &self.vars {
            match (why.min(var), why.max(var)) {
                (1, _) => why.add_min(var),
                (_, 0) => why.add_max(var),
                _ => why.add(self.condition),
            }
        }
    }

    fn name(&self) -> &'static str {
        "xor"
    }
}
