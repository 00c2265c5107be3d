//! The log of changes, and backtracking.

use super::{Failure, Store};

/// Who made a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reason {
    /// A propagator's index, or one of the constants below.
    pub(crate) author: u32,
    /// The position of the propagator's note, or what [`clause`](Self::clause) reads.
    pub(crate) note: u32,
}

impl Reason {
    pub(crate) const DECISION: Self = Self { author: u32::MAX, note: 0 };
    pub(crate) const CLAUSE_AUTHOR: u32 = u32::MAX - 1;
    /// In place of a note: the change must get the default explanation.
    pub(crate) const WHOLE_DOMAINS: u32 = u32::MAX;

    /// The clause enforces its literal at `place`, the first or the second.
    #[inline]
    pub(crate) fn of_clause(clause: u32, place: usize) -> Self {
        Self { author: Self::CLAUSE_AUTHOR, note: clause << 1 | place as u32 }
    }

    /// The clause and the place, if the author is a clause.
    #[inline]
    pub(crate) fn clause(self) -> (u32, usize) {
        (self.note >> 1, self.note as usize & 1)
    }

    #[inline]
    pub(crate) fn propagator(self) -> Option<u32> {
        (self.author < Self::CLAUSE_AUTHOR).then_some(self.author)
    }
}

/// The kind of a trail entry, which gives the meaning of its data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// `[old, new]`: the author raised a bound.
    Bound,
    /// `[old, new]`: the author removed the value `old`, which was the bound.
    BoundByRemoval,
    /// `[old, new]`: the bound landed in a hole and moved on. Only while recording reasons.
    BoundPastHoles,
    /// `[old, new]`: the bound followed an `Assigned`.
    BoundByValue,
    /// `[value, value]`: the search or a clause chose the value. Only while reasons keep values.
    Assigned,
    /// `[value, value]`: the bounds have met. Only while reasons keep values.
    Fixed,
    /// `[first, last]`: a run of inner values went.
    Run,
    /// `[first, mask]`: inner values went. Never while recording reasons.
    Word,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) side: u32,
    pub(crate) change: Change,
    /// The entry before this one for the same bound or the same interior, or 0.
    pub(crate) previous: u32,
    pub(crate) level: u32,
    pub(crate) reason: Reason,
    pub(crate) data: [i64; 2],
}

impl Entry {
    /// Fills position 0, so that 0 can mean "no entry".
    pub(super) const SENTINEL: Self = Self {
        side: 0,
        change: Change::Bound,
        previous: 0,
        level: 0,
        reason: Reason::DECISION,
        data: [0; 2],
    };
}

/// The sizes of the growing structures when a level began.
#[derive(Debug)]
pub(crate) struct Level {
    pub(crate) trail: usize,
    pub(crate) propagators: usize,
    pub(crate) clauses: usize,
    vars: usize,
    integers: usize,
    integer_trail: usize,
    subscriptions: usize,
    retired: usize,
    deferred: usize,
    notes: usize,
    failure: Option<Failure>,
}

impl Store {
    #[inline]
    pub(crate) fn open_level(&mut self, propagators: usize, clauses: usize) {
        self.levels.push(Level {
            trail: self.trail.len(),
            propagators,
            clauses,
            vars: self.interiors.len(),
            integers: self.integers.len(),
            integer_trail: self.integer_trail.len(),
            subscriptions: self.queue.subscription_count(),
            retired: self.retired.len(),
            deferred: self.deferred.len(),
            notes: self.notes.len(),
            failure: self.failure,
        });
        if !self.queue.is_empty() {
            self.deferred.extend(self.queue.pending());
        }
        self.enter_level();
    }

    /// Returns to the state in which `depth` levels were open, which is fewer than now.
    pub(crate) fn close_levels(&mut self, depth: usize) {
        self.queue.clear();
        self.forget_unseen(0);
        let level = &self.levels[depth];
        for entry in self.trail.drain(level.trail..).rev() {
            let [first, second] = entry.data;
            if let Change::Run | Change::Word = entry.change {
                let interior = &mut self.interiors[entry.side as usize >> 1];
                interior.entry = entry.previous;
                if entry.change == Change::Run {
                    interior.holes.toggle_run(first, second);
                } else {
                    interior.holes.flip(first, second as u64);
                }
            } else if !matches!(entry.change, Change::Assigned | Change::Fixed) {
                let bound = &mut self.bounds[entry.side as usize];
                (bound.value, bound.entry) = (first, entry.previous);
            }
        }
        self.jumps.truncate(level.trail);
        for (index, value) in self.integer_trail.drain(level.integer_trail..).rev() {
            self.integers[index as usize] = value;
        }
        for (propagator, state) in self.retired.drain(level.retired..).rev() {
            self.queue.record(propagator).state = state;
        }
        self.queue.truncate(level.subscriptions, level.propagators);
        if level.vars < self.interiors.len() {
            self.bounds.truncate(2 * level.vars);
            self.interiors.truncate(level.vars);
            self.queue.set_var_count(level.vars);
        }
        self.integers.truncate(level.integers);
        self.notes.truncate(level.notes);
        self.failure = level.failure;
        if level.deferred < self.deferred.len() {
            let end = self.levels.get(depth + 1).map_or(self.deferred.len(), |next| next.deferred);
            for &propagator in &self.deferred[level.deferred..end] {
                self.queue.schedule_afresh(propagator);
            }
            self.deferred.truncate(level.deferred);
        }
        self.levels.truncate(depth);
        self.enter_level();
    }

    /// Sets what must be trailed at the current level: nothing at the root, each bound once in
    /// plain search, and every step while reasons are recorded.
    #[inline]
    pub(crate) fn enter_level(&mut self) {
        self.recording = self.levels.len() > self.record_above;
        self.saved_from = match self.levels.last() {
            _ if self.recording => u32::MAX,
            Some(level) => level.trail as u32,
            None => 0,
        };
    }
}
