//! A small propagation engine on spans, with a trail and a limit on its work.

use std::collections::VecDeque;

use super::span::{OPEN, Span, is_empty, meet, weakened, written};
use crate::program::{Arguments, Expr, Program};

/// Calls with more entries wait until all shorter ones are done.
const SHORT: usize = 8;

pub(super) struct Inference<'a> {
    pub(super) program: &'a Program,
    pub(super) spans: Vec<Span>,
    /// Whether there is no solution under the assumptions.
    pub(super) is_failed: bool,
    /// Counted in entries of calls. When it runs out, the spans are merely wider.
    pub(super) work_left: usize,
    /// The watched calls on each variable, one list after another.
    watchers: Vec<u32>,
    first_watcher: Vec<usize>,
    sizes: Vec<usize>,
    queues: [VecDeque<u32>; 2],
    is_queued: Vec<bool>,
    /// The spans before each change under an assumption.
    trail: Vec<(u32, Span)>,
    assumptions: usize,
}

/// A state to return to, in which nothing was left to propagate.
pub(super) struct Mark(usize, usize);

pub(super) fn vars(arguments: Arguments<'_>) -> impl Iterator<Item = u32> {
    let entries = arguments.flat().chain(arguments.control);
    entries.filter_map(|entry| if let Expr::Var(var) = entry { Some(var) } else { None })
}

/// Whether others should hear of a change. A span makes such changes only about 200 times.
fn is_news(old: Span, new: Span) -> bool {
    let signs = |(min, max): Span| (min == -OPEN, max == OPEN, min.signum(), max.signum());
    let digits = |(min, max): Span| (max - min).leading_zeros();
    signs(old) != signs(new) || digits(old) != digits(new)
}

impl<'a> Inference<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let spans: Vec<Span> = program.bounds.iter().map(written).collect();
        Self {
            program,
            is_failed: spans.iter().copied().any(is_empty),
            spans,
            work_left: 0,
            watchers: Vec::new(),
            first_watcher: Vec::new(),
            sizes: vec![0; program.calls.len()],
            queues: Default::default(),
            is_queued: vec![false; program.calls.len()],
            trail: Vec::new(),
            assumptions: 0,
        }
    }

    pub(super) fn arguments(&self, call: u32) -> Arguments<'a> {
        self.program.arguments(&self.program.calls[call as usize])
    }

    /// From now on, reasons with these calls. Returns the number of their entries.
    pub(super) fn watch(&mut self, calls: &[u32]) -> usize {
        let mut ends = vec![0; self.spans.len() + 1];
        for &call in calls {
            vars(self.arguments(call)).for_each(|var| ends[var as usize] += 1);
            self.sizes[call as usize] = self.arguments(call).flat().count() + 1;
            self.enqueue(call);
        }
        (1..ends.len()).for_each(|var| ends[var] += ends[var - 1]);
        self.watchers = vec![0; ends[self.spans.len()]];
        for &call in calls.iter().rev() {
            for var in vars(self.arguments(call)) {
                ends[var as usize] -= 1;
                self.watchers[ends[var as usize]] = call;
            }
        }
        self.first_watcher = ends;
        self.sizes.iter().sum()
    }

    pub(super) fn calls_on(&self, var: u32) -> &[u32] {
        &self.watchers[self.first_watcher[var as usize]..self.first_watcher[var as usize + 1]]
    }

    pub(super) fn spend(&mut self, work: usize) {
        self.work_left = self.work_left.saturating_sub(work);
    }

    fn enqueue(&mut self, call: u32) {
        if !std::mem::replace(&mut self.is_queued[call as usize], true) {
            self.queues[usize::from(self.sizes[call as usize] > SHORT)].push_back(call);
        }
    }

    fn dequeue(&mut self) -> Option<u32> {
        let call = self.queues.iter_mut().find_map(VecDeque::pop_front)?;
        self.is_queued[call as usize] = false;
        Some(call)
    }

    /// Propagates until nothing is left to do, or `is_enough` says so.
    pub(super) fn propagate(&mut self, is_enough: impl Fn(&Self) -> bool) {
        while !self.is_failed && self.work_left > 0 && !is_enough(self) {
            let Some(call) = self.dequeue() else { return };
            self.spend(self.sizes[call as usize]);
            self.apply(&self.program.calls[call as usize]);
        }
    }

    pub(super) fn span(&self, expr: Expr) -> Span {
        match expr {
            Expr::Var(var) => self.spans[var as usize],
            constant => (constant.int().into(), constant.int().into()),
        }
    }

    pub(super) fn value(&self, expr: Expr) -> Option<i128> {
        let (min, max) = self.span(expr);
        (min == max).then_some(min)
    }

    /// Spans never become empty: the inference fails instead.
    pub(super) fn narrow(&mut self, expr: Expr, to: Span) {
        let old = self.span(expr);
        let new = meet(old, weakened(to));
        if is_empty(new) {
            self.is_failed = true;
        } else if let Expr::Var(var) = expr
            && new != old
        {
            self.trail.extend((self.assumptions > 0).then_some((var, old)));
            self.spans[var as usize] = new;
            if is_news(old, new) {
                self.spend(self.calls_on(var).len());
                (0..self.calls_on(var).len()).for_each(|at| self.enqueue(self.calls_on(var)[at]));
            }
        }
    }

    pub(super) fn fix(&mut self, boolean: Expr, truth: bool) {
        self.narrow(boolean, (truth.into(), truth.into()));
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.trail.len(), self.assumptions)
    }

    pub(super) fn assume(&mut self, boolean: Expr, truth: bool) {
        self.assumptions += 1;
        self.fix(boolean, truth);
    }

    pub(super) fn undo(&mut self, Mark(changes, assumptions): Mark) {
        for (var, span) in self.trail.drain(changes..).rev() {
            self.spans[var as usize] = span;
        }
        while self.dequeue().is_some() {}
        (self.is_failed, self.assumptions) = (false, assumptions);
    }
}
