//! The constraint for batches that last as long as their longest task.

use cp_core::{Constraint, MAX_VALUE, Model, PostError, SetupTimes, Task};

use crate::job::Job;
use crate::{BatchResource, NAME, propagators};

/// A task of a [`LongestBatch`] constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LongestTask {
    task: Task,
    family: usize,
    size: i64,
    duration: i64,
}

impl LongestTask {
    /// A task that needs a batch of at least `duration`. Families are numbered from 0.
    ///
    /// `task` spans the whole batch, so its own duration is usually a variable, whose upper bound
    /// is the longest batch that it may be in. It may be [optional](Task::optional). An absent
    /// task is free, so one that chooses among ovens can use one start, duration and end on all.
    pub fn new(task: Task, family: usize, size: i64, duration: i64) -> Self {
        Self { task, family, size, duration }
    }
}

/// Tasks on a resource that runs one batch at a time, each as long as its longest task.
///
/// Present tasks that overlap are of one family, start and end together, and their sizes add up to
/// at most the capacity. The length of a batch is exactly the largest `duration` among its tasks.
/// Between one batch and the next lies at least their setup time. A task of `duration` 0 takes no
/// part, and has length 0 if it is present; any other that is larger than the capacity is absent.
#[derive(Clone, Debug)]
#[must_use]
pub struct LongestBatch {
    capacity: i64,
    setups: SetupTimes,
    tasks: Vec<LongestTask>,
    initial_families: Vec<usize>,
    repeats: Vec<Vec<i64>>,
}

impl LongestBatch {
    /// The constraint for the families of `setups`. Without setups, pass [`SetupTimes::zero`].
    pub fn new(capacity: i64, setups: &SetupTimes, tasks: &[LongestTask]) -> Self {
        Self {
            capacity,
            setups: setups.clone(),
            tasks: tasks.to_vec(),
            initial_families: Vec::new(),
            repeats: Vec::new(),
        }
    }

    /// The resource is set up for `family` at time 0, so the first batch starts no earlier than
    /// the setup from that family. Naming two different families is an error at posting.
    pub fn initial_family(mut self, family: usize) -> Self {
        self.initial_families.push(family);
        self
    }

    /// For each family, the setup between two consecutive batches of it, which is 0 otherwise. It
    /// is also due before a first batch of the initial family. Of several calls, all hold.
    pub fn repeat_setups(mut self, times: &[i64]) -> Self {
        self.repeats.push(times.to_vec());
        self
    }

    fn checked_repeats(&self) -> Result<Vec<i64>, PostError> {
        let mut repeats = vec![0; self.setups.families()];
        for times in &self.repeats {
            let (given, families) = (times.len(), repeats.len());
            if given != families {
                let cause = format!("{given} repeat setups are given for {families} families");
                return Err(PostError::invalid(NAME, cause));
            }
            for (family, (repeat, &time)) in repeats.iter_mut().zip(times).enumerate() {
                check_time(time, || format!("the repeat setup of family {family}"))?;
                *repeat = time.max(*repeat);
            }
        }
        Ok(repeats)
    }
}

fn check_time(time: i64, owner: impl Fn() -> String) -> Result<(), PostError> {
    match time {
        ..0 => Err(PostError::invalid(NAME, format!("{} is negative", owner()))),
        0..=MAX_VALUE => Ok(()),
        _ => Err(PostError::overflow(NAME)),
    }
}

impl Constraint for LongestBatch {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        let mut durations = vec![Vec::new(); self.setups.families()];
        for (index, given) in self.tasks.iter().enumerate() {
            given.task.check(model, NAME)?;
            check_time(given.duration, || format!("the duration of task {index}"))?;
            if let Some(family) = durations.get_mut(given.family).filter(|_| given.duration > 0) {
                family.push(given.duration);
            }
        }
        let repeats = self.checked_repeats()?;
        let resource = BatchResource::varying(self.capacity, durations, &self.setups, repeats)?;
        let initial_family = resource.sole_initial_family(&self.initial_families)?;
        let check = |(index, given): (usize, &LongestTask)| {
            let job = resource.job(index, given.family, given.size)?;
            Ok((given.task, Job { duration: given.duration, ..job }))
        };
        let mut tasks: Vec<(Task, Job)> =
            self.tasks.iter().enumerate().map(check).collect::<Result<_, PostError>>()?;
        for (task, job) in &tasks {
            let (absent, length) = (task.presence().at_most(0), task.duration());
            match job.duration {
                0 => model.post_clause([absent, length.at_most(0)])?,
                _ if job.size.exact > self.capacity => model.post_clause([absent])?,
                duration => model.post_clause([absent, length.at_least(duration)])?,
            }
        }
        tasks.retain(|(task, job)| {
            job.duration > 0 && job.size.exact <= self.capacity && !task.is_absent(model)
        });
        propagators::post_longest(model, &resource, initial_family, tasks)
    }
}
