//! A schedule of machines as a graph: the order on each machine, and the longest paths through it.

use crate::improve::population::Ordering;
use crate::{Problem, Schedule};

/// A change of the order on one machine.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    /// Put the first task directly after the second, which is later now.
    After(usize, usize),
    /// Put the first task directly before the second, which is earlier now.
    Before(usize, usize),
}

/// A task goes to the machine of another mode, between two neighbours there, which may be the sentinel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transfer {
    pub(super) task: usize,
    pub(super) mode: usize,
    pub(super) before: usize,
    pub(super) after: usize,
}

/// One direction of time, so that heads and tails are computed by the same code.
#[derive(Clone, Debug)]
pub(super) struct Side {
    /// The neighbour on the machine, on this side; the sentinel if there is none.
    pub(super) machine: Vec<usize>,
    /// The first neighbour by precedence, or the sentinel; and any others.
    job: Vec<usize>,
    more_jobs: Vec<Vec<usize>>,
    floor: Vec<i64>,
    /// The longest path from this side of the schedule through the task, its own duration included.
    pub(super) reach: Vec<i64>,
}

pub(super) const HEAD: usize = 0;
pub(super) const TAIL: usize = 1;

#[derive(Clone, Debug)]
pub(super) struct Graph<'a> {
    pub(super) problem: &'a Problem,
    /// Each task's mode, by its place among the task's.
    pub(super) modes: Vec<usize>,
    /// The tables have one more entry than there are tasks: a sentinel of duration 0.
    pub(super) none: usize,
    pub(super) duration: Vec<i64>,
    /// The machine that the task occupies.
    pub(super) machine_of: Vec<Option<usize>>,
    family: Vec<Option<usize>>,
    is_chained: bool,
    has_setups: bool,
    pub(super) sides: [Side; 2],
    /// A topological order, and each task's place in it.
    pub(super) order: Vec<usize>,
    place: Vec<usize>,
    /// The tasks that no precedence follows.
    pub(super) sinks: Vec<usize>,
    moved: Vec<usize>,
    is_moved: Vec<bool>,
}

