//! A validated scheduling problem. Families, resources and tasks are numbered from 0 in the plan's order.

mod error;
mod order;
mod parts;
mod resolve;
mod resolve_task;
mod restrict;

use cp_formats::{Calendar, Objective, Plan};

pub use error::ProblemError;
pub use parts::{Family, Mode, Resource, Task};

/// A scheduling problem whose names are resolved and whose numbers are in range.
///
/// No time exceeds [`cp_formats::limits::MAX_NUMBER`], so sums of a few times cannot overflow.
#[derive(Clone, Debug)]
pub struct Problem {
    families: Vec<Family>,
    /// Row by row; empty if every setup time is 0.
    setups: Vec<i64>,
    resources: Vec<Resource>,
    tasks: Vec<Task>,
    objective: Objective,
    calendar: Option<Calendar>,
    order: Vec<usize>,
    horizon: i64,
}

impl Problem {
    /// Validates a plan.
    ///
    /// # Errors
    /// The first thing that is wrong, with the name of its task, resource or family. A plan that is
    /// well formed but has no schedule is no error.
    pub fn new(plan: &Plan) -> Result<Self, ProblemError> {
        resolve::problem(plan)
    }

    /// The families.
    pub fn families(&self) -> &[Family] {
        &self.families
    }

    /// The resources.
    pub fn resources(&self) -> &[Resource] {
        &self.resources
    }

    /// The tasks.
    pub fn tasks(&self) -> &[Task] {
        &self.tasks
    }

    /// What to minimise.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// What its times mean as dates, if anything.
    pub fn calendar(&self) -> Option<&Calendar> {
        self.calendar.as_ref()
    }

    /// Whether any setup time is positive.
    pub fn has_setups(&self) -> bool {
        !self.setups.is_empty()
    }

    /// The least gap between work of the family `from` and work of the family `to` right after it on a
    /// machine or batch resource. It is 0 within a family and next to a task that has no family.
    /// The times need not obey the triangle inequality.
    pub fn setup(&self, from: impl Into<Option<usize>>, to: impl Into<Option<usize>>) -> i64 {
        match (from.into(), to.into()) {
            (Some(from), Some(to)) if self.has_setups() => {
                self.setups[from * self.families.len() + to]
            }
            _ => 0,
        }
    }

    /// All tasks, each one later than those that it comes [after](Task::after).
    pub fn topological_order(&self) -> &[usize] {
        &self.order
    }

    /// A time by which some optimal schedule has ended, if there is any schedule.
    ///
    /// If every task has a [latest end](Task::latest_end), then *every* schedule has ended by then.
    pub fn horizon(&self) -> i64 {
        self.horizon
    }
}
