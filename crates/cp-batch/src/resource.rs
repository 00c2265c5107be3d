//! What is known of a batch resource before any task is.

use std::fmt::Arguments;
use std::sync::Arc;

use cp_core::{Direction, MAX_VALUE, PostError, SetupTimes};

use crate::NAME;
use crate::job::Job;
use crate::layers::Layers;
use crate::packing::Size;
use crate::paths::Paths;
use crate::repeats::Repeats;

/// An oven, a kiln or a bath: it runs one batch at a time. The tasks of a batch are of one
/// family, start together, and their sizes add up to at most the capacity.
///
/// Clones share their tables.
#[derive(Clone, Debug)]
pub struct BatchResource {
    capacity: i64,
    durations: Arc<[i64]>,
    paths: [Arc<Paths>; 2],
    longest_batch: i64,
    longest_setup: i64,
    /// Set if a batch lasts as long as its longest task. `durations` then holds the greatest.
    pub(crate) varying: Option<Arc<Varying>>,
}

/// What a resource adds whose batches last as long as their longest tasks.
#[derive(Debug)]
pub(crate) struct Varying {
    pub(crate) layers: Layers,
    pub(crate) repeats: Repeats,
}

impl BatchResource {
    /// Up to this many families, the least setup time of every set of families is tabulated, in
    /// O(k²2ᵏ). With more, the rules use a lower bound.
    pub const MOST_TABULATED_FAMILIES: usize = 12;

    /// A resource on which a batch of family `f` takes `durations[f]`. For a resource without
    /// setups, pass [`SetupTimes::zero`].
    ///
    /// # Errors
    /// On a negative or huge number, or if `durations` and `setups` differ in their families.
    pub fn new(capacity: i64, durations: &[i64], setups: &SetupTimes) -> Result<Self, PostError> {
        let invalid = |cause: String| Err(PostError::invalid(NAME, cause));
        if capacity < 0 {
            return invalid(format!("the capacity {capacity} is negative"));
        }
        if let Some(family) = durations.iter().position(|&duration| duration < 0) {
            return invalid(format!("the duration of family {family} is negative"));
        }
        let (timed, set_up) = (durations.len(), setups.families());
        if timed != set_up {
            return invalid(format!("{timed} families have durations, but {set_up} have setups"));
        }
        if durations.iter().chain([&capacity]).any(|&number| number > MAX_VALUE) {
            return Err(PostError::overflow(NAME));
        }
        let forward = Paths::new(setups);
        let backward = forward.mirrored();
        Ok(Self {
            capacity,
            durations: durations.into(),
            paths: [forward, backward].map(Arc::new),
            longest_batch: durations.iter().copied().max().unwrap_or(0),
            longest_setup: setups.longest(),
            varying: None,
        })
    }

    /// A resource for tasks with these `durations`, by family, on which a batch lasts as long as
    /// its longest task.
    pub(crate) fn varying(
        capacity: i64,
        mut durations: Vec<Vec<i64>>,
        setups: &SetupTimes,
        repeats: Vec<i64>,
    ) -> Result<Self, PostError> {
        durations.iter_mut().for_each(|family| family.sort_unstable());
        let greatest: Vec<_> = durations.iter().map(|all| *all.last().unwrap_or(&0)).collect();
        let plain = Self::new(capacity, &greatest, setups)?;
        let longest_setup = repeats.iter().copied().fold(plain.longest_setup, i64::max);
        let repeats = Repeats::new(repeats, setups, &durations);
        let varying = Varying { layers: Layers::new(&durations), repeats };
        Ok(Self { longest_setup, varying: Some(Arc::new(varying)), ..plain })
    }

    /// The greatest total size of a batch.
    pub fn capacity(&self) -> i64 {
        self.capacity
    }

    /// The length of a batch of each family.
    pub fn durations(&self) -> &[i64] {
        &self.durations
    }

    /// The setup times.
    pub fn setups(&self) -> &SetupTimes {
        &self.paths[0].setups
    }

    pub(crate) fn paths(&self, direction: Direction) -> &Arc<Paths> {
        &self.paths[direction as usize]
    }

    #[inline]
    pub(crate) fn longest_setup(&self) -> i64 {
        self.longest_setup
    }

    /// The setup between two consecutive batches.
    #[inline]
    pub(crate) fn setup(&self, from: usize, to: usize) -> i64 {
        match &self.varying {
            Some(varying) if from == to => varying.repeats.direct[from],
            _ => self.setups().time(from, to),
        }
    }

    /// The least time between a batch and any later one, as seen in `direction`.
    #[inline]
    pub(crate) fn gap(&self, direction: Direction, from: usize, to: usize) -> i64 {
        match &self.varying {
            Some(varying) if from == to => varying.repeats.shortest[from],
            _ => self.paths(direction).setups.shortest(from, to),
        }
    }

    /// Whether [`gap`](Self::gap) can be less than [`setup`](Self::setup).
    pub(crate) fn has_shortcuts(&self) -> bool {
        let mut repeats = self.varying.iter().map(|varying| &varying.repeats);
        !self.setups().obeys_triangle_inequality()
            || repeats.any(|repeats| repeats.shortest != repeats.direct)
    }

    /// The one family that the calls of a builder named, if any.
    pub(crate) fn sole_initial_family(&self, named: &[usize]) -> Result<Option<usize>, PostError> {
        if let Some(other) = named.iter().find(|&&family| family != named[0]) {
            let cause = format!("the initial family is given as both {} and {other}", named[0]);
            return Err(PostError::invalid(NAME, cause));
        }
        let family = named.first().copied();
        self.check_initial_family(family).map(|()| family)
    }

    pub(crate) fn check_initial_family(&self, family: Option<usize>) -> Result<(), PostError> {
        family.map_or(Ok(()), |family| self.check_family(family, format_args!("the initial setup")))
    }

    fn check_family(&self, family: usize, owner: Arguments<'_>) -> Result<(), PostError> {
        let families = self.durations.len();
        if family >= families {
            let cause = format!("{owner} has family {family}, but there are {families} families");
            return Err(PostError::invalid(NAME, cause));
        }
        Ok(())
    }

    /// Whether no sum in a rule on `count` tasks can overflow: no task takes more than its share of
    /// the range.
    pub(crate) fn sums_fit(&self, count: usize) -> bool {
        let largest = (self.longest_batch + self.longest_setup).max(self.capacity);
        largest <= MAX_VALUE / count.max(1) as i64
    }

    /// Checks the task with the number `index`, and gives it an empty window.
    pub(crate) fn job(&self, index: usize, family: usize, size: i64) -> Result<Job, PostError> {
        self.check_family(family, format_args!("task {index}"))?;
        if size < 0 {
            return Err(PostError::invalid(NAME, format!("the size of task {index} is negative")));
        }
        Ok(Job {
            release: 0,
            deadline: 0,
            duration: self.durations[family],
            family,
            size: Size::new(size, self.capacity),
            is_required: true,
        })
    }
}
