//! The domains and everything else that backtracking restores.

mod history;
mod holes;
mod narrow;
mod places;
pub(crate) mod queue;
mod read;
mod saved;
pub(crate) mod trail;
mod waiting;

use crate::mark::{Mark, new_owner, shape_of};
use crate::{Atom, IntVar};
use history::Jump;
use holes::Holes;
use places::Places;
use queue::{Queue, State};
pub use saved::{Saved, SavedArray};
use trail::{Entry, Level, Reason};

/// The lower bound of one side of a variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    pub(crate) value: i64,
    /// Trail position of the latest change of this bound, or 0.
    pub(crate) entry: u32,
    /// Whether the variable ever had a hole, kept here so that most reads touch nothing else.
    has_holes: bool,
    /// Whether a change of it waits for the clauses.
    is_unseen: bool,
    /// Whether the variable began with two values, so that a bound says all there is to say.
    is_boolean: bool,
}

#[derive(Debug)]
pub(crate) struct Interior {
    pub(crate) holes: Holes,
    /// Trail position of the latest hole, or 0.
    pub(crate) entry: u32,
    pub(crate) shape: u16,
    /// The least value at creation, and the number of values from there on, up to a limit.
    first: i64,
    width: u16,
}

/// A change that the clauses have yet to look at.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unseen {
    Bound {
        side: u32,
        old: i64,
    },
    /// Some or all of these inner values went.
    Hole {
        side: u32,
        first: i64,
        last: i64,
    },
}

/// What went wrong at the current node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Failure {
    /// The false atom that was asserted, if the conflict came from a domain.
    pub(crate) atom: Option<Atom>,
    pub(crate) reason: Reason,
}

/// What the running propagator asked of the engine.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Requests {
    pub(crate) again: bool,
    pub(crate) extension: bool,
}

/// The domains of a model, as a propagator sees them. A [`Model`](crate::Model) dereferences to
/// its store.
///
/// A narrowing that would empty a domain returns [`Conflict`](crate::Conflict) instead, and the
/// store stays failed until backtracking. Domains are therefore never empty.
///
/// The methods that take a variable trust it: one of another model makes them panic, or stands for
/// an unrelated variable. Posting and searching [`check`](Self::check) their variables first.
#[derive(Debug)]
pub struct Store {
    pub(crate) bounds: Vec<Bound>,
    pub(crate) interiors: Vec<Interior>,
    pub(crate) queue: Queue,
    pub(crate) trail: Vec<Entry>,
    /// One for each of the first entries of the trail.
    jumps: Vec<Jump>,
    pub(crate) levels: Vec<Level>,
    /// A bound whose latest entry is at or after this position needs no further entry.
    saved_from: u32,
    integers: Vec<i64>,
    integer_trail: Vec<(u32, i64)>,
    /// The propagators that retired, slept or woke, each with the state to go back to.
    retired: Vec<(u32, State)>,
    /// Propagators that were waiting when a level began, and wait again when it ends.
    deferred: Vec<u32>,
    /// Who is narrowing now.
    pub(crate) reason: Reason,
    pub(crate) requests: Requests,
    pub(crate) failure: Option<Failure>,
    pub(crate) change_count: u64,
    /// Reasons are recorded at the levels above this one.
    pub(crate) record_above: usize,
    pub(crate) recording: bool,
    /// The words of all notes, each preceded by its length. Position 0 is the empty note.
    pub(crate) notes: Vec<i64>,
    /// Whether reasons may say `x = v`, and `x ≠ v` beyond the bounds.
    pub(crate) keeps_values: bool,
    places: Vec<Places>,
    pub(crate) unseen: Vec<Unseen>,
    pub(crate) has_clauses: bool,
    pub(crate) owner: u16,
}

impl Store {
    pub(crate) fn new() -> Self {
        let mut store = Self {
            bounds: Vec::new(),
            interiors: Vec::new(),
            queue: Queue::default(),
            trail: vec![Entry::SENTINEL],
            jumps: vec![Jump::SENTINEL],
            levels: Vec::new(),
            saved_from: 0,
            integers: Vec::new(),
            integer_trail: Vec::new(),
            retired: Vec::new(),
            deferred: Vec::new(),
            reason: Reason::DECISION,
            requests: Requests::default(),
            failure: None,
            change_count: 0,
            record_above: usize::MAX,
            recording: false,
            notes: vec![0],
            keeps_values: false,
            places: Vec::new(),
            unseen: Vec::new(),
            has_clauses: false,
            owner: new_owner(),
        };
        // Variable 0 is the zero of which all constants are views.
        store.add_var(0, 0);
        store
    }

