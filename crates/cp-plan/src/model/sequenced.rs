//! The global constraint of each machine and batch resource.

use cp_batch::{Batch, BatchResource, BatchTask, LongestBatch, LongestTask};
use cp_core::{PostError, SetupTimes};
use cp_disjunctive::Disjunctive;
use cp_formats::{BatchLength, Kind};
use itertools::Itertools;

use super::Builder;
use super::layout::Member;
use crate::{Problem, Resource};

/// The setup times between the different families that one resource can meet. Tasks without a family form one
/// more, which needs no setups.
pub(crate) struct Setups {
    families: Vec<Option<usize>>,
    times: SetupTimes,
    initial: Option<usize>,
}

impl Setups {
    pub(crate) fn new(
        problem: &Problem,
        resource: usize,
        families: impl Iterator<Item = Option<usize>>,
    ) -> Result<Self, PostError> {
        let initial = problem.resources()[resource].initial_family();
        let families = families.chain(initial.map(Some)).sorted().dedup().collect_vec();
        let time = |from: usize, to: usize| {
            if from == to {
                0
            } else {
                problem.setup_on(resource, families[from], families[to]).time()
            }
        };
        Ok(Self { times: SetupTimes::from_fn(families.len(), time)?, families, initial })
    }

    pub(crate) fn batch_resource(
        &self,
        problem: &Problem,
        resource: &Resource,
    ) -> Result<BatchResource, PostError> {
        let duration = |family: &Option<usize>| problem.families()[(*family)?].duration();
        let durations = self.families.iter().map(|family| duration(family).unwrap_or(0));
        BatchResource::new(resource.capacity(), &durations.collect_vec(), &self.times)
    }

    /// The family's number in `times`.
    pub(crate) fn number(&self, family: Option<usize>) -> usize {
        self.families.partition_point(|&other| other < family)
    }

    /// The number of the initial family.
    pub(crate) fn initial(&self) -> Option<usize> {
        self.initial.map(|family| self.number(Some(family)))
    }

    pub(crate) fn times(&self) -> &SetupTimes {
        &self.times
    }

    /// The least time in setups between two tasks, whatever runs in between.
    pub(crate) fn least_between(&self, from: Option<usize>, to: Option<usize>) -> i64 {
        self.times.shortest(self.number(from), self.number(to))
    }
}

impl Builder<'_> {
    pub(super) fn machines_and_ovens(&mut self, members: &[Vec<Member>]) -> Result<(), PostError> {
        let clock = self.clock;
        for (index, members) in members
            .iter()
            .enumerate()
            .filter(|(_, members)| !members.is_empty())
            .take_while(|_| !clock.is_up())
        {
            let setups =
                Setups::new(self.problem, index, members.iter().map(|member| member.family))?;
            match self.problem.resources()[index].kind() {
                Kind::Machine => self.machine(index, &setups, members)?,
                _ => self.oven(index, &setups, members)?,
            }
        }
        Ok(())
    }

    fn machine(
        &mut self,
        index: usize,
        setups: &Setups,
        members: &[Member],
    ) -> Result<(), PostError> {
        let mut machine = Disjunctive::new(&members.iter().map(|member| member.stay).collect_vec());
        if setups.times.longest() > 0 {
            let families = members.iter().map(|member| setups.number(member.family)).collect_vec();
            machine = setups
                .initial()
                .into_iter()
                .fold(machine.setups(&setups.times, &families), Disjunctive::initial_family);
        }
        if let Some(downtime) = self.paused_over(&self.problem.resources()[index]) {
            machine = machine.downtime(
                &downtime,
                &members.iter().map(|member| member.mode.duration()).collect_vec(),
            );
        }
        self.model.post(machine).map(drop)
    }

    fn oven(&mut self, index: usize, setups: &Setups, members: &[Member]) -> Result<(), PostError> {
        let resource = &self.problem.resources()[index];
        let repeats = setups
            .families
            .iter()
            .map(|&family| self.problem.setup_on(index, family, family).time())
            .collect_vec();
        if resource.batch_length() == BatchLength::Family && repeats.iter().all(|&time| time == 0) {
            let task = |member: &Member| {
                BatchTask::new(
                    member.task.start(),
                    setups.number(member.family),
                    member.mode.size(),
                )
                .optional(member.task.presence())
            };
            let batch = Batch::new(
                &setups.batch_resource(self.problem, resource)?,
                &members.iter().map(task).collect_vec(),
            );
            return self
                .model
                .post(setups.initial().into_iter().fold(batch, Batch::initial_family))
                .map(drop);
        }
        let task = |member: &Member| {
            LongestTask::new(
                member.task,
                setups.number(member.family),
                member.mode.size(),
                member.mode.duration(),
            )
        };
        let batch = LongestBatch::new(
            resource.capacity(),
            &setups.times,
            &members.iter().map(task).collect_vec(),
        )
        .repeat_setups(&repeats);
        self.model
            .post(setups.initial().into_iter().fold(batch, LongestBatch::initial_family))
            .map(drop)
    }

    /// Whether two members of an oven could share a batch.
    pub(super) fn may_join(&self, oven: &Resource, one: &Member, other: &Member) -> bool {
        let length = one.mode.duration().max(other.mode.duration());
        let allows = |member: &Member| {
            self.problem.tasks()[member.index].longest_batch().is_none_or(|most| length <= most)
        };
        one.family == other.family
            && one.mode.size() + other.mode.size() <= oven.capacity()
            && allows(one)
            && allows(other)
    }
}
