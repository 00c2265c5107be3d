//! The changes that a descent tries.

use std::cmp::Reverse;
use std::ops::Range;

use cp_formats::{Kind, Term};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Descent;
use crate::timing::{Board, Gene, drag, sorted_by};
use crate::{Problem, Task};

/// The usual price of resource time, and one at which a task waits long to share a batch or a setup.
const THRIFT: i64 = 4;
const HIGH_THRIFT: i64 = 4000;

/// A task where the earlier schedule had it, or as soon after as it can be.
fn as_before(task: usize, data: &Task) -> Option<Gene> {
    let previous = data.previous()?;
    let mode = data.modes().iter().position(|&mode| Some(mode) == previous.mode);
    Some(Gene { task, thrift: 0, mode, floor: previous.start.max(0), delays: false })
}

/// The earlier schedule with the new tasks in its gaps, and with them ever further to the front.
pub(super) fn repair_lists(problem: &Problem) -> impl Iterator<Item = Vec<Gene>> {
    let tasks = problem.tasks();
    let old_starts = tasks.iter().filter_map(|task| Some(task.previous()?.start));
    let last = old_starts.max().unwrap_or(0) + 1;
    let list = move |(quarters, keeps_modes): (i64, bool)| {
        // A new task has its place before the old ones that wait for it.
        let mut keys = vec![0; tasks.len()];
        for &task in problem.topological_order().iter().rev() {
            let own = tasks[task].release() + (last - tasks[task].release()).max(0) * quarters / 4;
            let new = tasks[task].later().iter().map(|&later| keys[later]).fold(own, i64::min);
            keys[task] = tasks[task].previous().map_or(new, |previous| previous.start);
        }
        let key = |task: usize| {
            let previous = tasks[task].previous();
            let duration =
                previous.and_then(|previous| previous.mode).map_or(0, |mode| mode.duration());
            (!previous.is_some_and(|previous| previous.is_pinned), keys[task], Reverse(duration))
        };
        let gene = |task: usize| match as_before(task, &tasks[task]) {
            Some(gene) => Gene { mode: gene.mode.filter(|_| keeps_modes), ..gene },
            None => Gene { delays: quarters < 4, ..Gene::new(task, THRIFT) },
        };
        sorted_by(problem, key).into_iter().map(gene).collect()
    };
    [(4, true), (0, true), (1, true), (2, true), (4, false)].into_iter().map(list)
}

