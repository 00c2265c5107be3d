//! The resources that tasks share: cumulative ones over time, and consumable ones in total.

use cp_basic::Linear;
use cp_core::{Direction, IntVar, PostError, Task};
use cp_disjunctive::Disjunctive;
use cp_energetic::Cumulative;
use cp_formats::Kind;
use itertools::Itertools;

use super::sequence::{Measure, Sequence};
use super::{Builder, Purpose};
use crate::features::Feature;
use crate::{Mode, Resource};

/// What holds or uses a resource, how much, and for how much work at least.
pub(super) type Share = (Task, IntVar, i64);
/// Those of each resource.
type Shares = Vec<Vec<Share>>;

fn amount(shares: &[(usize, i64)], resource: usize) -> i64 {
    shares.iter().find(|share| share.0 == resource).map_or(0, |share| share.1)
}

impl Builder<'_> {
    pub(super) fn shared_resources(
        &mut self,
        sequences: &[Sequence],
        purpose: Purpose,
    ) -> Result<(), PostError> {
        let (resources, clock) = (self.problem.resources(), self.clock);
        let mut shares = vec![Vec::new(); resources.len()];
        (0..self.problem.tasks().len()).try_for_each(|task| self.task_shares(task, &mut shares))?;
        sequences.iter().try_for_each(|sequence| self.load_shares(sequence, &mut shares))?;
        let mut rivals = Vec::new();
        for (resource, mut shares) in resources.iter().zip(shares).take_while(|_| !clock.is_up()) {
            if resource.kind() == Kind::Cumulative {
                shares.extend(self.shortfalls(resource));
                let is_unary = self.cumulative(resource, &shares)?;
                // Under greatest lags, an order says far more than a start.
                let orders = purpose.order_literals && (is_unary || self.aim.has(Feature::Ties));
                let has_all =
                    orders && self.find_rivals(&shares, resource.peak_capacity(), &mut rivals);
                if purpose.order_literals && !is_unary {
                    let holders = shares.iter().map(|share| (share.0, share.1));
                    self.crowd(holders, resource.peak_capacity())?;
                }
                self.layout.choices_suffice &= is_unary && has_all;
            } else if resource.kind() == Kind::Consumable {
                self.model.post(
                    Linear::new(shares.into_iter().map(|share| (1, share.1)))
                        .at_most(resource.capacity()),
                )?;
            }
        }
        self.order_rivals(rivals);
        Ok(())
    }

    /// Tells whether the resource takes one task at a time, and so is stated as a machine.
    fn cumulative(&mut self, resource: &Resource, shares: &[Share]) -> Result<bool, PostError> {
        let (tasks, demands, works): (Vec<_>, Vec<_>, Vec<_>) = shares.iter().copied().multiunzip();
        let (model, capacity, downtime) =
            (&self.model, resource.peak_capacity(), self.paused_over(resource));
        let is_large = |&(task, demand, _): &Share| {
            task.is_present(model)
                && model.min(task.duration()) > 0
                && 2 * model.min(demand) > capacity
                && model.max(demand) <= capacity
        };
        if downtime.is_none() && shares.iter().all(is_large) {
            return self.model.post(Disjunctive::new(&tasks)).map(|_| true);
        }
        let cumulative = Cumulative::new(&tasks, &demands, capacity.into());
        let cumulative =
            downtime.iter().fold(cumulative, |plain, downtime| plain.downtime(downtime, &works));
        self.model.post(cumulative).map(|_| false)
    }

    fn task_shares(&mut self, task: usize, shares: &mut Shares) -> Result<(), PostError> {
        let (data, resources) = (&self.problem.tasks()[task], self.problem.resources());
        let whole = self.layout.tasks[task].whole;
        let needed =
            data.modes().iter().flat_map(|&mode| data.holds(mode).iter().chain(data.uses_in(mode)));
        for resource in needed.map(|share| share.0).sorted_unstable().dedup() {
            if resources[resource].kind() == Kind::Consumable {
                shares[resource].push((
                    whole,
                    self.by_mode(task, |mode| amount(data.uses_in(mode), resource))?,
                    0,
                ));
                continue;
            }
            let held = |mode: Mode| amount(data.holds(mode), resource);
            let working =
                || data.modes().iter().copied().enumerate().filter(|(_, mode)| mode.duration() > 0);
            let holders = working().filter(|&(_, mode)| held(mode) > 0).collect_vec();
            shares[resource].push(match holders[..] {
                [] => continue,
                [(place, mode)] => {
                    (self.layout.tasks[task].modes[place], held(mode).into(), mode.duration())
                }
                // In a mode without duration, the amount does not matter.
                [(_, mode), ..] if working().all(|(_, other)| held(other) == held(mode)) => {
                    (whole, held(mode).into(), data.min_duration())
                }
                _ => (whole, self.by_mode(task, held)?, 0),
            });
        }
        let is_shared = |mode: &Mode| {
            mode.duration() > 0
                && mode.resource().is_some_and(|on| resources[on].kind() == Kind::Cumulative)
        };
        if let Some(stay) =
            self.layout.tasks[task].stay.filter(|_| data.modes().iter().any(is_shared))
        {
            let blocked = self.between(whole.end(), stay.end())?;
            for (mode, run) in data
                .modes()
                .iter()
                .zip(&self.layout.tasks[task].modes)
                .filter(|(mode, _)| is_shared(mode))
            {
                shares[mode.resource().unwrap_or(0)].push((
                    blocked.optional(run.presence()),
                    mode.size().into(),
                    0,
                ));
            }
        }
        Ok(())
    }

    /// What an oven holds for each batch, and a setup for itself.
    fn load_shares(&mut self, sequence: &Sequence, shares: &mut Shares) -> Result<(), PostError> {
        let resource = &self.problem.resources()[sequence.resource];
        for (place, member) in sequence.members.iter().enumerate() {
            let whole = self.layout.tasks[member.index].whole;
            for &(used, amount) in resource.uses().iter().filter(|_| resource.kind() == Kind::Batch)
            {
                shares[used].push((
                    whole.optional(sequence.vars(Measure::Leads)[place]),
                    amount.into(),
                    member.mode.duration(),
                ));
            }
            let mut setup = None;
            for (used, amounts) in sequence.setup_uses() {
                if setup.is_none() {
                    let time = sequence.vars(Measure::Time)[place];
                    setup =
                        Some(self.model.task(-whole.start(), time)?.towards(Direction::Backward));
                }
                shares[used].extend(setup.map(|setup| (setup, amounts[place], 0)));
            }
        }
        Ok(())
    }

    /// Fixed tasks that take what the resource lacks of its peak capacity.
    fn shortfalls(&self, resource: &Resource) -> Vec<Share> {
        let (mut periods, mut time) = (Vec::new(), 0);
        for &(from, to, capacity) in resource.capacity_changes() {
            periods.extend([(time, from, resource.capacity()), (from, to, capacity)]);
            time = to;
        }
        periods.push((time, self.horizon, resource.capacity()));
        periods.retain(|&(from, to, capacity)| {
            from < to.min(self.horizon) && capacity < resource.peak_capacity()
        });
        let task = |(from, to, capacity): (i64, i64, i64)| {
            (Task::new(from.into(), to - from), (resource.peak_capacity() - capacity).into(), 0)
        };
        periods.into_iter().map(task).collect()
    }
}