impl<'a> Graph<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let (tasks, none) = (problem.tasks(), problem.tasks().len());
        let side =
            |neighbours: fn(&crate::Task) -> &[usize], floor: fn(&crate::Task) -> i64| Side {
                machine: vec![none; none + 1],
                job: tasks
                    .iter()
                    .map(|task| neighbours(task).first().copied().unwrap_or(none))
                    .collect(),
                more_jobs: tasks
                    .iter()
                    .map(|task| neighbours(task).iter().skip(1).copied().collect())
                    .collect(),
                floor: tasks.iter().map(floor).collect(),
                reach: vec![0; none + 1],
            };
        Self {
            problem,
            none,
            modes: vec![0; none],
            duration: vec![0; none + 1],
            machine_of: vec![None; none],
            family: tasks.iter().map(crate::Task::family).collect(),
            is_chained: tasks
                .iter()
                .all(|task| task.after().len() <= 1 && task.successors().len() <= 1),
            has_setups: problem.has_setups(),
            sides: [
                side(crate::Task::after, crate::Task::release),
                side(crate::Task::successors, |_| 0),
            ],
            order: Vec::new(),
            place: vec![0; none],
            sinks: (0..none).filter(|&task| tasks[task].successors().is_empty()).collect(),
            moved: Vec::new(),
            is_moved: vec![false; none + 1],
        }
    }

    /// Sequences the machines by `order`, which must respect the precedences.
    pub(super) fn load(&mut self, Ordering { order, modes }: &Ordering) {
        self.order.clone_from(order);
        modes.iter().enumerate().for_each(|(task, &mode)| self.set_mode(task, mode));
        let mut last = vec![self.none; self.problem.resources().len()];
        for (place, &task) in order.iter().enumerate() {
            self.place[task] = place;
            self.sides[TAIL].machine[task] = self.none;
            if let Some(machine) = self.machine_of[task] {
                self.link::<HEAD>(std::mem::replace(&mut last[machine], task), task);
            }
        }
        self.refresh(0, self.none);
    }

    fn set_mode(&mut self, task: usize, place: usize) {
        let mode = self.problem.tasks()[task].modes()[place];
        (self.modes[task], self.duration[task]) = (place, mode.duration());
        self.machine_of[task] = mode.resource().filter(|_| mode.duration() > 0);
    }

    pub(super) fn makespan(&self) -> i64 {
        self.sinks.iter().map(|&task| self.sides[HEAD].reach[task]).max().unwrap_or(0)
    }

    pub(super) fn schedule(&self) -> Schedule {
        Schedule::of_modes(self.problem.tasks().iter().enumerate().map(|(task, data)| {
            let end = self.sides[HEAD].reach[task];
            (data.modes()[self.modes[task]], end - self.duration[task], end)
        }))
    }

    /// The task's neighbours by precedence on one side. May yield the sentinel.
    #[inline]
    pub(super) fn job_neighbours<const SIDE: usize>(
        &self,
        task: usize,
    ) -> impl Iterator<Item = usize> {
        let side = &self.sides[SIDE];
        let more: &[usize] = if self.is_chained { &[] } else { &side.more_jobs[task] };
        [side.job[task]].into_iter().chain(more.iter().copied())
    }

    /// The longest path up to `task` from one side, leaving its machine out.
    #[inline]
    pub(super) fn job_reach<const SIDE: usize>(&self, task: usize) -> i64 {
        let side = &self.sides[SIDE];
        let first = side.floor[task].max(side.reach[side.job[task]]);
        if self.is_chained {
            return first;
        }
        side.more_jobs[task].iter().fold(first, |reach, &other| reach.max(side.reach[other]))
    }

    /// The setup between `task` and `neighbour`, which is next to it on the machine on one side.
    #[inline]
    pub(super) fn gap<const SIDE: usize>(&self, neighbour: usize, task: usize) -> i64 {
        if !self.has_setups {
            return 0;
        }
        let first = || {
            self.machine_of[task]
                .and_then(|machine| self.problem.resources()[machine].initial_family())
        };
        match (SIDE, self.family.get(neighbour)) {
            (HEAD, family) => {
                self.problem.setup(family.copied().unwrap_or_else(first), self.family[task])
            }
            (_, family) => self.problem.setup(self.family[task], family.copied().flatten()),
        }
    }

    /// The setups before and after `task`, if it were between these neighbours on `machine`.
    #[inline]
    pub(super) fn gaps_on(
        &self,
        machine: usize,
        before: usize,
        task: usize,
        after: usize,
    ) -> [i64; 2] {
        if !self.has_setups {
            return [0, 0];
        }
        let from = self
            .family
            .get(before)
            .copied()
            .unwrap_or(self.problem.resources()[machine].initial_family());
        [self.problem.setup(from, self.family[task]), self.gap::<TAIL>(after, task)]
    }

    /// Makes `neighbour` the machine neighbour of `task` on `SIDE`, and the reverse.
    #[inline]
    fn link<const SIDE: usize>(&mut self, neighbour: usize, task: usize) {
        self.sides[SIDE].machine[task] = neighbour;
        self.sides[1 - SIDE].machine[neighbour] = task;
    }

    pub(super) fn apply(&mut self, change: Move) {
        let (first, last) = match change {
            Move::After(task, anchor) => self.shift::<HEAD>(task, anchor),
            Move::Before(task, anchor) => self.shift::<TAIL>(task, anchor),
        };
        // The neighbours of the shifted stretch have new setups, but lie on its recomputed sides.
        self.refresh(first.min(last), first.max(last) + 1);
    }

    pub(super) fn transfer(&mut self, Transfer { task, mode, before, after }: Transfer) {
        self.set_mode(task, mode);
        let place = self.place[task];
        if self.place.get(before).is_some_and(|&other| other > place) {
            return self.apply(Move::After(task, before));
        }
        if self.place.get(after).is_some_and(|&other| other < place) {
            return self.apply(Move::Before(task, after));
        }
        self.link::<HEAD>(self.sides[HEAD].machine[task], self.sides[TAIL].machine[task]);
        self.link::<HEAD>(before, task);
        self.link::<HEAD>(task, after);
        self.refresh(place, place + 1);
    }

    /// Moves `task` away from `SIDE`, past `anchor`. In the topological order, whatever depends on
    /// the task moves past the anchor with it. Returns the ends of the stretch that changed.
    fn shift<const SIDE: usize>(&mut self, task: usize, anchor: usize) -> (usize, usize) {
        self.link::<SIDE>(self.sides[SIDE].machine[task], self.sides[1 - SIDE].machine[task]);
        self.link::<SIDE>(task, self.sides[1 - SIDE].machine[anchor]);
        self.link::<SIDE>(anchor, task);
        let (from, to) = (self.place[task], self.place[anchor]);
        let at = |step: usize| if SIDE == HEAD { from + step } else { from - step };
        let mut moved = std::mem::take(&mut self.moved);
        for step in 0..=from.abs_diff(to) {
            let other = self.order[at(step)];
            let follows = self.is_moved[self.sides[SIDE].machine[other]]
                || self.job_neighbours::<SIDE>(other).any(|neighbour| self.is_moved[neighbour]);
            if other == task || follows {
                self.is_moved[other] = true;
                moved.push(other);
            } else {
                self.put(at(step - moved.len()), other);
            }
        }
        for (step, &other) in (from.abs_diff(to) + 1 - moved.len()..).zip(&moved) {
            self.is_moved[other] = false;
            self.put(at(step), other);
        }
        moved.clear();
        self.moved = moved;
        (from, to)
    }

    #[inline]
    fn put(&mut self, place: usize, task: usize) {
        (self.order[place], self.place[task]) = (task, place);
    }

    /// Recomputes the heads from place `first` on, and the tails before place `end`.
    fn refresh(&mut self, first: usize, end: usize) {
        for place in first..self.none {
            self.update::<HEAD>(self.order[place]);
        }
        for place in (0..end).rev() {
            self.update::<TAIL>(self.order[place]);
        }
    }

    #[inline]
    fn update<const SIDE: usize>(&mut self, task: usize) {
        let neighbour = self.sides[SIDE].machine[task];
        let by_machine = self.sides[SIDE].reach[neighbour] + self.gap::<SIDE>(neighbour, task);
        self.sides[SIDE].reach[task] =
            by_machine.max(self.job_reach::<SIDE>(task)) + self.duration[task];
    }
}
