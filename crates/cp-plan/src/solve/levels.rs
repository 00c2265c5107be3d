//! The levels of the objective, one after the other: each is minimised while the earlier ones keep their
//! values.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use cp_core::SearchStats;
use cp_portfolio::Clock;

use super::bound::simple_bound;
use super::first::HeadStart;
use super::team::Team;
use super::{Options, Progress, SolveError, large, seats};
use crate::aim::Aim;
use crate::model::Purpose;
use crate::ovens::Ovens;
use crate::{Problem, Schedule};

/// Under a time limit, a level that is not the last gets this share of the time that is left.
const SHARE_OF_A_LEVEL: f64 = 0.7;

/// The last leaves this long for tidying, and this much more for each task, up to a twentieth of the time.
const TIDYING: Duration = Duration::from_millis(20);
const TIDYING_A_TASK: Duration = Duration::from_micros(5);

pub(super) struct Levels<'a> {
    problem: &'a Problem,
    options: &'a Options,
    clock: &'a Clock,
    deadline: Option<Instant>,
    /// The best schedule, after its value in each level.
    pub(super) best: Option<(Vec<i64>, Schedule)>,
    /// On the first level. It is `i64::MAX` if there is no schedule.
    pub(super) bound: i64,
    /// Whether every level is.
    pub(super) is_proved: bool,
    pub(super) stats: SearchStats,
}

impl<'a> Levels<'a> {
    pub(super) fn new(problem: &'a Problem, options: &'a Options, clock: &'a Clock) -> Self {
        let deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Self {
            problem,
            options,
            clock,
            deadline,
            best: None,
            bound: i64::MIN,
            is_proved: false,
            stats: SearchStats::default(),
        }
    }

    /// Goes through the levels that are still open, again and again, until they are proved or time is up.
    pub(super) fn search(
        &mut self,
        first: HeadStart<'a>,
        report: &mut dyn FnMut(Progress),
    ) -> Result<(), SolveError> {
        self.best = first.schedule.map(|schedule| (schedule.levels(self.problem), schedule));
        (self.bound, self.stats) = (first.bound, first.stats);
        self.stats.solutions = self.best.is_some().into();
        let (count, mut ovens) = (self.problem.sums().len().max(1), first.ovens);
        let (mut proved, mut level) = (0, 0);
        loop {
            let caps = self.best.as_ref().map_or(Vec::new(), |best| best.0[..level].to_vec());
            let is_proved = self.minimize(
                Aim::after(self.problem, caps),
                level + 1 == count,
                ovens.take(),
                report,
            )?;
            proved += usize::from(is_proved && level == proved);
            self.is_proved = proved == count || is_proved && self.best.is_none();
            // Without a time limit, a level that stays open was given up.
            let is_stuck = !is_proved
                && (self.deadline.is_none() || self.best.is_none() || level + 1 == count);
            if self.is_proved || is_stuck || !is_proved && self.clock.is_up() {
                return Ok(());
            }
            level = if level + 1 == count { proved } else { level + 1 };
        }
    }

    /// The clock of one level. It runs on for as long as there is no schedule.
    fn shared_clock(&self, is_last: bool, has_schedule: &Arc<AtomicBool>) -> Clock {
        let (clock, has_schedule) = (self.clock.clone(), has_schedule.clone());
        let end = self.deadline.map(|deadline| {
            let now = Instant::now();
            let left = deadline.saturating_duration_since(now);
            let tidying =
                (TIDYING + TIDYING_A_TASK * self.problem.tasks().len() as u32).min(left / 20);
            now + if is_last { left - tidying } else { left.mul_f64(SHARE_OF_A_LEVEL) }
        });
        Clock::up_when(move || {
            clock.is_up()
                || has_schedule.load(Ordering::Relaxed)
                    && end.is_some_and(|end| Instant::now() >= end)
        })
    }

    /// Searches a model of one level with the portfolio. Tells whether the level is proved.
    fn minimize(
        &mut self,
        aim: Aim<'a>,
        is_last: bool,
        ovens: Option<Ovens<'a>>,
        report: &mut dyn FnMut(Progress),
    ) -> Result<bool, SolveError> {
        let has_schedule = Arc::new(AtomicBool::new(self.best.is_some()));
        let clock = self.shared_clock(is_last, &has_schedule);
        let (is_first, ceiling) =
            (aim.caps.is_empty(), self.best.as_ref().and_then(|best| aim.value_of(&best.0)));
        let bound = if is_first { self.bound } else { simple_bound(&aim) };
        let team = Team::new(aim, self.options, &clock, Purpose::search(ceiling));
        self.best.take().into_iter().try_for_each(|best| team.keep(best.1))?;
        let portfolio = &team.portfolio;
        portfolio.exchange().raise_bound(bound);

        let first_bound =
            || portfolio.exchange().bound().filter(|_| is_first).unwrap_or(self.bound);
        let mut report = || {
            let levels = team.overall(|overall| overall.as_ref().map(|overall| overall.0.clone()));
            has_schedule.fetch_or(levels.is_some(), Ordering::Relaxed);
            report(Progress::of(levels.as_deref(), first_bound()));
        };
        report();
        let polished = if ovens.is_none() { large::polish(&team, &mut report)? } else { 0 };
        let ovens = Mutex::new(ovens);
        portfolio.run(|thread| seats::seats(&team, thread, &ovens), &mut report)?;

        (self.bound, self.best) = (first_bound(), team.overall(Option::take));
        // The exchange's first schedule was the one that this level began with.
        let found =
            polished + portfolio.exchange().improvements().saturating_sub(ceiling.is_some().into());
        let mut stats = portfolio.stats();
        stats.solutions = found.max(u64::from(ceiling.is_none() && self.best.is_some()));
        self.stats += stats;
        Ok(portfolio.is_proved())
    }
}
