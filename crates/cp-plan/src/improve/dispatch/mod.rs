//! A good first schedule, without search.
//!
//! Serial schedule generation (Kolisch 1996) turns a priority for each task into a schedule. Several
//! rules are tried, and the best priorities are then shaken and improved: by a backward and a forward
//! pass for the makespan (Valls, Ballestín and Quintanilla 2005), and by moving late tasks forward
//! otherwise (Joslin and Clements 1999).

mod polisher;
mod rolling;
mod rules;
#[cfg(test)]
mod tests;

use cp_formats::{Kind, Term};
use cp_portfolio::Clock;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::aim::Aim;
use crate::features::{CLASSIC, Feature};
use crate::timing::{Board, Direction, Gene, in_groups};
use crate::{Problem, Schedule};
pub(crate) use polisher::Polisher;
use rules::Rules;

/// No pass begins after this many steps of the board, or five times as many if none has met the deadlines.
const WORK: u64 = 12_000_000;
/// A small problem gets only so many for each pair of tasks, as a search would settle it in that time.
const WORK_PER_PAIR: u64 = 100;
/// Nor after this many passes in all, or for each task, so that a small problem goes to the search at once.
const MOST_PASSES: usize = 30;
const PASSES_PER_TASK: usize = 4;
/// The prices of resource time that are tried: see [`Gene`].
const THRIFTS: [i64; 4] = [4, 0, 16, 4000];

/// The best valid schedule that the rules find, or `None` if all break a limit or the clock is up too
/// soon. It goes on while it is above `bound`. Unless the clock stops it, a seed gives one schedule.
///
/// If the plain rules all break a limit, `is_hopeless` is asked before any more work is spent.
pub(crate) fn dispatch(
    aim: &Aim<'_>,
    bound: i64,
    seed: u64,
    clock: &Clock,
    is_hopeless: impl FnOnce() -> bool,
) -> Option<Schedule> {
    let mut dispatcher = Dispatcher { bound, ..Dispatcher::new(aim, seed, clock) };
    let rules = Rules::new(aim);
    if let Some(start) = dispatcher.try_rules(&rules)
        && (dispatcher.best.is_some() || !is_hopeless())
    {
        dispatcher.improve(start, &rules);
    }
    dispatcher.best.map(|(_, schedule)| schedule)
}

/// A few lists by the rules, from the most urgent first to long campaigns of one family.
pub(super) fn rule_lists<'a>(aim: &Aim<'a>) -> impl Iterator<Item = Vec<Gene>> + use<'a> {
    let (problem, rules) = (aim.problem, Rules::new(aim));
    let urgent = rules.by_window(1.0);
    let kinds =
        [(None, THRIFTS[0]), (None, THRIFTS[3]), (Some(1e3), THRIFTS[3]), (Some(0.25), THRIFTS[2])];
    kinds.into_iter().map(move |(width, thrift)| {
        let keys = width.map_or_else(
            || urgent.clone(),
            |share: f64| rules.in_campaigns(&urgent, share * rules.span),
        );
        list(problem, |task| (keys[task] * 4096.0) as i64, thrift)
    })
}

/// The tasks by `key`, behind those that have begun.
fn list(problem: &Problem, key: impl Fn(usize) -> i64, thrift: i64) -> Vec<Gene> {
    let pinned =
        |task: usize| problem.tasks()[task].previous().filter(|previous| previous.is_pinned);
    let order = in_groups(problem, |task| {
        pinned(task).map_or_else(|| key(task), |old| i64::MIN / 2 + old.start)
    });
    order.into_iter().map(|task| Gene::new(task, thrift)).collect()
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
    aim: Aim<'a>,
    problem: &'a Problem,
    /// No schedule is better.
    bound: i64,
    board: Board<'a>,
    random: Xoshiro256PlusPlus,
    clock: Clock,
    /// Whether it stops by itself after a little work.
    is_brief: bool,
    passes: usize,
    /// The least time past deadlines so far and, once that is 0, the least value.
    best_score: (i64, i64),
    best: Option<(i64, Schedule)>,
}

impl<'a> Dispatcher<'a> {
    fn new(aim: &Aim<'a>, seed: u64, clock: &Clock) -> Self {
        Self {
            aim: aim.clone(),
            problem: aim.problem,
            bound: i64::MIN,
            board: Board::new(aim),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            clock: clock.clone(),
            is_brief: true,
            passes: 0,
            best_score: (i64::MAX, i64::MAX),
            best: None,
        }
    }

