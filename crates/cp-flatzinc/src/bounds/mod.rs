//! Bounds for variables that are declared without them.
//!
//! Interval reasoning with true infinities derives what it can. A side that stays open gets an
//! assumed bound. A search within assumed bounds proves nothing, unless the same reasoning shows
//! that every solution of interest lies within them.

mod cases;
mod families;
mod functions;
mod globals;
mod inference;
mod logic;
mod span;

use cp_core::MAX_VALUE;

use crate::program::Program;
use inference::{Inference, vars};
use span::{OPEN, Span, is_open, magnitude};

/// An assumed bound lies at least this far beyond zero and the other bound.
const LEAST_REACH: i128 = 1 << 31;
/// Each step of the reasoning may do this much work, and more for each entry of a call.
const LEAST_WORK: usize = 2_000_000;
const PROPAGATION_PER_ENTRY: usize = 50;
const CASES_PER_ENTRY: usize = 10;

fn is_wide(&(min, max): &(i64, i64)) -> bool {
    min < -MAX_VALUE || max > MAX_VALUE
}

impl Inference<'_> {
    /// Derives what it can, at first from `calls` alone.
    fn run(&mut self, calls: &[u32]) {
        self.work_left = LEAST_WORK + PROPAGATION_PER_ENTRY * self.watch(calls);
        self.propagate(|_| false);
        let offers_cases = |&call: &u32| {
            let arguments = self.arguments(call);
            arguments.control.is_some()
                && vars(arguments).any(|var| is_open(self.spans[var as usize]))
        };
        if !self.is_failed && calls.iter().any(offers_cases) {
            let entries = self.watch(&Vec::from_iter(0..self.program.calls.len() as u32));
            self.work_left = LEAST_WORK + CASES_PER_ENTRY * entries;
            self.propagate(|_| false);
            self.split_into_cases();
        }
    }
}

impl Program {
    /// What all solutions obey, and the calls on variables whose declared bounds are beyond the
    /// engine's range. None if there is no such variable.
    fn infer(&self) -> Option<(Inference<'_>, Vec<u32>)> {
        if !self.bounds.iter().any(is_wide) {
            return None;
        }
        let mut inference = Inference::new(self);
        let has_wide = |&call: &u32| {
            vars(inference.arguments(call)).any(|var| is_wide(&self.bounds[var as usize]))
        };
        let calls: Vec<u32> = (0..self.calls.len() as u32).filter(has_wide).collect();
        inference.run(&calls);
        Some((inference, calls))
    }

    /// Bounds within the engine's range for each variable.
    pub(crate) fn search_bounds(&self) -> Vec<(i64, i64)> {
        let Some((inference, calls)) = self.infer() else { return self.bounds.clone() };
        if inference.is_failed {
            return vec![(1, 0); self.bounds.len()];
        }
        let entries = calls.iter().flat_map(|&call| inference.arguments(call).flat());
        let sizes = entries.map(|entry| magnitude(inference.span(entry)));
        let limit = i128::from(MAX_VALUE);
        let reach = sizes
            .filter(|&size| size <= limit)
            .fold(LEAST_REACH, |reach, size| reach.max(4 * size));
        let assume = |&(min, max): &Span| {
            let low = if min < -limit { max.min(0) - reach } else { min };
            let high = if max > limit { min.max(0) + reach } else { max };
            (low.clamp(-limit, limit + 1) as i64, high.clamp(-limit - 1, limit) as i64)
        };
        inference.spans.iter().map(assume).collect()
    }

    /// Whether `bounds` hold every solution, or every one with a better objective than `best`.
    pub(crate) fn is_covered_by(&self, bounds: &[(i64, i64)], best: Option<i64>) -> bool {
        let Some((mut inference, calls)) = self.infer() else { return true };
        let covers = |inference: &Inference<'_>| {
            let is_inside = |(span, bounds): (&Span, &(i64, i64))| {
                span.0 >= bounds.0.into() && span.1 <= bounds.1.into()
            };
            inference.is_failed || inference.spans.iter().zip(bounds).all(is_inside)
        };
        if let Some((objective, best)) = self.objective.zip(best.map(i128::from))
            && !covers(&inference)
        {
            let better = if objective.maximize { (best + 1, OPEN) } else { (-OPEN, best - 1) };
            inference.narrow(objective.value, better);
            inference.run(&calls);
        }
        covers(&inference)
    }
}
