//! One pass of one rule in one direction: its input, its memory and its findings.

use std::cmp::Reverse;

use cp_core::{Direction, SetupTimes};

use super::{edge_finding, joining, not_before, not_first, overload, pairs, varying_edge_finding};
use crate::BatchResource;
use crate::Rule;
use crate::job::Job;
use crate::load::Load;

/// The required jobs within `from..to` do not fit there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Overloaded {
    pub(crate) from: i64,
    pub(crate) to: i64,
}

/// A new release for a job.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deduction {
    pub(crate) release: i64,
    /// The least old release of the job from which the deduction follows.
    pub(crate) given: i64,
    pub(crate) cause: Cause,
}

/// The other jobs from which a deduction follows.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    /// The job `other` starts by `latest_start`, and this one at least `gap` after it.
    Pair { other: usize, latest_start: i64, gap: i64 },
    /// The jobs within `from..to`, of which those within `inner..to` give the bound.
    Edge { from: i64, inner: i64, to: i64 },
    /// The jobs between the new release and `to`.
    NotBefore { to: i64 },
    /// The jobs that end by `to`, and after which this one cannot start before its new release.
    NotFirst { to: i64 },
    /// The jobs within `from..to`, and the windows of those of this one's family.
    Joined { from: i64, to: i64 },
}

/// The jobs of a pass, in the orders that rules need. No pass changes them.
pub(super) struct View<'a> {
    pub(super) jobs: &'a [Job],
    pub(super) setups: &'a SetupTimes,
    pub(super) longest_setup: i64,
    pub(super) capacity: i64,
    /// The required jobs, latest release first.
    pub(super) by_release: &'a [usize],
    /// The required jobs, earliest deadline first.
    pub(super) by_deadline: &'a [usize],
    /// All jobs by family, and within a family largest first.
    by_family: &'a [usize],
}

impl View<'_> {
    /// The jobs of each family, largest first.
    pub(super) fn families(&self) -> impl Iterator<Item = &[usize]> {
        self.by_family.chunk_by(|&one, &other| self.jobs[one].family == self.jobs[other].family)
    }

    /// The distinct deadlines of required jobs.
    pub(super) fn deadlines(&self) -> impl Iterator<Item = i64> {
        let deadline = |index: usize| self.jobs[index].deadline;
        let groups =
            self.by_deadline.chunk_by(move |&one, &other| deadline(one) == deadline(other));
        groups.map(move |group| deadline(group[0]))
    }

    /// The required jobs that end by `to`, latest release first. Its prefixes are the task
    /// intervals with that end.
    pub(super) fn ending_by(&self, to: i64) -> impl Iterator<Item = (usize, &Job)> {
        let jobs = self.by_release.iter().map(|&index| (index, &self.jobs[index]));
        jobs.filter(move |(_, job)| job.deadline <= to)
    }
}

/// The best deduction so far for each job.
pub(super) struct Findings<'a> {
    jobs: &'a [Job],
    best: &'a mut [Option<Deduction>],
}

impl Findings<'_> {
    /// The job's release, with what this pass has found.
    #[inline]
    pub(super) fn release(&self, index: usize) -> i64 {
        self.best[index].map_or(self.jobs[index].release, |deduction| deduction.release)
    }

    #[inline]
    pub(super) fn offer(&mut self, index: usize, deduction: Deduction) {
        if deduction.release > self.release(index) {
            self.best[index] = Some(deduction);
        }
    }
}

/// The memory of passes.
#[derive(Clone, Debug)]
pub(crate) struct Pass {
    resource: BatchResource,
    jobs: Vec<Job>,
    by_release: Vec<usize>,
    by_deadline: Vec<usize>,
    by_family: Vec<usize>,
    best: Vec<Option<Deduction>>,
    loads: [Load; 2],
    tight_sets: Vec<edge_finding::TightSet>,
    prefixes: Vec<not_first::Prefix>,
    links: Vec<joining::Link>,
}

impl Pass {
    /// Passes over at most `jobs` jobs will not allocate.
    pub(crate) fn new(resource: &BatchResource, jobs: usize) -> Self {
        Self {
            resource: resource.clone(),
            jobs: Vec::with_capacity(jobs),
            by_release: Vec::with_capacity(jobs),
            by_deadline: Vec::with_capacity(jobs),
            by_family: Vec::with_capacity(jobs),
            best: Vec::with_capacity(jobs),
            loads: Direction::BOTH.map(|direction| Load::new(resource, direction)),
            tight_sets: Vec::with_capacity(jobs),
            prefixes: Vec::with_capacity(jobs),
            links: Vec::with_capacity(jobs),
        }
    }

    /// Runs `rule` on `jobs`, which are already seen in `direction`. Returns a finding for each.
    pub(crate) fn run(
        &mut self,
        rule: Rule,
        direction: Direction,
        jobs: impl Iterator<Item = Job>,
    ) -> Result<&[Option<Deduction>], Overloaded> {
        self.read(jobs);
        let view = &View {
            jobs: &self.jobs,
            setups: &self.resource.paths(direction).setups,
            longest_setup: self.resource.longest_setup(),
            capacity: self.resource.capacity(),
            by_release: &self.by_release,
            by_deadline: &self.by_deadline,
            by_family: &self.by_family,
        };
        let load = &mut self.loads[direction as usize];
        let found = &mut Findings { jobs: &self.jobs, best: &mut self.best };
        match rule {
            Rule::Pairs => pairs::filter(view, found),
            Rule::Overload => overload::check(view, load)?,
            Rule::EdgeFinding if self.resource.varying.is_some() => {
                varying_edge_finding::filter(view, load, found)?;
            }
            Rule::EdgeFinding => edge_finding::filter(view, load, &mut self.tight_sets, found)?,
            Rule::NotBeforeNotAfter => not_before::filter(view, load, found),
            Rule::NotFirstNotLast => not_first::filter(view, load, &mut self.prefixes, found),
            Rule::SequenceJoining => joining::filter(view, load, &mut self.links, found),
        }
        Ok(&self.best)
    }

    fn read(&mut self, jobs: impl Iterator<Item = Job>) {
        self.jobs.clear();
        self.jobs.extend(jobs);
        let jobs = &self.jobs;
        self.best.clear();
        self.best.resize(jobs.len(), None);
        for order in [&mut self.by_release, &mut self.by_deadline] {
            order.clear();
            order.extend((0..jobs.len()).filter(|&index| jobs[index].is_required));
        }
        self.by_release.sort_unstable_by_key(|&index| Reverse(jobs[index].release));
        self.by_deadline.sort_unstable_by_key(|&index| jobs[index].deadline);
        self.by_family.clear();
        self.by_family.extend(0..jobs.len());
        self.by_family
            .sort_unstable_by_key(|&index| (jobs[index].family, Reverse(jobs[index].size.exact)));
    }
}
