//! A good first schedule, without search.
//!
//! Serial schedule generation (Kolisch 1996) turns a priority for each task into a schedule. Several
//! rules are tried, and the best priorities are then shaken and improved: by a backward and a forward
//! pass for the makespan (Valls, Ballestín and Quintanilla 2005), and by moving late tasks forward
//! otherwise (Joslin and Clements 1999).

mod board;
mod polisher;
mod rolling;
mod rules;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cp_formats::Objective;
use itertools::izip;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::timing::Tally;
use crate::{Problem, Schedule};
use board::{Board, Direction};
pub(crate) use polisher::Polisher;
use rules::Rules;

/// No pass begins after this many steps of the board, or five times as many if none has met the deadlines.
const WORK: u64 = 20_000_000;
/// Nor after this many passes for each task, so that a small problem goes to the search at once.
const PASSES_PER_TASK: usize = 4;
/// The prices of resource time that are tried: see [`Board`].
const THRIFTS: [i64; 4] = [4, 0, 16, 4000];

/// The best valid schedule that the rules find, or `None` if all miss a deadline or `stop` comes too
/// soon. The same seed gives the same schedule unless `stop` returns true.
///
/// If the plain rules all miss a deadline, `is_hopeless` is asked before any more work is spent.
pub(crate) fn dispatch(
    problem: &Problem,
    seed: u64,
    mut stop: impl FnMut() -> bool,
    is_hopeless: impl FnOnce() -> bool,
) -> Option<Schedule> {
    let mut dispatcher = Dispatcher::new(problem, seed, &mut stop);
    let rules = Rules::new(problem);
    if let Some(start) = dispatcher.try_rules(&rules)
        && (dispatcher.best.is_some() || !is_hopeless())
    {
        dispatcher.improve(start, &rules);
    }
    dispatcher.best.map(|(_, schedule)| schedule)
}

/// Priorities, and the schedule that they gave.
#[derive(Clone)]
struct Trial {
    /// The total time past deadlines, then the objective.
    score: (i64, i64),
    keys: Vec<f64>,
    thrift: i64,
    ends: Vec<i64>,
}

/// Methods return `None` when it is time to stop.
struct Dispatcher<'a> {
    problem: &'a Problem,
    board: Board<'a>,
    random: Xoshiro256PlusPlus,
    stop: &'a mut dyn FnMut() -> bool,
    /// Whether it stops by itself after a little work.
    is_brief: bool,
    passes: usize,
    /// The least time past deadlines so far and, once that is 0, the least value.
    best_score: (i64, i64),
    best: Option<(i64, Schedule)>,
}

impl<'a> Dispatcher<'a> {
    fn new(problem: &'a Problem, seed: u64, stop: &'a mut dyn FnMut() -> bool) -> Self {
        let (board, random) = (Board::new(problem), Xoshiro256PlusPlus::seed_from_u64(seed));
        let best_score = (i64::MAX, i64::MAX);
        Self { problem, board, random, stop, is_brief: true, passes: 0, best_score, best: None }
    }

    fn try_rules(&mut self, rules: &Rules) -> Option<Trial> {
        let problem = self.problem;
        let has_families = problem.tasks().iter().any(|task| task.family().is_some());
        let mut best = self.forward(rules.by_window(1.0), THRIFTS[0])?;
        let base = best.keys.clone();
        let widths = [1e3, 0.25, 0.06, 0.015].into_iter().filter(|_| has_families);
        let campaigns = widths.map(|share| rules.in_campaigns(&base, share * rules.span));
        let by_window = [0.5, 0.0].into_iter().map(|urgency| rules.by_window(urgency));
        let by_weight = (problem.objective() == Objective::Tardiness).then(|| rules.by_weight());
        for keys in campaigns.chain(by_window).chain(by_weight) {
            let trial = self.forward(keys, THRIFTS[0])?;
            best = if trial.score < best.score { trial } else { best };
        }
        for &thrift in THRIFTS[1..].iter().filter(|_| has_families) {
            let trial = self.forward(best.keys.clone(), thrift)?;
            best = if trial.score < best.score { trial } else { best };
        }
        Some(best)
    }

    fn improve(&mut self, mut current: Trial, rules: &Rules) -> Option<()> {
        if self.problem.objective() == Objective::Makespan {
            let trial = self.justify(&current)?;
            current = if trial.score < current.score { trial } else { current };
        }
        loop {
            self.shake(&mut current, rules)?;
        }
    }

    /// Tries priorities near those of `current`, and keeps them unless they are worse.
    fn shake(&mut self, current: &mut Trial, rules: &Rules) -> Option<()> {
        let reach = rules.mean_duration * 2f64.powi(self.random.random_range(-1..5));
        let keys = self.shaken(current, reach);
        let other_thrift = THRIFTS[self.random.random_range(0..THRIFTS.len())];
        let thrift = if self.random.random_ratio(1, 8) { other_thrift } else { current.thrift };
        let mut trial = self.forward(keys, thrift)?;
        if self.problem.objective() == Objective::Makespan && current.score.0 == 0 {
            let justified = self.justify(&trial)?;
            trial = if justified.score <= trial.score { justified } else { trial };
        }
        if trial.score <= current.score {
            *current = trial;
        }
        Some(())
    }

