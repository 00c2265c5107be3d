//! Who watches what, and who runs next.

use super::waiting::Waiting;
use crate::{Event, IntVar, Priority};

const NONE: u32 = u32::MAX;
/// In `Mark::next`: the mark is in no list.
const UNLISTED: u32 = u32::MAX - 1;

/// A variable has four watch lists: one for each side's bound, then these two.
pub(crate) const FIXED_LIST: u32 = 2;
pub(crate) const HOLE_LIST: u32 = 3;

#[inline]
pub(crate) fn list_of(side: u32, kind: u32) -> usize {
    (side as usize >> 1) * 4 + kind as usize
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Idle,
    /// In the queue, or running.
    Busy,
    /// Entailed or replaced, until backtracking.
    Retired,
    /// Entailed, until backtracking or an edit.
    Asleep,
}

/// The queue's view of one propagator.
#[derive(Debug)]
pub(crate) struct Record {
    pub(crate) state: State,
    pub(crate) priority: Priority,
    pub(crate) idempotent: bool,
    aliased: bool,
    has_untagged: bool,
    first_changed: u32,
    last_changed: u32,
    last_subscription: u32,
}

#[derive(Clone, Copy, Debug)]
struct Watcher {
    propagator: u32,
    mark: u32,
}

/// A tagged watch, linked into its propagator's list of changes while it is pending.
#[derive(Debug)]
struct Mark {
    tag: u32,
    next: u32,
}

/// One call of `watch`. Those of one propagator form a list, and all form the undo log.
#[derive(Debug)]
struct Subscription {
    side: u32,
    event: Event,
    watcher: Watcher,
    previous: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Queue {
    records: Vec<Record>,
    lists: Vec<Vec<Watcher>>,
    marks: Vec<Mark>,
    subscriptions: Vec<Subscription>,
    /// For each variable, the propagator that subscribed to it last.
    last_subscriber: Vec<u32>,
    waiting: Waiting,
}

fn lists_for(side: u32, event: Event) -> impl Iterator<Item = usize> {
    let kinds: &[u32] = match (event, side & 1) {
        (Event::Min, 0) | (Event::Max, 1) => &[0],
        (Event::Min | Event::Max, _) => &[1],
        (Event::Bounds, _) => &[0, 1],
        (Event::Fixed, _) => &[FIXED_LIST],
        (Event::Any, _) => &[0, 1, HOLE_LIST],
        (Event::Never, _) => &[],
    };
    // The constant never changes, so nothing needs to watch it.
    kinds.iter().filter(move |_| side > 1).map(move |&kind| list_of(side, kind))
}

impl Record {
    #[inline]
    fn push_change(&mut self, marks: &mut [Mark], mark: u32) {
        if mark == NONE || marks[mark as usize].next != UNLISTED {
            return;
        }
        marks[mark as usize].next = NONE;
        if self.first_changed == NONE {
            self.first_changed = mark;
        } else {
            marks[self.last_changed as usize].next = mark;
        }
        self.last_changed = mark;
    }
}

impl Queue {
    pub(crate) fn set_var_count(&mut self, count: usize) {
        // The lists of vanished variables are empty, and keep their buffers for the next ones.
        if self.lists.len() < 4 * count {
            self.lists.resize_with(4 * count, Vec::new);
        }
        self.last_subscriber.resize(count, NONE);
    }

    pub(crate) fn add_record(&mut self) {
        self.waiting.make_room(self.records.len() + 1);
        self.records.push(Record {
            state: State::Idle,
            priority: Priority::default(),
            idempotent: false,
            aliased: false,
            has_untagged: false,
            first_changed: NONE,
            last_changed: NONE,
            last_subscription: NONE,
        });
    }

    #[inline]
    pub(crate) fn record(&mut self, propagator: u32) -> &mut Record {
        &mut self.records[propagator as usize]
    }

    /// Prepares alias detection for more subscriptions of an old propagator.
    pub(crate) fn reopen(&mut self, propagator: u32) {
        let record = self.record(propagator);
        // Aliases only void a promise of idempotence, so without one they need not be sought.
        record.aliased |= !record.idempotent;
        let mut next = if record.aliased { NONE } else { record.last_subscription };
        while let Some(subscription) = self.subscriptions.get(next as usize) {
            self.last_subscriber[subscription.side as usize >> 1] = propagator;
            next = subscription.previous;
        }
    }

    pub(crate) fn subscribe(
        &mut self,
        propagator: u32,
        var: IntVar,
        event: Event,
        tag: Option<u32>,
    ) {
        let record = &mut self.records[propagator as usize];
        let mark = tag.map_or(NONE, |tag| {
            self.marks.push(Mark { tag, next: UNLISTED });
            self.marks.len() as u32 - 1
        });
        record.push_change(&mut self.marks, mark);
        record.has_untagged |= tag.is_none() && event != Event::Never;
        let earlier = std::mem::replace(&mut self.last_subscriber[var.index()], propagator);
        record.aliased |= earlier == propagator && var.index() != 0;
        let watcher = Watcher { propagator, mark };
        for list in lists_for(var.side, event) {
            self.lists[list].push(watcher);
        }
        let previous =
            std::mem::replace(&mut record.last_subscription, self.subscriptions.len() as u32);
        self.subscriptions.push(Subscription { side: var.side, event, watcher, previous });
    }