    /// Whether a backward pass can shorten the schedule.
    fn justifies(&self) -> bool {
        use Feature::{LongestBatches, Resource, ResourceUses, RichModes, SpecialSetups};
        let more = [
            Feature::Term(Term::Makespan),
            Resource(Kind::Consumable),
            RichModes,
            LongestBatches,
            ResourceUses,
            SpecialSetups,
        ];
        self.aim.is(Term::Makespan) && self.aim.has_only(&[CLASSIC, &more])
    }

    fn try_rules(&mut self, rules: &Rules) -> Option<Trial> {
        let problem = self.problem;
        let has_families = problem.tasks().iter().any(|task| task.family().is_some());
        let mut best = self.forward(rules.by_window(1.0), THRIFTS[0])?;
        let base = best.keys.clone();
        let widths = [1e3, 0.25, 0.06, 0.015].into_iter().filter(|_| has_families);
        let campaigns = widths.map(|share| rules.in_campaigns(&base, share * rules.span));
        let by_window = [0.5, 0.0].into_iter().map(|urgency| rules.by_window(urgency));
        let by_weight = [Term::Tardiness, Term::Late, Term::FlowTime]
            .into_iter()
            .any(|term| self.aim.weight(term) > 0)
            .then(|| rules.by_weight());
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
        if self.justifies() {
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
        if self.justifies() && current.score.0 == 0 {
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
                self.aim.is_punctual()
                    && Board::due(self.problem, task).is_some_and(|due| trial.ends[task] > due.0)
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
                task = tasks[moved]
                    .earlier()
                    .iter()
                    .copied()
                    .max_by_key(|&earlier| trial.ends[earlier]);
            }
        }
        keys
    }

    /// Packs the tasks against the end, last first, and then against the start in the order that results.
    fn justify(&mut self, trial: &Trial) -> Option<Trial> {
        let by_end = crate::timing::sorted_by(self.problem, |task| trial.ends[task]);
        let genes: Vec<_> =
            by_end.into_iter().rev().map(|task| Gene::new(task, trial.thrift)).collect();
        self.pass(&genes, Direction::Backward)?;
        self.forward(self.board.times.ends.iter().map(|&end| -end as f64).collect(), trial.thrift)
    }

    fn forward(&mut self, keys: Vec<f64>, thrift: i64) -> Option<Trial> {
        // Chance breaks the ties.
        let shaken: Vec<_> = keys
            .iter()
            .map(|key| {
                ((key * 4096.0) as i64)
                    .saturating_mul(256)
                    .saturating_add(self.random.random::<u8>().into())
            })
            .collect();
        self.pass(&list(self.problem, |task| shaken[task], thrift), Direction::Forward)?;
        Some(Trial { score: self.record(), keys, thrift, ends: self.board.times.ends.clone() })
    }

    /// Keeps the schedule on the board if it is the best, and returns its score.
    fn record(&mut self) -> (i64, i64) {
        let tally = self.board.tally();
        let (overrun, value) = (tally.overrun(), tally.value(self.aim.sum));
        if overrun == 0 && self.best.as_ref().is_none_or(|best| value < best.0) {
            self.best = Some((value, self.board.schedule()));
        }
        self.best_score = self.best_score.min((overrun, if overrun == 0 { value } else { 0 }));
        (overrun, value)
    }

    fn is_done(&self) -> bool {
        let patience = if self.best.is_some() { 1 } else { 5 };
        let tasks = self.problem.tasks().len();
        let work = WORK.min(WORK_PER_PAIR * (tasks as u64 + 10).pow(2));
        self.best.as_ref().is_some_and(|best| best.0 <= self.bound)
            || self.board.timing.steps > work * patience
            || self.passes > MOST_PASSES.min(PASSES_PER_TASK * tasks) * patience as usize
    }

    fn pass(&mut self, genes: &[Gene], direction: Direction) -> Option<()> {
        // A small problem gets its first pass even if the time is already up.
        if self.is_brief && self.is_done() || self.passes > 0 && self.clock.is_up() {
            return None;
        }
        self.passes += 1;
        self.board.clear(direction);
        self.board.extend(genes, &|_| self.clock.is_up())
    }
}