    /// The keys of `trial`, with the tasks round a late task, or round any, moved by up to `reach`.
    fn shaken(&mut self, trial: &Trial, reach: f64) -> Vec<f64> {
        let tasks = self.problem.tasks();
        let is_late = |&task: &usize| match trial.score.0 {
            0 => {
                self.problem.objective() == Objective::Tardiness
                    && tasks[task].lateness(trial.ends[task]) > 0
            }
            _ => tasks[task].latest_end().is_some_and(|latest| trial.ends[task] > latest),
        };
        let late: Vec<_> = (0..tasks.len()).filter(is_late).collect();
        let mut keys = trial.keys.clone();
        if late.is_empty() || self.random.random_ratio(1, 3) {
            let centre = keys
                [late.first().copied().unwrap_or_else(|| self.random.random_range(0..tasks.len()))];
            let radius = reach * 2f64.powi(self.random.random_range(0..5));
            for key in keys.iter_mut().filter(|key| (**key - centre).abs() <= radius) {
                *key += reach * self.random.random_range(-1.0..1.0);
            }
            return keys;
        }
        for _ in 0..self.random.random_range(1..=late.len().div_ceil(2)) {
            let mut task = Some(late[self.random.random_range(0..late.len())]);
            let step = reach * self.random.random_range(0.0..2.0);
            // A task cannot go before those that it waits for, so the last of them moves with it.
            while let Some(moved) = task.filter(|&task| keys[task] == trial.keys[task]) {
                keys[moved] -= step;
                task =
                    tasks[moved].after().iter().copied().max_by_key(|&earlier| trial.ends[earlier]);
            }
        }
        keys
    }

    /// Packs the tasks against the end, last first, and then against the start in the order that results.
    fn justify(&mut self, trial: &Trial) -> Option<Trial> {
        let keys: Vec<_> = trial.ends.iter().map(|&end| -end as f64).collect();
        self.pass(&keys, Direction::Backward, trial.thrift)?;
        self.forward(
            (0..keys.len()).map(|task| -self.board.end(task) as f64).collect(),
            trial.thrift,
        )
    }

    fn forward(&mut self, keys: Vec<f64>, thrift: i64) -> Option<Trial> {
        self.pass(&keys, Direction::Forward, thrift)?;
        let (score, ends) = self.record();
        Some(Trial { score, keys, thrift, ends })
    }

    /// Keeps the schedule on the board if it is the best. Returns its score and its tasks' ends.
    fn record(&mut self) -> ((i64, i64), Vec<i64>) {
        let ends: Vec<_> = (0..self.board.starts.len()).map(|task| self.board.end(task)).collect();
        let mut tally = Tally::default();
        tally.setup = self.board.setup_time();
        self.problem.tasks().iter().zip(&ends).for_each(|(task, &end)| tally.add(task, end));
        let (overrun, value) = (tally.overrun, tally.value(self.problem));
        if overrun == 0 && self.best.as_ref().is_none_or(|best| value < best.0) {
            let runs = izip!(&self.board.modes, &self.board.starts, &ends);
            self.best = Some((
                value,
                Schedule::of_modes(runs.map(|(&mode, &start, &end)| (mode, start, end))),
            ));
        }
        self.best_score = self.best_score.min((overrun, if overrun == 0 { value } else { 0 }));
        ((overrun, value), ends)
    }

    fn is_done(&self) -> bool {
        let patience = if self.best.is_some() { 1 } else { 5 };
        self.best.as_ref().is_some_and(|best| best.0 == 0)
            || self.board.timing.steps > WORK * patience
            || self.passes > PASSES_PER_TASK * self.problem.tasks().len() * patience as usize
    }

    /// Places every task, always the one with the smallest key among those that wait for no other.
    fn pass(&mut self, keys: &[f64], direction: Direction, thrift: i64) -> Option<()> {
        const POLL_EVERY: usize = 256;
        if self.is_brief && self.is_done() {
            return None;
        }
        self.passes += 1;
        self.board.clear(direction, thrift);
        let mut entry = |task: usize| {
            Reverse(((keys[task] * 4096.0) as i64, self.random.random::<u16>(), task))
        };
        let mut waiting_for: Vec<_> =
            (0..keys.len()).map(|task| self.board.neighbours(task).0.len()).collect();
        let mut ready: BinaryHeap<_> =
            (0..keys.len()).filter(|&task| waiting_for[task] == 0).map(&mut entry).collect();
        for placed in 0..keys.len() {
            // A small problem gets its first pass even if the time is already up.
            if placed % POLL_EVERY == 0 && (placed > 0 || self.passes > 1) && (self.stop)() {
                return None;
            }
            let Reverse((_, _, task)) = ready.pop()?;
            self.board.place(task, None);
            for &later in self.board.neighbours(task).1 {
                waiting_for[later] -= 1;
                if waiting_for[later] == 0 {
                    ready.push(entry(later));
                }
            }
        }
        Some(())
    }
}
