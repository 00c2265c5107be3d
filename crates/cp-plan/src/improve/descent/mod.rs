//! A descent that changes a schedule in a few places at a time, and leaves the rest where it is.
//!
//! It supports all that a [`Board`] does, and weighs all levels of the objective at once. Below them
//! it prefers fewer skipped tasks, setups and oven loads, so it also tidies a finished schedule.

mod moves;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use cp_formats::Term;
use cp_portfolio::Clock;
use itertools::Itertools;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::LocalSearch;
use super::dispatch::rule_lists;
use crate::aim::Aim;
use crate::timing::{Board, Direction, Gene, Times, sorted_by};
use crate::{Problem, Schedule};

/// What counts after the objective, in this order.
const TIDINESS: [Term; 4] = [Term::Cost, Term::SetupCost, Term::Setup, Term::Batches];
const STEPS_IN_A_SLICE: u64 = 1_000_000;
/// Tidying and repairing take at most this many steps of the board: some hundredths of a second.
const MOST_STEPS: u64 = 16_000_000;
/// They end after this many fruitless trials for each task.
const TRIALS_FOR_A_TASK: usize = 12;
/// A search that has had four times as many takes this many changes for the worse.
const KICKS: usize = 3;

/// The overrun, each level's value, the terms of tidiness, and the sum of the ends.
type Score = Vec<i64>;

pub(crate) struct Descent<'a> {
    aim: Aim<'a>,
    board: Board<'a>,
    /// The present schedule: its tasks by start, each with its mode, and its start as the floor.
    genes: Vec<Gene>,
    times: Times,
    score: Score,
    /// How many of the genes are on the board as they stand.
    intact: usize,
    /// The tasks that cost something in the objective, and those that begin a setup or a batch.
    suspects: [Vec<usize>; 2],
    trial: Vec<Gene>,
    best: (Score, Option<Schedule>),
    has_news: bool,
    steps_at_best: u64,
    /// Trials since the best score fell in more than its last part.
    fruitless: usize,
    random: Xoshiro256PlusPlus,
    clock: Clock,
    most_steps: u64,
}

/// The same schedule without the setups and loads that a cheap change removes, and with tasks back in
/// their old places where that costs nothing. No level of the objective gets worse before one gets better.
pub(crate) fn tidy(
    problem: &Problem,
    schedule: Schedule,
    seed: u64,
    is_brief: bool,
    clock: &Clock,
) -> Schedule {
    let has_waste = problem.minimizes(Term::Changes)
        || TIDINESS.iter().any(|term| {
            schedule.term(problem, term.objective()) > i64::from(*term == Term::Batches)
        });
    if !has_waste || clock.is_up() {
        return schedule;
    }
    let aim = Aim::first(problem);
    let mut descent = Descent::new(&aim, Some(&schedule), seed, clock);
    descent.most_steps = if is_brief { MOST_STEPS / 100 } else { MOST_STEPS };
    if !is_brief && !problem.minimizes(Term::Changes) {
        rule_lists(&aim).take_while(|genes| descent.try_list(genes).is_some()).for_each(drop);
    }
    descent.settle();
    descent.best.1.unwrap_or(schedule)
}

/// The earlier schedule of the problem's tasks, with the changes that the plan now needs.
pub(crate) fn repair(aim: &Aim<'_>, seed: u64, clock: &Clock) -> Option<Schedule> {
    let mut descent = Descent::new(aim, None, seed, clock);
    for genes in moves::repair_lists(aim.problem) {
        descent.try_list(&genes);
    }
    descent.most_steps = descent.board.timing.steps + MOST_STEPS;
    descent.settle();
    descent.best.1
}

impl<'a> Descent<'a> {
    pub(crate) fn new(aim: &Aim<'a>, first: Option<&Schedule>, seed: u64, clock: &Clock) -> Self {
        let mut descent = Self {
            aim: aim.clone(),
            board: Board::new(aim),
            genes: Vec::new(),
            times: Times::new(aim.problem.tasks().len()),
            score: vec![i64::MAX],
            intact: 0,
            suspects: Default::default(),
            trial: Vec::new(),
            best: (vec![i64::MAX], None),
            has_news: false,
            steps_at_best: 0,
            fruitless: 0,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            clock: clock.clone(),
            most_steps: u64::MAX,
        };
        first.into_iter().for_each(|first| descent.begin_at(first));
        descent
    }

    /// Makes a valid schedule the present and the best one.
    fn begin_at(&mut self, schedule: &Schedule) {
        let (problem, count) = (self.aim.problem, self.aim.problem.tasks().len());
        let runs = |&task: &usize| !schedule.is_skipped(problem, task);
        self.times = Times::new(count);
        (0..count).filter(runs).for_each(|task| {
            self.times.set(task, (schedule.start(task), schedule.end(problem, task)))
        });
        let ends: f64 = (0..count).filter(runs).map(|task| self.times.ends[task] as f64).sum();
        let tidiness = TIDINESS.map(|term| schedule.term(problem, term.objective()));
        self.score = [&[0][..], &schedule.levels(problem), &tidiness, &[ends as i64]].concat();
        self.best = (self.score.clone(), Some(schedule.clone()));
        self.follow(
            &(0..count)
                .map(|task| Board::mode_in(problem, schedule, task).unwrap_or(0))
                .collect_vec(),
        );
        self.suspects = [self.costly(), (0..count).collect()];
    }

