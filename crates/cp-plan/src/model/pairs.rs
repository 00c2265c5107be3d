//! A Boolean for the order of each pair of tasks that compete for a machine or batch resource, or that
//! are too large to share a cumulative one.
//!
//! They add no constraint, but give searches far better choices than start times, and give
//! learning a vocabulary that does not depend on the clock.

use cp_core::{IntVar, PostError, Task};
use cp_formats::Kind;
use itertools::Itertools;

use super::cumulative::Share;
use super::layout::Member;
use super::{Builder, Setups};

/// Beyond this many pairs, the literals cost more memory and time than they save.
pub(crate) const MOST_PAIRS: usize = 40_000;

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
            if resource.kind() == Kind::Batch {
                let sized = members.iter().map(|member| (member.task, member.mode.size().into()));
                self.crowd(sized, resource.capacity())?;
            }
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

    /// Adds the pairs of required tasks that overload a resource together, and tells whether it looked at all.
    pub(super) fn find_rivals(
        &self,
        shares: &[Share],
        capacity: i64,
        rivals: &mut Vec<[Task; 2]>,
    ) -> bool {
        let model = &self.model;
        let sure = shares
            .iter()
            .filter(|share| share.0.is_present(model) && model.min(share.0.duration()) > 0);
        let pairs = sure
            .tuple_combinations()
            .filter(|(one, other)| model.min(one.1) + model.min(other.1) > capacity);
        let has_room = rivals.len() + shares.len().pow(2) / 2 <= MOST_PAIRS;
        if has_room {
            rivals.extend(pairs.map(|(one, other)| [one.0, other.0]));
        }
        has_room
    }

    pub(super) fn order_rivals(&mut self, rivals: Vec<[Task; 2]>) {
        for [one, other] in
            rivals.into_iter().unique_by(|pair| pair.map(|task| (task.start(), task.end())))
        {
            self.either([(one.end(), other.start()), (other.end(), one.start())]);
        }
    }

    /// A choice between two differences, each `(before, after)`.
    fn either(&mut self, [one, other]: [(IntVar, IntVar); 2]) {
        let literal = self.model.bool_var();
        self.layout.choices.push(literal);
        self.network.add_if(literal.at_least(1), one.0, one.1);
        self.network.add_if(literal.at_most(0), other.0, other.1);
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
            self.either(orders);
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
