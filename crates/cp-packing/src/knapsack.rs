//! The knapsack constraint.
//!
//! It is two equations, so every weighted sum of them holds too. Six such sums are filtered on
//! bounds: each equation from either side, and the two in which the critical item of the linear
//! relaxation drops out. Those give Dantzig's bounds (1957) on the profit, and fix items by their
//! reduced costs, in exact integers. O(n) for each run.

use cp_core::{Conflict, Constraint, Event, Explanation, IntVar, MAX_VALUE, Model, PostError};
use cp_core::{Propagator, Setup, Store};

const NAME: &str = "knapsack";

/// Item `i` is taken `amounts[i]` times, which is never negative. The items' weights add up to
/// `weight`, and their profits to `profit`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Knapsack {
    amounts: Vec<IntVar>,
    weights: Vec<i64>,
    profits: Vec<i64>,
    weight: IntVar,
    profit: IntVar,
}

impl Knapsack {
    /// No entry of `weights` or `profits` may be negative.
    pub fn new(
        amounts: &[IntVar],
        weights: &[i64],
        profits: &[i64],
        weight: IntVar,
        profit: IntVar,
    ) -> Self {
        let (amounts, weights, profits) = (amounts.to_vec(), weights.to_vec(), profits.to_vec());
        Self { amounts, weights, profits, weight, profit }
    }

    fn check(&self, store: &Store) -> Result<(), PostError> {
        store.check(&self.amounts)?;
        store.check(&[self.weight, self.profit])?;
        for (name, factors) in [("weights", &self.weights), ("profits", &self.profits)] {
            if factors.len() != self.amounts.len() {
                let cause = format!("{} items have {} {name}", self.amounts.len(), factors.len());
                return Err(PostError::invalid(NAME, cause));
            }
            if factors.iter().any(|factor| !(0..=MAX_VALUE).contains(factor)) {
                return Err(PostError::invalid(NAME, format!("the {name} must lie in 0..=10^18")));
            }
        }
        Ok(())
    }

    fn sums(&self) -> [(&[i64], IntVar); 2] {
        [(&self.weights, self.weight), (&self.profits, self.profit)]
    }

    /// No amount is negative, and none passes a total alone.
    fn restrict(&self, store: &mut Store) -> Result<(), Conflict> {
        for (factors, total) in self.sums() {
            store.set_min(total, 0)?;
            for (&amount, &factor) in self.amounts.iter().zip(factors) {
                store.set_min(amount, 0)?;
                store.set_max(amount, store.max(total).checked_div(factor).unwrap_or(MAX_VALUE))?;
            }
        }
        Ok(())
    }
}

impl Constraint for Knapsack {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        self.check(model)?;
        if self.restrict(model).is_err() {
            return Ok(());
        }
        for (factors, _) in self.sums() {
            let mut most =
                self.amounts.iter().zip(factors).map(|(&it, factor)| model.max(it) * factor);
            most.try_fold(0, i64::checked_add).ok_or(PostError::overflow(NAME))?;
        }
        let items = self.amounts.into_iter().zip(self.weights).zip(self.profits);
        let mut terms: Vec<_> = items
            .map(|((var, weight), profit)| Term {
                var,
                weight: weight.into(),
                profit: profit.into(),
            })
            .filter(|term| term.weight + term.profit > 0)
            .collect();
        terms.sort_by(|one, other| (other.profit * one.weight).cmp(&(one.profit * other.weight)));
        terms.push(Term { var: self.weight, weight: -1, profit: 0 });
        terms.push(Term { var: self.profit, weight: 0, profit: -1 });
        Sums { terms }.post(model)
    }
}

/// A variable with its factors in the two equations, whose right sides are 0.
struct Term {
    var: IntVar,
    weight: i128,
    profit: i128,
}

struct Sums {
    /// The items by falling profit for their weight, then the weight, then the profit.
    terms: Vec<Term>,
}

/// The multipliers of the equations of weight and of profit.
type Mix = [i64; 2];

/// The item at which taking `items` in turn, beyond their least amounts, passes `limit`.
fn critical<'a>(
    store: &Store,
    mut items: impl Iterator<Item = &'a Term> + Clone,
    limit: i64,
) -> Option<&'a Term> {
    let mut weight: i128 = items.clone().map(|it| it.weight * i128::from(store.min(it.var))).sum();
    items.find(|item| {
        weight += item.weight * i128::from(store.max(item.var) - store.min(item.var));
        weight > limit.into()
    })
}

impl Sums {
    /// The terms of a sum that is at most 0, with views that make all factors positive or 0.
    fn mixed(&self, mix: Mix) -> impl Iterator<Item = (i128, IntVar)> {
        self.terms.iter().map(move |term| {
            let factor = i128::from(mix[0]) * term.weight + i128::from(mix[1]) * term.profit;
            (factor.abs(), if factor < 0 { -term.var } else { term.var })
        })
    }

    fn filter(&self, store: &mut Store, mix: Mix) -> Result<(), Conflict> {
        let least: i128 = self.mixed(mix).map(|(by, var)| by * i128::from(store.min(var))).sum();
        if least > 0 {
            store.note(&[mix[0], mix[1], -1]);
            return Err(Conflict);
        }
        for (index, (factor, var)) in (0..).zip(self.mixed(mix)) {
            if factor * i128::from(store.max(var) - store.min(var)) > -least {
                store.note(&[mix[0], mix[1], index]);
                store.set_max(var, store.min(var) + (-least / factor) as i64)?;
            }
        }
        Ok(())
    }
}

impl Propagator for Sums {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.terms.iter().for_each(|term| setup.watch(term.var, Event::Bounds));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        [[1, 0], [-1, 0], [0, 1], [0, -1]]
            .into_iter()
            .try_for_each(|mix| self.filter(store, mix))?;
        let (items, totals) = self.terms.split_at(self.terms.len() - 2);
        if let Some(item) = critical(store, items.iter(), store.max(totals[0].var)) {
            self.filter(store, [item.profit as i64, -item.weight as i64])?;
        }
        if let Some(item) = critical(store, items.iter().rev(), store.min(totals[0].var)) {
            self.filter(store, [-item.profit as i64, item.weight as i64])?;
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[by_weight, by_profit, bounded] = why.note() else { return why.whole_domains() };
        let terms = || (0..).zip(self.mixed([by_weight, by_profit]));
        // How far the sum would pass 0 if the conclusion were false.
        let mut excess = 0;
        for (index, (factor, var)) in terms() {
            let beyond =
                why.concluded_min(-var).filter(|_| index == bounded).map(|bound| 1 - bound);
            excess += factor * i128::from(beyond.unwrap_or_else(|| why.min(var)));
        }
        for (_, (factor, var)) in terms().filter(|term| term.0 != bounded && term.1.0 > 0) {
            let raised = factor.saturating_mul((why.min(var) - why.given_min(var)).into());
            if raised < excess {
                excess -= raised;
            } else {
                why.add_min(var);
            }
        }
    }

    fn name(&self) -> &'static str {
        NAME
    }
}
