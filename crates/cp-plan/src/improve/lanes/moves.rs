//! Random changes of the lanes, as edits that are not yet applied.

use std::cmp::Reverse;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::batch::{Batch, Guest};
use super::{Edit, Lanes};
use crate::Mode;

/// A batch of a task's family is sought among this many loads.
const SEARCHED_LOADS: usize = 24;
const LONGEST_BLOCK: usize = 8;

/// Methods return `None` if the change is impossible.
impl<'a> Lanes<'a> {
    pub(super) fn change(&mut self) -> Option<()> {
        self.edits.clear();
        self.newcomers.clear();
        let task = self.random.random_range(0..self.jobs.len());
        let mode = self.aim.problem.tasks()[task].modes().choose(&mut self.random)?;
        let (own, lane) = (self.batch_of[task], mode.resource()?);
        let place = self.place_for(task, lane);
        let has_batches = self.aim.problem.resources()[lane].kind() == cp_formats::Kind::Batch;
        match self.random.random_range(if has_batches { 0 } else { 13 }..20) {
            0..9 => self.join((task, mode), place)?,
            9 => self.repack(own, (lane, place))?,
            10 => self.dissolve(own)?,
            11..14 => {
                self.rebuild(own, Some(task), None)?;
                let alone = self.make(|guests, _| guests.push((task, mode)))?;
                self.edit((lane, place), 0, &[alone]);
            }
            14..18 => self.move_block(own, (lane, place))?,
            _ => self.trade(own, (lane, place))?,
        }
        // The lane that gains comes last, where a loss can be seen early.
        self.edits.sort_unstable_by_key(|edit| (edit.lane == lane, edit.lane, edit.from, edit.to));
        let is_apart = |pair: &[Edit]| pair[0].lane != pair[1].lane || pair[0].to <= pair[1].from;
        self.edits.windows(2).all(is_apart).then_some(())
    }

    /// A place in `lane`: near the task's present time, or where it would be on time, or anywhere.
    fn place_for(&mut self, task: usize, lane: usize) -> usize {
        let ((own_lane, own_place), job) = (self.batches[self.batch_of[task]].at, &self.jobs[task]);
        let (slots, end) = (&self.lanes[lane], self.lanes[own_lane][own_place].end);
        let (time, reach) = match self.random.random_range(0..8) {
            0 => return self.random.random_range(0..=slots.len()),
            1..3 => (self.random.random_range(job.release..=job.due.clamp(job.release, end)), 1),
            _ => (end, 2 << self.random.random::<u8>().trailing_zeros()),
        };
        let place =
            slots.partition_point(|slot| slot.end < time) + self.random.random_range(0..=2 * reach);
        place.saturating_sub(reach).min(slots.len())
    }

    fn edit(&mut self, (lane, from): (usize, usize), removed: usize, inserted: &[usize]) {
        let first = self.newcomers.len();
        self.newcomers.extend(inserted);
        self.edits.push(Edit {
            lane,
            from,
            to: from + removed,
            inserted: first..self.newcomers.len(),
        });
    }

