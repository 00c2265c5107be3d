//! Incremental time-tabling.
//!
//! A present task surely runs from its latest start to its earliest end. These compulsory parts
//! sum to a profile, which must stay within the capacity, and a task cannot run at a moment at
//! which the others' parts leave it no room. A run adds only what the parts have gained, and
//! filters only the tasks that moved or that meet a step that rose.

mod explain;
mod filter;

use std::rc::Rc;

use cp_core::{
    Conflict, Direction, Event, Explanation, Priority, Propagator, Saved, SavedArray, Setup, Store,
};

use crate::profile::{Block, NEVER, Profile};
use crate::resource::Resource;
use explain::Deduction;

/// The profile is rebuilt after this many additions for each task, so that its size depends on
/// the number of tasks alone.
const ADDITIONS_PER_TASK: usize = 8;

/// A task can meet every step of the profile, so a run takes only so many tasks that their number
/// times that of all tasks stays below this. The others wait for the next run.
const MOST_PAIRS: usize = 1_000_000;

pub(crate) struct TimeTable {
    resource: Rc<Resource>,
    /// If false, the profile is only checked against the capacity.
    filters: bool,
    profile: Profile,
    /// The start, end and height of each task's part in the profile.
    parts: SavedArray,
    /// The number of additions to the profile on this branch.
    additions: Saved,
    /// How many of them came before the last rebuilding, and so cannot be undone.
    rebuilt_at: i64,
    /// The tags reported in this run: twice the task, plus one for its late side.
    moved: Vec<usize>,
    /// The most tags, and the most waiting tasks, in one run.
    quota: usize,
    /// The tasks of a large resource that met a step that rose. Filtering one too many does no
    /// harm, so backtracking leaves them alone.
    waiting: Vec<usize>,
    is_waiting: Vec<bool>,
    /// Scratch for a long note.
    words: Vec<i64>,
}

impl TimeTable {
    pub(crate) fn new(resource: Rc<Resource>, filters: bool) -> Self {
        let count = resource.users.len();
        Self {
            quota: (MOST_PAIRS / count.max(1)).max(1),
            waiting: Vec::new(),
            is_waiting: vec![false; count],
            resource,
            filters,
            profile: Profile::default(),
            parts: SavedArray::default(),
            additions: Saved::default(),
            rebuilt_at: i64::MAX,
            moved: Vec::new(),
            words: Vec::new(),
        }
    }

    /// Brings the profile back to the current node.
    #[inline]
    fn restore(&mut self, store: &Store) {
        let (additions, count) = (store.get(self.additions), self.resource.users.len());
        match usize::try_from(additions - self.rebuilt_at) {
            Ok(kept) if kept <= ADDITIONS_PER_TASK * count => self.profile.undo(kept),
            _ => {
                self.profile.rebuild((0..count).map(|index| part(self.parts, store, index)));
                self.rebuilt_at = additions;
            }
        }
    }

    /// Adds what a task's compulsory part has gained, and returns the hull of what rose.
    #[inline]
    fn grow(&mut self, store: &mut Store, index: usize) -> Result<Block, Conflict> {
        let user = &self.resource.users[index];
        let (from, to) = (store.max(user.task.start()), store.min(user.task.end()));
        if from >= to {
            return Ok(Block::EMPTY);
        }
        let new = Block { from, to, height: store.min(user.demand) };
        let old = part(self.parts, store, index);
        if new == old || new.is_empty() || !user.task.is_present(store) {
            return Ok(Block::EMPTY);
        }
        for (field, value) in [from, to, new.height].into_iter().enumerate() {
            store.set(self.parts.at(3 * index + field), value);
        }
        let gains = if old.is_empty() {
            [new, Block::EMPTY, Block::EMPTY]
        } else {
            let on_top = Block { height: new.height - old.height, ..old };
            [Block { to: old.from, ..new }, Block { from: old.to, ..new }, on_top]
        };
        let mut peak = Block::EMPTY;
        let mut risen = Block::EMPTY;
        for gain in gains.into_iter().filter(|gain| !gain.is_empty()) {
            let highest = self.profile.add(gain);
            risen = risen.hull(Block { height: highest.height, ..gain });
            if highest.height > peak.height {
                peak = highest;
            }
        }
        store.set(self.additions, self.rebuilt_at + self.profile.additions() as i64);
        if peak.height > store.min(self.resource.capacity) {
            Deduction::Capacity.note(store, index, Direction::Forward, peak);
            store.set_min(self.resource.capacity, peak.height)?;
        }
        Ok(risen)
    }
}

/// The part of a task that is in the profile.
#[inline]
fn part(parts: SavedArray, store: &Store, index: usize) -> Block {
    let [from, to, height] = [0, 1, 2].map(|field| store.get(parts.at(3 * index + field)));
    Block { from, to, height }
}

impl Propagator for TimeTable {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        let users = &self.resource.users;
        for (index, user) in users.iter().enumerate() {
            if user.is_plain {
                setup.watch_tagged(user.task.start(), Event::Min, 2 * index);
                setup.watch_tagged(user.task.start(), Event::Max, 2 * index + 1);
            } else {
                user.task.watch(setup, 2 * index);
                setup.watch_tagged(user.demand, Event::Min, 2 * index);
            }
        }
        setup.watch_tagged(self.resource.capacity, Event::Max, 2 * users.len());
        setup.priority(Priority::Linear);
        self.parts = setup.new_saved_array(users.iter().flat_map(|_| [NEVER, -NEVER, 0]));
        self.additions = setup.new_saved(0);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.restore(store);
        self.moved.clear();
        let mut risen = Block::EMPTY;
        while self.moved.len() < self.quota
            && let Some(tag) = store.next_changed()
        {
            if tag / 2 < self.resource.users.len() {
                risen = risen.hull(self.grow(store, tag / 2)?);
                self.moved.push(tag);
            } else {
                // To lose capacity is to gain load everywhere.
                risen = Block { from: -NEVER, to: NEVER, height: NEVER };
            }
        }
        if self.moved.len() == self.quota {
            store.run_again();
        }
        if self.filters { self.filter(store, risen) } else { Ok(()) }
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        explain::explain(&self.resource, why);
    }

    fn name(&self) -> &'static str {
        "cumulative time-table"
    }
}
