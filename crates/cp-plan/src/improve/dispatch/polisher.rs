//! Dispatching as a local search that goes on for as long as its caller likes.

use cp_portfolio::Clock;

use super::rolling::Rolling;
use super::rules::Rules;
use super::{Dispatcher, Trial};
use crate::Schedule;
use crate::aim::Aim;
use crate::features::Feature;
use crate::improve::LocalSearch;

const STEPS_IN_A_SLICE: u64 = 1_000_000;

pub(crate) struct Polisher<'a> {
    dispatcher: Dispatcher<'a>,
    rules: Rules<'a>,
    /// `None` if the clock was up too soon.
    current: Option<Trial>,
    /// Tardiness and missed deadlines are sums over time, so they can be mended period by period.
    rolling: Option<Rolling<'a>>,
    work_at_best: u64,
}

impl<'a> Polisher<'a> {
    /// It knows only the objective's first level, and no earlier schedule.
    pub(crate) fn suits(aim: &Aim) -> bool {
        !aim.has(Feature::Caps) && !aim.has(Feature::Previous)
    }

    pub(crate) fn new(aim: &Aim<'a>, seed: u64, clock: &Clock) -> Self {
        let mut dispatcher = Dispatcher { is_brief: false, ..Dispatcher::new(aim, seed, clock) };
        let rules = Rules::new(aim);
        let current = dispatcher.try_rules(&rules);
        let rolls = Rolling::suits(aim, dispatcher.best.is_some());
        let rolling = current
            .as_ref()
            .filter(|_| rolls)
            .map(|trial| Rolling::new(aim.problem, &trial.keys, trial.thrift));
        Self { dispatcher, rules, current, rolling, work_at_best: 0 }
    }
}

impl LocalSearch for Polisher<'_> {
    fn steps(&self) -> (u64, u64) {
        (self.dispatcher.board.timing.steps, self.work_at_best)
    }

    /// On a large problem, that is one pass or one sweep.
    fn improve(&mut self, record: i64) -> Option<Schedule> {
        let dispatcher = &mut self.dispatcher;
        let (before, until) =
            (dispatcher.best_score, dispatcher.board.timing.steps + STEPS_IN_A_SLICE);
        match (&mut self.rolling, &mut self.current) {
            (Some(rolling), _) => rolling.sweep(dispatcher),
            (None, Some(current)) if !current.keys.is_empty() => {
                while dispatcher.shake(current, &self.rules).is_some()
                    && dispatcher.board.timing.steps < until
                {}
            }
            _ => {}
        }
        if dispatcher.best_score < before {
            self.work_at_best = dispatcher.board.timing.steps;
        }
        let (value, schedule) = dispatcher.best.as_ref()?;
        (*value < record).then(|| schedule.clone())
    }
}