    /// Makes the genes describe the present times and these modes. A batch begins with its longest task.
    fn follow(&mut self, modes: &[usize]) {
        let (problem, starts) = (self.aim.problem, &self.times.starts);
        let key = |task: usize| {
            (starts[task], Reverse(problem.tasks()[task].modes()[modes[task]].duration()))
        };
        let gene = |task: usize| Gene {
            task,
            thrift: 0,
            mode: Some(modes[task]),
            floor: starts[task].max(0),
            delays: false,
        };
        self.genes = sorted_by(problem, key).into_iter().map(gene).collect();
        self.board.timing.steps += 40 * self.genes.len() as u64;
        self.intact = 0;
    }

    /// Places `trial`, which differs from the genes from `first` on. `None` if it is time to stop.
    fn evaluate(&mut self, first: usize) -> Option<Score> {
        // A task that is put off takes its whole group along, wherever that begins.
        let first = if self.aim.has(crate::features::Feature::Ties) { 0 } else { first };
        let kept = first.min(self.intact);
        if kept < self.board.len() / 8 {
            self.board.clear(Direction::Forward);
        }
        self.board.truncate(kept);
        let stop = |steps| steps > self.most_steps || self.clock.is_up();
        let is_whole = self.board.extend(&self.trial[self.board.len()..], &stop).is_some();
        self.intact = first.min(self.board.len());
        if !is_whole || stop(self.board.timing.steps) && self.best.1.is_some() {
            return None;
        }
        let (tally, levels) = (self.board.tally(), self.aim.problem.sums().iter());
        let parts = levels.map(|sum| tally.value(sum)).chain(TIDINESS.map(|term| tally.term(term)));
        Some([tally.overrun()].into_iter().chain(parts).chain([tally.ends() as i64]).collect())
    }

    /// Makes the schedule on the board the present one.
    fn accept(&mut self, score: Score) {
        self.times.clone_from(&self.board.times);
        self.follow(&self.board.modes.clone());
        let faulty = self.board.faults.iter().positions(|&fault| fault > 0);
        self.suspects =
            [self.costly().into_iter().chain(faulty).collect(), self.board.untidy().collect()];
        if score < self.best.0 {
            let main = ..score.len() - 1;
            self.fruitless =
                if self.best.0.get(main) == score.get(main) { self.fruitless } else { 0 };
            self.best = (score.clone(), (score[0] == 0).then(|| self.board.schedule()));
            (self.has_news, self.steps_at_best) = (true, self.board.timing.steps);
        }
        self.score = score;
    }

    fn try_list(&mut self, genes: &[Gene]) -> Option<()> {
        genes.clone_into(&mut self.trial);
        let score = self.evaluate(0)?;
        if score < self.score {
            self.accept(score);
        }
        Some(())
    }

    /// Tries one change. A `kick` may make the schedule worse, but not less valid.
    fn step(&mut self, is_kick: bool) -> Option<()> {
        self.fruitless += 1;
        self.board.timing.steps += 50 + self.genes.len() as u64;
        self.trial.clone_from(&self.genes);
        let Some(first) = self.change() else { return Some(()) };
        let score = self.evaluate(first)?;
        if score < self.score || is_kick && score[0] <= self.score[0] {
            self.accept(score);
        }
        Some(())
    }

    fn patience(&self) -> usize {
        TRIALS_FOR_A_TASK * (self.genes.len() + 4)
    }

    fn settle(&mut self) {
        let has_steps = |descent: &Self| descent.board.timing.steps <= descent.most_steps;
        while !self.genes.is_empty()
            && self.fruitless < self.patience()
            && has_steps(self)
            && self.step(false).is_some()
        {}
    }
}

impl LocalSearch for Descent<'_> {
    /// Whatever the record, it returns its own best if that is new: it may be better in a later level.
    fn improve(&mut self, _: i64) -> Option<Schedule> {
        if self.genes.is_empty() {
            rule_lists(&self.aim.clone()).try_for_each(|genes| self.try_list(&genes))?;
        }
        let until = self.board.timing.steps + STEPS_IN_A_SLICE;
        while self.board.timing.steps < until && !self.genes.is_empty() {
            if self.fruitless > 4 * self.patience() {
                self.fruitless = 3 * self.patience();
                if let Some(best) =
                    self.best.1.clone().filter(|_| self.score[..2] != self.best.0[..2])
                {
                    self.begin_at(&best);
                }
                (0..KICKS).for_each(|_| _ = self.step(true));
            }
            if self.step(false).is_none() {
                break;
            }
        }
        self.best.1.clone().filter(|_| std::mem::take(&mut self.has_news))
    }

    fn steps(&self) -> (u64, u64) {
        (self.board.timing.steps, self.steps_at_best)
    }

    fn adopt(&mut self, best: &dyn Fn() -> Option<Schedule>) {
        if let Some(best) = best() {
            self.begin_at(&best);
            self.fruitless = 0;
        }
    }
}
