//! The loads of machines and ovens on a board, and the changes that can be undone.

use cp_formats::{Kind, Term};
use cp_schedule::Setup;

use super::Board;
use super::choice::{Choice, Slot};
use super::ties::blockers_of;
use crate::Problem;
use crate::timing::NEVER;

/// A batch, or a task on a machine.
#[derive(Clone, Copy)]
pub(super) struct Load<'a> {
    pub(super) start: i64,
    pub(super) end: i64,
    /// When it leaves the resource, which a task that blocks puts off.
    pub(super) free: i64,
    pub(super) family: Option<usize>,
    pub(super) setup: &'a Setup,
    /// The capacity that is left; negative on a machine.
    pub(super) room: i64,
    /// How far the batch may be put off, and how long it may get, for another task.
    pub(super) latest_end: i64,
    pub(super) longest: i64,
    /// The head of the list of its tasks.
    pub(super) last_task: usize,
    /// Whether it or its setup holds anything.
    pub(super) holds: bool,
}

/// Loads are known by their resource and their place there.
pub(super) enum Change<'a> {
    Inserted(usize, usize),
    Replaced(usize, usize, Load<'a>),
    /// A resource, an amount of it and a period.
    Booked(usize, i64, (i64, i64)),
}

impl<'a> Board<'a> {
    pub(super) fn mates(&self, load: &Load) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(load.last_task), |&task| self.batch_mate[task])
    }

    /// Books all that a load holds, or with a `sign` of -1 gives it back.
    #[inline]
    pub(super) fn book_load(&mut self, resource: usize, load: &Load, sign: i64) {
        if !load.holds {
            return;
        }
        let (data, period) = (&self.problem.resources()[resource], (load.start, load.end));
        self.timing.book(load.setup.uses(), (load.start - load.setup.time(), load.start), sign);
        if data.kind() == Kind::Batch {
            self.timing.book(data.uses(), period, sign);
        }
        let mut mate = Some(load.last_task);
        while let Some(task) = mate {
            self.timing.book(self.problem.tasks()[task].holds(*self.mode(task)), period, sign);
            mate = self.batch_mate[task];
        }
    }

    pub(super) fn book(&mut self, holds: &[(usize, i64)], period: (i64, i64)) {
        self.timing.book(holds, period, 1);
        self.changes.extend(
            holds.iter().map(|&(resource, amount)| Change::Booked(resource, amount, period)),
        );
    }

    pub(super) fn replace(&mut self, resource: usize, at: usize, load: Load<'a>) {
        let old = self.swap(resource, at, load);
        self.changes.push(Change::Replaced(resource, at, old));
    }

    fn swap(&mut self, resource: usize, at: usize, load: Load<'a>) -> Load<'a> {
        let old = std::mem::replace(&mut self.loads[resource][at], load);
        let has_moved = (old.start, old.end) != (load.start, load.end);
        if has_moved || old.last_task != load.last_task || !std::ptr::eq(old.setup, load.setup) {
            self.book_load(resource, &old, -1);
            self.book_load(resource, &load, 1);
        }
        let mut mate = Some(load.last_task).filter(|_| has_moved);
        while let Some(task) = mate {
            self.times.set(task, (load.start, load.end));
            mate = self.batch_mate[task];
        }
        old
    }

    pub(super) fn undo(&mut self, change: Change<'a>) {
        match change {
            Change::Inserted(resource, at) => {
                let load = self.loads[resource].remove(at);
                self.book_load(resource, &load, -1);
            }
            Change::Replaced(resource, at, old) => _ = self.swap(resource, at, old),
            Change::Booked(resource, amount, period) => {
                self.timing.book(&[(resource, amount)], period, -1)
            }
        }
    }

    /// The resource and the place of the load that has `task`, if it is in one.
    pub(super) fn load_of(&self, task: usize) -> Option<(usize, usize)> {
        let resource = self.mode(task).resource().filter(|_| self.mode(task).duration() > 0)?;
        let at =
            self.loads[resource].binary_search_by_key(&self.times.starts[task], |load| load.start);
        Some((resource, at.ok()?))
    }

    /// Keeps the batch of `task`, if it has one, from being put off past `latest_end`.
    pub(super) fn hold_batch_of(&mut self, task: usize, latest_end: i64) {
        let is_oven = |on: usize| self.problem.resources()[on].kind() == Kind::Batch;
        if self.mode(task).resource().is_some_and(is_oven)
            && let Some((resource, at)) = self.load_of(task)
            && self.loads[resource][at].latest_end > latest_end
        {
            self.replace(resource, at, Load { latest_end, ..self.loads[resource][at] });
        }
    }

    pub(super) fn commit(
        &mut self,
        task: usize,
        Choice { start, end, mode, slot, .. }: Choice<'a>,
    ) {
        (self.modes[task], self.batch_mate[task]) = (mode, None);
        let (data, mode) = (&self.problem.tasks()[task], self.mode(task));
        self.times.set(task, if mode.is_skipped() { (NEVER, NEVER) } else { (start, end) });
        self.use_stocks(task, 1);
        self.frontier = self.frontier.max(end);
        let holds = !data.holds(*mode).is_empty();
        let longest = data.longest_batch().unwrap_or(i64::MAX);
        match slot {
            Slot::Free => self.book(data.holds(*mode), (start, end)),
            Slot::Insert { resource, at, setup, next_setup } => {
                if let Some(&next) = self.loads[resource]
                    .get(at)
                    .filter(|next| !std::ptr::eq(next.setup, next_setup))
                {
                    let holds = next.holds || !next_setup.uses().is_empty();
                    self.replace(resource, at, Load { setup: next_setup, holds, ..next });
                }
                let on = &self.problem.resources()[resource];
                let (room, latest_end) = match on.kind() {
                    Kind::Batch => (on.capacity() - mode.size(), self.latest_end(task)),
                    _ => (-1, end),
                };
                let holds = holds || !on.uses().is_empty() || !setup.uses().is_empty();
                let (family, last_task) = (data.family(), task);
                let load = Load {
                    start,
                    end,
                    free: end,
                    family,
                    setup,
                    room,
                    latest_end,
                    longest,
                    last_task,
                    holds,
                };
                self.loads[resource].insert(at, load);
                self.book_load(resource, &load, 1);
                self.changes.push(Change::Inserted(resource, at));
            }
            Slot::Join { resource, at } => {
                let batch = self.loads[resource][at];
                self.batch_mate[task] = Some(batch.last_task);
                let joined = Load {
                    start,
                    end,
                    free: batch.free.max(end),
                    room: batch.room - mode.size(),
                    latest_end: batch.latest_end.min(self.latest_end(task)),
                    longest: batch.longest.min(longest),
                    last_task: task,
                    holds: batch.holds || holds,
                    ..batch
                };
                self.replace(resource, at, joined);
            }
        }
    }

    /// How far the batch of `task`, which is placed, may be put off.
    fn latest_end(&self, task: usize) -> i64 {
        if self.is_forward() { self.targets[task].max(self.times.ends[task]) } else { i64::MAX }
    }
}

/// For each task, until when its batch may be put off: not at all if others are tied to its times.
pub(super) fn targets(problem: &Problem) -> Vec<i64> {
    let heeds_dues = [Term::Tardiness, Term::Late, Term::MaxLateness]
        .into_iter()
        .any(|term| problem.minimizes(term));
    let target = |(index, task): (usize, &crate::Task)| {
        let is_tied = !task.gaps_out().is_empty()
            || !task.followers().is_empty()
            || blockers_of(problem, index).next().is_some()
            || task.previous().is_some_and(|previous| previous.is_pinned);
        let due = Board::due(problem, index).filter(|_| heeds_dues).map(|due| due.0);
        if is_tied {
            NEVER
        } else {
            task.latest_end().into_iter().chain(due).fold(i64::MAX, i64::min)
        }
    };
    problem.tasks().iter().enumerate().map(target).collect()
}
