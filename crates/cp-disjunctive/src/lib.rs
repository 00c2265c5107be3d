#![doc = include_str!("../README.md")]

mod clock;
mod explain;
mod findings;
mod groups;
mod intervals;
mod lanes;
mod line;
mod machine;
mod propagator;
mod rule;
pub mod rules;
mod setups;
mod snapshot;
mod theta;

use cp_core::{
    Constraint, Downtime, MAX_VALUE, Model, Monotone, PostError, SetupTimes, Stretch, Task,
};

use intervals::Intervals;
use machine::Machine;
use propagator::Windows;
pub use rule::Rule;

const NAME: &str = "disjunctive";

/// The rules on sets keep within `i64` while the durations sum to at most this.
const MOST_WORK: i64 = 3 * MAX_VALUE;

/// What a task of duration 0 may do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ZeroDuration {
    /// It does not use the machine, and may lie anywhere. MiniZinc's `disjunctive`.
    #[default]
    Exempt,
    /// It may touch the ends of another task, but not lie inside it. MiniZinc's
    /// `disjunctive_strict`.
    Strict,
}

/// No two present tasks overlap.
#[derive(Clone, Debug)]
pub struct Disjunctive {
    tasks: Vec<Task>,
    zero_duration: ZeroDuration,
    rules: Vec<Rule>,
    trees_only: bool,
    setups: Vec<(SetupTimes, Vec<Option<usize>>)>,
    /// Each with the number of its setups.
    initial_families: Vec<(usize, usize)>,
    downtimes: Vec<(Downtime, Vec<i64>)>,
}

impl Disjunctive {
    /// The constraint on `tasks`, with [`Rule::DEFAULT`].
    pub fn new(tasks: &[Task]) -> Self {
        Self {
            tasks: tasks.to_vec(),
            zero_duration: ZeroDuration::default(),
            rules: Rule::DEFAULT.to_vec(),
            trees_only: false,
            setups: Vec::new(),
            initial_families: Vec::new(),
            downtimes: Vec::new(),
        }
    }

    /// Chooses what a task of duration 0 may do.
    #[must_use]
    pub fn zero_duration(self, zero_duration: ZeroDuration) -> Self {
        Self { zero_duration, ..self }
    }

    /// Filters with these rules alone. Every choice, even none, admits the same solutions.
    #[must_use]
    pub fn rules(self, rules: &[Rule]) -> Self {
        Self { rules: rules.to_vec(), ..self }
    }

    /// Gives each task a family, as `usize` or `Option<usize>`, and requires the setup time between
    /// each task and the next on the machine. Only direct neighbours count, so `times` need not obey
    /// the triangle inequality.
    ///
    /// A task without a family needs no setup before or after it, and separates its neighbours. A task
    /// of duration 0 takes no part in setups. Of several calls, such as one for tools and one for
    /// colours, all hold.
    #[must_use]
    pub fn setups(
        mut self,
        times: &SetupTimes,
        families: &[impl Into<Option<usize>> + Copy],
    ) -> Self {
        let families = families.iter().map(|&family| family.into()).collect();
        self.setups.push((times.clone(), families));
        self
    }

    /// The machine is free from time 0, and set up for `family` then. It belongs to the latest call of
    /// [`setups`](Self::setups), or else the first. Two different families are an error at posting.
    #[must_use]
    pub fn initial_family(mut self, family: usize) -> Self {
        self.initial_families.push((self.setups.len().saturating_sub(1), family));
        self
    }

    /// The machine does no work in `downtime`, and a present task `i` spans at least `works[i]` units
    /// outside it. The rules then also reason in worked time, with the downtime cut out.
    ///
    /// A task whose work is its fixed duration so avoids the downtime. A longer one holds the machine
    /// from its start to its end, and a [`Stretch`] can say exactly how long it is, also over the
    /// downtime of other resources. Setups may pass during downtime. Of several calls, all hold.
    #[must_use]
    pub fn downtime(mut self, downtime: &Downtime, works: &[i64]) -> Self {
        self.downtimes.push((downtime.clone(), works.to_vec()));
        self
    }

    /// Uses the balanced trees on short windows too, where flat arrays are faster. For comparisons.
    #[must_use]
    pub fn trees_only(self) -> Self {
        Self { trees_only: true, ..self }
    }

    fn post_setups(&self, model: &mut Model, use_sets: bool) -> Result<(), PostError> {
        if self.setups.is_empty() && !self.initial_families.is_empty() {
            return Err(PostError::invalid(NAME, "an initial family needs setup times"));
        }
        for (number, (times, families)) in self.setups.iter().enumerate() {
            let mut named = self.initial_families.iter().filter(|named| named.0 == number);
            let initial = named.next().map(|named| named.1);
            if let Some((first, (_, other))) = initial.zip(named.find(|it| Some(it.1) != initial)) {
                let cause = format!("the initial family is given as both {first} and {other}");
                return Err(PostError::invalid(NAME, cause));
            }
            setups::post(model, &self.tasks, times, families, initial, use_sets)?;
        }
        Ok(())
    }

    fn post_rules(&self, model: &mut Model, machine: Machine) -> Result<(), PostError> {
        if machine.len() > 1 {
            if self.rules.contains(&Rule::TaskIntervals) && !machine.is_heavy {
                model.post(Intervals::new(machine.clone())?)?;
            }
            model.post(Windows::new(machine, &self.rules, self.trees_only))?;
        }
        Ok(())
    }
}

impl Constraint for Disjunctive {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        self.tasks.iter().try_for_each(|task| task.check(model, NAME))?;
        let machine = Machine::new(model, &self.tasks, self.zero_duration);
        self.post_setups(model, self.rules.contains(&Rule::SetupSets) && !machine.is_heavy)?;
        self.post_rules(model, machine)?;
        for (downtime, works) in &self.downtimes {
            if works.len() != self.tasks.len() {
                let cause = format!("{} tasks have {} works", self.tasks.len(), works.len());
                return Err(PostError::invalid(NAME, cause));
            }
            for (&task, &work) in self.tasks.iter().zip(works) {
                model.post(Stretch::new(task, work, downtime).at_least())?;
            }
            if !downtime.is_empty() {
                let machine = Machine::in_worked_time(model, &self.tasks, downtime, works);
                self.post_rules(model, machine)?;
            }
        }
        Ok(())
    }
}

impl Monotone for Disjunctive {
    type Item = Task;

    fn push(&mut self, task: Task) -> Result<(), PostError> {
        if !self.downtimes.is_empty() {
            let cause = "with downtime it cannot grow, as a new task comes without its work";
            return Err(PostError::invalid(NAME, cause));
        }
        if !self.setups.is_empty() {
            let cause = "with setups it cannot grow, as a new task may save a setup";
            return Err(PostError::invalid(NAME, cause));
        }
        self.tasks.push(task);
        Ok(())
    }
}
