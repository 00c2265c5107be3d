//! Good schedules for most plans, by simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) on a
//! list of loads. It proves nothing, but tries thousands of schedules where a search tries one.

mod front;
mod list;
mod scale;
#[cfg(test)]
mod tests;

use std::ops::Range;

use cp_formats::Kind;
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::LocalSearch;
use crate::aim::Aim;
use crate::features::{CLASSIC, Feature, REGULAR_TERMS};
use crate::timing::{Board, Times, sorted_by};
use crate::{Problem, Schedule};
use front::Front;
use list::{Editor, Entry, load_at};
pub(super) use scale::Scale;

/// A slice of search times about this many tasks.
const STEPS_IN_A_SLICE: usize = 50_000;
/// A stretch of the list gets this many changes in a row.
const CHANGES_IN_A_STRETCH: usize = 24;
/// The first cooling makes this many changes for each task, and each later one twice as many.
const FIRST_CHANGES: f64 = 30.0;
/// With this many for each task, a cooling starts at the usual effect of a change.
const CHANGES_FOR_FULL_HEAT: f64 = 2000.0;
/// The share of that effect at which each cooling ends.
const COLDEST: f64 = 0.02;
/// Past the stretch, a change is compared with the present list at intervals of this many tasks.
const CHECK_EVERY: usize = 24;

pub(crate) struct Annealing<'a> {
    aim: Aim<'a>,
    list: Vec<Entry<'a>>,
    /// The score of the list before each place where a load begins, and at its end.
    scores: Vec<f64>,
    trial_scores: Vec<f64>,
    editor: Editor<'a>,
    /// The resources before the stretch that is being changed, and during a trial.
    before: Front<'a>,
    front: Front<'a>,
    times: Times,
    scale: Scale,
    /// The changes that this cooling has made and will make.
    changes: f64,
    length: f64,
    steps: usize,
    /// The best list so far, and its overrun and value.
    best: ((i64, i64), Vec<Entry<'a>>),
    random: Xoshiro256PlusPlus,
}

impl<'a> Annealing<'a> {
    /// Whether it is enough to start each load as early as those before it allow.
    pub(crate) fn suits(aim: &Aim) -> bool {
        use Feature::*;
        let tasks = [Caps, RichModes, Skips, Lags, Pauses];
        let resources = [
            Resource(Kind::Consumable),
            CapacityChanges,
            LongestBatches,
            ResourceUses,
            SpecialSetups,
            PlacedSetups,
        ];
        aim.has_only(&[CLASSIC, REGULAR_TERMS, &tasks, &resources])
    }

    /// Without a `first` schedule, it begins by looking for one that meets the deadlines.
    pub(crate) fn new(aim: &Aim<'a>, first: Option<&Schedule>, seed: u64) -> Self {
        let problem = aim.problem;
        let (mut random, count) = (Xoshiro256PlusPlus::seed_from_u64(seed), problem.tasks().len());
        let list = first.map_or_else(|| by_urgency(problem), |first| list_of(problem, first));
        Self {
            aim: aim.clone(),
            scores: vec![0.0; count + 1],
            trial_scores: vec![0.0; count + 1],
            editor: Editor::new(problem, Xoshiro256PlusPlus::seed_from_u64(random.random())),
            before: Front::new(problem),
            front: Front::new(problem),
            times: Times::new(count),
            scale: Scale::new(aim),
            changes: 0.0,
            length: FIRST_CHANGES * count as f64,
            steps: 0,
            best: ((i64::MAX, i64::MAX), list.clone()),
            list,
            random,
        }
    }

    /// Falls geometrically. A short cooling starts lower, as it could not undo much disorder.
    fn temperature(&self) -> f64 {
        let first = (self.length / self.list.len() as f64 / CHANGES_FOR_FULL_HEAT).sqrt().min(1.0);
        let (hottest, coldest) = (self.scale.coarse * first, self.scale.fine * COLDEST);
        hottest * (coldest / hottest).powf(self.changes / self.length)
    }

    /// Whole loads, mostly few of them.
    fn pick_stretch(&mut self) -> Range<usize> {
        let (count, doublings) = (self.list.len(), self.random.random::<u16>().trailing_zeros());
        let reach = (2 * self.aim.problem.resources().len().clamp(2, 16)) << doublings;
        let centre = self.random.random_range(0..count);
        load_at(&self.list, centre.saturating_sub(reach)).start
            ..load_at(&self.list, (centre + reach).min(count - 1)).end
    }