    /// A new load, with the guests that `fill` gives it.
    fn make(&mut self, fill: impl FnOnce(&mut Vec<Guest<'a>>, &Self)) -> Option<usize> {
        let batch = self.spare.pop().unwrap_or_else(|| {
            self.batches.push(Batch::default());
            self.batches.len() - 1
        });
        self.made.push(batch);
        let mut guests = std::mem::take(&mut self.batches[batch].guests);
        guests.clear();
        fill(&mut guests, self);
        self.timing.steps += guests.len() as u64 / 2;
        let (is_empty, load) = (guests.is_empty(), &mut self.batches[batch]);
        load.guests = guests;
        if is_empty { None } else { load.sum_up(&self.aim, &self.jobs).map(|()| batch) }
    }

    /// Replaces a load by one without the task that `leaves`, and with the one that `comes`.
    fn rebuild(
        &mut self,
        batch: usize,
        leaves: Option<usize>,
        comes: Option<Guest<'a>>,
    ) -> Option<()> {
        let at = self.batches[batch].at;
        if self.batches[batch].guests.len() == 1 && leaves.is_some() && comes.is_none() {
            self.edit(at, 1, &[]);
            return Some(());
        }
        let new = self.make(|guests, lanes| {
            guests.extend(
                lanes.batches[batch]
                    .guests
                    .iter()
                    .filter(|guest| Some(guest.0) != leaves)
                    .chain(&comes),
            );
        })?;
        self.edit(at, 1, &[new]);
        Some(())
    }

    fn mode_on(&self, guest: Guest<'a>, lane: usize) -> Option<Guest<'a>> {
        let mut modes = [guest.1].into_iter().chain(self.aim.problem.tasks()[guest.0].modes());
        modes.find(|mode: &&Mode| mode.resource() == Some(lane)).map(|mode| (guest.0, mode))
    }

    /// The first load that `is_wanted` and like `own`, going one way from a place.
    fn host_near(
        &mut self,
        own: usize,
        (lane, place): (usize, usize),
        is_wanted: impl Fn(&Batch) -> bool,
    ) -> Option<usize> {
        let (earlier, later) = self.lanes[lane].split_at(place);
        let is_host = |&batch: &usize| {
            batch != own
                && self.batches[batch].family == self.batches[own].family
                && is_wanted(&self.batches[batch])
        };
        if self.random.random() {
            later.iter().take(SEARCHED_LOADS).map(|slot| slot.batch).find(is_host)
        } else {
            earlier.iter().rev().take(SEARCHED_LOADS).map(|slot| slot.batch).find(is_host)
        }
    }

    /// Puts a task into another batch, or trades it for one of that batch's.
    fn join(&mut self, guest: Guest<'a>, place: usize) -> Option<()> {
        let (own, job, trades) =
            (self.batch_of[guest.0], self.jobs[guest.0], self.random.random::<bool>());
        let host = self.host_near(own, (guest.1.resource()?, place), |host| {
            trades || host.admits(&job, guest.1)
        })?;
        let other = self.batches[host].guests.choose(&mut self.random).copied().filter(|_| trades);
        let comes = match other {
            Some(other) => Some(self.mode_on(other, self.batches[own].at.0)?),
            None => None,
        };
        self.rebuild(host, other.map(|other| other.0), Some(guest))?;
        self.rebuild(own, Some(guest.0), comes)
    }

    /// Shares the tasks of two batches out anew: the longest, or those released last, go to the same one.
    fn repack(&mut self, own: usize, at: (usize, usize)) -> Option<()> {
        let host = self.host_near(own, at, |_| true)?;
        let mut all = [&self.batches[own].guests[..], &self.batches[host].guests].concat();
        match self.random.random_range(0..3) {
            0 => all.sort_unstable_by_key(|guest| self.jobs[guest.0].release),
            1 => all.sort_unstable_by_key(|guest| self.jobs[guest.0].due),
            _ => all.sort_unstable_by_key(|guest| Reverse(guest.1.duration())),
        }
        for batch in [host, own] {
            let (at, mut load) = (self.batches[batch].at, None::<usize>);
            let mut rest = Vec::new();
            for guest in all {
                let there = self.mode_on(guest, at.0);
                match (there, load) {
                    (Some(there), None) => load = self.make(|guests, _| guests.push(there)),
                    (Some(there), Some(load))
                        if self.batches[load].admits(&self.jobs[there.0], there.1) =>
                    {
                        self.batches[load].guests.push(there);
                        self.batches[load].sum_up(&self.aim, &self.jobs)?;
                    }
                    _ => rest.push(guest),
                }
            }
            self.timing.steps += 20;
            self.edit(at, 1, load.as_slice());
            all = rest;
        }
        all.is_empty().then_some(())
    }

    /// Spreads the tasks of a batch over others.
    fn dissolve(&mut self, own: usize) -> Option<()> {
        for index in 0..self.batches[own].guests.len() {
            let task = self.batches[own].guests[index].0;
            let (job, mode) =
                (self.jobs[task], self.aim.problem.tasks()[task].modes().choose(&mut self.random)?);
            let at = (mode.resource()?, self.place_for(task, mode.resource()?));
            let host = self.host_near(own, at, |host| {
                host.admits(&job, mode) && host.duration >= mode.duration()
            })?;
            self.rebuild(host, None, Some((task, mode)))?;
        }
        self.edit(self.batches[own].at, 1, &[]);
        Some(())
    }

    /// A load as it would be in `lane`.
    fn moved(&mut self, batch: usize, lane: usize) -> Option<usize> {
        if self.batches[batch].at.0 == lane {
            return Some(batch);
        }
        self.batches[batch]
            .guests
            .iter()
            .try_for_each(|&guest| self.mode_on(guest, lane).map(drop))?;
        self.make(|guests, lanes| {
            guests.extend(
                lanes.batches[batch].guests.iter().filter_map(|&guest| lanes.mode_on(guest, lane)),
            )
        })
    }

    /// The loads from `at` on that move together: mostly one, or else its run of one family, or a few.
    fn block(&mut self, (lane, place): (usize, usize)) -> usize {
        let slots = &self.lanes[lane][place..];
        let family = |slot: &super::Slot| self.batches[slot.batch].family;
        match self.random.random_range(0..8) {
            0 => slots
                .iter()
                .take(4 * LONGEST_BLOCK)
                .take_while(|slot| family(slot) == family(&slots[0]))
                .count(),
            1 | 2 => self.random.random_range(2..=LONGEST_BLOCK).min(slots.len()),
            _ => slots.len().min(1),
        }
    }

    /// Puts `length` loads from `source` on in the place of `removed` at `target`.
    fn copy(
        &mut self,
        source: (usize, usize),
        length: usize,
        target: (usize, usize),
        removed: usize,
    ) -> Option<()> {
        let first = self.newcomers.len();
        for place in source.1..source.1 + length {
            let load = self.moved(self.lanes[source.0][place].batch, target.0)?;
            self.newcomers.push(load);
        }
        self.edits.push(Edit {
            lane: target.0,
            from: target.1,
            to: target.1 + removed,
            inserted: first..self.newcomers.len(),
        });
        Some(())
    }

    fn move_block(&mut self, own: usize, target: (usize, usize)) -> Option<()> {
        let at = self.batches[own].at;
        let length = self.block(at);
        if target.0 == at.0 && (at.1..=at.1 + length).contains(&target.1) {
            return None;
        }
        self.edit(at, length, &[]);
        self.copy(at, length, target, 0)
    }

    fn trade(&mut self, own: usize, other: (usize, usize)) -> Option<()> {
        let at = self.batches[own].at;
        let (length, other_length) = (self.block(at), self.block(other));
        self.copy(at, length, other, other_length)?;
        self.copy(other, other_length, at, length)
    }
}
