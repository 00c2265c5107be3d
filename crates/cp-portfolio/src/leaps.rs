//! A quick descent before a search that would improve a poor solution one unit at a time.

use cp_core::{Budget, Model};

use crate::Turn;
use crate::worker::{Worker, learning};

/// Each leap asks to close one over this of the gap between the best value and the bound.
const GAP_PARTS: i64 = 8;
const FAILURES_FOR_A_LEAP: u64 = 100;

impl<'a, E: 'a> Worker<'a, E> {
    /// Asks for much better solutions as long as they are easy to find. This proves nothing.
    pub(crate) fn leap(&self, model: &mut Model, turn: &mut Turn<'_>) -> Result<(), E> {
        let Some(objective) = self.goal.objective else { return Ok(()) };
        let mut goes_on = model.propagate_within(&mut Budget::new(&self.limits())).is_ok();
        while goes_on {
            let target = |best: i64| best - 1 - (best - model.min(objective)).max(0) / GAP_PARTS;
            let target = self.portfolio.best_value().map_or(i64::MAX, target);
            model.push_level();
            // A conflict stays in the model.
            let _ = model.set_max(objective, target);
            let limits = self.limits().failures(FAILURES_FOR_A_LEAP).solutions(1);
            let search = model.search(learning(self.brancher(), &self.goal)).seed(self.seed);
            let outcome = search.minimize(objective).limits(&limits).solve();
            model.pop_level();
            self.portfolio.add_stats(outcome.stats);
            goes_on = outcome.solution.map_or(Ok(false), |found| self.deliver(found, turn))?;
        }
        Ok(())
    }
}