    /// Times the list with the editor's entries in place of `stretch`. Gives up once that is
    /// worse by over `tolerance`, and has stopped catching up.
    fn evaluate(&mut self, stretch: Range<usize>, tolerance: f64) -> Option<()> {
        self.front.copy_from(&self.before);
        let (mut place, mut next_check, mut last_loss) =
            (stretch.start, stretch.end, f64::INFINITY);
        for entries in [&self.editor.list[..], &self.list[stretch.end..]] {
            for load in entries.chunk_by(Entry::is_with) {
                self.front.append(load, &mut self.times)?;
                (place, self.steps) = (place + load.len(), self.steps + load.len());
                self.trial_scores[place] = self.scale.score(&self.aim, &self.front.tally);
                if place >= next_check || place == self.list.len() {
                    let loss = self.trial_scores[place] - self.scores[place];
                    if loss > tolerance && (loss >= last_loss || place == self.list.len()) {
                        return None;
                    }
                    (next_check, last_loss) = (place + CHECK_EVERY, loss);
                }
            }
        }
        Some(())
    }

    /// Makes some changes within one stretch. Returns the best schedule met that beats `record`.
    fn work_on(&mut self, stretch: Range<usize>, record: &mut i64) -> Option<Schedule> {
        let (temperature, mut found) = (self.temperature(), None);
        self.before.clear();
        for load in self.list[..stretch.start].chunk_by(Entry::is_with) {
            self.before.append(load, &mut self.times)?;
        }
        self.steps += stretch.start;
        // The first round changes nothing, and so renews the scores.
        for round in 0..=CHANGES_IN_A_STRETCH {
            self.editor.list.clear();
            self.editor.list.extend(&self.list[stretch.clone()]);
            self.steps += 4 + stretch.len() / 4;
            let tolerance = match round {
                0 => f64::INFINITY,
                _ if self.editor.change().is_none() => continue,
                _ => -temperature * self.random.random::<f64>().ln(),
            };
            if self.evaluate(stretch.clone(), tolerance).is_none() {
                continue;
            }
            self.list[stretch.clone()].copy_from_slice(&self.editor.list);
            std::mem::swap(&mut self.scores, &mut self.trial_scores);
            let tally = &self.front.tally;
            let overrun =
                Scale::excesses(&self.aim, tally).fold(tally.overrun(), i64::saturating_add);
            let value = tally.value(self.aim.sum);
            if (overrun, value) < self.best.0 {
                self.best.0 = (overrun, value);
                self.best.1.copy_from_slice(&self.list);
            }
            if overrun == 0 && value < *record {
                (*record, found) = (value, Some(self.schedule()));
            }
        }
        found
    }

    fn schedule(&self) -> Schedule {
        let by_task = self.list.iter().sorted_unstable_by_key(|entry| entry.task);
        let Times { starts, ends } = &self.times;
        Schedule::of_modes(by_task.map(|entry| (*entry.mode, starts[entry.task], ends[entry.task])))
    }
}

impl LocalSearch for Annealing<'_> {
    fn improve(&mut self, mut record: i64) -> Option<Schedule> {
        let mut best = None;
        self.steps = 0;
        while self.steps < STEPS_IN_A_SLICE && !self.list.is_empty() {
            if self.changes >= self.length {
                (self.changes, self.length) = (0.0, 2.0 * self.length);
                self.list.copy_from_slice(&self.best.1);
            }
            let stretch = self.pick_stretch();
            best = self.work_on(stretch, &mut record).or(best);
            (self.changes, self.steps) =
                (self.changes + CHANGES_IN_A_STRETCH as f64, self.steps + 20);
        }
        best
    }
}

/// The loads of a valid schedule, by start. Tasks without duration go before the others there.
fn list_of<'a>(problem: &'a Problem, schedule: &Schedule) -> Vec<Entry<'a>> {
    let tasks = problem.tasks();
    let mode =
        |task: usize| &tasks[task].modes()[Board::mode_in(problem, schedule, task).unwrap_or(0)];
    let key = |task: usize| {
        (schedule.start(task), (mode(task).duration() > 0).then_some(mode(task).resource()))
    };
    let mut list: Vec<Entry> = Vec::new();
    for task in sorted_by(problem, key) {
        let is_batch = |on: usize| problem.resources()[on].kind() == Kind::Batch;
        let is_mate = |last: &&Entry| {
            let mut batch = list.iter().rev().take_while(|mate| mate.is_with(last));
            key(last.task) == key(task)
                && !batch.any(|mate| tasks[task].earlier().contains(&mate.task))
        };
        let mate =
            list.last().filter(|_| key(task).1.flatten().is_some_and(is_batch)).filter(is_mate);
        list.push(Entry {
            task,
            mode: mode(task),
            label: mate.map_or(task as u64, |mate| mate.label),
        });
    }
    list
}

/// Each task on its own, the most urgent first.
fn by_urgency(problem: &Problem) -> Vec<Entry<'_>> {
    let tasks = problem.tasks();
    let order = sorted_by(problem, |task| tasks[task].latest_end().unwrap_or(i64::MAX));
    let entry = |(place, task): (usize, usize)| {
        let modes = tasks[task].modes();
        Entry { task, mode: &modes[place % modes.len()], label: task as u64 }
    };
    order.into_iter().enumerate().map(entry).collect()
}
