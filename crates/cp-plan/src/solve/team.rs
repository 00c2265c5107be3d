//! A problem as the portfolio sees it: its model, its branchers and its best schedule.

use std::sync::{Mutex, OnceLock, PoisonError};

use cp_core::{Brancher, DomWdeg, FirstFail, InputOrder, IntVar, Model, PostError, ValueOrder};
use cp_portfolio::{Clock, Goal, Portfolio, Role};

use super::effort::{EFFORT_OF_A_FAILURE, effort_of_a_change};
use super::{Options, SolveError, verify};
use crate::aim::Aim;
use crate::model::{Earliest, Layout, Purpose, build, foci, resources};
use crate::{Problem, Schedule};

/// What all searches share.
pub(super) struct Team<'a> {
    pub(super) aim: Aim<'a>,
    pub(super) problem: &'a Problem,
    pub(super) options: &'a Options,
    pub(super) portfolio: Portfolio,
    purpose: Purpose,
    /// That of the first model, and so of all.
    layout: OnceLock<Layout>,
    /// The best checked schedule and its value. The exchange has it too, unless time ran out first.
    best: Mutex<Option<(i64, Schedule)>>,
    /// The best one by all levels in their order, and its values.
    overall: Mutex<Option<(Vec<i64>, Schedule)>>,
}

impl<'a> Team<'a> {
    pub(super) fn new(aim: Aim<'a>, options: &'a Options, clock: &Clock, purpose: Purpose) -> Self {
        let portfolio = Portfolio::new(clock, options.threads, options.seed);
        Self {
            problem: aim.problem,
            aim,
            overall: Mutex::new(None),
            options,
            portfolio,
            purpose,
            layout: OnceLock::new(),
            best: Mutex::new(None),
        }
    }

    pub(super) fn layout(&self) -> &Layout {
        self.layout.get().expect("a model has been built")
    }

    fn best<T>(&self, read: impl FnOnce(&mut Option<(i64, Schedule)>) -> T) -> T {
        read(&mut self.best.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn best_schedule(&self) -> Option<Schedule> {
        self.best(|best| best.as_ref().map(|best| best.1.clone()))
    }

    pub(super) fn overall<T>(
        &self,
        read: impl FnOnce(&mut Option<(Vec<i64>, Schedule)>) -> T,
    ) -> T {
        read(&mut self.overall.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Checks `schedule`, and keeps it if it is the best.
    pub(super) fn keep(&self, schedule: Schedule) -> Result<(), SolveError> {
        verify(self.problem, &schedule)?;
        let levels = schedule.levels(self.problem);
        let value = self.aim.value_of(&levels);
        self.overall(|overall| {
            if overall.as_ref().is_none_or(|overall| levels < overall.0) {
                *overall = Some((levels, schedule.clone()));
            }
        });
        let Some(value) = value else { return Ok(()) };
        self.best(|best| {
            if best.as_ref().is_none_or(|best| value < best.0) {
                *best = Some((value, schedule));
            }
        });
        self.portfolio.record(value);
        Ok(())
    }

    /// Gives the exchange the best schedule, as a solution of `model`, if it lacks it.
    pub(super) fn publish(&self, model: &mut Model) -> Result<(), SolveError> {
        let layout = self.layout();
        let is_news = |best: &&(i64, Schedule)| {
            self.portfolio.exchange().best_value().is_none_or(|known| best.0 < known)
        };
        let Some((value, schedule)) = self.best(|best| best.as_ref().filter(is_news).cloned())
        else {
            return Ok(());
        };
        model.push_level();
        // A conflict stays in the model, and the search reports it.
        let _ = layout
            .impose(model, self.problem, &schedule)
            .and_then(|()| model.set_max(layout.objective, value));
        let outcome = model
            .solutions(InputOrder::new(&[]))
            .limits(&self.portfolio.clock().limits().solutions(1))
            .solve();
        model.pop_level();
        match outcome.solution {
            Some(solution) => _ = self.portfolio.exchange().offer(value, solution),
            None if outcome.status.is_proved() => {
                return Err(SolveError::Internal("the model refuses a valid schedule".into()));
            }
            None => {}
        }
        Ok(())
    }
}

impl cp_portfolio::Problem for Team<'_> {
    type Error = SolveError;

    fn build(&self, clock: &Clock) -> Result<Option<(Model, Goal<'_>)>, SolveError> {
        let Some((model, layout)) = build(&self.aim, self.purpose, clock)? else {
            return Ok(None);
        };
        let (layout, mut goal) = (self.layout.get_or_init(|| layout), Goal::default());
        if self.options.count {
            goal.shown = layout.schedule_vars();
            return Ok(Some((model, goal)));
        }
        let starts = if layout.choices_suffice { Vec::new() } else { layout.starts() };
        goal.objective = Some(layout.objective);
        goal.active = Some([layout.choices.clone(), starts].concat());
        goal.choices = layout.choices.clone();
        goal.tasks = layout.tasks.iter().map(|task| task.whole).collect();
        goal.resources = resources(self.problem, layout);
        goal.foci = foci(self.problem, layout);
        goal.effort_of_a_change = effort_of_a_change(self.problem);
        goal.effort_of_a_failure = EFFORT_OF_A_FAILURE;
        Ok(Some((model, goal)))
    }

    fn brancher(&self, role: Role, _: u64) -> Box<dyn Brancher + '_> {
        let layout = self.layout();
        match role {
            Role::DepthFirst | Role::Parts { .. } if self.options.count => {
                Box::new(FirstFail::new(&layout.schedule_vars()).values(ValueOrder::Split))
            }
            Role::DepthFirst => {
                // A shard's limits can make a task wait too.
                let (choices, earliest) = (DomWdeg::new(&layout.choices), Earliest::new(layout));
                let earliest = if self.options.shard.is_none() {
                    earliest.jumping(&self.aim)
                } else {
                    earliest
                };
                Box::new(choices.values(ValueOrder::Max).then(earliest))
            }
            _ => Box::new(Earliest::new(layout)),
        }
    }

    fn accept(&self, value_of: &dyn Fn(IntVar) -> i64) -> Result<bool, SolveError> {
        // A count needs only one example.
        if !self.options.count || self.portfolio.best_value().is_none() {
            self.keep(self.layout().schedule(self.problem, value_of))?;
        }
        Ok(true)
    }

    fn refusal(&self, error: PostError) -> SolveError {
        error.into()
    }
}
