//! A scheduling problem as it is written down: by names, and not yet validated.

mod objective;

use crate::Calendar;
pub use objective::{Objective, Term};

/// What a resource can do at one time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Runs loads: tasks of one family that start and end together and fit the capacity.
    Batch,
    /// Runs one task at a time.
    Machine,
    /// Runs any tasks whose sizes add up to at most the capacity.
    Cumulative,
}

impl Kind {
    /// The word for this kind in a plan file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Batch => "batch",
            Self::Machine => "machine",
            Self::Cumulative => "cumulative",
        }
    }
}

/// A scheduling problem as plain data. Every scheduling reader gives one, and its methods build one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The families of tasks.
    pub families: Vec<FamilySpec>,
    /// The setup times that are not 0.
    pub setups: Vec<SetupSpec>,
    /// The resources.
    pub resources: Vec<ResourceSpec>,
    /// The tasks.
    pub tasks: Vec<TaskSpec>,
    /// What to minimise.
    pub objective: Objective,
    /// What its times mean as dates, if anything.
    pub calendar: Option<Calendar>,
}

impl Plan {
    /// An empty plan that minimises the makespan.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a family. Give `None` as the duration if each of its tasks has its own.
    #[must_use]
    pub fn family(mut self, name: impl Into<String>, duration: impl Into<Option<i64>>) -> Self {
        self.families.push(FamilySpec { name: name.into(), duration: duration.into() });
        self
    }

    /// Sets the least gap between work of the family `from` and work of the family `to` right after it.
    #[must_use]
    pub fn setup(mut self, from: impl Into<String>, to: impl Into<String>, time: i64) -> Self {
        self.setups.push(SetupSpec { from: from.into(), to: to.into(), time });
        self
    }

    /// Adds a resource.
    #[must_use]
    pub fn resource(mut self, resource: ResourceSpec) -> Self {
        self.resources.push(resource);
        self
    }

    /// Adds a task.
    #[must_use]
    pub fn task(mut self, task: TaskSpec) -> Self {
        self.tasks.push(task);
        self
    }

    /// Sets what to minimise.
    #[must_use]
    pub fn objective(mut self, objective: Objective) -> Self {
        self.objective = objective;
        self
    }

    /// Ties its times to dates.
    #[must_use]
    pub fn calendar(mut self, calendar: Calendar) -> Self {
        self.calendar = Some(calendar);
        self
    }
}

/// A family of a [`Plan`]: tasks that can share a batch and need no setup between them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FamilySpec {
    /// Its name, unique among the families.
    pub name: String,
    /// The length of its batches, and of its tasks that give no duration.
    pub duration: Option<i64>,
}

/// A setup time of a [`Plan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SetupSpec {
    /// The earlier family.
    pub from: String,
    /// The later family.
    pub to: String,
    /// The least gap between them.
    pub time: i64,
}

/// A resource of a [`Plan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResourceSpec {
    /// Its name, unique among the resources.
    pub name: String,
    /// What it can do at one time.
    pub kind: Kind,
    /// The total size that it holds; 1 for a machine.
    pub capacity: i64,
    /// The family that it is set up for at time 0.
    pub initial_family: Option<String>,
    /// Half-open periods in which it runs nothing.
    pub unavailable: Vec<(i64, i64)>,
}

impl ResourceSpec {
    pub(crate) fn new(name: impl Into<String>, kind: Kind, capacity: i64) -> Self {
        Self { name: name.into(), kind, capacity, initial_family: None, unavailable: Vec::new() }
    }

    /// An oven or the like: see [`Kind::Batch`].
    pub fn batch(name: impl Into<String>, capacity: i64) -> Self {
        Self::new(name, Kind::Batch, capacity)
    }

    /// A resource that runs one task at a time.
    pub fn machine(name: impl Into<String>) -> Self {
        Self::new(name, Kind::Machine, 1)
    }

    /// A crew or the like: see [`Kind::Cumulative`].
    pub fn cumulative(name: impl Into<String>, capacity: i64) -> Self {
        Self::new(name, Kind::Cumulative, capacity)
    }

    /// Sets the family that it is set up for at time 0.
    #[must_use]
    pub fn initial_family(mut self, family: impl Into<String>) -> Self {
        self.initial_family = Some(family.into());
        self
    }

    /// Adds a period, `from` included and `to` not, in which it runs nothing.
    #[must_use]
    pub fn unavailable(mut self, from: i64, to: i64) -> Self {
        self.unavailable.push((from, to));
        self
    }
}

/// A task of a [`Plan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TaskSpec {
    /// Its name, unique among the tasks.
    pub name: String,
    /// Its family.
    pub family: Option<String>,
    /// Its length when not on a batch resource; the family's if `None`.
    pub duration: Option<i64>,
    /// Its share of the capacity of the batch or cumulative resource that it runs on.
    pub size: i64,
    /// It starts at or after this time.
    pub release: i64,
    /// It ends at or before this time.
    pub deadline: Option<i64>,
    /// It is late if it ends after this time.
    pub due: Option<i64>,
    /// The cost of each unit of time that it is late.
    pub weight: i64,
    /// The resources of which it runs on exactly one. `None` means the plan's only resource, and an
    /// empty list means no resource.
    pub on: Option<Vec<String>>,
    /// The cumulative resources that it holds as well, and how much of each.
    pub uses: Vec<(String, i64)>,
    /// The tasks that end before it starts.
    pub after: Vec<String>,
}

impl TaskSpec {
    /// A task of size 1 and weight 1, released at time 0.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            family: None,
            duration: None,
            size: 1,
            release: 0,
            deadline: None,
            due: None,
            weight: 1,
            on: None,
            uses: Vec::new(),
            after: Vec::new(),
        }
    }

    /// Sets its family.
    #[must_use]
    pub fn family(self, family: impl Into<String>) -> Self {
        Self { family: Some(family.into()), ..self }
    }

    /// Sets its length when not on a batch resource.
    #[must_use]
    pub fn duration(self, duration: i64) -> Self {
        Self { duration: Some(duration), ..self }
    }

    /// Sets its share of the capacity.
    #[must_use]
    pub fn size(self, size: i64) -> Self {
        Self { size, ..self }
    }

    /// Sets its earliest start.
    #[must_use]
    pub fn release(self, release: i64) -> Self {
        Self { release, ..self }
    }

    /// Sets its latest end.
    #[must_use]
    pub fn deadline(self, deadline: i64) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Sets the time after which it is late.
    #[must_use]
    pub fn due(self, due: i64) -> Self {
        Self { due: Some(due), ..self }
    }

    /// Sets the cost of each unit of time that it is late.
    #[must_use]
    pub fn weight(self, weight: i64) -> Self {
        Self { weight, ..self }
    }

    /// Sets the resources of which it runs on exactly one.
    #[must_use]
    pub fn on(self, resources: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { on: Some(resources.into_iter().map(Into::into).collect()), ..self }
    }

    /// Adds a cumulative resource of which it holds `amount` while it runs.
    #[must_use]
    pub fn uses(mut self, resource: impl Into<String>, amount: i64) -> Self {
        self.uses.push((resource.into(), amount));
        self
    }

    /// Adds a task that must end before it starts.
    #[must_use]
    pub fn after(mut self, task: impl Into<String>) -> Self {
        self.after.push(task.into());
        self
    }
}
