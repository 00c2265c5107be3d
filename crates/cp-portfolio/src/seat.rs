//! How searches share a thread: the one that has spent the least goes next.

use std::{fmt, mem};

use cp_core::{Model, SearchStats};

use crate::{Portfolio, Problem, Role};

/// Searches for a while, and returns the effort, or `None` if it has nothing more to do.
pub(crate) type Step<'a, E> = Box<dyn FnMut(&mut Turn<'_>) -> Result<Option<u64>, E> + 'a>;
type Prepare<'a, E> = Box<dyn FnOnce(&mut Model) -> Result<(), E> + 'a>;

/// A search, and its terms on a thread. Among seats that have spent the same, the first goes next.
#[must_use]
pub struct Seat<'a, E> {
    /// A search that is still to begin.
    role: Option<(&'a dyn Problem<Error = E>, Role)>,
    step: Option<Step<'a, E>>,
    pub(crate) prepare: Option<Prepare<'a, E>>,
    pub(crate) shaves: bool,
    pub(crate) leaps: bool,
    /// Until the statistics of the first seat pass, this one takes no turns and saves none up.
    pub(crate) waits_for: Option<Box<dyn Fn(SearchStats) -> bool + 'a>>,
    price: Box<dyn FnMut(f64, bool) -> f64 + 'a>,
    advance: f64,
    spent: f64,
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
        Self { role: Some((problem, role)), ..Self::own(|_| Ok(None)) }
    }

    /// A search of the caller's. At each turn, `step` searches for a while and returns its effort,
    /// or `None` to leave. It hands its news to [`Portfolio::record`] and [`Portfolio::exchange`].
    pub fn own(step: impl FnMut(&mut Turn<'_>) -> Result<Option<u64>, E> + 'a) -> Self {
        Self {
            role: None,
            step: Some(Box::new(step)),
            prepare: None,
            shaves: false,
            leaps: false,
            waits_for: None,
            price: Box::new(|_, _| 1.0),
            advance: 0.0,
            spent: 0.0,
        }
    }

    /// Sets what a unit of effort costs, from the turn's effort and whether the best value fell.
    /// The default is 1.
    pub fn price(self, price: impl FnMut(f64, bool) -> f64 + 'a) -> Self {
        Self { price: Box::new(price), ..self }
    }

    /// Charges this much after the first turn, for a search whose dives cannot be cut short.
    pub fn advance(self, advance: f64) -> Self {
        Self { advance, ..self }
    }

    /// Lets the caller restrict a role's model before the search. What it then proves counts as
    /// proved of the whole.
    pub fn prepare(self, prepare: impl FnOnce(&mut Model) -> Result<(), E> + 'a) -> Self {
        Self { prepare: Some(Box::new(prepare)), ..self }
    }

    /// Whether a role opens with short searches for much better solutions.
    pub fn leaps(self, leaps: bool) -> Self {
        Self { leaps, ..self }
    }

    /// Whether a role opens by refuting low values of the objective through propagation alone.
    pub fn shaves(self, shaves: bool) -> Self {
        Self { shaves, ..self }
    }
}

pub(crate) fn take_turns<E>(
    portfolio: &Portfolio,
    seats: Vec<Seat<'_, E>>,
    seed: u64,
    report: &mut dyn FnMut(),
) -> Result<SearchStats, E> {
    // A model must outlive its search.
    let mut models: Vec<_> = seats.iter().map(|_| Model::new()).collect();
    let mut all_stats = vec![SearchStats::default(); seats.len()];
    let (mut seats, mut models) = (seats, models.iter_mut());
    while !portfolio.is_over() && !seats.is_empty() {
        let (pace, first, known) = (seats[0].spent, all_stats[0], portfolio.best_value());
        for seat in &mut seats {
            seat.waits_for.take_if(|is_ready| is_ready(first));
            seat.spent = if seat.waits_for.is_some() { pace } else { seat.spent };
        }
        let next = (seats.iter_mut().zip(&mut all_stats))
            .filter(|(seat, _)| seat.step.is_some() && seat.waits_for.is_none())
            .min_by(|one, other| one.0.spent.total_cmp(&other.0.spent));
        let Some((seat, stats)) = next else { break };
        let (turn, mut step) = (&mut Turn { stats, seed, report }, seat.step.take());
        if let Some((role, model)) = seat.role.take().and_then(|role| Some((role, models.next()?)))
        {
            seat.step = seat.begin(portfolio, role, model, turn)?;
        } else if let Some(effort) = step.as_mut().map_or(Ok(None), |step| step(turn))? {
            let price = (seat.price)(effort as f64, portfolio.best_value() != known);
            (seat.step, seat.spent) = (step, seat.spent + effort as f64 * price);
        }
        seat.spent += mem::take(&mut seat.advance);
        report();
    }
    Ok(all_stats.into_iter().sum())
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
