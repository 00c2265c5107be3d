//! How searches share a thread: the one that has spent the least goes next.

use std::{fmt, mem};

use cp_core::{Model, SearchStats};
use itertools::Itertools;

use crate::worker::{Order, Room};
use crate::{Portfolio, Problem, Role};

/// Searches for a while, and returns the effort, or `None` if it has nothing more to do.
pub(crate) type Step<'a, E> = Box<dyn FnMut(&mut Turn<'_>) -> Result<Option<u64>, E> + 'a>;

enum Searcher<'a, E> {
    Role(Order<'a, E>),
    Own(Step<'a, E>),
}

/// A search, and its terms on a thread. Among seats that have spent the same, the first goes next.
#[must_use]
pub struct Seat<'a, E> {
    searcher: Searcher<'a, E>,
    terms: Terms<'a>,
}

struct Terms<'a> {
    price: Box<dyn FnMut(f64, bool) -> f64 + 'a>,
    is_ready: Box<dyn Fn(SearchStats) -> bool + 'a>,
    advance: f64,
}

/// What a search has at hand during its turn.
pub struct Turn<'a> {
    /// Its effort in all its turns. The search counts it.
    pub stats: &'a mut SearchStats,
    /// The seed of its thread.
    pub seed: u64,
    report: &'a mut dyn FnMut(),
}

impl Turn<'_> {
    /// Tells of news during a long turn.
    pub fn report(&mut self) {
        (self.report)();
    }
}

impl<'a, E> Seat<'a, E> {
    /// One of this crate's searches. Its first turn builds a model of its own.
    pub fn new(problem: &'a dyn Problem<Error = E>, role: Role) -> Self {
        Self::of(Searcher::Role(Order {
            problem,
            role,
            prepare: None,
            shaves: false,
            leaps: false,
        }))
    }

    /// A search of the caller's. At each turn, `step` searches for a while and returns its effort,
    /// or `None` to leave. It hands its news to [`Portfolio::record`] and [`Portfolio::exchange`].
    pub fn own(step: impl FnMut(&mut Turn<'_>) -> Result<Option<u64>, E> + 'a) -> Self {
        Self::of(Searcher::Own(Box::new(step)))
    }

    fn of(searcher: Searcher<'a, E>) -> Self {
        let (price, is_ready) = (Box::new(|_, _| 1.0), Box::new(|_| true));
        Self { searcher, terms: Terms { price, is_ready, advance: 0.0 } }
    }

    /// Sets what a unit of effort costs, from the turn's effort and whether the best value fell.
    /// The default is 1.
    pub fn price(mut self, price: impl FnMut(f64, bool) -> f64 + 'a) -> Self {
        self.terms.price = Box::new(price);
        self
    }

    /// Charges this much after the first turn, for a search whose dives cannot be cut short.
    pub fn advance(mut self, advance: f64) -> Self {
        self.terms.advance = advance;
        self
    }

    /// Takes no turns, and saves none up, unless the statistics of the thread's first seat pass.
    pub fn when(mut self, is_ready: impl Fn(SearchStats) -> bool + 'a) -> Self {
        self.terms.is_ready = Box::new(is_ready);
        self
    }

    /// Lets the caller restrict a role's model before the search. What it then proves counts as
    /// proved of the whole.
    pub fn prepare(self, prepare: impl FnOnce(&mut Model) -> Result<(), E> + 'a) -> Self {
        self.order(|order| order.prepare = Some(Box::new(prepare)))
    }

    /// Whether a role opens by refuting low values of the objective through propagation alone.
    pub fn shaves(self, shaves: bool) -> Self {
        self.order(|order| order.shaves = shaves)
    }

    pub(crate) fn order(mut self, change: impl FnOnce(&mut Order<'a, E>)) -> Self {
        if let Searcher::Role(order) = &mut self.searcher {
            change(order);
        }
        self
    }
}

struct Account<'a, E> {
    step: Option<Step<'a, E>>,
    terms: Terms<'a>,
    spent: f64,
    stats: SearchStats,
}

pub(crate) fn take_turns<'a, E: 'a>(
    portfolio: &'a Portfolio,
    seats: Vec<Seat<'a, E>>,
    seed: u64,
    report: &mut dyn FnMut(),
) -> Result<(), E> {
    let mut rooms: Vec<Room<'a>> = seats.iter().map(|_| None).collect();
    let accounts = seats.into_iter().zip(&mut rooms).map(|(Seat { searcher, terms }, room)| {
        let step = match searcher {
            Searcher::Role(order) => order.step(portfolio, room),
            Searcher::Own(step) => step,
        };
        Account { step: Some(step), terms, spent: 0.0, stats: SearchStats::default() }
    });
    let mut accounts = accounts.collect_vec();
    while !portfolio.is_over()
        && let Some(&Account { spent: pace, stats: first, .. }) = accounts.first()
    {
        let waiting = accounts.iter_mut().filter(|account| !(account.terms.is_ready)(first));
        waiting.for_each(|account| account.spent = pace);
        let next = (accounts.iter_mut())
            .filter(|account| account.step.is_some() && (account.terms.is_ready)(first))
            .min_by(|one, other| one.spent.total_cmp(&other.spent));
        let Some(Account { step: seat, terms, spent, stats }) = next else { break };
        let (Some(step), known) = (seat.as_mut(), portfolio.best_value()) else { break };
        match step(&mut Turn { stats, seed, report })?.map(|effort| effort as f64) {
            None => *seat = None,
            Some(0.0) => {}
            Some(effort) => {
                *spent += effort * (terms.price)(effort, portfolio.best_value() != known)
            }
        }
        *spent += mem::take(&mut terms.advance);
        report();
    }
    if portfolio.is_proved() {
        portfolio.stop();
    }
    portfolio.add_stats(accounts.iter().map(|account| account.stats).sum());
    Ok(())
}

impl<E> fmt::Debug for Seat<'_, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Seat").finish_non_exhaustive()
    }
}

impl fmt::Debug for Turn<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Turn").field("stats", &self.stats).finish_non_exhaustive()
    }
}