impl Descent<'_> {
    /// The tasks whose own place breaks a rule or adds to the objective.
    pub(super) fn costly(&self) -> Vec<usize> {
        let (problem, times) = (self.aim.problem, &self.times);
        let makespan =
            times.ends.iter().max().copied().filter(|_| problem.minimizes(Term::Makespan));
        let is_costly = |gene: &&Gene| {
            let (task, end) = (&problem.tasks()[gene.task], times.ends[gene.task]);
            let mode = task.modes()[gene.mode.unwrap_or(0)];
            let due = Board::due(problem, gene.task).map(|due| due.0);
            task.deadline().is_some_and(|deadline| end > deadline)
                || due
                    .is_some_and(|due| end > due || end < due && problem.minimizes(Term::Earliness))
                || task
                    .previous()
                    .is_some_and(|previous| !previous.is_kept(mode, times.starts[gene.task]))
                || task.modes().iter().any(|&other| task.cost_in(other) < task.cost_in(mode))
                || Some(end) == makespan
        };
        self.genes.iter().filter(is_costly).map(|gene| gene.task).collect()
    }

    fn place_of(&self, task: usize) -> usize {
        self.trial.iter().position(|gene| gene.task == task).unwrap_or(0)
    }

    /// A number from 1 up, of which small ones are likelier.
    fn reach(&mut self) -> usize {
        let doublings = self.random.random_range(0..=self.trial.len().ilog2());
        self.random.random_range(1..=2 << doublings)
    }

    /// Changes the trial. Returns its first place that differs from the genes, unless nothing does.
    pub(super) fn change(&mut self) -> Option<usize> {
        let (kind, count) = (self.random.random_range(0..5), self.trial.len());
        let suspect = self
            .suspects
            .get(kind / 2)
            .and_then(|suspects| suspects.choose(&mut self.random))
            .copied();
        let task = suspect.unwrap_or_else(|| self.random.random_range(0..count));
        let (data, place) = (&self.aim.problem.tasks()[task], self.place_of(task));
        let is_moved = as_before(task, data).is_some_and(|old| {
            (old.floor, old.mode) != (self.trial[place].floor, self.trial[place].mode)
        });
        let changed = match self.random.random_range(0..8) {
            0..4 if is_moved => self.restore(place)?,
            0..6 if kind / 2 == 1 => self.gather(place)?,
            0..3 if self.aim.problem.minimizes(Term::Earliness) => self.put_off(place)?,
            3 | 4 if data.modes().len() > 1 => {
                self.free(place);
                self.trial[place].mode = Some(self.random.random_range(0..data.modes().len()));
                self.loosen(place..place + 1)
            }
            direction => {
                let reach = self.reach();
                let to = if direction == 7 {
                    (place + reach).min(count - 1)
                } else {
                    place.saturating_sub(reach)
                };
                let changed = self.shift(place, to, true);
                self.loosen(changed)
            }
        };
        Some(changed.start)
    }

    /// Lets a task take the best place that is left.
    fn free(&mut self, place: usize) {
        let gene = &mut self.trial[place];
        *gene = Gene { delays: self.random.random(), ..Gene::new(gene.task, THRIFT) };
    }

    /// Moves a gene with all that it drags along, which it `frees`. Returns the places that changed.
    fn shift(&mut self, from: usize, to: usize, frees: bool) -> Range<usize> {
        let task = self.trial[from].task;
        drag(self.aim.problem, &mut self.trial, from, to);
        let arrived = self.place_of(task);
        (arrived.min(to)..=arrived.max(to)).filter(|_| frees).for_each(|place| self.free(place));
        from.min(to)..from.max(to) + 1
    }

    /// By chance, lets the tasks of `places`, or all from there on, start as early as they can.
    fn loosen(&mut self, places: Range<usize>) -> Range<usize> {
        let end = match self.random.random_range(0..4) {
            0 => places.start,
            1 => (places.end + self.reach()).min(self.trial.len()),
            _ => self.trial.len(),
        };
        // Mostly, none goes earlier than it was in the old schedule.
        let keeps_old = self.random.random_ratio(7, 8);
        for gene in &mut self.trial[places.start..end] {
            let old =
                as_before(gene.task, &self.aim.problem.tasks()[gene.task]).filter(|_| keeps_old);
            *gene = match old {
                Some(old) => Gene { floor: old.floor.min(gene.floor), ..*gene },
                None if gene.thrift == HIGH_THRIFT => *gene,
                None => Gene { floor: 0, thrift: THRIFT, delays: true, ..*gene },
            };
        }
        places
    }

    /// Puts a task back where the old schedule had it, and perhaps all others that are not there.
    fn restore(&mut self, place: usize) -> Option<Range<usize>> {
        let (tasks, task) = (self.aim.problem.tasks(), self.trial[place].task);
        let old = as_before(task, &tasks[task])?;
        if self.random.random_ratio(1, 4) {
            let reach = self.reach();
            let places = place.saturating_sub(reach)..(place + reach).min(self.trial.len());
            for gene in &mut self.trial[places.clone()] {
                *gene = as_before(gene.task, &tasks[gene.task]).unwrap_or(*gene);
            }
            return Some(places);
        }
        let to = self
            .trial
            .iter()
            .position(|gene| gene.floor >= old.floor && gene.task != task)
            .unwrap_or(self.trial.len());
        self.trial[place] = old;
        let changed = self.shift(place, if to > place { to - 1 } else { to }, false);
        Some(if self.random.random() { self.loosen(changed) } else { changed })
    }

    /// Lets a task end at its due time, or moves it and its neighbours part of the way.
    fn put_off(&mut self, place: usize) -> Option<Range<usize>> {
        let task = self.trial[place].task;
        let early = Board::due(self.aim.problem, task).filter(|_| self.times.runs(task))?.0
            - self.times.ends[task];
        let step = if self.random.random() {
            early
        } else {
            early.signum() * self.random.random_range(0..=early.abs())
        };
        let (before, after) = (self.reach() - 1, self.reach());
        if self.random.random() {
            let places = place.saturating_sub(before)..(place + after).min(self.trial.len());
            self.trial[places.clone()]
                .iter_mut()
                .for_each(|gene| gene.floor = (gene.floor + step).max(0));
            return Some(places);
        }
        let floor = (self.trial[place].floor + step).max(0);
        let to = self.trial.iter().filter(|gene| gene.floor < floor && gene.task != task).count();
        self.trial[place].floor = floor;
        Some(self.shift(place, to, false))
    }

    /// Moves a task, with its batch or its run of one family, to another task of that family.
    fn gather(&mut self, place: usize) -> Option<Range<usize>> {
        let (problem, tasks, gene) =
            (self.aim.problem, self.aim.problem.tasks(), self.trial[place]);
        let on = |gene: &Gene| tasks[gene.task].modes()[gene.mode.unwrap_or(0)].resource();
        let mode_on = |task: usize, resource| {
            tasks[task].modes().iter().position(|mode| mode.resource() == resource)
        };
        let (family, is_oven) =
            (tasks[gene.task].family(), |on: usize| problem.resources()[on].kind() == Kind::Batch);
        let run_at = |genes: &[Gene], place: usize, is_batch: bool| {
            let is_there = |other: &&Gene| on(other) == on(&genes[place]);
            let is_mate = |other: &&Gene| {
                tasks[other.task].family() == family
                    && (!is_batch || other.floor == genes[place].floor)
            };
            let before =
                genes[..place].iter().rev().filter(is_there).take_while(is_mate).collect_vec();
            let after = genes[place..].iter().filter(is_there).take_while(is_mate);
            before.into_iter().rev().chain(after).map(|gene| gene.task).collect_vec()
        };
        // A batch mostly joins another, and else lines up with one like a task on a machine.
        let joins = on(&gene).is_some_and(is_oven) && self.random.random_ratio(2, 3);
        let own = run_at(&self.trial, place, joins);
        let is_host = |other: &Gene| {
            tasks[other.task].family() == family
                && on(other).is_some()
                && mode_on(gene.task, on(other)).is_some()
                && !own.contains(&other.task)
        };
        let hosts = self
            .trial
            .iter()
            .positions(is_host)
            .sorted_by_key(|host| host.abs_diff(place))
            .collect_vec();
        let host = *hosts[..self.reach().min(hosts.len())].choose(&mut self.random)?;
        let (hosts, host) = (run_at(&self.trial, host, joins), self.trial[host]);
        let movers = if self.random.random_ratio(1, 4) { vec![gene.task] } else { own };
        let (mut anchor, mut changed) = (*hosts.last()?, place..place + 1);
        for mover in movers {
            let (from, to) = (self.place_of(mover), self.place_of(anchor));
            let floor = if joins { host.floor } else { 0 };
            self.trial[from] = Gene {
                mode: mode_on(mover, on(&host)),
                floor,
                ..Gene::new(mover, if joins { HIGH_THRIFT } else { THRIFT })
            };
            let places = self.shift(from, if from < to { to } else { to + 1 }, false);
            (anchor, changed) =
                (mover, changed.start.min(places.start)..changed.end.max(places.end));
        }
        Some(self.loosen(changed))
    }
}
