//! From a problem to constraints, with a file for each concern.

mod balance;
mod cliques;
mod cumulative;
mod downtime;
mod earliest;
mod families;
mod groups;
mod layout;
mod links;
mod loads;
mod neighbourhoods;
mod network;
pub(crate) mod packing;
mod pairs;
mod sequence;
mod sequenced;
mod tasks;
mod terms;
#[cfg(test)]
mod tests;

use cp_basic::Linear;
use cp_core::{Atom, Budget, Downtime, Halt, IntVar, Model, PostError};
use cp_formats::Term;
use cp_portfolio::Clock;

use crate::aim::Aim;
use crate::features::{CLASSIC, Feature};
use crate::{Problem, Resource};
pub(crate) use earliest::Earliest;
pub(crate) use groups::machine_groups;
pub(crate) use layout::Layout;
pub(crate) use neighbourhoods::{foci, resources};
use network::Network;
pub(crate) use pairs::MOST_PAIRS;
pub(crate) use sequenced::Setups;

/// What a model is built for, beside its aim.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Purpose {
    /// The value of a known schedule. Worse ones may be left out.
    pub(crate) ceiling: Option<i64>,
    /// Whether to add a Boolean for the order of each pair of competing tasks.
    pub(crate) order_literals: bool,
    /// Whether a small problem gets a Boolean for each task that can directly follow another.
    pub(crate) successions: bool,
}

impl Purpose {
    /// For propagating and counting, which gain nothing from more variables.
    pub(crate) const PLAIN: Self = Self { ceiling: None, order_literals: false, successions: true };

    pub(crate) fn search(ceiling: Option<i64>) -> Self {
        Self { ceiling, order_literals: true, successions: true }
    }
}

/// A model under construction.
struct Builder<'a> {
    aim: &'a Aim<'a>,
    problem: &'a Problem,
    /// It is asked for each resource, and now and then among the tasks.
    clock: &'a Clock,
    horizon: i64,
    model: Model,
    network: Network,
    layout: Layout,
}

/// `None` if the clock is up first.
pub(crate) fn build(
    aim: &Aim<'_>,
    purpose: Purpose,
    clock: &Clock,
) -> Result<Option<(Model, Layout)>, PostError> {
    let (problem, horizon) = (aim.problem, horizon(aim, purpose));
    let (model, network, layout) = (Model::new(), Network::default(), Layout::default());
    let mut builder = Builder { aim, problem, clock, horizon, model, network, layout };
    let simple_terms = [Term::Makespan, Term::Tardiness, Term::Setup].map(Feature::Term);
    builder.layout.choices_suffice = purpose.order_literals
        && aim.has_only(&[CLASSIC, &simple_terms])
        && !aim.has(Feature::Downtime);

    builder.tasks()?;
    if clock.is_up() {
        return Ok(None);
    }
    builder.links()?;
    let members = builder.layout.members(problem);
    let sequences = builder.sequences(&members, purpose.successions)?;
    builder.downtime(&sequences)?;
    builder.machines_and_ovens(&members)?;
    builder.shared_resources(&sequences, purpose)?;
    builder.cliques(purpose)?;
    if purpose.order_literals {
        builder.pairs(&members)?;
        builder.groups()?;
    }
    if clock.is_up() {
        return Ok(None);
    }
    builder.objective(sequences)?;
    let Builder { mut model, network, layout, .. } = builder;
    model.post(network.into_constraint())?;
    Ok((!clock.is_up()).then_some((model, layout)))
}

/// The problem's horizon, or less where a limit on a level limits the makespan.
fn horizon(aim: &Aim<'_>, purpose: Purpose) -> i64 {
    let limit = |(sum, most): (&[(Term, i64)], i64)| {
        let weight = sum.iter().find(|part| part.0 == Term::Makespan && part.1 > 0)?.1;
        sum.iter().all(|part| part.0 != Term::MaxLateness).then_some(most / weight)
    };
    let limits = aim.capped().chain(purpose.ceiling.map(|ceiling| (aim.sum, ceiling)));
    limits.filter_map(limit).fold(aim.problem.horizon(), i64::min)
}

/// Whether propagation alone shows that there is no schedule.
pub(crate) fn is_refuted_at_once(problem: &Problem, clock: &Clock) -> Result<bool, PostError> {
    let Some((mut model, _)) = build(&Aim::any_schedule(problem), Purpose::PLAIN, clock)? else {
        return Ok(false);
    };
    let outcome = model.propagate_within(&mut Budget::new(&clock.limits()));
    Ok(matches!(outcome, Err(Halt::Conflict)))
}

impl Builder<'_> {
    /// A variable that is at least the weighted sum. No weight is negative.
    fn at_least_sum(&mut self, mut terms: Vec<(i64, IntVar)>) -> Result<IntVar, PostError> {
        terms.retain(|term| term.0 > 0);
        if let [(1, only)] = terms[..] {
            return Ok(only);
        }
        let sum = |bound: &dyn Fn(IntVar) -> i64| {
            terms.iter().fold(0_i64, |sum, &(weight, var)| {
                sum.saturating_add(weight.saturating_mul(bound(var)))
            })
        };
        let (least, most) = (sum(&|var| self.model.min(var)), sum(&|var| self.model.max(var)));
        self.model
            .check(&[least.into(), most.into()])
            .map_err(|_| PostError::overflow("objective"))?;
        let total = self.model.int_var(least..=most);
        terms.push((-1, total));
        self.model.post(Linear::new(terms).at_most(0))?;
        Ok(total)
    }

    /// The downtime of `resource`, if tasks stretch, so that its rules should reason in worked time.
    fn paused_over(&self, resource: &Resource) -> Option<Downtime> {
        let periods = resource.downtime();
        let periods = &periods[..periods.partition_point(|period| period.0 < self.horizon)];
        (self.aim.has(Feature::Pauses) && !periods.is_empty()).then(|| Downtime::new(periods))
    }

    /// What holds exactly if two Booleans are both 1.
    fn both(&mut self, one: IntVar, other: IntVar) -> Result<Atom, PostError> {
        if self.model.min(one) == 1 || one == other {
            return Ok(other.at_least(1));
        }
        if self.model.min(other) == 1 {
            return Ok(one.at_least(1));
        }
        let both = self.model.bool_var();
        self.model.post_clause([one.at_most(0), other.at_most(0), both.at_least(1)])?;
        [one, other]
            .into_iter()
            .try_for_each(|part| self.model.post_clause([both.at_most(0), part.at_least(1)]))?;
        Ok(both.at_least(1))
    }

    /// The latest of these times, which are not negative, among those whose Boolean is 1; or else 0.
    fn latest(&mut self, times: &[(IntVar, IntVar)]) -> Result<IntVar, PostError> {
        let most = times.iter().map(|&(time, _)| self.model.max(time)).fold(0, i64::max);
        let (latest, mut candidates) = (self.model.int_var(0..=most), Vec::new());
        for &(time, counts) in times {
            self.network.add_if(counts.at_least(1), time, latest);
            if self.model.min(counts) == 1 {
                candidates.push(time);
                continue;
            }
            let candidate = self.model.int_var(0..=most);
            self.network.add(candidate, time).add_if(counts.at_least(1), time, candidate);
            self.model.post_clause([counts.at_least(1), candidate.at_most(0)])?;
            candidates.push(candidate);
        }
        self.model.post(cp_basic::Maximum::new(&candidates, latest))?;
        Ok(latest)
    }
}
