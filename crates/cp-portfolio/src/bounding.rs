//! Raising the bound: clause learning refutes ever higher targets for the objective.

use std::sync::Arc;

use cp_core::restarts::Exchange;

/// A refutation within this many failures is quick, however little went before.
const FEW_FAILURES: u64 = 200;
/// A target is given up once it has cost this many times as much as all before it.
const PATIENCE: u64 = 4;

/// The value that is being refuted. Each should cost about as much as all before it, since its
/// clauses are of no use for the next.
pub(crate) struct Target {
    /// The search's own, in which the best solution stands in for one just above the target.
    pub(crate) exchange: Exchange,
    value: i64,
    /// How many values it would take off the gap.
    stride: i64,
    failures_before: u64,
}

impl Target {
    /// At first there is none.
    pub(crate) fn new() -> Self {
        Self { exchange: Exchange::new(), value: i64::MAX, stride: 1, failures_before: 0 }
    }

    /// Passes on what the search has proved, and tells whether it has a new target.
    pub(crate) fn renew(&mut self, shared: &Exchange, failures: u64) -> bool {
        self.exchange.bound().into_iter().for_each(|bound| shared.raise_bound(bound));
        let Some((best, bound)) = shared.best_value().zip(shared.bound()) else { return false };
        let (spent, budget) =
            (failures - self.failures_before, self.failures_before + FEW_FAILURES);
        if bound > self.value && spent < budget / 2 {
            self.stride = self.stride.saturating_mul(2);
        } else if bound > self.value && spent > budget
            || self.stride > 1 && spent > PATIENCE * budget
        {
            self.stride = (self.stride / 2).max(1);
        } else if (bound..best).contains(&self.value) {
            return false;
        }
        // The upper half of the gap is the prover's.
        self.stride = self.stride.min(best.saturating_sub(bound) / 2).max(1);
        (self.value, self.failures_before) = (bound + self.stride - 1, failures);
        self.exchange = Exchange::new();
        self.exchange.raise_bound(bound);
        shared
            .best()
            .is_some_and(|guide| self.exchange.offer(self.value + 1, Arc::unwrap_or_clone(guide)))
    }
}