    pub(crate) fn add_var(&mut self, min: i64, max: i64) -> IntVar {
        let shape = shape_of(min, max);
        let var = IntVar::marked(self.bounds.len() as u32, Mark { owner: self.owner, shape });
        let (width, is_boolean) = (u16::try_from(max - min + 1).unwrap_or(u16::MAX), max - min < 2);
        let bound = Bound { value: min, entry: 0, has_holes: false, is_unseen: false, is_boolean };
        self.bounds.extend([bound, Bound { value: -max, ..bound }]);
        self.interiors.push(Interior {
            holes: Holes::None { first: min, last: max },
            entry: 0,
            shape,
            first: min,
            width,
        });
        self.queue.set_var_count(self.interiors.len());
        var
    }

    /// Makes a hole in a variable that was just created, without a trail entry.
    pub(crate) fn add_initial_gap(&mut self, var: IntVar, first: i64, last: i64) {
        self.holes_mut(var.side).toggle_run(first, last);
    }

    #[inline]
    fn holes_mut(&mut self, side: u32) -> &mut Holes {
        let holes = &mut self.interiors[side as usize >> 1].holes;
        if holes.is_none() {
            holes.prepare();
            self.bounds[side as usize].has_holes = true;
            self.bounds[side as usize ^ 1].has_holes = true;
        }
        holes
    }

    /// About how many values the variable had at first.
    pub(crate) fn first_width(&self, side: u32) -> u64 {
        self.interiors[side as usize >> 1].width.into()
    }

    /// The bound of `side`, whose next change will be news to the clauses again.
    #[inline]
    pub(crate) fn see_bound(&mut self, side: u32) -> i64 {
        self.bounds[side as usize].is_unseen = false;
        self.lower(side)
    }

    /// Drops the unseen changes, of which the first have been `seen` by now.
    #[inline]
    pub(crate) fn forget_unseen(&mut self, seen: usize) {
        for change in &self.unseen[seen..] {
            if let Unseen::Bound { side, .. } = *change {
                self.bounds[side as usize].is_unseen = false;
            }
        }
        self.unseen.clear();
    }

    /// The tag of a [tagged watch](crate::Setup::watch_tagged) of the running propagator that
    /// fired and was not yet reported, oldest first. The propagator's own changes are reported
    /// too; if it takes them all, it is not run again for them. Backtracking reports nothing.
    #[inline]
    pub fn next_changed(&mut self) -> Option<usize> {
        self.queue.next_changed(self.reason.author)
    }

    /// Declares the running propagator entailed: it sleeps until backtracking.
    #[inline]
    pub fn retire(&mut self) {
        if let Some(propagator) = self.reason.propagator() {
            self.retire_propagator(propagator);
        }
    }

    /// Like [`retire`](Self::retire), for a propagator that can grow: [`Model::modify`](crate::Model::modify)
    /// wakes it. It is not told of the changes that it has slept through.
    #[inline]
    pub fn sleep(&mut self) {
        if let Some(propagator) = self.reason.propagator() {
            self.set_state(propagator, State::Asleep);
        }
    }

    #[inline]
    pub(crate) fn retire_propagator(&mut self, propagator: u32) {
        self.set_state(propagator, State::Retired);
    }

    #[inline]
    pub(crate) fn wake(&mut self, propagator: u32) {
        if self.queue.record(propagator).state == State::Asleep {
            self.set_state(propagator, State::Idle);
        }
    }

    #[inline]
    fn set_state(&mut self, propagator: u32, state: State) {
        let old = &mut self.queue.record(propagator).state;
        if *old != State::Retired {
            self.retired.push((propagator, if *old == State::Busy { State::Idle } else { *old }));
            *old = state;
        }
    }

    /// Queues the running propagator again, with its unreported changes. A long computation
    /// should return and continue this way, so that cheaper propagators and limits get a turn.
    #[inline]
    pub fn run_again(&mut self) {
        self.requests.again = true;
    }

    /// Has [`Propagator::extend`](crate::Propagator::extend) called when this run succeeds.
    pub fn request_extension(&mut self) {
        self.requests.extension = true;
    }

    /// Whether the search may ask for explanations of the changes made now.
    #[inline]
    pub fn is_explaining(&self) -> bool {
        self.recording
    }

    /// Attaches `words` to the following changes and conflict of this run, to be read back from
    /// [`Explanation::note`](crate::Explanation::note). Does nothing unless the search learns.
    #[inline]
    pub fn note(&mut self, words: &[i64]) {
        if self.recording {
            self.reason.note = self.notes.len() as u32;
            self.notes.push(words.len() as i64);
            self.notes.extend_from_slice(words);
        }
    }
}
