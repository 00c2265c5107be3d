//! Short searches beside the main one: from a hint, or for a much better objective.

use cp_core::{Budget, Halt, IntVar, Model, Outcome, Solution, Status};

use crate::worker::{Worker, learning};
use crate::{Role, Turn};

/// A leap asks to close at most one over this of the gap between the best value and the bound.
const GAP_PARTS: i64 = 8;
const FAILURES_FOR_A_LEAP: u64 = 100;
const FAILURES_FOR_A_HINT: u64 = 1000;
/// A search creeps if this many solutions have closed less than one over this of the gap.
const CREEP: u64 = 16;

/// The watch on a search that may improve a poor solution a few units at a time.
#[derive(Default)]
pub(crate) struct Creep {
    /// The least value of the objective, before any search.
    pub(crate) floor: i64,
    /// The solutions since the watch was last set, and the value of the first.
    solutions: u64,
    first: i64,
    /// Each time that leaps bring nothing, they come half as often and try twice as hard.
    setbacks: u32,
    /// The search's own model is in use, so they get another.
    spare: Option<Model>,
}

impl<'a, E: 'a> Worker<'a, E> {
    /// Looks for one solution of the model as it stands. Depth-first search keeps its order.
    fn probe(&self, model: &mut Model, failures: u64) -> Outcome {
        let limits = self.limits().failures(failures).solutions(1);
        let mut outcome = match self.role {
            Role::DepthFirst | Role::Parts { .. } | Role::Restarting(_) => {
                model.solutions(self.branchers()()).limits(&limits).solve()
            }
            _ => {
                let search = model.search(learning(self.branchers()(), &self.goal));
                let search = search.seed(self.seed).limits(&limits);
                self.goal.objective.into_iter().fold(search, |all, var| all.minimize(var)).solve()
            }
        };
        // A listing meets the solution again.
        outcome.stats.solutions *= u64::from(self.goal.objective.is_some());
        self.portfolio.add_stats(outcome.stats);
        outcome
    }

    /// A solution with the hinted values that propagation allows, or else with the first half of
    /// them, and so on.
    pub(crate) fn follow_hint(&self, model: &mut Model) -> Option<Solution> {
        let (outer, mut budget) = (model.level(), Budget::new(&self.limits()));
        let mut hint = &self.goal.hint[..];
        model
            .check(&hint.iter().map(|pair| pair.0).collect::<Vec<_>>())
            .map_err(|error| model.misuse(error))
            .ok()?;
        while !hint.is_empty() && model.propagate_within(&mut budget).is_ok() {
            for &(var, value) in hint {
                model.push_level();
                let fixed = model.fix(var, value).map_err(Halt::from);
                if fixed.and_then(|()| model.propagate_within(&mut budget)).is_err() {
                    model.pop_level();
                }
            }
            let found = self.probe(model, FAILURES_FOR_A_HINT).solution;
            model.backtrack_to(outer);
            if found.is_some() || self.portfolio.clock().is_up() {
                return found;
            }
            hint = &hint[..hint.len() / 2];
        }
        None
    }

    /// Asks for much better solutions, by a `stride` that doubles, as long as each is easy to find
    /// or to refute.
    pub(crate) fn leap(
        &self,
        model: &mut Model,
        objective: IntVar,
        mut stride: i64,
        turn: &mut Turn<'_>,
    ) -> Result<(), E> {
        let (portfolio, failures) = (self.portfolio, FAILURES_FOR_A_LEAP << self.creep.setbacks);
        // A conflict stays in the model, and the probe reports it.
        let _ = model.propagate_within(&mut Budget::new(&self.limits()));
        while !portfolio.is_over() {
            let bound = portfolio.exchange().bound().unwrap_or(i64::MIN).max(model.min(objective));
            let step = |best: i64| stride.min(best.saturating_sub(bound).max(0) / GAP_PARTS);
            let target = portfolio.best_value().map_or(i64::MAX, |best| best - 1 - step(best));
            model.push_level();
            let _ = model.set_max(objective, target);
            let outcome = self.probe(model, failures);
            model.pop_level();
            match outcome.solution {
                Some(solution) => _ = self.share(solution, turn)?,
                None if outcome.status == Status::Infeasible => {
                    portfolio.exchange().raise_bound(target.saturating_add(1));
                }
                None => break,
            }
            stride = stride.saturating_mul(2);
        }
        Ok(())
    }

    /// To be called after each solution: leaps if the search creeps. So the number of solutions
    /// grows with the logarithm of the objective's range.
    pub(crate) fn watch(&mut self, turn: &mut Turn<'_>) -> Result<(), E> {
        let (portfolio, creep) = (self.portfolio, &mut self.creep);
        let Some((objective, best)) = self.goal.objective.zip(portfolio.best_value()) else {
            return Ok(());
        };
        creep.first = if creep.solutions == 0 { best } else { creep.first };
        creep.solutions = (creep.solutions + 1) % (CREEP << creep.setbacks);
        let gain = creep.first.saturating_sub(best);
        let bound = || portfolio.exchange().bound().unwrap_or(i64::MIN).max(creep.floor);
        if creep.solutions > 0 || gain >= best.saturating_sub(bound()) / CREEP as i64 {
            return Ok(());
        }
        let mut spare = match creep.spare.take() {
            None => self.problem.build(portfolio.clock())?.map(|built| built.0),
            spare => spare,
        };
        if let Some(model) = &mut spare {
            self.leap(model, objective, gain.max(1), turn)?;
        }
        self.creep.spare = spare;
        self.creep.setbacks += u32::from(portfolio.best_value() == Some(best));
        Ok(())
    }
}
