//! A schedule as a list of tasks, and random changes of a stretch of it.
//!
//! Each task comes after those that it waits for. A run of entries with one label is a load: a
//! batch, or a task on its own.

use std::ops::Range;

use cp_formats::Kind;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, IteratorRandom};

use crate::{Mode, Problem};

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) task: usize,
    pub(super) mode: &'a Mode,
    pub(super) label: u64,
}

impl Entry<'_> {
    pub(super) fn is_with(&self, other: &Self) -> bool {
        self.label == other.label
    }
}

/// The places of the load that has the entry at `place`.
pub(super) fn load_at(list: &[Entry], place: usize) -> Range<usize> {
    let is_mate = |entry: &&Entry| entry.is_with(&list[place]);
    place - list[..place].iter().rev().take_while(is_mate).count()
        ..place + list[place..].iter().take_while(is_mate).count()
}

/// Methods return `None` if the change is impossible, and then leave the list in any state.
pub(super) struct Editor<'a> {
    problem: &'a Problem,
    pub(super) list: Vec<Entry<'a>>,
    random: Xoshiro256PlusPlus,
    /// Labels, and marks of dragged tasks, are drawn from this and so never repeat.
    counter: u64,
    marks: Vec<u64>,
    dragged: Vec<Entry<'a>>,
}

impl<'a> Editor<'a> {
    /// The entries' labels must be below the number of tasks.
    pub(super) fn new(problem: &'a Problem, random: Xoshiro256PlusPlus) -> Self {
        let (count, [list, dragged]) = (problem.tasks().len(), Default::default());
        Self { problem, list, random, counter: count as u64, marks: vec![0; count], dragged }
    }

    /// Moves a load, moves a task to another batch or out of its own, or trades two tasks.
    pub(super) fn change(&mut self) -> Option<()> {
        let place = self.random.random_range(0..self.list.len());
        let entry = self.list[place];
        let mode = self.problem.tasks()[entry.task].modes().choose(&mut self.random)?;
        match self.random.random_range(0..8) {
            0..5 if self.batch_capacity(mode).is_some() => self.join(entry, mode),
            0..2 => self.trade_places(place, mode),
            5 => {
                let place = self.isolate(place);
                self.move_load(place, mode)
            }
            _ => self.move_load(place, mode),
        }
    }

    fn batch_capacity(&self, mode: &'a Mode) -> Option<i64> {
        let resource = &self.problem.resources()[mode.resource()?];
        (resource.kind() == Kind::Batch && mode.duration() > 0).then(|| resource.capacity())
    }

