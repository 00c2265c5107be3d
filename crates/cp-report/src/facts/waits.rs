//! Why each task starts no earlier.

use cp_formats::{Kind, Point};
use serde::Serialize;

use super::{Facts, Level, Run};

/// What stands in the way of starting a task one unit of time earlier, all else staying as it is.
#[derive(Clone, Copy, Serialize)]
#[serde(tag = "cause", rename_all = "snake_case")]
pub(crate) enum Wait {
    /// The plan begins then.
    Beginning,
    /// It had begun when the plan was made again.
    Begun,
    Release,
    /// It follows this task.
    Task {
        task: usize,
    },
    /// A lag ties it to this task.
    Lag {
        task: usize,
    },
    /// Its resource is taken by this task.
    Busy {
        task: usize,
    },
    /// The setup, after this task or from the initial family.
    Setup {
        task: Option<usize>,
    },
    Downtime {
        resource: usize,
    },
    /// Too little of this resource is free.
    Shortage {
        resource: usize,
    },
    /// Its batch waits for this task.
    Mate {
        task: usize,
    },
    /// Nothing, but the earlier schedule had it there.
    Kept,
}

impl Facts<'_> {
    pub(crate) fn waits(&self) -> Vec<Option<Wait>> {
        let capacities = self.problem.resources().iter().map(Level::of_capacity);
        let levels: Vec<_> = self.levels().into_iter().zip(capacities).collect();
        let wait = |(index, run): (usize, &Run)| {
            (!run.is_skipped).then_some(())?;
            self.own_wait(run)
                .or_else(|| self.queue_wait(index))
                .or_else(|| self.supply_wait(index, &levels))
        };
        let mut waits: Vec<_> = self.runs.iter().enumerate().map(wait).collect();
        for tasks in self.loads.iter().flatten().map(|load| &load.tasks) {
            if let Some(&task) = tasks.iter().find(|&&task| waits[task].is_some()) {
                tasks.iter().for_each(|&mate| _ = waits[mate].get_or_insert(Wait::Mate { task }));
            }
        }
        for (wait, run) in waits.iter_mut().zip(&self.runs).filter(|(_, run)| !run.is_skipped) {
            let is_kept = run.task.previous().is_some_and(|old| old.start == run.start);
            *wait = wait.or(is_kept.then_some(Wait::Kept));
        }
        waits
    }

    /// Its window and its links.
    fn own_wait(&self, run: &Run) -> Option<Wait> {
        let task = run.task;
        if task.previous().is_some_and(|old| old.is_pinned) {
            return Some(Wait::Begun);
        }
        let running = |task: usize| Some(&self.runs[task]).filter(|run| !run.is_skipped);
        let point = |run: &Run, point| if point == Point::Start { run.start } else { run.end };
        let ends_then =
            |&&earlier: &&usize| running(earlier).is_some_and(|other| other.end == run.start);
        let lag = task.gaps_in().iter().find(|gap| {
            running(gap.earlier)
                .is_some_and(|other| point(other, gap.from) + gap.min == point(run, gap.to))
        });
        let window = if run.start == 0 { Wait::Beginning } else { Wait::Release };
        (task.after().iter().find(ends_then).map(|&task| Wait::Task { task }))
            .or((run.start == task.release()).then_some(window))
            // No-wait links are tight in both directions, and only the one from the past explains.
            .or(lag
                .filter(|gap| self.runs[gap.earlier].start <= run.start)
                .map(|gap| Wait::Lag { task: gap.earlier }))
    }

    /// The load before it on a machine or batch resource.
    fn queue_wait(&self, index: usize) -> Option<Wait> {
        let (on, run) = (self.schedule.resource(index)?, &self.runs[index]);
        let place = run.load.filter(|_| self.problem.resources()[on].is_sequenced())?;
        let (load, before) = (&self.loads[on][place], self.loads[on][..place].last());
        let task = before.and_then(|before| {
            before.tasks.iter().copied().max_by_key(|&task| self.runs[task].leaves)
        });
        (before.map_or(0, |before| before.leaves) + load.setup == load.start).then_some(())?;
        if load.setup > 0 {
            Some(Wait::Setup { task })
        } else {
            task.map(|task| Wait::Busy { task })
        }
    }

    /// The downtime and the capacity of all that it and its setup need.
    fn supply_wait(&self, index: usize, levels: &[(Level, Level)]) -> Option<Wait> {
        let (run, resources) = (&self.runs[index], self.problem.resources());
        (run.start < run.end).then_some(())?;
        let on = self.schedule.resource(index);
        let setup = on.zip(run.load).map(|(on, place)| self.setup_before(on, place));
        let begin = run.start - setup.map_or(0, |setup| setup.time());
        let setup_uses = setup.map_or(&[][..], |setup| setup.uses());
        // The setup moves along with the task, and so frees what it holds.
        let freed =
            |used: usize| setup_uses.iter().find(|held| held.0 == used).map_or(0, |held| held.1);
        let own = on.map(|on| (on, run.size));
        let held =
            run.uses.iter().chain(run.on.map_or(&[][..], |on| on.uses())).copied().chain(own);
        let unbroken = on.filter(|&on| resources[on].barriers().is_some());
        let mut needs = (held.map(|(used, amount)| (used, amount - freed(used), run.start)))
            .chain(setup_uses.iter().map(|&(used, amount)| (used, amount, begin)))
            .chain(unbroken.map(|on| (on, 0, begin)));
        needs.find_map(|(resource, amount, time)| {
            let (level, capacity) = &levels[resource];
            if resources[resource].downtime().binary_search_by_key(&time, |period| period.1).is_ok()
            {
                return Some(Wait::Downtime { resource });
            }
            let is_short = resources[resource].kind() == Kind::Cumulative
                && level.at(time - 1) + amount > capacity.at(time - 1);
            is_short.then_some(Wait::Shortage { resource })
        })
    }
}
