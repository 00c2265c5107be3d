//! Simulated annealing for tasks that share nothing but parallel ovens and machines (after the moves of
//! Da Ros, Di Gaspero, Lackner, Musliu and Winter 2024).
//!
//! Each resource is a lane of loads, and the objective a sum over the loads. So a change is timed only
//! from where it begins until a load ends where it did before, which is mostly within a few.

mod batch;
mod edit;
mod moves;
#[cfg(test)]
mod tests;

use cp_formats::{Kind, Term};
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::LocalSearch;
use super::annealing::Scale;
use crate::aim::Aim;
use crate::features::Feature;
use crate::timing::{Board, Tally, Timing};
use crate::{Schedule, Task};
use batch::{Batch, Job};
use edit::{Edit, Slot};

/// A slice of search times about this many loads.
const STEPS_IN_A_SLICE: u64 = 120_000;
/// The first cooling makes this many changes for each task, and each later one this many times more.
const FIRST_CHANGES: f64 = 200.0;
const GROWTH: f64 = 2.0;
/// A cooling ends at this share of the usual effect of a change on the finest term.
const LAST_HEAT: f64 = 0.1;
/// The temperature is renewed after this many changes.
const CHANGES_AT_ONE_HEAT: u32 = 256;

pub(crate) struct Lanes<'a> {
    aim: Aim<'a>,
    jobs: Vec<Job>,
    timing: Timing<'a>,
    /// The loads in the lanes, those of the change being tried, and spare ones.
    batches: Vec<Batch<'a>>,
    spare: Vec<usize>,
    batch_of: Vec<usize>,
    lanes: Vec<Vec<Slot>>,
    /// The change being tried: its edits, their loads, and which of those it has made.
    edits: Vec<Edit>,
    newcomers: Vec<usize>,
    made: Vec<usize>,
    /// What a unit of time past a deadline costs.
    overrun: f64,
    /// The weights of a setup's time and cost.
    setup_weights: [f64; 2],
    heats: (f64, f64),
    score: f64,
    broken: usize,
    /// The valid schedule of the least score, and the steps taken when it was found.
    best: (f64, Option<Schedule>, u64),
    is_best_unsaved: bool,
    changes: f64,
    length: f64,
    random: Xoshiro256PlusPlus,
}

impl<'a> Lanes<'a> {
    pub(crate) fn suits(aim: &Aim) -> bool {
        use Feature::*;
        let terms = {
            use cp_formats::Term::*;
            [Tardiness, Late, FlowTime, Setup, SetupCost, Cost, Batches, RunTime].map(Feature::Term)
        };
        let tasks = [Weights, Choices, RichModes, Releases, Deadlines, Pauses];
        let resources = [
            Resource(Kind::Machine),
            Resource(Kind::Batch),
            Downtime,
            LongestBatches,
            Setups,
            SpecialSetups,
            PlacedSetups,
        ];
        let is_alone = |task: &Task| {
            task.after().is_empty()
                && task.modes().iter().all(|mode| mode.duration() > 0 && mode.resource().is_some())
        };
        aim.has_only(&[&terms, &tasks, &resources])
            && aim.problem.orders().is_empty()
            && aim.problem.tasks().iter().all(is_alone)
    }

    /// Without a `first` schedule, it begins by looking for one that meets the deadlines.
    pub(crate) fn new(aim: &Aim<'a>, first: Option<&Schedule>, seed: u64) -> Self {
        let (problem, scale) = (aim.problem, Scale::new(aim));
        let mut lanes = Self {
            aim: aim.clone(),
            jobs: problem.tasks().iter().map(|task| Job::new(aim, task)).collect(),
            timing: Timing::new(problem),
            batches: Vec::new(),
            spare: Vec::new(),
            batch_of: vec![0; problem.tasks().len()],
            lanes: vec![Vec::new(); problem.resources().len()],
            edits: Vec::new(),
            newcomers: Vec::new(),
            made: Vec::new(),
            overrun: scale.overrun,
            setup_weights: [Term::Setup, Term::SetupCost].map(|term| aim.weight(term) as f64),
            heats: (scale.coarse, scale.fine * LAST_HEAT),
            score: 0.0,
            broken: 0,
            best: (f64::INFINITY, None, 0),
            is_best_unsaved: false,
            changes: 0.0,
            length: FIRST_CHANGES * problem.tasks().len() as f64,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
        };
        lanes.begin_at(first);
        lanes
    }

