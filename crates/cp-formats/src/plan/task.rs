//! The work to be scheduled.

use super::{LagSpec, ModeSpec};

/// A task of a [`Plan`](crate::Plan).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TaskSpec {
    /// Its name, unique among the tasks.
    pub name: String,
    /// Its family.
    pub family: Option<String>,
    /// Its length, unless it is in a batch that lasts as long as its family says; the family's if `None`.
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
    /// The cumulative resources that it holds as well, and the consumable ones that it uses up, and
    /// how much of each.
    pub uses: Vec<(String, i64)>,
    /// The tasks that end before it starts.
    pub after: Vec<String>,
    /// The least and greatest distances from other tasks.
    pub lags: Vec<LagSpec>,
    /// The ways to run it, in place of `on`. If there are any, exactly one is chosen.
    pub modes: Vec<ModeSpec>,
    /// What running it costs.
    pub cost: i64,
    /// Whether it stops while a resource that it runs on or uses is unavailable, and goes on afterwards.
    pub pause: bool,
    /// Whether it keeps the resource that it runs on until all tasks that follow it have started.
    pub blocking: bool,
    /// The longest batch that it may be in.
    pub max_duration: Option<i64>,
    /// The order that it belongs to.
    pub order: Option<String>,
    /// What leaving it out costs. With `None` it must run.
    pub skip_cost: Option<i64>,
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
            lags: Vec::new(),
            modes: Vec::new(),
            cost: 0,
            pause: false,
            blocking: false,
            max_duration: None,
            order: None,
            skip_cost: None,
        }
    }

    /// Sets its family.
    #[must_use]
    pub fn family(self, family: impl Into<String>) -> Self {
        Self { family: Some(family.into()), ..self }
    }

    /// Sets its length, which holds unless it is in a batch that lasts as long as its family says.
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

    /// Sets the resources of which it runs on exactly one. This is the whole choice, so a second call
    /// replaces it. For what it needs beside that one resource, see [`uses`](Self::uses).
    #[must_use]
    pub fn on(self, resources: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { on: Some(resources.into_iter().map(Into::into).collect()), ..self }
    }

    /// Adds a cumulative resource of which it holds `amount` while it runs, or a consumable one of
    /// which it uses up that much.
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

    /// Adds a least, and perhaps a greatest, distance from another task.
    #[must_use]
    pub fn lag(mut self, lag: LagSpec) -> Self {
        self.lags.push(lag);
        self
    }

    /// Adds a way to run it. Exactly one of its modes is chosen.
    #[must_use]
    pub fn mode(mut self, mode: ModeSpec) -> Self {
        self.modes.push(mode);
        self
    }

    /// Sets what running it costs.
    #[must_use]
    pub fn cost(self, cost: i64) -> Self {
        Self { cost, ..self }
    }

    /// Sets whether it stops during downtime and goes on afterwards.
    #[must_use]
    pub fn pause(self, pause: bool) -> Self {
        Self { pause, ..self }
    }

    /// Sets whether it keeps its resource until all tasks that follow it have started.
    #[must_use]
    pub fn blocking(self, blocking: bool) -> Self {
        Self { blocking, ..self }
    }

    /// Sets the longest batch that it may be in.
    #[must_use]
    pub fn max_duration(self, max_duration: i64) -> Self {
        Self { max_duration: Some(max_duration), ..self }
    }

    /// Sets the order that it belongs to.
    #[must_use]
    pub fn order(self, order: impl Into<String>) -> Self {
        Self { order: Some(order.into()), ..self }
    }

    /// Sets what leaving it out costs, which makes it optional.
    #[must_use]
    pub fn skip_cost(self, skip_cost: i64) -> Self {
        Self { skip_cost: Some(skip_cost), ..self }
    }
}
