//! The constraint and its options.

use cp_core::{Constraint, IntVar, Model, Monotone, PostError, Task};

use crate::job::Job;
use crate::{BatchOrder, BatchResource, NAME, Rule, propagators};

/// The rules of the default.
const TUNED: [Rule; 4] =
    [Rule::Pairs, Rule::EdgeFinding, Rule::NotBeforeNotAfter, Rule::NotFirstNotLast];

/// A task of a [`Batch`] constraint. Its duration is its family's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BatchTask {
    start: IntVar,
    family: usize,
    size: i64,
    presence: IntVar,
}

impl BatchTask {
    /// A required task. Families are numbered from 0.
    pub fn new(start: IntVar, family: usize, size: i64) -> Self {
        Self { start, family, size, presence: 1.into() }
    }

    /// The same task, present only if the Boolean `presence` is 1. The start of an absent task is
    /// free, so a task that chooses among resources can use one start on all of them. As with
    /// [`Task::optional`], posting refuses a task that was made optional on two variables.
    #[must_use]
    pub fn optional(self, presence: IntVar) -> Self {
        let task = Task::new(self.start, 0).optional(self.presence).optional(presence);
        Self { presence: task.presence(), ..self }
    }
}

/// How the rules take turns. Where kn² exceeds half a million, for n tasks of k families, the tuned
/// loop stands in for the other two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loop {
    /// Each rule looks only around the tasks that changed, and rests for longer the longer it has
    /// found nothing. [`Rule::Pairs`] always reaches its fixpoint; the others may stop short.
    #[default]
    Tuned,
    /// All rules on all tasks, in the given order, until none changes anything (Vilím 2001,
    /// section 5.9).
    Flat,
    /// The same fixpoint as `Flat`, but not-before/not-after waits until the other rules have
    /// settled, and sequence joining waits for that too (Vilím 2001, section 5.9).
    Nested,
}

/// Tasks on a [`BatchResource`].
///
/// Present tasks that overlap are of one family and start together, and their sizes add up to at
/// most the capacity. Between one batch and the next lies at least their setup time. A task whose
/// family has duration 0 takes no part; any other that is larger than the capacity is absent.
#[derive(Clone, Debug)]
#[must_use]
pub struct Batch {
    pub(crate) resource: BatchResource,
    tasks: Vec<BatchTask>,
    pub(crate) initial_families: Vec<usize>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) looping: Loop,
}

impl Batch {
    /// The constraint with the tuned rules.
    pub fn new(resource: &BatchResource, tasks: &[BatchTask]) -> Self {
        Self {
            resource: resource.clone(),
            tasks: tasks.to_vec(),
            initial_families: Vec::new(),
            rules: TUNED.to_vec(),
            looping: Loop::Tuned,
        }
    }

    /// The resource is set up for `family` at time 0, so the first batch starts no earlier than
    /// the setup from that family. Naming two different families is an error at posting.
    pub fn initial_family(mut self, family: usize) -> Self {
        self.initial_families.push(family);
        self
    }

    /// Filters with these rules. Any choice, even none, gives the same solutions.
    pub fn rules(self, rules: &[Rule]) -> Self {
        Self { rules: rules.to_vec(), ..self }
    }

    /// Chooses how the rules take turns.
    pub fn looping(self, looping: Loop) -> Self {
        Self { looping, ..self }
    }

    /// A brancher that builds this constraint's batches in order of time.
    pub fn brancher(&self) -> BatchOrder {
        BatchOrder::new(self.clone())
    }

    /// All tasks, in both of their forms.
    pub(crate) fn checked_tasks(&self, model: &Model) -> Result<Vec<(Task, Job)>, PostError> {
        self.resource.sole_initial_family(&self.initial_families)?;
        let check = |(index, task): (usize, &BatchTask)| {
            let job = self.resource.job(index, task.family, task.size)?;
            let task = Task::new(task.start, job.duration).optional(task.presence);
            task.check(model, NAME)?;
            Ok((task, job))
        };
        self.tasks.iter().enumerate().map(check).collect()
    }

    pub(crate) fn require_triangle_inequality(&self, purpose: &str) -> Result<(), PostError> {
        if self.resource.setups().obeys_triangle_inequality() {
            return Ok(());
        }
        let cause = format!("{purpose} needs setup times that obey the triangle inequality");
        Err(PostError::invalid(NAME, cause))
    }
}

impl Constraint for Batch {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        let mut tasks = self.checked_tasks(model)?;
        tasks.retain(|(task, job)| job.duration > 0 && !task.is_absent(model));
        let capacity = self.resource.capacity();
        for (task, _) in tasks.extract_if(.., |(_, job)| job.size.exact > capacity) {
            model.post_clause([task.presence().at_most(0)])?;
        }
        propagators::post(model, &self, tasks)
    }
}

/// Without the triangle inequality a new task can shorten the setup between two old ones, so
/// `push` refuses then.
impl Monotone for Batch {
    type Item = BatchTask;

    fn push(&mut self, task: BatchTask) -> Result<(), PostError> {
        self.require_triangle_inequality("adding a task")?;
        self.resource.job(self.tasks.len(), task.family, task.size)?;
        self.tasks.push(task);
        Ok(())
    }
}
