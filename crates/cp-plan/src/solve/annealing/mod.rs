//! Good schedules for any plan, by simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) on a
//! list of loads. It proves nothing, but tries thousands of schedules where a search tries one.

mod front;
mod list;
#[cfg(test)]
mod tests;

use std::ops::Range;

use cp_formats::{Kind, Objective};
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::population::{LocalSearch, order_of};
use crate::timing::Tally;
use crate::{Problem, Schedule};
use front::Front;
use list::{Editor, Entry, load_at};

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

pub(super) struct Annealing<'a> {
    problem: &'a Problem,
    list: Vec<Entry>,
    /// The score of the list before each place where a load begins, and at its end.
    scores: Vec<f64>,
    trial_scores: Vec<f64>,
    editor: Editor<'a>,
    /// The resources before the stretch that is being changed, and during a trial.
    before: Front<'a>,
    front: Front<'a>,
    ends: Vec<i64>,
    scale: Scale,
    /// The changes that this cooling has made and will make.
    changes: f64,
    length: f64,
    steps: usize,
    /// The best list so far, and its overrun and value.
    best: ((i64, i64), Vec<Entry>),
    random: Xoshiro256PlusPlus,
}

/// What turns totals into one score.
struct Scale {
    /// The usual effect of a change on the objective.
    unit: f64,
    overrun: f64,
    /// Ending early is a small gain under every objective: it makes room for real ones.
    earliness: f64,
}

impl Scale {
    fn new(problem: &Problem) -> Self {
        let (tasks, families) = (problem.tasks(), 0..problem.families().len());
        let mean = |sum: f64, count: usize| (sum / count.max(1) as f64).max(1.0);
        let duration = mean(tasks.iter().map(|task| task.min_duration() as f64).sum(), tasks.len());
        let count = tasks.len() as f64;
        let (unit, earliness) = match problem.objective() {
            Objective::Tardiness => {
                let weights = tasks
                    .iter()
                    .filter(|task| task.due().is_some())
                    .map(|task| task.weight() as f64);
                let weight = mean(weights.clone().sum(), weights.count());
                (duration * weight, weight / 20.0)
            }
            Objective::Setup => {
                let pairs = families.clone().cartesian_product(families.clone());
                let setup = mean(
                    pairs.map(|(from, to)| problem.setup(from, to) as f64).sum(),
                    families.len().pow(2),
                );
                (setup / 4.0, 0.02 * setup / duration / count)
            }
            Objective::Makespan => (duration / 8.0, 2.0 / count),
            _ => (duration, 0.02),
        };
        Self { unit, overrun: 10.0 * unit / duration, earliness }
    }

    fn score(&self, problem: &Problem, tally: Tally) -> f64 {
        tally.value(problem) as f64
            + self.overrun * tally.overrun as f64
            + self.earliness * tally.ends
    }
}

impl<'a> Annealing<'a> {
    /// Without a `first` schedule, it begins by looking for one that meets the deadlines.
    pub(super) fn new(problem: &'a Problem, first: Option<&Schedule>, seed: u64) -> Self {
        let (mut random, count) = (Xoshiro256PlusPlus::seed_from_u64(seed), problem.tasks().len());
        let list = first.map_or_else(|| by_urgency(problem), |first| list_of(problem, first));
        Self {
            problem,
            scores: vec![0.0; count + 1],
            trial_scores: vec![0.0; count + 1],
            editor: Editor::new(problem, Xoshiro256PlusPlus::seed_from_u64(random.random())),
            before: Front::new(problem),
            front: Front::new(problem),
            ends: vec![0; count],
            scale: Scale::new(problem),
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
        self.scale.unit * first * (COLDEST / first).powf(self.changes / self.length)
    }

    /// Whole loads, mostly few of them.
    fn pick_stretch(&mut self) -> Range<usize> {
        let (count, doublings) = (self.list.len(), self.random.random::<u16>().trailing_zeros());
        let reach = (2 * self.problem.resources().len().clamp(2, 16)) << doublings;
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
                self.front.append(load, &mut self.ends)?;
                (place, self.steps) = (place + load.len(), self.steps + load.len());
                self.trial_scores[place] = self.scale.score(self.problem, self.front.tally);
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
        self.before = Front::new(self.problem);
        for load in self.list[..stretch.start].chunk_by(Entry::is_with) {
            self.before.append(load, &mut self.ends)?;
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
            let (overrun, value) = (self.front.tally.overrun, self.front.tally.value(self.problem));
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
        let by_task = self.list.iter().sorted_unstable_by_key(|entry| entry.task).zip(&self.ends);
        Schedule::of_modes(
            by_task.map(|(entry, &end)| (entry.mode, end - entry.mode.duration(), end)),
        )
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
fn list_of(problem: &Problem, schedule: &Schedule) -> Vec<Entry> {
    let entry = |task: usize| {
        let mode = schedule.mode(problem, task).expect("a valid schedule has modes");
        Entry { task, mode, label: task as u64 }
    };
    let key = |entry: &Entry| {
        (schedule.start(entry.task), (entry.mode.duration() > 0).then_some(entry.mode.resource()))
    };
    let mut list =
        order_of(problem, schedule).into_iter().map(entry).sorted_by_key(key).collect_vec();
    for together in list.chunk_by_mut(|one, other| key(one) == key(other)) {
        let first = together[0];
        let is_batch = first
            .mode
            .resource()
            .is_some_and(|index| problem.resources()[index].kind() == Kind::Batch);
        if is_batch && first.mode.duration() > 0 {
            together.iter_mut().for_each(|entry| entry.label = first.label);
        }
    }
    list
}

/// Each task on its own, the most urgent first. A task is never less urgent than a successor.
fn by_urgency(problem: &Problem) -> Vec<Entry> {
    let tasks = problem.tasks();
    let order = problem
        .topological_order()
        .iter()
        .copied()
        .sorted_by_key(|&task| tasks[task].latest_end().unwrap_or(i64::MAX));
    let entry = |(place, task): (usize, usize)| {
        let modes = tasks[task].modes();
        Entry { task, mode: modes[place % modes.len()], label: task as u64 }
    };
    order.enumerate().map(entry).collect()
}
