//! Less tardiness, and fewer missed deadlines, on a rolling horizon.
//!
//! A small change early in a long list of tasks upsets all that follows, which hides its merit. So
//! a sweep improves one stretch of the list, settles its beginning, and moves on.

use std::ops::{Range, RangeInclusive};

use itertools::Itertools;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::{Dispatcher, THRIFTS};
use crate::Problem;
use crate::aim::Aim;
use crate::features::Feature;
use crate::timing::{Board, Direction, Gene, drag, sorted_by};

/// How many tasks are improved together.
const STRETCH: RangeInclusive<usize> = 70..=150;
/// A task moves at most so many places.
const REACH: usize = 60;
const MOST_EFFORT: f64 = 200.0;
/// What a later end costs while a task is not yet late, as a share of its weight.
const PRICE_OF_TIME: f64 = 0.05;

pub(super) struct Rolling<'a> {
    problem: &'a Problem,
    /// In an order that respects the precedences.
    genes: Vec<Gene>,
    /// For each task, the due time and weight of the most urgent task that waits for it, less the work between.
    inherited: Vec<Option<(i64, i64)>>,
    /// The changes that a sweep tries for each task.
    effort: f64,
}

impl<'a> Rolling<'a> {
    /// A stretch must not cut through tasks that can delay each other.
    pub(super) fn suits(aim: &Aim, has_schedule: bool) -> bool {
        (aim.is_punctual() || !has_schedule) && !aim.has(Feature::Ties)
    }

    pub(super) fn new(problem: &'a Problem, keys: &[f64], thrift: i64) -> Self {
        let (tasks, order) =
            (problem.tasks(), sorted_by(problem, |task| (keys[task] * 4096.0) as i64));
        let mut inherited = vec![None; tasks.len()];
        for &task in order.iter().rev() {
            let passed_back = tasks[task].later().iter().flat_map(|&later| {
                let own = Board::due(problem, later);
                let targets = own.into_iter().chain(inherited[later]);
                targets.map(move |(due, weight)| (due - tasks[later].min_duration(), weight))
            });
            inherited[task] = passed_back.min();
        }
        let genes = order.into_iter().map(|task| Gene::new(task, thrift)).collect();
        Self { problem, genes, inherited, effort: 1.0 }
    }

    /// Gives the dispatcher one whole schedule, even if it is told to stop.
    pub(super) fn sweep(&mut self, dispatcher: &mut Dispatcher<'a>) {
        let (count, length) = (self.genes.len(), dispatcher.random.random_range(STRETCH));
        let stride = length / 4;
        let mut is_reached = vec![false; count];
        dispatcher.board.clear(Direction::Forward);
        for first in (0..count).step_by(stride) {
            let stretch = first..count.min(first + length);
            self.genes[stretch.clone()].iter().for_each(|gene| is_reached[gene.task] = true);
            self.improve(stretch, (self.effort * stride as f64) as usize, &is_reached, dispatcher);
            let board = &mut dispatcher.board;
            board.truncate(first);
            board.extend(&self.genes[first..count.min(first + stride)], &|_| false);
        }
        dispatcher.record();
        self.follow(&dispatcher.board);
        self.effort = (1.5 * self.effort).min(MOST_EFFORT);
    }

    /// Tries changes at ever earlier places of a stretch. What lies before a change stays on the board.
    fn improve(
        &mut self,
        stretch: Range<usize>,
        trials: usize,
        is_reached: &[bool],
        dispatcher: &mut Dispatcher<'a>,
    ) {
        let Dispatcher { board, random, clock, .. } = dispatcher;
        let (first, mut genes) = (stretch.start, self.genes[stretch.clone()].to_vec());
        if board.extend(&genes, &|_| clock.is_up()).is_none() {
            return;
        }
        let (mut best, mut intact) = (self.score(board, &genes, is_reached), genes.len());
        // The second half is there to show what a change does, and gets its own turn later.
        let span =
            if stretch.end == self.genes.len() { genes.len() } else { genes.len().div_ceil(2) };
        let places = (0..trials).map(|_| random.random_range(0..span)).sorted_unstable();
        for from in places.rev().take_while(|_| !clock.is_up()) {
            let changed = self.mutate(&mut genes, from, random);
            intact = intact.min(changed);
            board.truncate(first + intact);
            board.extend(&genes[intact..], &|_| false);
            let score = self.score(board, &genes, is_reached);
            // Changes that gain nothing would only scramble the list.
            if score < best {
                (best, intact) = (score, genes.len());
                self.genes[stretch.clone()].copy_from_slice(&genes);
            } else {
                intact = changed;
                genes.copy_from_slice(&self.genes[stretch.clone()]);
            }
        }
    }

    /// Makes the list describe the schedule on `board`, so that a stretch of it is a period of time.
    fn follow(&mut self, board: &Board) {
        let mut thrifts = vec![0; self.genes.len()];
        self.genes.iter().for_each(|gene| thrifts[gene.task] = gene.thrift);
        let gene =
            |task: usize| Gene { mode: Some(board.modes[task]), ..Gene::new(task, thrifts[task]) };
        let mut places = vec![0; self.genes.len()];
        self.genes.iter().enumerate().for_each(|(place, gene)| places[gene.task] = place);
        let order = sorted_by(self.problem, |task| (board.times.starts[task], places[task]));
        self.genes = order.into_iter().map(gene).collect();
    }

    /// The time past deadlines, and then the tardiness. Tasks answer for successors that are not
    /// yet placed, and ending early counts a little, since it leaves room for those.
    fn score(&self, board: &Board, genes: &[Gene], is_reached: &[bool]) -> (i64, f64) {
        let (mut overrun, mut cost) = (0_i64, 0.0);
        for gene in genes {
            let (task, end) = (&self.problem.tasks()[gene.task], board.times.ends[gene.task]);
            // A task is left out only where it would break a limit.
            let late = if board.times.runs(gene.task) {
                task.latest_end().map_or(0, |latest| end - latest)
            } else {
                1
            };
            overrun = overrun.saturating_add(late.max(0));
            let (due, weight) = Board::due(self.problem, gene.task).unwrap_or((end, task.weight()));
            cost += weight as f64 * ((end - due).max(0) as f64 + PRICE_OF_TIME * end.max(0) as f64);
            if let Some((due, weight)) = self.inherited[gene.task]
                && task.later().iter().any(|&later| !is_reached[later])
            {
                cost += weight as f64 * (end - due).max(0) as f64;
            }
        }
        (overrun, cost)
    }

    /// Changes the gene at `from`, and returns the first place that may differ.
    fn mutate(&self, genes: &mut [Gene], from: usize, random: &mut Xoshiro256PlusPlus) -> usize {
        let modes = self.problem.tasks()[genes[from].task].modes().len();
        match random.random_range(0..6) {
            0 => genes[from].thrift = THRIFTS[random.random_range(0..THRIFTS.len())],
            1 if modes > 1 => {
                genes[from].mode =
                    Some(random.random_range(0..=modes)).filter(|&mode| mode < modes);
            }
            _ => {
                let to =
                    random.random_range(from.saturating_sub(REACH)..genes.len().min(from + REACH));
                genes[from].mode = None;
                drag(self.problem, genes, from, to);
                return from.min(to);
            }
        }
        from
    }
}
