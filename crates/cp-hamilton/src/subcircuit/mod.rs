//! A circuit through some of the nodes.

mod paths;
mod reach;

use cp_core::{Conflict, Constraint, IntVar, Model, PostError};

use paths::Paths;
use reach::Reach;

/// The nodes that are not their own successors form one cycle: node `i` is followed by
/// `successors[i]`. All nodes may stay out.
#[derive(Clone, Debug)]
#[must_use]
pub struct Subcircuit {
    successors: Vec<IntVar>,
    offset: i64,
}

impl Subcircuit {
    /// The nodes are numbered from 0.
    pub fn new(successors: &[IntVar]) -> Self {
        Self { successors: successors.to_vec(), offset: 0 }
    }

    /// Numbers the nodes from `offset`.
    pub fn offset(self, offset: i64) -> Self {
        Self { offset, ..self }
    }

    fn keep_nodes(&self, model: &mut Model) -> Result<(), Conflict> {
        let last = self.offset.saturating_add(self.successors.len() as i64 - 1);
        self.successors.iter().try_for_each(|&var| {
            model.set_min(var, self.offset)?;
            model.set_max(var, last)
        })
    }
}

impl Constraint for Subcircuit {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        model.check(&self.successors)?;
        if self.keep_nodes(model).is_err() {
            return Ok(());
        }
        let next: Vec<IntVar> = self.successors.iter().map(|&var| var - self.offset).collect();
        model.post(Paths::new(&next))?;
        Reach::new(&next).post(model)
    }
}
