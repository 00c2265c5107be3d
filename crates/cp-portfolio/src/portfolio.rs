//! The threads of a run, and what they share.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicI64, AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use cp_core::restarts::Exchange;
use cp_core::{Cancel, SearchStats, Solution};
use cp_search::Subtrees;

use crate::seat::take_turns;
use crate::{Clock, Seat};

/// Each thread has its own copies of the model, so their number is bounded.
const MOST_THREADS: usize = 256;

/// Searches that work together on one model and one objective.
#[derive(Debug)]
pub struct Portfolio {
    clock: Clock,
    pub(crate) done: Cancel,
    threads: usize,
    seed: u64,
    exchange: Exchange,
    best: AtomicI64,
    stats: Mutex<SearchStats>,
    /// Those of a depth-first search, unless time ran out first, and how many seats work on them.
    pub(crate) parts: OnceLock<Option<Subtrees>>,
    pub(crate) busy: AtomicUsize,
    /// Where the hint has led the first search to begin.
    pub(crate) hinted: OnceLock<Option<Solution>>,
}

impl Portfolio {
    /// Uses from 1 to 256 `threads`. With one it starts none, and a seed always gives the same run.
    pub fn new(clock: &Clock, threads: usize, seed: u64) -> Self {
        let (outer, done) = (clock.clone(), Cancel::new());
        Self {
            done: done.clone(),
            clock: Clock::up_when(move || done.is_cancelled() || outer.is_up()),
            threads: threads.clamp(1, MOST_THREADS),
            seed,
            exchange: Exchange::new(),
            best: AtomicI64::new(i64::MAX),
            stats: Mutex::default(),
            parts: OnceLock::new(),
            hinted: OnceLock::new(),
            busy: AtomicUsize::new(0),
        }
    }

    /// Lets the `seats` of each thread take turns until they have all left, or the clock is up.
    /// Thread 0 is the caller's, and calls `report` whenever the best value or the bound may have
    /// changed. Threads that the system refuses are done without.
    ///
    /// # Errors
    /// The error of a search, which has stopped the others.
    pub fn run<'a, E: Send + 'a>(
        &'a self,
        seats: impl Fn(usize) -> Vec<Seat<'a, E>> + Sync,
        report: &mut dyn FnMut(),
    ) -> Result<(), E> {
        let work = &|thread: usize, report: &mut dyn FnMut()| {
            let seed = self.seed.wrapping_add(thread as u64);
            let turns = || take_turns(self, seats(thread), seed, report);
            let ending = catch_unwind(AssertUnwindSafe(turns));
            if self.is_proved() || !matches!(ending, Ok(Ok(_))) {
                self.done.cancel();
            }
            ending.unwrap_or_else(|panic| resume_unwind(panic)).map(|own| self.add_stats(own))
        };
        thread::scope(|scope| {
            let spawn = |number| {
                thread::Builder::new().spawn_scoped(scope, move || work(number, &mut || {})).ok()
            };
            let wanted = (1..self.threads).take_while(|_| !self.is_over());
            let others: Vec<_> = wanted.map_while(spawn).collect();
            work(0, report)?;
            let mut endings = others.into_iter().map(|other| other.join());
            endings.try_for_each(|ending| ending.unwrap_or_else(|panic| resume_unwind(panic)))
        })
        .map(|()| report())
    }

    /// The caller's clock, which is also up once the searches have ended for good.
    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Whether there is a proof, or the clock is up.
    pub fn is_over(&self) -> bool {
        self.is_proved() || self.clock.is_up()
    }

    /// Whether the best value is optimal, the list of solutions is whole, or there are none.
    pub fn is_proved(&self) -> bool {
        self.exchange.bound() >= Some(self.best.load(SeqCst))
    }

    /// The number of threads.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The bound, and the best solution in the terms of the model.
    pub fn exchange(&self) -> &Exchange {
        &self.exchange
    }

    /// The least value of any solution so far.
    pub fn best_value(&self) -> Option<i64> {
        Some(self.best.load(SeqCst)).filter(|&best| best < i64::MAX)
    }

    /// Notes that the caller holds a solution of this value, which the exchange may still lack.
    pub fn record(&self, value: i64) {
        self.best.fetch_min(value, SeqCst);
    }

    /// The sum over all searches that have ended.
    pub fn stats(&self) -> SearchStats {
        *self.stats.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn add_stats(&self, more: SearchStats) {
        *self.stats.lock().unwrap_or_else(PoisonError::into_inner) += more;
    }
}