    /// The mode that `entry` has beside a task in `mode`: its own, or its first on that resource.
    fn mode_like(&self, entry: Entry<'a>, mode: &'a Mode) -> Option<&'a Mode> {
        let modes = self.problem.tasks()[entry.task].modes();
        if modes.as_ptr_range().contains(&std::ptr::from_ref(mode)) {
            return Some(mode);
        }
        [entry.mode].into_iter().chain(modes).find(|own| own.resource() == mode.resource())
    }

    fn find(&self, is_wanted: impl Fn(&Entry) -> bool) -> Option<usize> {
        self.list.iter().position(is_wanted)
    }

    fn pick(&mut self, is_wanted: impl Fn(&Entry) -> bool) -> Option<usize> {
        let count = self.list.iter().filter(|entry| is_wanted(entry)).count();
        let skipped = (0..count).choose(&mut self.random)?;
        (0..self.list.len()).filter(|&place| is_wanted(&self.list[place])).nth(skipped)
    }

    /// Puts a load on the resource of `mode`. A batch can only go to another oven.
    fn assign(&mut self, place: usize, mode: &'a Mode) -> Option<()> {
        let load = load_at(&self.list, place);
        for place in load.clone() {
            let own = self.mode_like(self.list[place], mode);
            self.list[place].mode =
                own.filter(|&own| load.len() == 1 || self.batch_capacity(own).is_some())?;
        }
        Some(())
    }

    /// Puts a load on the resource of `mode`, and mostly past a load that competes with it.
    fn move_load(&mut self, place: usize, mode: &'a Mode) -> Option<()> {
        let entry = self.list[place];
        self.assign(place, mode)?;
        if !std::ptr::eq(mode, entry.mode) && (mode.is_skipped() || self.random.random_ratio(1, 3))
        {
            return Some(());
        }
        let tasks = self.problem.tasks();
        let holds = |entry: &Entry| !tasks[entry.task].holds(*entry.mode).is_empty();
        let is_any = holds(&Entry { mode, ..entry })
            && (mode.resource().is_none() || self.random.random_ratio(1, 4));
        let competes = |other: &Entry| {
            if is_any { holds(other) } else { other.mode.resource() == mode.resource() }
        };
        let target = self.pick(|other| !other.is_with(&entry) && competes(other))?;
        self.shift(place, target)
    }

    /// Exchanges the places and resources of two loads.
    fn trade_places(&mut self, place: usize, mode: &'a Mode) -> Option<()> {
        let one = self.list[place];
        let target =
            self.pick(|other| !other.is_with(&one) && other.mode.resource() == mode.resource())?;
        let (other, neighbour) = (
            self.list[target],
            self.list[if place < target {
                load_at(&self.list, place).end
            } else {
                load_at(&self.list, place).start - 1
            }],
        );
        self.assign(place, mode)?;
        self.assign(target, one.mode)?;
        self.shift(place, target)?;
        let (from, to) = (
            self.find(|entry| entry.is_with(&other))?,
            self.find(|entry| entry.is_with(&neighbour))?,
        );
        if from != to && (to < from) == (place < target) { self.shift(from, to) } else { Some(()) }
    }

    /// Puts a task into another batch. If that is full, one of its tasks goes the other way.
    fn join(&mut self, entry: Entry<'a>, mode: &'a Mode) -> Option<()> {
        let tasks = self.problem.tasks();
        let family = tasks[entry.task].family();
        let target = self.pick(|other| {
            other.mode.resource() == mode.resource()
                && other.mode.duration() > 0
                && !other.is_with(&entry)
                && tasks[other.task].family() == family
        })?;
        let host = self.list[target];
        let joined = self.transfer(Entry { mode, ..entry }, host)?;
        let size: i64 =
            self.list[load_at(&self.list, joined)].iter().map(|mate| mate.mode.size()).sum();
        if Some(size) > self.batch_capacity(mode) {
            self.transfer(host, entry)?;
        }
        Some(())
    }

    /// Moves the task of `guest` into the batch of `host`, and returns its place.
    fn transfer(&mut self, guest: Entry<'a>, host: Entry<'a>) -> Option<usize> {
        let (task, mode) = (guest.task, self.mode_like(guest, host.mode)?);
        self.batch_capacity(mode).and(self.batch_capacity(host.mode))?;
        let place = self.isolate(self.find(|entry| entry.task == task)?);
        let target = self.find(|entry| entry.is_with(&host))?;
        let (data, mates) = (&self.problem.tasks()[task], load_at(&self.list, target));
        let is_related =
            |mate: &Entry| data.earlier().contains(&mate.task) || data.later().contains(&mate.task);
        if self.list[mates].iter().any(is_related) {
            return None;
        }
        self.shift(place, target)?;
        let place = self.find(|entry| entry.task == task)?;
        self.list[place] = Entry { task, mode, ..host };
        Some(place)
    }

    /// Makes an entry a load of its own, next to the one that it leaves. Returns its place.
    fn isolate(&mut self, place: usize) -> usize {
        let load = load_at(&self.list, place);
        let edge = if self.random.random() { load.start } else { load.end - 1 };
        self.list.swap(place, edge);
        self.counter += 1;
        self.list[edge].label = self.counter;
        edge
    }

    /// Moves the load at `place` just past the load at `target`. Whatever must stay on its far
    /// side goes with it, and that cannot be the target.
    fn shift(&mut self, place: usize, target: usize) -> Option<()> {
        let (load, anchor, is_later) =
            (load_at(&self.list, place), load_at(&self.list, target), place < target);
        let stretch = &mut self.list[load.start.min(anchor.start)..load.end.max(anchor.end)];
        let ties = if is_later { crate::Task::earlier } else { crate::Task::later };
        if !is_later {
            stretch.reverse();
        }
        self.counter += 1;
        self.dragged.clear();
        let (mut kept, mut next) = (0, 0);
        while next < stretch.len() {
            let load = load_at(&stretch[next..], 0).len();
            let is_tied = |entry: &Entry| {
                ties(&self.problem.tasks()[entry.task])
                    .iter()
                    .any(|&other| self.marks[other] == self.counter)
            };
            let entries = &stretch[next..next + load];
            if next > 0 && !entries.iter().any(is_tied) {
                stretch.copy_within(next..next + load, kept);
                kept += load;
            } else if next + load < stretch.len() {
                entries.iter().for_each(|entry| self.marks[entry.task] = self.counter);
                self.dragged.extend(entries);
            } else {
                return None;
            }
            next += load;
        }
        stretch[kept..].copy_from_slice(&self.dragged);
        if !is_later {
            stretch.reverse();
        }
        Some(())
    }
}
