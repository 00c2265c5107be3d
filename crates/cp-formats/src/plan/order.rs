//! Groups of tasks that are promised together.

/// An order of a [`Plan`](crate::Plan). It ends when the last of its tasks ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OrderSpec {
    /// Its name, unique among the orders.
    pub name: String,
    /// Its tasks start at or after this time.
    pub release: i64,
    /// Its tasks end at or before this time.
    pub deadline: Option<i64>,
    /// It is late if it ends after this time.
    pub due: Option<i64>,
    /// How much it counts in the objective.
    pub weight: i64,
}

impl OrderSpec {
    /// An order of weight 1, released at time 0.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), release: 0, deadline: None, due: None, weight: 1 }
    }

    /// Sets the earliest start of its tasks.
    #[must_use]
    pub fn release(self, release: i64) -> Self {
        Self { release, ..self }
    }

    /// Sets the latest end of its tasks.
    #[must_use]
    pub fn deadline(self, deadline: i64) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Sets the time after which it is late.
    #[must_use]
    pub fn due(self, due: i64) -> Self {
        Self { due: Some(due), ..self }
    }

    /// Sets how much it counts in the objective.
    #[must_use]
    pub fn weight(self, weight: i64) -> Self {
        Self { weight, ..self }
    }
}
