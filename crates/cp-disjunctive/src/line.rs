//! A group of tasks as a rule sees it, in one direction of time.

use std::ops::Range;

use cp_core::{Direction, Window};

use crate::snapshot::{Entry, Role, Snapshot};

/// One task of a [`Line`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Item {
    pub(crate) window: Window,
    /// Its index on the machine.
    pub(crate) task: u32,
    pub(crate) required: bool,
}

/// Tasks sorted by release. A task's position is its *rank*, and the other orders list ranks.
#[derive(Debug, Default)]
pub(crate) struct Line {
    pub(crate) items: Vec<Item>,
    pub(crate) by_deadline: Vec<u32>,
    pub(crate) by_earliest_end: Vec<u32>,
    pub(crate) by_latest_start: Vec<u32>,
    /// The earliest end of all the tasks together, which no subset exceeds.
    pub(crate) busy_until: i64,
    rank_of_task: Vec<u32>,
}

impl Line {
    /// Loads the tasks at the positions `group` of the snapshot's orders.
    pub(crate) fn load(
        &mut self,
        snapshot: &mut Snapshot,
        group: Range<usize>,
        direction: Direction,
    ) {
        snapshot.sort_fully();
        let orders = [
            &snapshot.by_release,
            &snapshot.by_deadline,
            &snapshot.by_earliest_end,
            &snapshot.by_latest_start,
        ];
        let [releases, deadlines, ends, starts] = orders.map(|order| order[group.clone()].iter());
        match direction {
            Direction::Forward => self.fill(snapshot, [releases, deadlines, ends, starts], |w| w),
            Direction::Backward => {
                let mirrored = [deadlines, releases, starts, ends].map(Iterator::rev);
                self.fill(snapshot, mirrored, Window::mirrored);
            }
        }
    }

    #[inline]
    fn fill<'a>(
        &mut self,
        snapshot: &Snapshot,
        [releases, deadlines, ends, starts]: [impl ExactSizeIterator<Item = &'a Entry>; 4],
        view: impl Fn(Window) -> Window,
    ) {
        let count = snapshot.windows.len();
        self.rank_of_task.resize(count, 0);
        let (ranks, roles) = (&mut self.rank_of_task[..count], &snapshot.roles[..count]);
        let mut busy_until = i64::MIN;
        self.items.clear();
        self.items.extend(releases.enumerate().map(|(rank, &Entry { task, .. })| {
            let window = view(snapshot.windows[task as usize]);
            ranks[task as usize] = rank as u32;
            busy_until = busy_until.max(window.release).saturating_add(window.duration);
            Item { window, task, required: roles[task as usize] == Role::Required }
        }));
        self.busy_until = busy_until;
        for (order, entries) in [
            (&mut self.by_deadline, deadlines),
            (&mut self.by_earliest_end, ends),
            (&mut self.by_latest_start, starts),
        ] {
            order.clear();
            order.extend(entries.map(|entry| ranks[entry.task as usize]));
        }
    }

    /// Whether every task could wait until all are done. No rule applies then.
    #[inline]
    pub(crate) fn is_loose(&self) -> bool {
        let first = self.by_latest_start.first();
        first.is_none_or(|&rank| self.items[rank as usize].window.latest_start() >= self.busy_until)
    }

    /// The ranks of `order` with their tasks.
    #[inline]
    pub(crate) fn along<'a>(
        &'a self,
        order: &'a [u32],
    ) -> impl DoubleEndedIterator<Item = (usize, &'a Item)> {
        let items = self.items.as_slice();
        order.iter().map(move |&rank| (rank as usize, &items[rank as usize]))
    }
}
