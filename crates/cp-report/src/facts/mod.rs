//! What a schedule says, worked out once for all kinds of report.

mod goals;
mod levels;
mod usage;
mod waits;
mod words;

use cp_formats::Kind;
use cp_schedule::{Load, Problem, Resource, Schedule, Setup, Task};

pub(crate) use goals::Goal;
pub(crate) use levels::Level;
pub(crate) use waits::Wait;

/// A half-open stretch of time.
pub(crate) type Period = (i64, i64);

/// One task as the schedule has it.
pub(crate) struct Run<'a> {
    pub(crate) task: &'a Task,
    pub(crate) on: Option<&'a Resource>,
    pub(crate) is_skipped: bool,
    pub(crate) start: i64,
    pub(crate) end: i64,
    /// When it stops blocking its resource; otherwise its end.
    pub(crate) leaves: i64,
    /// The time worked. A pause or a longer batch makes the task last longer.
    pub(crate) duration: i64,
    pub(crate) size: i64,
    pub(crate) cost: i64,
    pub(crate) uses: &'a [(usize, i64)],
    /// The number of its mode, if the plan lists modes for it.
    pub(crate) mode: Option<usize>,
    /// All the downtime for which it would pause.
    pub(crate) downtime: &'a [Period],
    /// Its own due time or, if it ends an order that is due earlier, the order's.
    pub(crate) due: Option<i64>,
    /// Its load's place on its resource.
    pub(crate) load: Option<usize>,
}

impl<'a> Run<'a> {
    fn new(problem: &'a Problem, schedule: &Schedule, index: usize) -> Self {
        let (task, mode) = (&problem.tasks()[index], schedule.mode(problem, index));
        let (start, end) = (schedule.start(index), schedule.end(problem, index));
        let on = schedule.resource(index).map(|on| &problem.resources()[on]);
        let is_skipped = schedule.is_skipped(problem, index);
        let downtime = mode.and_then(|mode| task.pauses_in(mode));
        Self {
            task,
            on,
            is_skipped,
            start,
            end,
            leaves: if on.is_some() && start < end { schedule.leaves(problem, index) } else { end },
            duration: mode.map_or(end - start, |mode| mode.duration()),
            size: mode.map_or(task.size(), |mode| mode.size()),
            cost: mode.map_or(0, |mode| task.cost_in(mode)),
            uses: mode.map_or(task.uses(), |mode| task.uses_in(mode)),
            mode: mode.and_then(|mode| task.number_of(mode)),
            downtime: downtime.map_or(&[], |periods| periods),
            due: task.due().filter(|_| !is_skipped),
            load: None,
        }
    }

    pub(crate) fn pauses(&self) -> &'a [Period] {
        if self.start < self.end { within(self.downtime, (self.start, self.end)) } else { &[] }
    }

    pub(crate) fn lateness(&self) -> i64 {
        self.due.map_or(0, |due| (self.end - due).max(0))
    }

    pub(crate) fn is_on(&self, kind: Kind) -> bool {
        self.on.is_some_and(|on| on.kind() == kind)
    }

    /// Its size, where that takes a share of a capacity.
    pub(crate) fn share(&self) -> Option<i64> {
        (self.on.is_some() && !self.is_on(Kind::Machine)).then_some(self.size)
    }
}

/// Those of the sorted `periods` that lie partly within `from..to`.
pub(crate) fn within(periods: &[Period], (from, to): Period) -> &[Period] {
    let later = &periods[periods.partition_point(|period| period.1 <= from)..];
    &later[..later.partition_point(|period| period.0 < to)]
}

pub(crate) struct Facts<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) schedule: &'a Schedule,
    pub(crate) runs: Vec<Run<'a>>,
    pub(crate) loads: Vec<Vec<Load>>,
    /// For each order, the task that ends it, unless all are skipped.
    pub(crate) last_tasks: Vec<Option<usize>>,
    pub(crate) makespan: i64,
}

impl<'a> Facts<'a> {
    pub(crate) fn new(problem: &'a Problem, schedule: &'a Schedule) -> Self {
        let mut runs: Vec<_> =
            (0..problem.tasks().len()).map(|task| Run::new(problem, schedule, task)).collect();
        let loads = schedule.loads(problem);
        for (place, load) in loads.iter().flat_map(|loads| loads.iter().enumerate()) {
            load.tasks.iter().for_each(|&task| runs[task].load = Some(place));
        }
        let mut last_tasks = Vec::new();
        for order in problem.orders() {
            let running = order.tasks().iter().copied().filter(|&task| !runs[task].is_skipped);
            let last = running.max_by_key(|&task| runs[task].end);
            if let Some(last) = last {
                runs[last].due = runs[last].due.into_iter().chain(order.due()).min();
            }
            last_tasks.push(last);
        }
        Self { problem, schedule, runs, loads, last_tasks, makespan: schedule.makespan(problem) }
    }

    /// From time 0, or from the first setup or task if that is past halfway, to the last end.
    pub(crate) fn extent(&self) -> Period {
        let running = self.runs.iter().enumerate().filter(|(_, run)| !run.is_skipped);
        let first = running.map(|(task, run)| run.start - self.setup_time_of(task)).min();
        let last = self.makespan.max(1);
        (first.filter(|&first| first > last / 2 && first < last).unwrap_or(0), last)
    }

    /// The tasks that run but are in no load, by start time: those on no resource, and those of duration 0.
    pub(crate) fn loose_tasks(&self) -> Vec<usize> {
        let is_loose =
            |&task: &usize| !self.runs[task].is_skipped && self.runs[task].load.is_none();
        let mut tasks: Vec<_> = (0..self.runs.len()).filter(is_loose).collect();
        tasks.sort_by_key(|&task| self.runs[task].start);
        tasks
    }

    pub(crate) fn skipped(&self) -> impl Iterator<Item = &Run<'a>> {
        self.runs.iter().filter(|run| run.is_skipped)
    }

    pub(crate) fn order_end(&self, order: usize) -> Option<i64> {
        self.last_tasks[order].map(|task| self.runs[task].end)
    }

    pub(crate) fn order_lateness(&self, order: usize) -> i64 {
        self.order_end(order).map_or(0, |end| self.problem.orders()[order].lateness(end))
    }

    /// The family that `resource` is set up for before its load at `place`.
    pub(crate) fn family_before(&self, resource: usize, place: usize) -> Option<usize> {
        match place.checked_sub(1) {
            Some(earlier) => self.loads[resource][earlier].family,
            None => self.problem.resources()[resource].initial_family(),
        }
    }

    pub(crate) fn setup_before(&self, resource: usize, place: usize) -> &'a Setup {
        if !self.problem.resources()[resource].is_sequenced() {
            return Setup::NONE;
        }
        let family = self.loads[resource][place].family;
        self.problem.setup_on(resource, self.family_before(resource, place), family)
    }

    /// The setup time before the load of `task`, for the load's first task only, so that it adds up.
    pub(crate) fn setup_time_of(&self, task: usize) -> i64 {
        let place = self.schedule.resource(task).zip(self.runs[task].load);
        let load = place.map(|(on, place)| &self.loads[on][place]);
        load.filter(|load| load.tasks[0] == task).map_or(0, |load| load.setup)
    }
}
