//! Shaving: refuting the ends of domains by trial (Vilím 2001, section 3.5).

use cp_core::{Brancher, Budget, Conflict, Decision, Halt, IntVar, Limits, Model, PostError};

/// Removes from both ends of each of `vars` the values that propagation refutes when they are
/// tried, until every bound survives its trial. Works over whatever propagators are posted.
///
/// A refuted slice is followed by one twice as wide, so removing `k` values takes O(log² k) trials.
///
/// # Errors
/// [`Halt::Conflict`] if there is no solution; [`Halt::Interrupted`] if `budget` runs out or a
/// variable is not the model's.
pub fn shave(model: &mut Model, vars: &[IntVar], budget: &mut Budget) -> Result<(), Halt> {
    // Above the root, as in every search, the variables may be those of an identical model.
    model.push_level();
    let checked = model.check(vars);
    model.pop_level();
    checked.map_err(|error| model.misuse(error))?;
    model.propagate_within(budget)?;
    let mut unchanged = 0;
    for var in vars.iter().flat_map(|&var| [var, -var]).cycle() {
        unchanged = if shave_min(model, var, budget)? { 1 } else { unchanged + 1 };
        if unchanged == 2 * vars.len() {
            break;
        }
    }
    Ok(())
}

/// Raises the least value of `var` until it survives a trial. Returns whether it rose.
fn shave_min(model: &mut Model, var: IntVar, budget: &mut Budget) -> Result<bool, Halt> {
    let (old, mut width) = (model.min(var), 1);
    while width > 0 && !model.is_fixed(var) {
        if budget.is_exhausted() {
            return Err(Halt::Interrupted);
        }
        let last = (model.min(var) + width - 1).min(model.max(var) - 1);
        model.push_level();
        let trial = model
            .set_max(var, last)
            .map_err(Halt::from)
            .and_then(|()| model.propagate_within(budget));
        model.pop_level();
        match trial {
            Ok(()) => width /= 2,
            Err(Halt::Interrupted) => return Err(Halt::Interrupted),
            Err(Halt::Conflict) => {
                width = 2 * (last + 1 - model.min(var));
                model.set_min(var, last + 1)?;
                model.propagate_within(budget)?;
            }
        }
    }
    Ok(model.min(var) > old)
}

/// The token of a decision whose first branch changes nothing and whose second fails. Those of the
/// inner brancher are doubled.
const PASS: u64 = 1;

/// A brancher for depth-first search that [shaves](shave) at every node before it decides.
#[derive(Debug)]
pub struct Shaving<B> {
    brancher: B,
    vars: Vec<IntVar>,
    budget: Budget,
}

impl<B: Brancher> Shaving<B> {
    /// Shaves `vars`, then asks `brancher`.
    pub fn new(vars: &[IntVar], brancher: B) -> Self {
        Self { brancher, vars: vars.to_vec(), budget: Budget::new(&Limits::new()) }
    }

    /// Stops shaving once `limits` are reached, counted from now. Give it the search's own limits,
    /// which cannot interrupt a brancher. They replace any earlier ones.
    #[must_use]
    pub fn limits(self, limits: &Limits) -> Self {
        Self { budget: Budget::new(limits), ..self }
    }
}

impl<B: Brancher> Brancher for Shaving<B> {
    fn start(&mut self, model: &mut Model) -> Result<(), PostError> {
        model.check(&self.vars)?;
        self.brancher.start(model)
    }

    fn decide(&mut self, model: &mut Model) -> Decision {
        if shave(model, &self.vars, &mut self.budget) == Err(Halt::Conflict) {
            return Decision::Fail;
        }
        // An interrupted shave can leave propagation unfinished, and a brancher needs a fixpoint.
        // The search gets there under its own limits.
        match model.propagate_within(&mut self.budget).map(|()| self.brancher.decide(model)) {
            Ok(Decision::Custom(token)) => Decision::Custom(token << 1),
            Ok(decision) => decision,
            Err(Halt::Conflict) => Decision::Fail,
            Err(Halt::Interrupted) => Decision::Custom(PASS),
        }
    }

    fn commit(&mut self, model: &mut Model, token: u64, branch: usize) -> Result<(), Conflict> {
        match (token, branch) {
            (PASS, 0) => Ok(()),
            (PASS, _) => Err(Conflict),
            _ => self.brancher.commit(model, token >> 1, branch),
        }
    }

    fn on_conflict(&mut self, model: &Model) {
        self.brancher.on_conflict(model);
    }
}
