//! The least time that a growing set of tasks takes (Vilím 2001, section 5.3).

use std::sync::Arc;

use cp_core::Direction;

use crate::BatchResource;
use crate::job::Job;
use crate::layers::Layers;
use crate::packing::Fill;
use crate::paths::{FamilySet, Paths};
use crate::resource::Varying;

/// A set of jobs, Ω, that answers each question about its length in O(1).
#[derive(Clone, Debug)]
pub(crate) struct Load {
    paths: Arc<Paths>,
    capacity: i64,
    fills: Vec<Fill>,
    members: Vec<usize>,
    families: FamilySet,
    work: i64,
    /// Set if a batch lasts as long as its longest job.
    varying: Option<(Arc<Varying>, Layers)>,
    /// A second bound on the setups, which sees those within a family: the sum of the least setup
    /// after each batch, without the greatest of them, which is kept beside it.
    after_batches: (i64, i64),
}

impl Load {
    pub(crate) fn new(resource: &BatchResource, direction: Direction) -> Self {
        let families = resource.durations().len();
        Self {
            paths: resource.paths(direction).clone(),
            capacity: resource.capacity(),
            fills: vec![Fill::default(); families],
            members: Vec::with_capacity(families),
            families: FamilySet::default(),
            work: 0,
            varying: (resource.varying.clone()).map(|varying| {
                let layers = varying.layers.clone();
                (varying, layers)
            }),
            after_batches: (0, 0),
        }
    }

    pub(crate) fn clear(&mut self) {
        for family in self.members.drain(..) {
            self.fills[family] = Fill::default();
            if let Some((_, layers)) = &mut self.varying {
                layers.clear(family);
            }
        }
        self.after_batches = (0, 0);
        self.families = FamilySet::default();
        self.work = 0;
    }

    #[inline]
    pub(crate) fn add(&mut self, job: &Job) {
        let fill = &mut self.fills[job.family];
        if fill.batches == 0 {
            self.members.push(job.family);
            self.families = self.paths.with(self.families, job.family);
        }
        let opened = fill.add(job.size, self.capacity);
        match self.varying {
            None => self.work += opened * job.duration,
            Some(_) => self.add_to_layers(job, opened),
        }
    }

    #[inline(never)]
    fn add_to_layers(&mut self, job: &Job, opened: i64) {
        let Some((varying, layers)) = &mut self.varying else { return };
        self.work += layers.add(job, self.capacity);
        let setup = opened * varying.repeats.least_after[job.family];
        self.after_batches = with_setup(self.after_batches, setup);
    }

    /// By how much `job` would lengthen the batches.
    #[inline]
    pub(crate) fn growth(&self, job: &Job) -> i64 {
        match &self.varying {
            None => i64::from(self.fills[job.family].overflows(job.size)) * job.duration,
            Some((_, layers)) => layers.growth(job),
        }
    }

    /// The span if `job` were added.
    pub(crate) fn span_with(&self, job: &Job) -> i64 {
        let opens = self.fills[job.family].overflows(job.size);
        let varying = self.varying.as_ref().filter(|_| opens);
        let setup = varying.map_or(0, |(varying, _)| varying.repeats.least_after[job.family]);
        let between_families = self.paths.any_order(self.families_with(job.family));
        self.work + self.growth(job) + between_families.max(with_setup(self.after_batches, setup).0)
    }

    /// The batches of one family.
    #[inline]
    pub(crate) fn fill(&self, family: usize) -> &Fill {
        &self.fills[family]
    }

    /// p(Ω): the batches and the setups between them.
    #[inline]
    pub(crate) fn span(&self) -> i64 {
        self.with_setups(self.paths.any_order(self.families))
    }

    /// The span if the resource must also be set up for `family` at some point.
    #[inline]
    pub(crate) fn span_visiting(&self, family: usize) -> i64 {
        self.with_setups(self.paths.any_order(self.families_with(family)))
    }

    /// The span if the resource is set up for `family` at first.
    #[inline]
    pub(crate) fn span_from(&self, family: usize) -> i64 {
        self.with_setups(self.paths.starting(family, self.families_with(family)))
    }

    /// The span if the resource must be set up for `family` at the end.
    #[inline]
    pub(crate) fn span_to(&self, family: usize) -> i64 {
        self.with_setups(self.paths.ending(self.families_with(family), family))
    }

    /// The span if another family of the set interrupts `family`; `None` if there is no other.
    pub(crate) fn span_interrupting(&self, family: usize) -> Option<i64> {
        Some(self.work + self.paths.interrupting(family, self.families)?)
    }

    #[inline]
    fn with_setups(&self, between_families: i64) -> i64 {
        self.work + between_families.max(self.after_batches.0)
    }

    #[inline]
    fn families_with(&self, family: usize) -> FamilySet {
        match self.fills[family].batches {
            0 => self.paths.with(self.families, family),
            _ => self.families,
        }
    }
}

fn with_setup((sum, greatest): (i64, i64), setup: i64) -> (i64, i64) {
    (sum + setup.min(greatest), greatest.max(setup))
}
