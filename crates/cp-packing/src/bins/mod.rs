//! Items in bins.

mod loads;
mod total;

use cp_core::{Conflict, Constraint, IntVar, MAX_VALUE, Model, PostError};

use loads::Loads;
use total::Total;

const NAME: &str = "bin packing";

/// Posting refuses more pairs of an item and a bin than this. Each takes a bit or two.
const MOST_PAIRS: usize = 1 << 32;

#[derive(Clone, Debug)]
enum Limits {
    Loads(Vec<IntVar>),
    Capacities(Vec<i64>),
}

/// Item `i` goes into the bin `bins[i]`. A bin's load is the sum of its items' weights.
#[derive(Clone, Debug)]
#[must_use]
pub struct BinPacking {
    bins: Vec<IntVar>,
    weights: Vec<i64>,
    limits: Limits,
    offset: i64,
}

impl BinPacking {
    /// There is a bin for each of `loads`, numbered from 0. No weight may be negative.
    pub fn new(bins: &[IntVar], weights: &[i64], loads: &[IntVar]) -> Self {
        let limits = Limits::Loads(loads.to_vec());
        Self { bins: bins.to_vec(), weights: weights.to_vec(), limits, offset: 0 }
    }

    /// There is a bin for each of `capacities`, which its load may not pass.
    pub fn with_capacities(bins: &[IntVar], weights: &[i64], capacities: &[i64]) -> Self {
        Self { limits: Limits::Capacities(capacities.to_vec()), ..Self::new(bins, weights, &[]) }
    }

    /// Numbers the bins from `offset`.
    pub fn offset(self, offset: i64) -> Self {
        Self { offset, ..self }
    }

    fn total_weight(&self) -> Result<i64, PostError> {
        if self.bins.len() != self.weights.len() {
            let cause = format!("{} items have {} weights", self.bins.len(), self.weights.len());
            return Err(PostError::invalid(NAME, cause));
        }
        if self.weights.iter().any(|&weight| weight < 0) {
            return Err(PostError::invalid(NAME, "a weight is negative"));
        }
        let total = self.weights.iter().fold(0_i64, |sum, &weight| sum.saturating_add(weight));
        if total > MAX_VALUE { Err(PostError::overflow(NAME)) } else { Ok(total) }
    }

    fn restrict(&self, model: &mut Model, loads: &[IntVar], total: i64) -> Result<(), Conflict> {
        for &bin in &self.bins {
            model.set_min(bin, self.offset)?;
            model.set_max(bin, self.offset.saturating_add(loads.len() as i64 - 1))?;
        }
        for (bin, &load) in loads.iter().enumerate() {
            let capacity =
                if let Limits::Capacities(all) = &self.limits { all[bin] } else { total };
            model.set_min(load, 0)?;
            model.set_max(load, capacity.min(total))?;
        }
        Ok(())
    }
}

impl Constraint for BinPacking {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        model.check(&self.bins)?;
        let total = self.total_weight()?;
        let loads = match &self.limits {
            Limits::Loads(loads) => model.check(loads).map(|()| loads.clone())?,
            Limits::Capacities(capacities) => model.int_vars(capacities.len(), 0..=total),
        };
        if self.bins.len().saturating_mul(loads.len()) > MOST_PAIRS {
            let cause = format!("the items times the bins are more than {MOST_PAIRS}");
            return Err(PostError::invalid(NAME, cause));
        }
        if self.restrict(model, &loads, total).is_err() {
            return Ok(());
        }
        let items = self.bins.iter().map(|&bin| bin - self.offset).zip(self.weights);
        model.post(Loads::new(model, items.collect(), &loads))?;
        Total::new(loads, total).post(model)
    }
}
