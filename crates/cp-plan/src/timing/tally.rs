//! What the tasks placed so far add up to. Unlike a schedule's own terms, this grows task by task.

use cp_formats::{Kind, Term};
use cp_schedule::Setup;

use super::NEVER;
use crate::{Mode, Problem, Task};

pub(crate) struct Tally<'a> {
    problem: &'a Problem,
    /// Whether more counts than the makespan, setups, batches and the tasks' own tardiness.
    is_rich: bool,
    sums: Sums,
    order_ends: Vec<i64>,
    used_up: Vec<i64>,
}

#[derive(Clone, Copy)]
struct Sums {
    terms: [i64; Term::ALL.len()],
    overrun: i64,
    ends: f64,
}

impl Sums {
    const EMPTY: Self = {
        let mut terms = [0; Term::ALL.len()];
        terms[Term::MaxLateness as usize] = NEVER;
        Self { terms, overrun: 0, ends: 0.0 }
    };

    #[inline]
    fn add(&mut self, term: Term, amount: i64) {
        self.terms[term as usize] = self.terms[term as usize].saturating_add(amount);
    }

    #[inline]
    fn raise(&mut self, term: Term, value: i64) {
        self.terms[term as usize] = self.terms[term as usize].max(value);
    }

    #[inline]
    fn overrun(&mut self, amount: i64) {
        self.overrun = self.overrun.saturating_add(amount.max(0));
    }

    /// Counts the end of a task or an order. A negative `weight` takes an earlier count back.
    fn deliver(&mut self, end: i64, due: Option<i64>, arrival: Option<i64>, weight: i64) {
        self.add(Term::FlowTime, arrival.map_or(0, |arrival| weight.saturating_mul(end - arrival)));
        let Some(late) = due.map(|due| end - due) else { return };
        self.add(Term::Tardiness, weight.saturating_mul(late.max(0)));
        self.add(Term::Earliness, weight.saturating_mul((-late).max(0)));
        self.add(Term::Late, weight * i64::from(late > 0));
        self.raise(Term::MaxLateness, late);
    }
}

impl<'a> Tally<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let is_rich = |term| match term {
            Term::Makespan
            | Term::Tardiness
            | Term::Setup
            | Term::SetupCost
            | Term::Batches
            | Term::RunTime => false,
            Term::Earliness
            | Term::Late
            | Term::MaxLateness
            | Term::FlowTime
            | Term::Cost
            | Term::Changes => problem.minimizes(term),
        };
        let has_extras = |task: &Task| {
            task.order().is_some()
                || task.is_optional()
                || task.previous().is_some()
                || task.modes().iter().any(|&mode| task.cost_in(mode) > 0)
        };
        let has_stocks =
            problem.resources().iter().any(|resource| resource.kind() == Kind::Consumable);
        Self {
            problem,
            is_rich: has_stocks
                || Term::ALL.into_iter().any(is_rich)
                || problem.tasks().iter().any(has_extras),
            sums: Sums::EMPTY,
            order_ends: vec![NEVER; problem.orders().len()],
            used_up: vec![0; if has_stocks { problem.resources().len() } else { 0 }],
        }
    }

    pub(crate) fn clear(&mut self) {
        self.sums = Sums::EMPTY;
        self.order_ends.fill(NEVER);
        self.used_up.fill(0);
    }

    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.sums = other.sums;
        if self.is_rich {
            self.order_ends.copy_from_slice(&other.order_ends);
            self.used_up.copy_from_slice(&other.used_up);
        }
    }

    /// Counts a load of a machine or, if it `is_batch`, of an oven.
    #[inline]
    pub(crate) fn add_load(&mut self, setup: &Setup, is_batch: bool, length: i64) {
        self.sums.add(Term::Setup, setup.time());
        self.sums.add(Term::SetupCost, setup.cost());
        if is_batch {
            self.sums.add(Term::Batches, 1);
            self.sums.add(Term::RunTime, length);
        }
    }

    #[inline(always)]
    pub(crate) fn add_task(&mut self, task: &Task, mode: &Mode, (start, end): (i64, i64)) {
        if self.is_rich {
            self.add_extras(task, mode, (start, end));
        } else {
            self.sums.add(Term::Tardiness, task.weight().saturating_mul(task.lateness(end)));
        }
        if !mode.is_skipped() {
            let horizon = self.problem.horizon();
            self.sums
                .overrun(end - task.deadline().map_or(horizon, |deadline| deadline.min(horizon)));
            self.sums.raise(Term::Makespan, end);
            self.sums.ends += end as f64;
        }
    }

    fn add_extras(&mut self, task: &Task, &mode: &Mode, (start, end): (i64, i64)) {
        let sums = &mut self.sums;
        sums.add(Term::Cost, task.cost_in(mode));
        if let Some(previous) = task.previous() {
            sums.add(Term::Changes, i64::from(!previous.is_kept(mode, start)));
            sums.overrun(if previous.is_pinned { start - previous.start } else { 0 });
        }
        if mode.is_skipped() {
            return;
        }
        sums.deliver(
            end,
            task.due(),
            task.order().is_none().then_some(task.arrival()),
            task.weight(),
        );
        if let Some(index) = task.order().filter(|&order| self.order_ends[order] < end) {
            let (order, before) = (
                &self.problem.orders()[index],
                std::mem::replace(&mut self.order_ends[index], end),
            );
            if before != NEVER {
                sums.deliver(before, order.due(), Some(order.release()), -order.weight());
            }
            sums.deliver(end, order.due(), Some(order.release()), order.weight());
        }
        for &(index, amount) in task.uses_in(mode) {
            let resource = &self.problem.resources()[index];
            if resource.kind() == Kind::Consumable {
                self.used_up[index] += amount;
                sums.overrun(amount.min(self.used_up[index] - resource.capacity()));
            }
        }
    }

    /// Counts a broken rule that the tasks' own times do not show.
    pub(crate) fn add_overrun(&mut self, amount: i64) {
        self.sums.overrun(amount);
    }

    /// How far the schedule is from valid: the time past deadlines and lags, and the stock overdrawn.
    #[inline]
    pub(crate) fn overrun(&self) -> i64 {
        self.sums.overrun
    }

    /// The sum of the tasks' ends.
    #[inline]
    pub(crate) fn ends(&self) -> f64 {
        self.sums.ends
    }

    #[inline]
    pub(crate) fn term(&self, term: Term) -> i64 {
        Some(self.sums.terms[term as usize]).filter(|&value| value != NEVER).unwrap_or(0)
    }

    #[inline]
    pub(crate) fn value(&self, sum: &[(Term, i64)]) -> i64 {
        sum.iter().fold(0, |value, &(term, weight)| {
            value.saturating_add(weight.saturating_mul(self.term(term)))
        })
    }
}
