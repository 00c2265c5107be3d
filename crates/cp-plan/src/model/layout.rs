//! The variables that stand for a problem's tasks, and the way between them and schedules.

use std::cmp::Reverse;

use cp_core::{Atom, Conflict, IntVar, Model, Solution, Task};
use itertools::Itertools;

use crate::timing::Board;
use crate::{Mode, Problem, Schedule};

/// The variables of one task.
#[derive(Clone, Debug)]
pub(crate) struct TaskVars {
    /// The task whatever its mode. If it is left out, it has no length and starts at its release.
    pub(crate) whole: Task,
    /// For each mode, an optional task that shares the start.
    pub(super) modes: Vec<Task>,
    /// 0 if it is left out, and else 1.
    pub(super) runs: IntVar,
    /// If it blocks: from its start until it leaves its resource.
    pub(super) stay: Option<Task>,
}

/// One mode of a task, of positive duration, on a machine or batch resource.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub(super) index: usize,
    pub(super) mode: Mode,
    pub(super) task: Task,
    /// The same until it leaves the resource.
    pub(super) stay: Task,
    pub(super) family: Option<usize>,
}

/// The same for every model built from the same problem, so their solutions are interchangeable.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) tasks: Vec<TaskVars>,
    /// A constant if there is nothing to minimise.
    pub(crate) objective: IntVar,
    /// The Booleans that choose modes and order tasks.
    pub(crate) choices: Vec<IntVar>,
    /// Whether the choices alone settle all competition for resources.
    pub(crate) choices_suffice: bool,
    /// What holds if a task directly follows another, or comes first, on a resource.
    pub(super) successions: Vec<Succession>,
}

/// `after` is the next task after `before` on their resource, in the order of start and then [`rank`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Succession {
    pub(super) before: Option<(usize, Mode)>,
    pub(super) after: (usize, Mode),
    /// Whether they share a batch, if that is told apart.
    pub(super) joins: Option<bool>,
    pub(super) holds: Atom,
}

/// The order of the tasks within a batch. The first is its longest, and stands for it.
pub(super) fn rank(task: usize, mode: Mode) -> (Reverse<i64>, usize) {
    (Reverse(mode.duration()), task)
}

impl Default for Layout {
    fn default() -> Self {
        let (tasks, choices, successions) = Default::default();
        Self { tasks, objective: 0.into(), choices, choices_suffice: false, successions }
    }
}

impl Layout {
    pub(crate) fn starts(&self) -> Vec<IntVar> {
        self.tasks.iter().map(|task| task.whole.start()).collect()
    }

    /// The variables whose values make a schedule.
    pub(crate) fn schedule_vars(&self) -> Vec<IntVar> {
        let alternatives =
            self.tasks.iter().filter(|task| task.modes.len() > 1).flat_map(|task| &task.modes);
        alternatives.map(|mode| mode.presence()).chain(self.starts()).collect()
    }

    /// What may run on each machine and batch resource.
    pub(super) fn members(&self, problem: &Problem) -> Vec<Vec<Member>> {
        let mut members = vec![Vec::new(); problem.resources().len()];
        for (index, (data, vars)) in problem.tasks().iter().zip(&self.tasks).enumerate() {
            for (&mode, &task) in
                data.modes().iter().zip(&vars.modes).filter(|(mode, _)| mode.duration() > 0)
            {
                if let Some(resource) =
                    mode.resource().filter(|&on| problem.resources()[on].is_sequenced())
                {
                    let stay = vars.stay.map_or(task, |stay| stay.optional(task.presence()));
                    members[resource].push(Member {
                        index,
                        mode,
                        task,
                        stay,
                        family: data.family(),
                    });
                }
            }
        }
        members
    }

    /// Reads a schedule through `value`.
    pub(crate) fn schedule(&self, problem: &Problem, value: impl Fn(IntVar) -> i64) -> Schedule {
        Schedule::of_modes(problem.tasks().iter().zip(&self.tasks).map(|(data, vars)| {
            let chosen =
                vars.modes.iter().position(|mode| value(mode.presence()) == 1).unwrap_or(0);
            (data.modes()[chosen], value(vars.whole.start()), value(vars.whole.end()))
        }))
    }

    pub(super) fn schedule_of(&self, problem: &Problem, solution: &Solution) -> Schedule {
        self.schedule(problem, |var| solution.value(var))
    }

    /// Fixes each task's mode and start to those of `schedule`.
    pub(super) fn place(
        &self,
        model: &mut Model,
        problem: &Problem,
        schedule: &Schedule,
    ) -> Result<(), Conflict> {
        for (task, vars) in self.tasks.iter().enumerate() {
            let mode = Board::mode_in(problem, schedule, task).ok_or_else(|| model.fail())?;
            model.set_min(vars.modes[mode].presence(), 1)?;
            if !schedule.is_skipped(problem, task) {
                model.fix(vars.whole.start(), schedule.start(task))?;
            }
        }
        Ok(())
    }

    /// The same, and with it what a search would otherwise have to find.
    pub(crate) fn impose(
        &self,
        model: &mut Model,
        problem: &Problem,
        schedule: &Schedule,
    ) -> Result<(), Conflict> {
        self.place(model, problem, schedule)?;
        if self.successions.is_empty() {
            return Ok(());
        }
        let mut previous = vec![None; self.tasks.len()];
        for loads in schedule.loads(problem) {
            let mut last = None;
            for load in loads {
                let tasks = load
                    .tasks
                    .iter()
                    .filter_map(|&task| Some((task, schedule.mode(problem, task)?)));
                for (place, task) in
                    tasks.sorted_by_key(|&(task, mode)| rank(task, mode)).enumerate()
                {
                    previous[task.0] = Some((task.1, last.replace(task), place > 0));
                }
            }
        }
        let is_used = |link: &&Succession| {
            previous[link.after.0].is_some_and(|(mode, before, joins)| {
                (mode, before) == (link.after.1, link.before)
                    && link.joins.is_none_or(|told| told == joins)
            })
        };
        self.successions.iter().filter(is_used).try_for_each(|link| model.enforce(link.holds))
    }
}
