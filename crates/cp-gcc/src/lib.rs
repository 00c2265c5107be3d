#![doc = include_str!("../README.md")]

mod bits;
mod counting;
mod cover;
mod flow;
mod reasons;
mod table;

use std::ops::RangeInclusive;
use std::rc::Rc;

use cp_core::{Consistency, Constraint, IntVar, Model, PostError};

use bits::{OneWord, Width};
use counting::Counting;
use cover::Cover;
use flow::Flow;
use table::{Limit, Table};

const NAME: &str = "global cardinality";
/// The most bits that one of the filters' tables may take.
const MOST_BITS: u64 = 1 << 32;

/// Limits or counts how many variables take each value of a list, the cover.
///
/// A value that the cover lists twice must meet both of its entries. Values outside the cover are
/// free to use, unless the constraint is [closed](Self::closed).
#[derive(Clone, Debug)]
#[must_use]
pub struct GlobalCardinality {
    vars: Vec<IntVar>,
    cover: Vec<i64>,
    /// What each count is at least, and at most.
    limits: Vec<[IntVar; 2]>,
    closed: bool,
    consistency: Consistency,
}

impl GlobalCardinality {
    /// Exactly `counts[i]` of `vars` take the value `cover[i]`.
    pub fn new(vars: &[IntVar], cover: &[i64], counts: &[IntVar]) -> Self {
        Self {
            vars: vars.to_vec(),
            cover: cover.to_vec(),
            limits: counts.iter().map(|&count| [count; 2]).collect(),
            closed: false,
            consistency: Consistency::Domain,
        }
    }

    /// The number of `vars` that take the value `cover[i]` lies in `bounds[i]`.
    pub fn bounded(vars: &[IntVar], cover: &[i64], bounds: &[RangeInclusive<i64>]) -> Self {
        let limit = |bound: &i64| IntVar::constant(*bound.clamp(&-1, &(vars.len() as i64 + 1)));
        let limits = bounds.iter().map(|range| [range.start(), range.end()].map(limit)).collect();
        Self { limits, ..Self::new(vars, cover, &[]) }
    }

    /// Forbids the values outside the cover.
    pub fn closed(mut self) -> Self {
        self.closed = true;
        self
    }

    /// Sets how much is filtered. [`Consistency::Value`] only counts; the other levels add the
    /// flow, which is domain consistent and the default.
    pub fn consistency(mut self, consistency: Consistency) -> Self {
        self.consistency = consistency;
        self
    }

    fn post_filters<W: Width>(
        self,
        model: &mut Model,
        cover: Cover,
        width: W,
    ) -> Result<(), PostError> {
        let limit = |(&value, &[at_least, at_most]): (&i64, &[IntVar; 2])| Limit {
            column: cover.column(value),
            at_least,
            at_most,
        };
        let limits = self.cover.iter().zip(&self.limits).map(limit).collect();
        let table = Rc::new(Table::new(model, self.vars, cover, limits, width));
        model.post(Counting::new(Rc::clone(&table)))?;
        if self.consistency != Consistency::Value {
            model.post(Flow::new(table))?;
        }
        Ok(())
    }
}

impl Constraint for GlobalCardinality {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        model.check(&self.vars)?;
        model.check(self.limits.as_flattened())?;
        let (values, limits) = (self.cover.len(), self.limits.len());
        if values != limits {
            let cause = format!("the cover has {values} values, but there are {limits} counts");
            return Err(PostError::invalid(NAME, cause));
        }
        let mut cover = Cover::new(&self.cover);
        // The flow's sink is one more vertex after the columns.
        let vertices = cover.columns() + 1;
        if (vertices as u64).saturating_mul(vertices.max(self.vars.len()) as u64) > MOST_BITS {
            let cause = format!("{values} values for {} variables are too many", self.vars.len());
            return Err(PostError::invalid(NAME, cause));
        }
        if self.closed && self.vars.iter().any(|&var| cover.confine(model, var).is_err()) {
            // The conflict stays in the model.
            return Ok(());
        }
        cover.note_if_closed(model, &self.vars);
        match vertices.div_ceil(64) {
            1 => self.post_filters(model, cover, OneWord),
            words => self.post_filters(model, cover, words),
        }
    }
}
