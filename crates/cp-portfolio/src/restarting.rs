//! Depth-first search that starts again after a number of failures.

use cp_core::restarts::{Dive, Fallback, Step, Strategy};
use cp_core::{Atom, Brancher, Halt, Model, PostError, Solution};

/// A sequence of limits on failures. The last number of each is its unit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cutoffs {
    /// 1, 2, 3, … units.
    Linear(f64),
    /// The powers of the first number.
    Geometric(f64, f64),
    /// 1, 1, 2, 1, 1, 2, 4, … units.
    Luby(f64),
}

impl Cutoffs {
    fn after(self, restarts: u64) -> u64 {
        (match self {
            Self::Linear(unit) => unit * (restarts + 1) as f64,
            Self::Geometric(base, unit) => unit * base.powf(restarts as f64),
            Self::Luby(unit) => unit * cp_core::restarts::luby(restarts) as f64,
        }) as u64
    }
}

pub(crate) struct Restarting<B>(pub(crate) Fallback<B>, pub(crate) Cutoffs);

impl<B: Brancher> Strategy for Restarting<B> {
    fn start(&mut self, model: &mut Model, _: &Dive) -> Result<(), PostError> {
        self.0.start(model)
    }

    fn dive(&mut self, model: &mut Model, dive: &mut Dive) -> Result<Step, Halt> {
        let mut failures_left = self.1.after(dive.budget.stats.restarts).max(1);
        // The atoms of the current branch, each with whether its negation is still to be tried.
        let mut path: Vec<(Atom, bool)> = Vec::new();
        loop {
            let atom = match model.propagate_within(&mut dive.budget) {
                Err(Halt::Interrupted) => return Err(Halt::Interrupted),
                Ok(()) if failures_left == 0 => return Ok(Step::Restart),
                Ok(()) => {
                    let Some(atom) = self.0.decide(model)? else {
                        let decisions = path.iter().map(|step| step.0).collect();
                        return Ok(Step::Found(Solution::capture(model), decisions));
                    };
                    model.push_level();
                    (atom, true)
                }
                Err(Halt::Conflict) => {
                    dive.budget.stats.failures += 1;
                    failures_left = failures_left.saturating_sub(1);
                    self.0.on_conflict(model);
                    while path.pop_if(|step| !step.1).is_some() {}
                    let (refuted, _) = path.pop().ok_or(Halt::Conflict)?;
                    model.pop_level();
                    (!refuted, false)
                }
            };
            if dive.budget.is_exhausted() {
                return Err(Halt::Interrupted);
            }
            dive.budget.stats.nodes += 1;
            path.push(atom);
            // A conflict stays in the store.
            let _ = model.enforce(atom.0);
        }
    }
}
