//! What depends on a task's direct predecessor on its machine or oven: its setup, and whether it begins
//! a batch. Setups' places, costs and holdings, and the count of batches, are built on these variables.

mod families;
mod settled;

use std::sync::Arc;

use cp_basic::Linear;
use cp_core::{IntVar, PostError};
use cp_formats::{Kind, Term};
use cp_schedule::Setup;
use itertools::Itertools;

use super::Builder;
use super::layout::{Member, Succession, rank};
use crate::features::Feature;
pub(super) use families::EveryFamily;
use settled::Settled;

/// Beyond this many pairs, no literals say which task follows which.
const MOST_SUCCESSIONS: usize = 20_000;

/// A number that a task gets from how it enters the sequence. It is 0 for an absent task, and for one
/// that joins a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Measure {
    Time,
    Cost,
    /// 1, for the task that stands for its batch.
    Leads,
    /// What its setup holds of this resource.
    Holds(usize),
}

impl Measure {
    fn of(self, setup: Option<&Setup>) -> i64 {
        setup.map_or(0, |setup| match self {
            Self::Time => setup.time(),
            Self::Cost => setup.cost(),
            Self::Leads => 1,
            Self::Holds(resource) => {
                setup.uses().iter().find(|used| used.0 == resource).map_or(0, |used| used.1)
            }
        })
    }
}

/// The setups among the families that one resource can meet, which are numbered in their order.
pub(super) struct Entries {
    families: Vec<Option<usize>>,
    initial: usize,
    /// For each pair of families, a place in `setups`.
    places: Vec<u32>,
    setups: Vec<Setup>,
}

impl Entries {
    fn new(problem: &crate::Problem, resource: usize, members: &[Member]) -> Self {
        let initial = problem.resources()[resource].initial_family();
        let families = members
            .iter()
            .map(|member| member.family)
            .chain([initial])
            .sorted()
            .dedup()
            .collect_vec();
        let (mut known, mut setups) = (std::collections::HashMap::new(), Vec::new());
        let place = |(&from, &to)| {
            let setup = problem.setup_on(resource, from, to);
            *known.entry(std::ptr::from_ref(setup)).or_insert_with(|| {
                setups.push(setup.clone());
                setups.len() as u32 - 1
            })
        };
        let places = families.iter().cartesian_product(&families).map(place).collect();
        Self {
            initial: families.partition_point(|&other| other < initial),
            families,
            places,
            setups,
        }
    }

    fn number(&self, family: Option<usize>) -> usize {
        self.families.partition_point(|&other| other < family)
    }

    fn setup(&self, from: usize, to: usize) -> &Setup {
        &self.setups[self.places[from * self.families.len() + to] as usize]
    }

    fn has_repeats(&self) -> bool {
        (0..self.families.len()).any(|family| self.setup(family, family) != Setup::NONE)
    }
}

pub(super) struct Sequence {
    pub(super) resource: usize,
    /// By [`rank`].
    pub(super) members: Vec<Member>,
    /// A variable for each member. A measure that is not needed, or always 0, is missing.
    measures: Vec<(Measure, Vec<IntVar>)>,
    entries: Arc<Entries>,
}

impl Sequence {
    /// The variable of each member, or none if the measure is missing.
    pub(super) fn vars(&self, measure: Measure) -> &[IntVar] {
        self.measures.iter().find(|known| known.0 == measure).map_or(&[], |known| &known.1)
    }

    /// Each resource that setups hold, with each member's amount.
    pub(super) fn setup_uses(&self) -> impl Iterator<Item = (usize, &[IntVar])> {
        self.measures.iter().filter_map(|(measure, vars)| match measure {
            Measure::Holds(resource) => Some((*resource, &vars[..])),
            _ => None,
        })
    }
}