    /// The variables that `propagator` declared.
    pub(crate) fn scope(&self, propagator: u32) -> impl Iterator<Item = IntVar> {
        let last = self.records.get(propagator as usize).map_or(NONE, |r| r.last_subscription);
        let at = |index: u32| self.subscriptions.get(index as usize);
        std::iter::successors(at(last), move |s| at(s.previous))
            .map(|s| IntVar::from_side(s.side & !1))
    }

    pub(crate) fn degree(&self, var: IntVar) -> usize {
        let length = |kind| self.lists[list_of(var.side, kind)].len();
        length(0).max(length(1)) + length(FIXED_LIST)
    }

    #[inline(always)]
    pub(crate) fn notify(&mut self, list: usize) {
        for watcher in &self.lists[list] {
            let record = &mut self.records[watcher.propagator as usize];
            match record.state {
                State::Retired | State::Asleep => continue,
                State::Busy => {}
                State::Idle => {
                    record.state = State::Busy;
                    self.waiting.push(watcher.propagator, record.priority);
                }
            }
            record.push_change(&mut self.marks, watcher.mark);
        }
    }

    #[inline]
    pub(crate) fn schedule(&mut self, propagator: u32) {
        let record = &mut self.records[propagator as usize];
        if record.state == State::Idle {
            record.state = State::Busy;
            self.waiting.push(propagator, record.priority);
        }
    }

    /// Schedules `propagator` as though all its variables had changed.
    pub(crate) fn schedule_afresh(&mut self, propagator: u32) {
        self.drop_changes(propagator);
        let record = &mut self.records[propagator as usize];
        let mut next = record.last_subscription;
        while let Some(subscription) = self.subscriptions.get(next as usize) {
            // Newest first, each to the front: the tags come in the order of their watches.
            let mark = subscription.watcher.mark;
            if mark != NONE {
                if record.first_changed == NONE {
                    record.last_changed = mark;
                }
                self.marks[mark as usize].next = std::mem::replace(&mut record.first_changed, mark);
            }
            next = subscription.previous;
        }
        self.schedule(propagator);
    }

    /// The next propagator to run. It stays busy until `finish`.
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<(u32, Priority)> {
        loop {
            let propagator = self.waiting.pop()?;
            let record = self.record(propagator);
            if record.state == State::Busy {
                return Some((propagator, record.priority));
            }
            self.drop_changes(propagator);
        }
    }

    /// Ends a run, and queues another if the run may have made work for itself.
    #[inline]
    pub(crate) fn finish(&mut self, propagator: u32, changed: bool, again: bool) {
        let record = self.record(propagator);
        if record.state == State::Busy {
            record.state = State::Idle;
            let settled = (record.idempotent && !record.aliased)
                || (!record.has_untagged && record.first_changed == NONE);
            if again || (changed && !settled) {
                return self.schedule(propagator);
            }
        }
        self.drop_changes(propagator);
    }

    #[inline]
    pub(crate) fn next_changed(&mut self, propagator: u32) -> Option<usize> {
        let record = self.records.get_mut(propagator as usize)?;
        let mark = self.marks.get_mut(record.first_changed as usize)?;
        record.first_changed = std::mem::replace(&mut mark.next, UNLISTED);
        Some(mark.tag as usize)
    }

    #[inline]
    fn drop_changes(&mut self, propagator: u32) {
        while self.next_changed(propagator).is_some() {}
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    pub(crate) fn pending(&self) -> impl Iterator<Item = u32> {
        self.waiting.iter()
    }

    pub(crate) fn clear(&mut self) {
        while let Some((propagator, _)) = self.pop() {
            self.finish(propagator, false, false);
        }
    }

    pub(crate) fn subscription_count(&self) -> usize {
        self.subscriptions.len()
    }

    /// Forgets the newest subscriptions and propagators. None of them may be queued.
    #[inline]
    pub(crate) fn truncate(&mut self, subscriptions: usize, propagators: usize) {
        while self.subscriptions.len() > subscriptions
            && let Some(subscription) = self.subscriptions.pop()
        {
            self.drop_changes(subscription.watcher.propagator);
            for list in lists_for(subscription.side, subscription.event) {
                self.lists[list].pop();
            }
            if subscription.watcher.mark != NONE {
                self.marks.pop();
            }
            self.last_subscriber[subscription.side as usize >> 1] = NONE;
            self.records[subscription.watcher.propagator as usize].last_subscription =
                subscription.previous;
        }
        self.records.truncate(propagators);
    }
}
