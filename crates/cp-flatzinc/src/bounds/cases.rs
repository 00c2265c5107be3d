//! Bounds that hold in every case of a disjunction.
//!
//! If one truth value of a Boolean closes a side, that case is noted and the other value assumed.
//! When the assumptions close the side too, or contradict each other, the cases are complete.

use rustc_hash::FxHashSet;

use super::inference::{Inference, vars};
use super::span::{OPEN, Span, is_open, negated};
use crate::program::Expr;

/// The cases for a variable come from the calls on at most this many open variables near it.
const NEIGHBOURS: usize = 64;

/// The upper side of a variable's span, as `view` shows it.
#[derive(Clone, Copy)]
struct Side {
    var: u32,
    view: fn(Span) -> Span,
}

impl Inference<'_> {
    /// Closes open sides for as long as that succeeds.
    pub(super) fn split_into_cases(&mut self) {
        let mut has_closed = true;
        while std::mem::take(&mut has_closed) {
            self.spend(self.spans.len());
            for var in 0..self.spans.len() as u32 {
                for side in [Side { var, view: |span| span }, Side { var, view: negated }] {
                    if self.work_left > 0 && self.limit(side).is_none() {
                        has_closed |= self.close(side);
                    }
                }
            }
        }
    }

    /// None while the side is open. Where there is no solution, the least limit of all.
    fn limit(&self, Side { var, view }: Side) -> Option<i128> {
        let limit = if self.is_failed { -OPEN } else { view(self.spans[var as usize]).1 };
        (limit < OPEN).then_some(limit)
    }

    fn limit_if(&mut self, side: Side, boolean: Expr, truth: bool) -> Option<i128> {
        self.assume(boolean, truth);
        self.propagate(|own| own.limit(side).is_some());
        self.limit(side)
    }

    /// The Booleans of the reified calls on `var`, and then of those on open variables near it.
    fn controls_near(&mut self, var: u32) -> Vec<Expr> {
        let (mut near, mut seen, mut controls) = (vec![var], FxHashSet::default(), Vec::new());
        let (mut next, mut work) = (0, 0);
        while let Some(&var) = near.get(next) {
            next += 1;
            work += self.calls_on(var).len();
            for &call in self.calls_on(var).iter().filter(|&&call| seen.insert(call)) {
                controls.extend(self.arguments(call).control);
                for other in vars(self.arguments(call)) {
                    work += 1;
                    let is_wanted = near.len() < NEIGHBOURS && is_open(self.spans[other as usize]);
                    near.extend((is_wanted && !near.contains(&other)).then_some(other));
                }
            }
        }
        self.spend(work);
        controls
    }

    fn close(&mut self, side: Side) -> bool {
        let (root, mut widest, mut last) = (self.mark(), -OPEN, None);
        for control in self.controls_near(side.var) {
            if last.is_some() || self.work_left == 0 {
                break;
            } else if self.value(control).is_some() {
                continue;
            }
            let closing = [true, false].into_iter().find_map(|truth| {
                let mark = self.mark();
                let limit = self.limit_if(side, control, truth);
                self.undo(mark);
                Some((truth, limit?))
            });
            if let Some((truth, limit)) = closing {
                widest = widest.max(limit);
                last = self.limit_if(side, control, !truth);
            }
        }
        self.undo(root);
        let Some(limit) = last.map(|last| widest.max(last)) else { return false };
        self.is_failed = limit == -OPEN;
        self.narrow(Expr::Var(side.var), (side.view)((-OPEN, limit)));
        self.propagate(|_| false);
        true
    }
}