    /// Without a schedule, each task is a load of its own, the most urgent first.
    fn begin_at(&mut self, schedule: Option<&Schedule>) {
        let (problem, tasks) = (self.aim.problem, self.aim.problem.tasks());
        let mode = |task: usize| {
            let place = schedule.and_then(|schedule| Board::mode_in(problem, schedule, task));
            (task, &tasks[task].modes()[place.unwrap_or(task % tasks[task].modes().len())])
        };
        let loads = match schedule {
            Some(schedule) => {
                schedule.loads(problem).into_iter().flatten().map(|load| load.tasks).collect_vec()
            }
            None => (0..tasks.len())
                .sorted_by_key(|&task| self.jobs[task].due)
                .map(|task| vec![task])
                .collect(),
        };
        self.batches.clear();
        self.spare.clear();
        self.lanes.iter_mut().for_each(Vec::clear);
        for load in loads {
            let (lane, mut batch) = (mode(load[0]).1.resource().unwrap_or(0), Batch::default());
            batch.guests.extend(load.iter().map(|&task| mode(task)));
            batch.sum_up(&self.aim, &self.jobs);
            load.iter().for_each(|&task| self.batch_of[task] = self.batches.len());
            self.lanes[lane].push(Slot {
                batch: self.batches.len(),
                start: 0,
                end: 0,
                score: 0.0,
                is_broken: false,
            });
            self.batches.push(batch);
        }
        (self.score, self.broken) = (0.0, 0);
        (0..self.lanes.len()).for_each(|lane| self.retime(lane, 0, usize::MAX));
        self.note_best();
    }

    fn note_best(&mut self) {
        if self.broken == 0 && self.score < self.best.0 {
            (self.best.0, self.best.2, self.is_best_unsaved) =
                (self.score, self.timing.steps, true);
        }
    }

    /// The present schedule is written down only when it is about to get worse. Returns its value then.
    fn save_best(&mut self) -> Option<i64> {
        if !std::mem::take(&mut self.is_best_unsaved) {
            return None;
        }
        let (problem, mut tally) = (self.aim.problem, Tally::new(self.aim.problem));
        let mut runs = problem.tasks().iter().map(|task| (task.modes()[0], 0, 0)).collect_vec();
        for (lane, slots) in self.lanes.iter().enumerate() {
            for (place, slot) in slots.iter().enumerate() {
                let (batch, is_batch) =
                    (&self.batches[slot.batch], problem.resources()[lane].kind() == Kind::Batch);
                tally.add_load(
                    problem.setup_on(lane, self.state(lane, place).1, batch.family),
                    is_batch,
                    slot.end - slot.start,
                );
                for &(task, mode) in &batch.guests {
                    tally.add_task(&problem.tasks()[task], mode, (slot.start, slot.end));
                    runs[task] = (*mode, slot.start, slot.end);
                }
            }
        }
        self.timing.steps += runs.len() as u64;
        self.best.1 = Some(Schedule::of_modes(runs));
        Some(tally.value(self.aim.sum))
    }
}

impl LocalSearch for Lanes<'_> {
    fn improve(&mut self, mut record: i64) -> Option<Schedule> {
        let (until, mut found) = (self.timing.steps + STEPS_IN_A_SLICE, None);
        let mut save = |lanes: &mut Self| {
            if let Some(value) = lanes.save_best().filter(|&value| value < record) {
                (record, found) = (value, lanes.best.1.clone());
            }
        };
        while self.timing.steps < until && !self.jobs.is_empty() {
            if self.changes >= self.length {
                save(self);
                (self.changes, self.length) = (0.0, GROWTH * self.length);
                if let Some(best) = self.best.1.clone() {
                    self.begin_at(Some(&best));
                }
            }
            let heat =
                self.heats.0 * (self.heats.1 / self.heats.0).powf(self.changes / self.length);
            for _ in 0..CHANGES_AT_ONE_HEAT {
                self.timing.steps += 4;
                if self.change().is_some() {
                    let tolerance = -heat * self.random.random::<f64>().ln();
                    if self.is_tolerable(tolerance) {
                        if self.is_best_unsaved && !self.is_tolerable(0.0) {
                            save(self);
                        }
                        let was_best = std::mem::take(&mut self.is_best_unsaved);
                        self.apply();
                        self.is_best_unsaved |= was_best && self.broken == 0;
                    }
                }
                self.spare.append(&mut self.made);
            }
            self.changes += f64::from(CHANGES_AT_ONE_HEAT);
        }
        save(self);
        found
    }

    fn steps(&self) -> (u64, u64) {
        // A load takes as long as many steps of a board.
        (10 * self.timing.steps, 10 * self.best.2)
    }
}
