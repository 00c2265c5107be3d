//! Who runs on which thread, for a model of which nothing special is known.

use std::cell::LazyCell;

use cp_core::SearchStats;

use crate::{Cutoffs, Portfolio, Problem, Role, Seat};

/// Learning tries alone this long, before models are built for the other searches.
const FAILURES_ALONE: u64 = 5000;
/// The price of neighbourhoods: just after they have improved, and at most.
const LEAST_NEGLECT: f64 = 0.5;
const MOST_NEGLECT: f64 = 8.0;
const NEGLECT_GROWTH: f64 = 1.03;
/// A change costs several times as much in learning as in plain search.
const PLAIN_PRICE: f64 = 0.125;
/// Plain search forgets everything at a restart, so it makes few.
const PLAIN_CUTOFFS: Cutoffs = Cutoffs::Geometric(4.0, FAILURES_ALONE as f64);

impl Portfolio {
    /// The usual seats of a thread that seeks the best solution, if `is_optimising`, or else any
    /// one: clause learning, with neighbourhoods beside it or on the odd threads.
    pub fn line_up<'a, E>(
        &'a self,
        problem: &'a dyn Problem<Error = E>,
        thread: usize,
        is_optimising: bool,
    ) -> Vec<Seat<'a, E>> {
        let role =
            if is_optimising && thread % 2 == 1 { Role::Neighbourhoods } else { Role::Learning };
        let mut seats = vec![Seat::new(problem, role)];
        seats[0].leaps = thread == 0;
        let is_hard = |first: SearchStats| first.failures >= FAILURES_ALONE;
        if is_optimising && self.threads() == 1 {
            let mut neglect = 1.0;
            let price = move |_, has_improved| {
                let raised = MOST_NEGLECT.min(neglect * NEGLECT_GROWTH);
                neglect = if has_improved { LEAST_NEGLECT } else { raised };
                neglect
            };
            let mut improver = Seat::new(problem, Role::Neighbourhoods).price(price);
            improver.waits_for =
                Some(Box::new(move |first| is_hard(first) && self.best_value().is_some()));
            seats.push(improver);
        }
        if thread == 0 {
            let mut plain = Seat::new(problem, Role::Restarting(PLAIN_CUTOFFS));
            let suits = LazyCell::new(|| problem.suits_plain_search());
            plain.waits_for = Some(Box::new(move |first| is_hard(first) && *suits));
            seats.push(plain.price(|_, _| PLAIN_PRICE));
        }
        seats
    }
}
