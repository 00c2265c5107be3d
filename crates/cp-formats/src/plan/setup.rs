//! Changing over from one family to another.

/// A setup of a [`Plan`](crate::Plan).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SetupSpec {
    /// The earlier family.
    pub from: String,
    /// The later family. It may be the same one.
    pub to: String,
    /// The least gap between them.
    pub time: i64,
    /// The one resource on which it applies, in place of a general setup for the same two families.
    pub resource: Option<String>,
    /// What it costs.
    pub cost: i64,
    /// The resources that it holds, and how much of each.
    pub uses: Vec<(String, i64)>,
}

impl SetupSpec {
    /// A setup on all resources that takes no time and costs nothing.
    pub fn new(from: impl Into<String>, to: impl Into<String>) -> Self {
        Self {
            from: from.into(),
            to: to.into(),
            time: 0,
            resource: None,
            cost: 0,
            uses: Vec::new(),
        }
    }

    /// Sets the least gap.
    #[must_use]
    pub fn time(self, time: i64) -> Self {
        Self { time, ..self }
    }

    /// Sets the one resource on which it applies. For a second resource, add a second setup.
    #[must_use]
    pub fn resource(self, resource: impl Into<String>) -> Self {
        Self { resource: Some(resource.into()), ..self }
    }

    /// Sets what it costs.
    #[must_use]
    pub fn cost(self, cost: i64) -> Self {
        Self { cost, ..self }
    }

    /// Adds a resource of which it holds `amount`. It then lies directly before its task or batch.
    #[must_use]
    pub fn uses(mut self, resource: impl Into<String>, amount: i64) -> Self {
        self.uses.push((resource.into(), amount));
        self
    }
}
