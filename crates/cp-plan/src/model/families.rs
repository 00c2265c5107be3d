//! What the batches of ovens add to the objective, summed for each task and then for each family.
//!
//! Families compete only for time, so a clause about one family's subtotal holds however the others are
//! packed. And each subtotal has a floor of its own.

use std::collections::BTreeMap;

use cp_core::PostError;
use cp_formats::Term;
use itertools::Itertools;

use super::sequence::{Measure, Sequence};
use super::terms::Sum;
use super::{Builder, packing};

impl Builder<'_> {
    pub(super) fn family_subtotals(
        &mut self,
        level: &[(Term, i64)],
        ovens: &[Sequence],
    ) -> Result<Sum, PostError> {
        let mut families = BTreeMap::<_, BTreeMap<usize, Sum>>::new();
        for (oven, &(term, weight)) in ovens.iter().cartesian_product(level) {
            let measure = match term {
                Term::Batches | Term::RunTime => Measure::Leads,
                Term::Setup => Measure::Time,
                Term::SetupCost => Measure::Cost,
                _ => continue,
            };
            for (member, &var) in oven.members.iter().zip(oven.vars(measure)) {
                let factor = if term == Term::RunTime { member.mode.duration() } else { 1 };
                let own = families.entry(member.family).or_default().entry(member.index);
                own.or_default().push((weight.saturating_mul(factor), var));
            }
        }
        if families.is_empty() {
            return Ok(Sum::new());
        }
        let (packings, mut floors) = (packing::by_family(self.problem), BTreeMap::new());
        for &(term, weight) in level {
            for (batches, least) in
                packings.iter().zip(packing::least(self.problem, term, &packings))
            {
                let floor = floors.entry(batches.family).or_insert(0_i64);
                *floor = floor.saturating_add(weight.saturating_mul(least));
            }
        }
        let subtotal = |(family, tasks): (_, BTreeMap<_, Sum>)| {
            let each = tasks.into_values().map(|sum| Ok((1, self.at_least_sum(sum)?)));
            let each = each.collect::<Result<_, PostError>>()?;
            let subtotal = self.at_least_sum(each)?;
            self.model.post_clause([subtotal.at_least(floors.remove(&family).unwrap_or(0))])?;
            Ok((1, subtotal))
        };
        families.into_iter().map(subtotal).collect()
    }
}
