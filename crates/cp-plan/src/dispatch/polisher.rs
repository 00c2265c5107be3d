//! Dispatching as a local search that goes on for as long as its caller likes.

use cp_formats::Objective;

use super::rolling::Rolling;
use super::rules::Rules;
use super::{Dispatcher, Trial};
use crate::{Problem, Schedule};

pub(crate) struct Polisher<'a> {
    dispatcher: Dispatcher<'a>,
    rules: Rules<'a>,
    current: Trial,
    /// Tardiness and missed deadlines are sums over time, so they can be mended period by period.
    rolling: Option<Rolling<'a>>,
    work_at_best: u64,
}

impl<'a> Polisher<'a> {
    /// `None` if `stop` comes too soon.
    pub(crate) fn new(
        problem: &'a Problem,
        seed: u64,
        stop: &'a mut dyn FnMut() -> bool,
    ) -> Option<Self> {
        let mut dispatcher = Dispatcher { is_brief: false, ..Dispatcher::new(problem, seed, stop) };
        let rules = Rules::new(problem);
        let current = dispatcher.try_rules(&rules)?;
        let rolling = (problem.objective() == Objective::Tardiness || dispatcher.best.is_none())
            .then(|| Rolling::new(problem, &current.keys, current.thrift));
        Some(Self { dispatcher, rules, current, rolling, work_at_best: 0 })
    }

    /// Whether its own best schedule has stood for `patience` steps of the board, and for twice as
    /// long as it took to find.
    pub(crate) fn has_stalled(&self, patience: u64) -> bool {
        self.dispatcher.board.timing.steps - self.work_at_best > patience.max(2 * self.work_at_best)
    }

    /// Searches for a while. Returns its best schedule if that is below `record`.
    pub(crate) fn step(&mut self, record: i64) -> Option<Schedule> {
        let dispatcher = &mut self.dispatcher;
        let before = dispatcher.best_score;
        match &mut self.rolling {
            Some(rolling) => rolling.sweep(dispatcher),
            None => _ = dispatcher.shake(&mut self.current, &self.rules),
        }
        if dispatcher.best_score < before {
            self.work_at_best = dispatcher.board.timing.steps;
        }
        let (value, schedule) = dispatcher.best.as_ref()?;
        (*value < record).then(|| schedule.clone())
    }
}
