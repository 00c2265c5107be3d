//! A validated scheduling problem. Its parts are numbered from 0 in the plan's order.

mod error;
mod mode;
mod order;
mod replan;
mod resource;
mod restrict;
mod setups;
mod task;

use cp_formats::{Calendar, Objective, Plan, Term};

pub use error::ProblemError;
pub(crate) use mode::Details;
pub use mode::{Length, Mode};
pub use order::Order;
pub(crate) use resource::Periods;
pub use resource::{FOREVER, Family, Resource};
pub use setups::Setup;
pub(crate) use setups::SetupTable;
pub use task::{Gap, Lag, Previous, Task};
pub(crate) use task::{Links, RareLinks};

/// A scheduling problem whose names are resolved and whose numbers are in range.
///
/// No time exceeds [`cp_formats::limits::MAX_NUMBER`], so sums of a few times cannot overflow.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) families: Vec<Family>,
    pub(crate) setups: SetupTable,
    pub(crate) resources: Vec<Resource>,
    pub(crate) tasks: Vec<Task>,
    pub(crate) orders: Vec<Order>,
    pub(crate) levels: Vec<Vec<(Term, i64)>>,
    pub(crate) calendar: Option<Calendar>,
    pub(crate) topological_order: Vec<usize>,
    pub(crate) horizon: i64,
}

impl Problem {
    /// Validates a plan.
    ///
    /// # Errors
    /// The first thing that is wrong, with the name of its task, resource or family. A plan that is
    /// well formed but has no schedule is no error.
    pub fn new(plan: &Plan) -> Result<Self, ProblemError> {
        crate::resolve::problem(plan, 1).map_err(|faults| faults.first)
    }

    /// Validates a plan that comes from spreadsheets.
    ///
    /// # Errors
    /// The faults of reading and those of validation together, each with its sheet, row and column
    /// where it has them, cut to a screenful.
    pub fn from_import(import: &cp_formats::Import) -> Result<Self, cp_formats::Error> {
        const MOST_FAULTS: usize = 40;
        crate::resolve::problem(import.plan(), MOST_FAULTS).map_or_else(
            |faults| Err(import.error_with(faults.iter().map(ProblemError::parts))),
            |problem| import.check().map(|()| problem),
        )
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

    /// The orders.
    pub fn orders(&self) -> &[Order] {
        &self.orders
    }

    /// What to minimise or, if that has several terms, the first of them: see [`levels`](Self::levels).
    pub fn objective(&self) -> Objective {
        self.levels.first().map_or(Objective::None, |level| level[0].0.objective())
    }

    /// The weighted sums to minimise. The first comes first, and each later one breaks ties.
    pub fn levels(&self) -> Vec<Vec<(Objective, i64)>> {
        let named = |&(term, weight): &(Term, i64)| (term.objective(), weight);
        self.levels.iter().map(|level| level.iter().map(named).collect()).collect()
    }

    /// What its times mean as dates, if anything.
    pub fn calendar(&self) -> Option<&Calendar> {
        self.calendar.as_ref()
    }

    /// Whether any setup time is positive.
    pub fn has_setups(&self) -> bool {
        self.setups.takes_time
    }

    /// The least gap between work of the family `from` and work of the family `to` right after it, on a
    /// machine or batch resource that has no [setup of its own](Self::setup_on) for them. It is 0 next to
    /// a task that has no family. The times need not obey the triangle inequality.
    #[inline]
    pub fn setup(&self, from: impl Into<Option<usize>>, to: impl Into<Option<usize>>) -> i64 {
        self.find_setup(None, from.into(), to.into()).time
    }

    /// The setup between two neighbouring loads of the machine or batch resource `resource`.
    #[inline]
    pub fn setup_on(&self, resource: usize, from: Option<usize>, to: Option<usize>) -> &Setup {
        self.find_setup(Some(resource), from, to)
    }

    #[inline]
    fn find_setup(&self, on: Option<usize>, from: Option<usize>, to: Option<usize>) -> &Setup {
        from.zip(to)
            .map_or(Setup::NONE, |(from, to)| self.setups.get(on, from * self.families.len() + to))
    }

    /// All tasks, each one later than those that it comes [after](Task::after).
    pub fn topological_order(&self) -> &[usize] {
        &self.topological_order
    }

    /// A time by which some optimal schedule has ended, if there is any schedule.
    ///
    /// If every task has a [latest end](Task::latest_end), then *every* schedule has ended by then.
    pub fn horizon(&self) -> i64 {
        self.horizon
    }
}

/// For solvers.
#[doc(hidden)]
impl Problem {
    /// The [levels](Self::levels). None is empty, or has a term twice.
    pub fn sums(&self) -> &[Vec<(Term, i64)>] {
        &self.levels
    }

    pub fn minimizes(&self, term: Term) -> bool {
        self.levels.iter().flatten().any(|&(other, _)| other == term)
    }

    /// The distinct setups, if there are any.
    pub fn setups(&self) -> &[Setup] {
        &self.setups.setups
    }

    /// Whether [`setup`](Self::setup) tells every setup's time, and is 0 within a family.
    pub fn has_plain_setup_times(&self) -> bool {
        self.setups.own.iter().all(Vec::is_empty)
            && (0..self.families.len()).all(|family| self.setup(family, family) == 0)
    }
}
