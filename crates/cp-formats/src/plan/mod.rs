//! A scheduling problem as it is written down: by names, and not yet validated.

mod lag;
mod mode;
mod objective;
mod order;
mod resource;
mod setup;
mod task;

use crate::Calendar;
pub use lag::{LagSpec, Point};
pub use mode::ModeSpec;
pub use objective::{Objective, Term};
pub use order::OrderSpec;
pub use resource::{BatchLength, Kind, ResourceSpec};
pub use setup::SetupSpec;
pub use task::TaskSpec;

/// A scheduling problem as plain data. Every scheduling reader gives one, and its methods build one.
///
/// Here and in its parts, a method whose description starts with "Adds" keeps what earlier calls gave.
/// One that starts with "Sets" gives a single value, and a second call replaces it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The families of tasks.
    pub families: Vec<FamilySpec>,
    /// The setups. One that is not listed takes no time and costs nothing.
    pub setups: Vec<SetupSpec>,
    /// The resources.
    pub resources: Vec<ResourceSpec>,
    /// The tasks.
    pub tasks: Vec<TaskSpec>,
    /// What to minimise, unless there are `levels`.
    pub objective: Objective,
    /// What its times mean as dates, if anything.
    pub calendar: Option<Calendar>,
    /// The orders, which tasks can belong to.
    pub orders: Vec<OrderSpec>,
    /// Weighted sums to minimise: the first comes first, and each later one breaks ties. If there are
    /// any, they take the place of `objective`.
    pub levels: Vec<Vec<(Objective, i64)>>,
    /// What the titles in a table of orders mean: one of [`Orders::meanings`](crate::Orders::meanings),
    /// or `None` for a column to ignore. They win over the built-in titles.
    pub columns: Vec<(String, Option<String>)>,
    pub(crate) notes: Notes,
}

/// Remarks on how a plan was written. They are no part of it, so they make no two plans differ.
#[derive(Clone, Debug, Default, Eq)]
pub(crate) struct Notes(pub(crate) Vec<String>);

impl PartialEq for Notes {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Plan {
    /// An empty plan that minimises the makespan.
    pub fn new() -> Self {
        Self::default()
    }

    /// What the user should know about the plan file that it was read from, although it is no error.
    pub fn notes(&self) -> &[String] {
        &self.notes.0
    }

    /// Adds a family. Give `None` as the duration if each of its tasks has its own.
    #[must_use]
    pub fn family(mut self, name: impl Into<String>, duration: impl Into<Option<i64>>) -> Self {
        self.families.push(FamilySpec { name: name.into(), duration: duration.into() });
        self
    }

    /// Adds the least gap between work of the family `from` and work of the family `to` right after it.
    #[must_use]
    pub fn setup(self, from: impl Into<String>, to: impl Into<String>, time: i64) -> Self {
        self.setup_spec(SetupSpec::new(from, to).time(time))
    }

    /// Adds a setup that has more to it than a time.
    #[must_use]
    pub fn setup_spec(mut self, setup: SetupSpec) -> Self {
        self.setups.push(setup);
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

    /// Adds an order.
    #[must_use]
    pub fn order(mut self, order: OrderSpec) -> Self {
        self.orders.push(order);
        self
    }

    /// Sets the one thing to minimise, in place of any earlier objective and [levels](Self::level).
    #[must_use]
    pub fn objective(mut self, objective: Objective) -> Self {
        self.objective = objective;
        self.levels.clear();
        self
    }

    /// Adds a weighted sum to minimise, which breaks the ties of the levels added before.
    ///
    /// Levels take the place of [`objective`](Self::objective), even if that was called first. To put
    /// the makespan first and then save setups, give both as levels:
    ///
    /// ```
    /// use cp_formats::{Objective, Plan};
    ///
    /// let plan = Plan::new()
    ///     .level([(Objective::Makespan, 1)])
    ///     .level([(Objective::Setup, 10), (Objective::SetupCost, 1)]);
    /// assert_eq!(plan.levels.len(), 2);
    /// ```
    #[must_use]
    pub fn level(mut self, terms: impl IntoIterator<Item = (Objective, i64)>) -> Self {
        self.levels.push(terms.into_iter().collect());
        self
    }

    /// Sets the calendar, which ties its times to dates.
    #[must_use]
    pub fn calendar(mut self, calendar: Calendar) -> Self {
        self.calendar = Some(calendar);
        self
    }
}

/// A family of a [`Plan`]: tasks that can share a batch and have the same setups.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FamilySpec {
    /// Its name, unique among the families.
    pub name: String,
    /// The length of its batches, and of its tasks that give no duration.
    pub duration: Option<i64>,
}
