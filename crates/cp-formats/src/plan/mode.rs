//! The ways to run a task.

/// One way to run a [`TaskSpec`](crate::TaskSpec). What is `None` here comes from the task.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModeSpec {
    /// The resource that it runs on.
    pub on: Option<String>,
    /// Its length.
    pub duration: Option<i64>,
    /// Its share of the capacity of the resource that it runs on.
    pub size: Option<i64>,
    /// The resources that it uses, and how much of each, in place of all that the task uses.
    pub uses: Option<Vec<(String, i64)>>,
    /// What running it costs.
    pub cost: Option<i64>,
}

impl ModeSpec {
    /// A mode that takes everything from its task.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the one resource that it runs on. For a second resource, add a second mode.
    #[must_use]
    pub fn on(self, resource: impl Into<String>) -> Self {
        Self { on: Some(resource.into()), ..self }
    }

    /// Sets its length.
    #[must_use]
    pub fn duration(self, duration: i64) -> Self {
        Self { duration: Some(duration), ..self }
    }

    /// Sets its share of the capacity.
    #[must_use]
    pub fn size(self, size: i64) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Adds a resource of which it uses `amount`. What a mode uses takes the place of what its task uses.
    #[must_use]
    pub fn uses(mut self, resource: impl Into<String>, amount: i64) -> Self {
        self.uses.get_or_insert_default().push((resource.into(), amount));
        self
    }

    /// Sets what running it costs.
    #[must_use]
    pub fn cost(self, cost: i64) -> Self {
        Self { cost: Some(cost), ..self }
    }
}
