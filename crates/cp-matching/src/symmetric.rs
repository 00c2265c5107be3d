//! The symmetric alldifferent constraint.

use cp_core::{Conflict, Constraint, IntVar, Model, PostError};

use crate::channel::Channel;
use crate::filter::Filter;

/// A filter of [`SymmetricAllDifferent`], beyond keeping the domains symmetric, which is always
/// done. Both fail as soon as no pairing is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Domain consistency, by one search for each variable. It includes [`Rule::Fast`].
    Complete,
    /// Searches from one variable after another, and stops at the first that loses no value.
    Fast,
}

/// The variables pair off: `partners[i] = j` exactly if `partners[j] = i`.
#[derive(Clone, Debug)]
#[must_use]
pub struct SymmetricAllDifferent {
    partners: Vec<IntVar>,
    offset: i64,
    fixed_points: bool,
    rules: Vec<Rule>,
}

impl SymmetricAllDifferent {
    /// A pairing of items numbered from 0, none with itself, filtered by [`Rule::Complete`].
    pub fn new(partners: &[IntVar]) -> Self {
        let rules = vec![Rule::Complete];
        Self { partners: partners.to_vec(), offset: 0, fixed_points: false, rules }
    }

    /// Numbers the items from `offset`.
    pub fn offset(self, offset: i64) -> Self {
        Self { offset, ..self }
    }

    /// Lets an item be its own partner, as MiniZinc's `symmetric_all_different` does.
    pub fn allow_fixed_points(self) -> Self {
        Self { fixed_points: true, ..self }
    }

    /// Replaces the filter. Every choice has the same solutions.
    pub fn rules(self, rules: &[Rule]) -> Self {
        Self { rules: rules.to_vec(), ..self }
    }

    fn keep_items(&self, model: &mut Model) -> Result<(), Conflict> {
        for (item, &var) in self.partners.iter().enumerate() {
            model.set_min(var, self.offset)?;
            model.set_max(var, self.offset + self.partners.len() as i64 - 1)?;
            if !self.fixed_points {
                model.remove(var, self.offset + item as i64)?;
            }
        }
        Ok(())
    }
}

impl Constraint for SymmetricAllDifferent {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        model.check(&self.partners)?;
        if self.partners.is_empty() || self.keep_items(model).is_err() {
            return Ok(());
        }
        let partners: Vec<IntVar> = self.partners.iter().map(|&var| var - self.offset).collect();
        model.post(Channel::new(&partners))?;
        let strongest = [Rule::Complete, Rule::Fast].into_iter().find(|r| self.rules.contains(r));
        if let Some(rule) = strongest {
            let filter = Filter::new(model, &partners, rule);
            model.post(filter)?;
        }
        Ok(())
    }
}
