//! Batch resources on their own, each with a sequencer that works by dynamic programming.
//!
//! If the tasks have windows and nothing else, that solves or counts the problem. Otherwise it is a
//! relaxation, which gives a bound on the makespan and now and then a valid schedule.

use cp_batch::rules::Windows;
use cp_batch::{Sequencer, count_schedules};
use cp_core::{Budget, PostError, Status};
use cp_formats::{Kind, Term};
use itertools::Itertools;

use crate::aim::Aim;
use crate::features::{CLASSIC, Feature, REGULAR_TERMS};
use crate::model::Setups;
use crate::{Options, Problem, Schedule, Strategy, Task, check};

/// One batch resource, with the tasks that can run nowhere else.
struct Oven {
    tasks: Vec<usize>,
    windows: Windows,
    initial_family: Option<usize>,
    sequencer: Sequencer,
    can_improve: bool,
}

pub(crate) struct Ovens<'a> {
    problem: &'a Problem,
    ovens: Vec<Oven>,
    /// Whether the ovens are the whole problem.
    is_exact: bool,
    is_all: bool,
    has_makespan: bool,
}

impl Oven {
    /// `None` if the dominance rules do not hold, or the numbers are too large for them.
    fn new(problem: &Problem, index: usize) -> Option<Self> {
        let (resource, all) = (&problem.resources()[index], problem.tasks());
        let (tasks, visitors): (Vec<_>, Vec<_>) = (0..all.len())
            .filter(|&task| all[task].duration_on(index).is_some())
            .partition(|&task| all[task].modes().len() == 1);
        let families = tasks.iter().chain(&visitors).map(|&task| all[task].family());
        let setups = Setups::new(problem, index, families).ok()?;
        // Without the triangle inequality, a task that is left out could shorten a setup.
        if tasks.is_empty() || !(visitors.is_empty() || setups.times().obeys_triangle_inequality())
        {
            return None;
        }
        let mut windows = Windows::new(&setups.batch_resource(problem, resource).ok()?);
        for task in tasks.iter().map(|&task| &all[task]) {
            let window = task.release()..task.latest_end().unwrap_or(problem.horizon());
            windows.push(setups.number(task.family()), task.modes()[0].size(), window).ok()?;
        }
        let initial_family = setups.initial();
        let sequencer = Sequencer::new(&windows, initial_family).ok()?;
        Some(Self { tasks, windows, initial_family, sequencer, can_improve: true })
    }
}

impl<'a> Ovens<'a> {
    pub(crate) fn new(aim: &Aim<'a>, options: &Options) -> Option<Self> {
        if options.strategy != Strategy::Auto || !aim.has_only(&[CLASSIC, REGULAR_TERMS]) {
            return None;
        }
        let (problem, resources) = (aim.problem, aim.problem.resources());
        let has_makespan = aim.is(Term::Makespan);
        let batches = resources.iter().positions(|resource| resource.kind() == Kind::Batch);
        let ovens = batches.filter_map(|index| Oven::new(problem, index)).collect_vec();
        let is_exact = problem.tasks().len()
            == ovens.iter().map(|oven| oven.tasks.len()).sum::<usize>()
            && problem.tasks().iter().all(|task| task.after().is_empty())
            && !aim.has(Feature::Uses)
            && !aim.has(Feature::Downtime);
        let is_all = is_exact && (has_makespan || aim.sum.is_empty());
        (!ovens.is_empty()).then_some(Self { problem, ovens, has_makespan, is_exact, is_all })
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// Whether the sequencers can settle the problem with its objective.
    pub(crate) fn is_all(&self) -> bool {
        self.is_all
    }

    /// The number of schedules, unless it is too large or takes too long.
    pub(crate) fn count(&self, budget: &mut Budget) -> Result<Option<u64>, PostError> {
        let mut total = 1_u64;
        for oven in &self.ovens {
            let count = count_schedules(&oven.windows, oven.initial_family, budget)?;
            let product = count.and_then(|count| total.checked_mul(count.try_into().ok()?));
            let Some(product) = product else { return Ok(None) };
            total = product;
        }
        Ok(Some(total))
    }

    /// Gives a round to each oven that has no schedule, or one that may delay the whole. Tells
    /// whether more can be done.
    pub(crate) fn improve(&mut self, budget: &mut Budget) -> bool {
        let mut goes_on = false;
        let enough = if self.has_makespan { self.bound() } else { i64::MAX };
        let is_wanted = |oven: &Oven| {
            oven.can_improve && oven.sequencer.makespan().is_none_or(|makespan| makespan > enough)
        };
        for oven in self.ovens.iter_mut().filter(|oven| is_wanted(oven)) {
            let can_improve = oven.sequencer.improve(budget);
            // A round that the budget cut short can be run again.
            oven.can_improve = can_improve || budget.is_exhausted();
            goes_on |= can_improve && is_wanted(oven);
        }
        goes_on
    }

    /// `i64::MAX` if there is no schedule.
    pub(crate) fn bound(&self) -> i64 {
        let bound = |oven: &Oven| match oven.sequencer.status() {
            Status::Infeasible => i64::MAX,
            _ if self.has_makespan => oven.sequencer.bound(),
            _ => i64::MIN,
        };
        self.ovens.iter().map(bound).fold(i64::MIN, i64::max)
    }

    /// The ovens' schedules, with any other task at its release, if that is valid.
    pub(crate) fn schedule(&self) -> Option<Schedule> {
        let at_release = |task: &Task| (task.release(), task.modes()[0].resource());
        let mut placements = self.problem.tasks().iter().map(at_release).collect_vec();
        for oven in &self.ovens {
            for (&task, &start) in oven.tasks.iter().zip(oven.sequencer.starts()?) {
                placements[task].0 = start;
            }
        }
        let schedule = Schedule::new(placements);
        (self.is_exact || check(self.problem, &schedule).is_empty()).then_some(schedule)
    }
}
