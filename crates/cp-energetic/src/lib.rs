#![doc = include_str!("../README.md")]

mod energy;
mod profile;
mod resource;
pub mod rules;
mod time_table;

use std::rc::Rc;

use cp_core::{Constraint, Downtime, IntVar, Model, Monotone, PostError, Stretch, Task};

use energy::Kernel;
use energy::propagator::Energy;
use energy::scale::Scale;
use resource::Resource;
use time_table::TimeTable;

const NAME: &str = "cumulative";

/// A filtering rule of [`Cumulative`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// Keeps each task away from the moments at which the others' compulsory parts leave it no room.
    /// Incremental.
    TimeTable,
    /// Weighs each interval from a release to a deadline, counting the compulsory parts in it and
    /// the tasks released in it, and moves those tasks. O(n²).
    TimeTableEdgeFinding,
    /// Weighs the same intervals, counting only the tasks that lie wholly within. O(n²).
    FullyElastic,
    /// Weighs the same intervals, counting what does not fit before or after, and moves any task.
    /// O(n² log n), and O(n) for each tight interval.
    PartiallyElastic,
    /// Fails if any interval is overloaded by the tasks' least overlaps with it. Moves nothing. O(n²).
    EnergeticCheck,
    /// The same verdict from the larger, classic set of intervals, for comparison.
    ClassicEnergeticCheck,
    /// The energetic check, and moves each task that would overload an interval at either end of
    /// its window. At least as strong as all other rules together. O(n²), and O(n) for each tight
    /// interval.
    EnergeticAdjustments,
}

impl Rule {
    /// The energy rules, cheapest first.
    const KERNELS: [(Self, Kernel); 6] = [
        (Self::FullyElastic, Kernel::FULLY_ELASTIC),
        (Self::TimeTableEdgeFinding, Kernel::EDGE_FINDING),
        (Self::EnergeticCheck, Kernel::CHECK),
        (Self::ClassicEnergeticCheck, Kernel::CLASSIC_CHECK),
        (Self::PartiallyElastic, Kernel::PARTIALLY_ELASTIC),
        (Self::EnergeticAdjustments, Kernel::ADJUSTMENTS),
    ];
}

/// At every moment, the demands of the running tasks sum to at most the capacity.
///
/// A task that is absent, or has no duration or no demand, uses nothing. The capacity is never
/// negative.
#[derive(Clone, Debug)]
pub struct Cumulative {
    tasks: Vec<Task>,
    demands: Vec<IntVar>,
    capacity: IntVar,
    rules: Option<Vec<Rule>>,
    downtimes: Vec<(Downtime, Vec<i64>)>,
}

impl Cumulative {
    /// A resource of which `tasks[i]` holds `demands[i]` while it runs.
    pub fn new(tasks: &[Task], demands: &[IntVar], capacity: IntVar) -> Self {
        Self {
            tasks: tasks.to_vec(),
            demands: demands.to_vec(),
            capacity,
            rules: None,
            downtimes: Vec::new(),
        }
    }

    /// Runs exactly these rules, each to its fixpoint, in place of the tuned default. Compulsory
    /// parts are always checked against the capacity, so any choice gives the same solutions.
    #[must_use]
    pub fn rules(self, rules: &[Rule]) -> Self {
        Self { rules: Some(rules.to_vec()), ..self }
    }

    /// The resource does no work in `downtime`, and a present task `i` spans at least `works[i]` units
    /// outside it. The energy rules then count only those units, against the time that is available.
    ///
    /// A task whose work is its fixed duration so avoids the downtime. A longer one holds its demand
    /// from its start to its end, also across a pause, and a [`Stretch`] can say exactly how long it
    /// is, also over the downtime of other resources. Of several calls, all hold.
    #[must_use]
    pub fn downtime(mut self, downtime: &Downtime, works: &[i64]) -> Self {
        self.downtimes.push((downtime.clone(), works.to_vec()));
        self
    }

    fn selects(&self, rule: Rule) -> bool {
        self.rules.as_ref().is_none_or(|rules| rules.contains(&rule))
    }

    fn resource(&self, model: &Model, works: Option<&[i64]>) -> Result<Rc<Resource>, PostError> {
        Resource::new(model, &self.tasks, &self.demands, self.capacity, works).map(Rc::new)
    }

    fn post_energy_rules(
        &self,
        model: &mut Model,
        resource: &Rc<Resource>,
        downtime: Option<&Downtime>,
    ) -> Result<(), PostError> {
        let Some(scale) = Scale::new(model, resource, downtime) else { return Ok(()) };
        if self.rules.is_none() {
            return Energy::paced(Rc::clone(resource), scale).post(model);
        }
        let mut kernels = Rule::KERNELS.into_iter().filter(|&(rule, _)| self.selects(rule));
        kernels
            .try_for_each(|(_, it)| Energy::new(Rc::clone(resource), scale.clone(), it).post(model))
    }
}

impl Constraint for Cumulative {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        let resource = self.resource(model, None)?;
        let mut calendars = Vec::new();
        for (downtime, works) in &self.downtimes {
            let working = self.resource(model, Some(works))?;
            for (&task, &work) in self.tasks.iter().zip(works) {
                model.post(Stretch::new(task, work, downtime).at_least())?;
            }
            calendars.extend((!downtime.is_empty()).then_some((working, Some(downtime))));
        }
        let is_ample = resource.is_ample(model);
        if model.set_min(self.capacity, 0).is_err() || is_ample {
            return Ok(());
        }
        TimeTable::new(Rc::clone(&resource), self.selects(Rule::TimeTable)).post(model)?;
        if calendars.is_empty() {
            calendars.push((resource, None));
        }
        calendars.iter().try_for_each(|(users, time)| self.post_energy_rules(model, users, *time))
    }
}

impl Monotone for Cumulative {
    /// A task and its demand.
    type Item = (Task, IntVar);

    fn push(&mut self, (task, demand): Self::Item) -> Result<(), PostError> {
        if !self.downtimes.is_empty() {
            let cause = "with downtime it cannot grow, as a new task comes without its work";
            return Err(PostError::invalid(NAME, cause));
        }
        self.tasks.push(task);
        self.demands.push(demand);
        Ok(())
    }
}
