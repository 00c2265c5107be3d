//! Bounds of one linear equation: the balance of a node, or the cost. Together the equations
//! decide the constraint. O(terms).

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Setup, Store};

use super::inequality;

pub(crate) struct Equation {
    /// Positive coefficients; the signs are in the views.
    terms: Vec<(i128, IntVar)>,
    sum: i128,
    priority: Priority,
}

impl Equation {
    pub(crate) fn new(
        terms: impl Iterator<Item = (i64, IntVar)>,
        sum: i64,
        priority: Priority,
    ) -> Self {
        let terms = terms
            .filter(|&(factor, _)| factor != 0)
            .map(|(factor, var)| (factor.abs().into(), if factor < 0 { -var } else { var }));
        Self { terms: terms.collect(), sum: sum.into(), priority }
    }
}

/// Lets `var` rise above its least value by no more than `slack` pays for at `price` a unit.
#[inline]
pub(super) fn limit_rise(
    store: &mut Store,
    var: IntVar,
    min: i64,
    price: i128,
    slack: i128,
) -> Result<(), Conflict> {
    let width = i128::from(store.max(var) - min);
    if price.saturating_mul(width) <= slack {
        return Ok(());
    }
    store.set_max(var, min + (slack / price) as i64)
}

impl Propagator for Equation {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for &(_, var) in &self.terms {
            setup.watch(var, Event::Bounds);
        }
        setup.priority(self.priority);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let (mut rise, mut fall, mut widest) = (self.sum, -self.sum, 0);
        for &(factor, var) in &self.terms {
            let least = factor * i128::from(store.min(var));
            let most = factor * i128::from(store.max(var));
            (rise, fall, widest) = (rise - least, fall + most, widest.max(most - least));
        }
        if rise < 0 || fall < 0 {
            return Err(Conflict);
        }
        if widest > rise.min(fall) {
            for &(factor, var) in &self.terms {
                let (min, max) = (store.min(var), store.max(var));
                limit_rise(store, var, min, factor, rise)?;
                limit_rise(store, -var, -max, factor, fall)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        // The equation is two inequalities. With the conclusion negated, at least one is broken.
        let terms = |sign: i128| {
            self.terms.iter().map(move |&(factor, var)| (factor, if sign < 0 { -var } else { var }))
        };
        let excess = |sign: i128, least: &dyn Fn(IntVar) -> i64| {
            let sum: i128 =
                terms(sign).map(|(factor, view)| factor * i128::from(least(view))).sum();
            sum - sign * self.sum
        };
        let supposed =
            |view: IntVar| why.concluded_min(-view).map_or_else(|| why.min(view), |min| 1 - min);
        let sign = if excess(1, &supposed) > 0 { 1 } else { -1 };
        let excess = excess(sign, &|view| why.min(view));
        inequality::explain(why, terms(sign), excess);
    }

    fn name(&self) -> &'static str {
        "network flow equation"
    }
}
