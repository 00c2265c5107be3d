//! A Boolean for the order of each pair of tasks that compete for a machine or batch resource.
//!
//! They add no constraint, but give searches far better choices than start times, and give
//! learning a vocabulary that does not depend on the clock.

use cp_core::PostError;
use cp_formats::Kind;
use itertools::Itertools;

use super::layout::Member;
use super::{Builder, Setups};

/// Beyond this many pairs, the literals cost more memory and time than they save.
const MOST_PAIRS: usize = 40_000;

impl Builder<'_> {
    pub(super) fn pairs(&mut self, members: &[Vec<Member>]) -> Result<(), PostError> {
        if members.iter().map(|members| members.len().pow(2) / 2).sum::<usize>() > MOST_PAIRS {
            self.layout.choices_suffice = false;
            return Ok(());
        }
        let clock = self.clock;
        for (index, members) in members
            .iter()
            .enumerate()
            .filter(|(_, members)| !members.is_empty())
            .take_while(|_| !clock.is_up())
        {
            let resource = &self.problem.resources()[index];
            let setups =
                Setups::new(self.problem, index, members.iter().map(|member| member.family))?;
            self.layout.choices_suffice &=
                resource.kind() == Kind::Machine && setups.times().obeys_triangle_inequality();
            for (&one, &other) in
                members.iter().tuple_combinations().filter(|(one, other)| one.index != other.index)
            {
                let may_join =
                    resource.kind() == Kind::Batch && self.may_join(resource, &one, &other);
                self.order_pair(&setups, [one, other], may_join)?;
            }
        }
        Ok(())
    }

    fn order_pair(
        &mut self,
        setups: &Setups,
        pair: [Member; 2],
        may_join: bool,
    ) -> Result<(), PostError> {
        let Self { model, network, layout, .. } = self;
        // For each order: when the resource is ready for the second task, and that task's start.
        let orders = [(pair[0], pair[1]), (pair[1], pair[0])].map(|(first, second)| {
            (
                first.stay.end() + setups.least_between(first.family, second.family),
                second.task.start(),
            )
        });
        let are_required = pair.iter().all(|member| member.task.is_present(model));
        if orders.iter().any(|&(ready, start)| model.max(ready) <= model.min(start))
            || (may_join && !are_required)
        {
            return Ok(());
        }
        if are_required && !may_join {
            let literal = model.bool_var();
            layout.choices.push(literal);
            network.add_if(literal.at_least(1), orders[0].0, orders[0].1).add_if(
                literal.at_most(0),
                orders[1].0,
                orders[1].1,
            );
            return Ok(());
        }
        let literals = [model.bool_var(), model.bool_var()];
        layout.choices.extend(literals);
        for (side, (literal, (ready, start))) in literals.into_iter().zip(orders).enumerate() {
            network.add_if(literal.at_least(1), ready, start);
            if may_join {
                // A task that is not in an earlier batch is in the same or a later one.
                network.add_if(literal.at_most(0), start, pair[side].task.start());
            }
            for member in pair {
                model.post_clause([literal.at_most(0), member.task.presence().at_least(1)])?;
            }
        }
        model.post_clause(literals.map(|literal| literal.at_most(0)))?;
        if !may_join {
            let absences = pair.map(|member| member.task.presence().at_most(0));
            model.post_clause(
                absences.into_iter().chain(literals.map(|literal| literal.at_least(1))),
            )?;
        }
        Ok(())
    }
}
