//! Ovens, machines, crews and budgets.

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
    /// Is used up: the amounts that all tasks use of it add up to at most the capacity.
    Consumable,
}

impl Kind {
    /// The word for this kind in a plan file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Batch => "batch",
            Self::Machine => "machine",
            Self::Cumulative => "cumulative",
            Self::Consumable => "consumable",
        }
    }
}

/// How long a batch lasts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BatchLength {
    /// The duration of its family.
    #[default]
    Family,
    /// The longest duration among its tasks, all of which end with it.
    Longest,
}

impl BatchLength {
    /// The word for this rule in a plan file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Family => "family",
            Self::Longest => "longest",
        }
    }
}

/// A resource of a [`Plan`](crate::Plan).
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
    /// How long its batches last.
    pub batch_length: BatchLength,
    /// The resources that each of its batches, or each task on a machine, holds while it runs, and how
    /// much of each.
    pub uses: Vec<(String, i64)>,
    /// If `false`, a setup lies directly before its task or batch, and no downtime falls within the two.
    pub setup_in_downtime: bool,
    /// The weekly hours in which it is available, such as `Mon-Fri 06:00-22:00`; all hours if `None`.
    pub shifts: Option<Vec<String>>,
    /// Half-open periods in which a cumulative resource has another capacity: from, to and that capacity.
    pub capacity_changes: Vec<(i64, i64, i64)>,
}

impl ResourceSpec {
    pub(crate) fn new(name: impl Into<String>, kind: Kind, capacity: i64) -> Self {
        Self {
            name: name.into(),
            kind,
            capacity,
            initial_family: None,
            unavailable: Vec::new(),
            batch_length: BatchLength::Family,
            uses: Vec::new(),
            setup_in_downtime: true,
            shifts: None,
            capacity_changes: Vec::new(),
        }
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

    /// A budget or the like: see [`Kind::Consumable`].
    pub fn consumable(name: impl Into<String>, capacity: i64) -> Self {
        Self::new(name, Kind::Consumable, capacity)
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

    /// Sets how long its batches last.
    #[must_use]
    pub fn batch_length(self, batch_length: BatchLength) -> Self {
        Self { batch_length, ..self }
    }

    /// Adds a resource of which each of its batches, or each task on a machine, holds `amount`.
    #[must_use]
    pub fn uses(mut self, resource: impl Into<String>, amount: i64) -> Self {
        self.uses.push((resource.into(), amount));
        self
    }

    /// Sets whether a setup may take place during downtime, as it may by default.
    #[must_use]
    pub fn setup_in_downtime(self, setup_in_downtime: bool) -> Self {
        Self { setup_in_downtime, ..self }
    }

    /// Adds weekly shifts, such as `Mon-Fri 06:00-22:00`. It is then unavailable outside its shifts. The
    /// plan needs a calendar.
    #[must_use]
    pub fn shifts(mut self, shifts: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.shifts.get_or_insert_default().extend(shifts.into_iter().map(Into::into));
        self
    }

    /// Adds a period, `from` included and `to` not, in which a cumulative resource has this capacity.
    #[must_use]
    pub fn capacity_change(mut self, from: i64, to: i64, capacity: i64) -> Self {
        self.capacity_changes.push((from, to, capacity));
        self
    }
}