impl Builder<'_> {
    /// The sequences of those resources that need one.
    pub(super) fn sequences(
        &mut self,
        members: &[Vec<Member>],
        has_literals: bool,
    ) -> Result<Vec<Sequence>, PostError> {
        let terms = [Term::Setup, Term::SetupCost, Term::Batches, Term::RunTime].map(Feature::Term);
        let others = [
            Feature::PlacedSetups,
            Feature::SpecialSetups,
            Feature::ResourceUses,
            Feature::Blocking,
        ];
        if !terms.into_iter().chain(others).any(|feature| self.aim.has(feature)) {
            return Ok(Vec::new());
        }
        let (mut wanted, clock) = (Vec::new(), self.clock);
        for (resource, members) in members
            .iter()
            .enumerate()
            .filter(|(_, members)| !members.is_empty())
            .take_while(|_| !clock.is_up())
        {
            let is_oven = self.problem.resources()[resource].kind() == Kind::Batch;
            let entries = Entries::new(self.problem, resource, members);
            let measures = self.measures(resource, &entries);
            // The resource's own constraint knows neither blocked batches nor repeated setups on a machine.
            let is_blocked = is_oven && members.iter().any(|member| member.stay != member.task);
            if !measures.is_empty() || is_blocked || !is_oven && entries.has_repeats() {
                wanted.push((resource, entries, measures, is_blocked));
            }
        }
        let is_small = has_literals
            && wanted.iter().map(|wanted| members[wanted.0].len().pow(2)).sum::<usize>()
                <= MOST_SUCCESSIONS;
        self.layout.choices_suffice &= is_small;
        let mut sequences = Vec::new();
        for (resource, entries, measures, is_blocked) in wanted {
            let members = members[resource]
                .iter()
                .copied()
                .sorted_by_key(|member| rank(member.index, member.mode))
                .collect_vec();
            let mut vars = |measure: Measure| {
                let most =
                    entries.setups.iter().map(|setup| measure.of(Some(setup))).max().unwrap_or(0);
                let vars = self.model.int_vars(members.len(), 0..=most);
                let mut absences =
                    members.iter().map(|member| member.task.presence().at_least(1)).zip(&vars);
                absences.try_for_each(|(present, var)| {
                    self.model.post_clause([present, var.at_most(0)])
                })?;
                Ok::<_, PostError>((measure, vars))
            };
            let measures = measures.into_iter().map(&mut vars).try_collect()?;
            let sequence = Sequence { resource, members, measures, entries: Arc::new(entries) };
            if is_small {
                self.successions(&sequence)?;
            }
            if !is_small || is_blocked {
                self.model
                    .post(Settled::new(&sequence, self.problem.resources()[resource].kind()))?;
            }
            sequences.push(sequence);
        }
        Ok(sequences)
    }

    fn measures(&self, resource: usize, entries: &Entries) -> Vec<Measure> {
        let (data, counts) =
            (&self.problem.resources()[resource], |term| self.aim.has(Feature::Term(term)));
        let held = entries
            .setups
            .iter()
            .flat_map(|setup| setup.uses())
            .map(|used| used.0)
            .sorted()
            .dedup()
            .collect_vec();
        let leads = data.kind() == Kind::Batch
            && (counts(Term::Batches) || counts(Term::RunTime) || !data.uses().is_empty());
        let wanted = [
            (Measure::Time, counts(Term::Setup) || data.barriers().is_some() || !held.is_empty()),
            (Measure::Cost, counts(Term::SetupCost)),
            (Measure::Leads, leads),
        ];
        let occurs =
            |measure: Measure| entries.setups.iter().any(|setup| measure.of(Some(setup)) > 0);
        let wanted = wanted
            .into_iter()
            .filter_map(|(measure, is_wanted)| (is_wanted && occurs(measure)).then_some(measure));
        wanted.chain(held.into_iter().map(Measure::Holds)).collect()
    }

    /// Links the present tasks into one path, in the order of start and then rank, which rules out cycles.
    fn successions(&mut self, sequence: &Sequence) -> Result<(), PostError> {
        let (members, entries) = (&sequence.members, &sequence.entries);
        let data = &self.problem.resources()[sequence.resource];
        // Where nothing tells a shared batch from two of one family, one link stands for both.
        let tells_apart = entries.has_repeats() || !sequence.vars(Measure::Leads).is_empty();
        // The links that leave each member, and last those that leave the beginning of time.
        let mut leaving = vec![Vec::new(); members.len() + 1];
        for (place, after) in members.iter().enumerate() {
            let (mut entering, start) = (Vec::new(), after.task.start());
            let candidates = members.iter().map(Some).chain([None]).enumerate();
            for (other, before) in candidates
                .filter(|(_, before)| before.is_none_or(|before| before.index != after.index))
            {
                let from = before.map_or(entries.initial, |before| entries.number(before.family));
                let setup = entries.setup(from, entries.number(after.family));
                let mate = before.filter(|before| {
                    data.kind() == Kind::Batch
                        && other < place
                        && self.may_join(data, before, after)
                });
                let ways = [
                    mate.map(|_| None),
                    Some(Some(setup)).filter(|_| tells_apart || mate.is_none()),
                ];
                for setup in ways.into_iter().flatten() {
                    let ready = match setup {
                        Some(setup) => {
                            before.map_or(0.into(), |before| before.stay.end()) + setup.time()
                        }
                        None => mate.map_or(start, |mate| mate.task.start()),
                    };
                    if self.model.min(ready) > self.model.max(start) {
                        continue;
                    }
                    let link = self.model.bool_var();
                    self.network.add_if(link.at_least(1), ready, start);
                    if setup.is_none() && tells_apart {
                        self.network.add_if(link.at_least(1), start, ready);
                    }
                    self.layout.successions.push(Succession {
                        before: before.map(|before| (before.index, before.mode)),
                        after: (after.index, after.mode),
                        joins: tells_apart.then_some(setup.is_none()),
                        holds: link.at_least(1),
                    });
                    self.layout.choices.push(link);
                    leaving[other].push((1, link));
                    entering.push((setup, link));
                }
            }
            for (measure, vars) in &sequence.measures {
                let values =
                    entering.iter().map(|&(setup, link)| (measure.of(setup), link)).collect_vec();
                self.measured(vars[place], after.task.presence(), &values)?;
            }
            let links = entering.iter().map(|entry| (1, entry.1));
            self.model.post(Linear::new(links.chain([(-1, after.task.presence())])).equals(0))?;
        }
        let presences = members.iter().map(|member| member.task.presence()).chain([1.into()]);
        for (links, presence) in leaving.into_iter().zip(presences) {
            self.model.post(Linear::new(links.into_iter().chain([(-1, presence)])).at_most(0))?;
        }
        Ok(())
    }

    /// Gives `var` the value of the link that is 1: it passes a value only through a link that does.
    fn measured(
        &mut self,
        var: IntVar,
        presence: IntVar,
        links: &[(i64, IntVar)],
    ) -> Result<(), PostError> {
        for value in links.iter().map(|link| link.0).unique() {
            let through = |passes: fn(&i64, &i64) -> bool| {
                links
                    .iter()
                    .filter(move |link| passes(&link.0, &value))
                    .map(|link| link.1.at_least(1))
            };
            self.model
                .post_clause(through(i64::lt).chain([presence.at_most(0), var.at_least(value)]))?;
            self.model.post_clause(through(i64::gt).chain([var.at_most(value)]))?;
        }
        for &(value, link) in links {
            self.model.post_clause([link.at_most(0), var.at_least(value)])?;
            self.model.post_clause([link.at_most(0), var.at_most(value)])?;
        }
        Ok(())
    }
}
