//! A schedule under construction, into which tasks are put one by one: each in the cheapest gap or batch.
//! The last ones can be taken out again.

mod choice;
mod loads;
mod ties;

use cp_formats::Kind;
use cp_schedule::Setup;

use super::{NEVER, Tally, Times, Timing};
use crate::aim::Aim;
use crate::{Mode, Problem, Schedule};
use choice::Prices;
use loads::{Change, Load};

/// A backward board runs from the end of the schedule to its start. It only serves to order the tasks
/// for a forward pass, so it ignores what is tied to the clock: windows, downtime and initial families.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// How to place one task.
#[derive(Clone, Copy)]
pub(crate) struct Gene {
    pub(crate) task: usize,
    /// The price of a unit of resource time, in quarters of a unit of the task's own delay.
    pub(crate) thrift: i64,
    /// The place among the task's modes of the one to take, in place of the cheapest.
    pub(crate) mode: Option<usize>,
    /// It starts no earlier.
    pub(crate) floor: i64,
    /// Whether a batch may be put off or lengthened to take it in.
    pub(crate) delays: bool,
}

impl Gene {
    pub(crate) fn new(task: usize, thrift: i64) -> Self {
        Self { task, thrift, mode: None, floor: 0, delays: true }
    }
}

pub(crate) struct Board<'a> {
    problem: &'a Problem,
    prices: Prices,
    /// For each task, until when its batch may be put off.
    targets: Vec<i64>,
    pub(crate) timing: Timing<'a>,
    loads: Vec<Vec<Load<'a>>>,
    /// For a task in a batch, the one that joined before it.
    batch_mate: Vec<Option<usize>>,
    pub(crate) times: Times,
    /// Each task's mode, by its place among the task's.
    pub(crate) modes: Vec<usize>,
    /// For each task, by how much it broke rules that could not be mended when it was placed.
    pub(crate) faults: Vec<i64>,
    /// What is left of each consumable resource if the tasks still to come take their least.
    spare: Vec<i64>,
    /// The tasks in their order, each with the length of `changes` before it.
    placed: Vec<(usize, usize)>,
    changes: Vec<Change<'a>>,
    /// The last end that it has had.
    frontier: i64,
    holds: Vec<(usize, i64)>,
    tally: Tally<'a>,
}

impl<'a> Board<'a> {
    pub(crate) fn new(aim: &Aim<'a>) -> Self {
        let (problem, tasks) = (aim.problem, aim.problem.tasks().len());
        let mut board = Self {
            problem,
            prices: Prices::new(aim),
            targets: loads::targets(problem),
            timing: Timing::new(problem),
            loads: vec![Vec::new(); problem.resources().len()],
            batch_mate: vec![None; tasks],
            times: Times::new(tasks),
            modes: vec![0; tasks],
            faults: vec![0; tasks],
            spare: Vec::new(),
            placed: Vec::new(),
            changes: Vec::new(),
            frontier: 0,
            holds: Vec::new(),
            tally: Tally::new(problem),
        };
        board.clear(Direction::Forward);
        board
    }

    pub(crate) fn clear(&mut self, direction: Direction) {
        (self.timing.has_clock, self.frontier) = (direction == Direction::Forward, 0);
        self.loads.iter_mut().for_each(Vec::clear);
        self.timing.clear();
        self.placed.drain(..).for_each(|(task, _)| self.times.set(task, (NEVER, NEVER)));
        self.changes.clear();
        self.spare = choice::spare_stocks(self.problem);
    }

    /// How many tasks are placed.
    pub(crate) fn len(&self) -> usize {
        self.placed.len()
    }

    /// Takes out all but the first `count` tasks.
    pub(crate) fn truncate(&mut self, count: usize) {
        while self.placed.len() > count
            && let Some((task, changes)) = self.placed.pop()
        {
            while self.changes.len() > changes
                && let Some(change) = self.changes.pop()
            {
                self.undo(change);
            }
            self.use_stocks(task, -1);
            self.times.set(task, (NEVER, NEVER));
            self.timing.steps += 10;
        }
    }

    pub(crate) fn mode(&self, task: usize) -> &'a Mode {
        &self.problem.tasks()[task].modes()[self.modes[task]]
    }

    /// What the placed tasks add up to.
    pub(crate) fn tally(&mut self) -> &Tally<'a> {
        self.tally.clear();
        for &(task, _) in &self.placed {
            let times = (self.times.starts[task], self.times.ends[task]);
            self.tally.add_task(&self.problem.tasks()[task], self.mode(task), times);
            self.tally.add_overrun(self.faults[task]);
        }
        for (resource, loads) in self.problem.resources().iter().zip(&self.loads) {
            let is_batch = resource.kind() == Kind::Batch;
            loads
                .iter()
                .for_each(|load| self.tally.add_load(load.setup, is_batch, load.end - load.start));
        }
        &self.tally
    }

    /// The first task of each load that has a setup or is a batch, if there are any to save.
    pub(crate) fn untidy(&self) -> impl Iterator<Item = usize> {
        let is_untidy = |load: &&Load| load.room >= 0 || load.setup != Setup::NONE;
        self.loads.iter().flatten().filter(is_untidy).map(|load| load.last_task)
    }

    /// It is valid if all tasks are placed, and the tally has no overrun.
    pub(crate) fn schedule(&self) -> Schedule {
        let run = |task| (*self.mode(task), self.times.starts[task], self.times.ends[task]);
        Schedule::of_modes((0..self.modes.len()).map(run))
    }

    /// The place among the task's modes of the one that it has in `schedule`.
    pub(crate) fn mode_in(problem: &Problem, schedule: &Schedule, task: usize) -> Option<usize> {
        let mode = schedule.mode(problem, task);
        problem.tasks()[task].modes().iter().position(|&other| Some(other) == mode)
    }

    fn is_forward(&self) -> bool {
        self.timing.has_clock
    }

    /// The due time by which `task` should end, its own or as the last of its order, and the weight.
    pub(crate) fn due(problem: &Problem, task: usize) -> Option<(i64, i64)> {
        let (tasks, task) = (problem.tasks(), &problem.tasks()[task]);
        let is_last =
            |&order: &usize| task.later().iter().all(|&later| tasks[later].order() != Some(order));
        let order = task.order().filter(is_last).map(|order| &problem.orders()[order]);
        let own = task.due().map(|due| (due, task.weight()));
        own.into_iter().chain(order.and_then(|order| Some((order.due()?, order.weight())))).min()
    }
}
