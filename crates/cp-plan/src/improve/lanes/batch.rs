//! A load of tasks, with all that its timing and its cost need summed up.

use cp_formats::{Kind, Term};

use crate::Mode;
use crate::aim::Aim;

/// What a task's end costs, with the weights of the objective multiplied in.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub(super) release: i64,
    deadline: i64,
    /// The deadline, if it has no due time.
    pub(super) due: i64,
    if_late: i64,
    per_late: i64,
    per_end: i64,
    longest: i64,
    pub(super) family: Option<usize>,
}

impl Job {
    pub(super) fn new(aim: &Aim, task: &crate::Task) -> Self {
        let horizon = aim.problem.horizon();
        let deadline = task.deadline().map_or(horizon, |deadline| deadline.min(horizon));
        let weight = |term| aim.weight(term) * task.weight();
        let [if_late, per_late] =
            [Term::Late, Term::Tardiness].map(|term| task.due().map_or(0, |_| weight(term)));
        let (due, longest) =
            (task.due().unwrap_or(deadline), task.longest_batch().unwrap_or(i64::MAX));
        Self {
            release: task.release(),
            deadline,
            due,
            if_late,
            per_late,
            per_end: weight(Term::FlowTime),
            longest,
            family: task.family(),
        }
    }
}

/// A task in one of its modes.
pub(super) type Guest<'a> = (usize, &'a Mode);

#[derive(Clone, Default)]
pub(super) struct Batch<'a> {
    pub(super) guests: Vec<Guest<'a>>,
    pub(super) family: Option<usize>,
    pub(super) release: i64,
    pub(super) duration: i64,
    longest: i64,
    /// What is left of the capacity; negative on a machine.
    room: i64,
    /// The cost is `fixed + per_end * end` up to `first_due`, and has the `late` line on top from
    /// `last_due` to `first_deadline`.
    fixed: f64,
    per_end: f64,
    late: (f64, f64),
    first_due: i64,
    last_due: i64,
    first_deadline: i64,
    /// Its resource, and its place there.
    pub(super) at: (usize, usize),
}

impl Batch<'_> {
    /// Sums up the guests, which are at least one and of one family. `None` if they cannot share a load.
    pub(super) fn sum_up(&mut self, aim: &Aim, jobs: &[Job]) -> Option<()> {
        let resource = &aim.problem.resources()[self.guests[0].1.resource()?];
        let (mut size, cost) = (0, aim.weight(Term::Cost));
        (self.release, self.duration, self.longest, self.fixed, self.per_end) =
            (0, 0, i64::MAX, 0.0, 0.0);
        (self.late, self.first_due, self.last_due, self.first_deadline) =
            ((0.0, 0.0), i64::MAX, i64::MIN, i64::MAX);
        for &(task, mode) in &self.guests {
            let job = &jobs[task];
            (size, self.duration) = (size + mode.size(), self.duration.max(mode.duration()));
            (self.release, self.longest) =
                (self.release.max(job.release), self.longest.min(job.longest));
            (self.first_due, self.last_due) =
                (self.first_due.min(job.due), self.last_due.max(job.due));
            self.first_deadline = self.first_deadline.min(job.deadline);
            self.late.0 += job.if_late as f64 - job.per_late as f64 * job.due as f64;
            self.late.1 += job.per_late as f64;
            self.per_end += job.per_end as f64;
            self.fixed += if cost > 0 {
                (cost * aim.problem.tasks()[task].cost_in(*mode)) as f64
            } else {
                0.0
            };
        }
        (self.family, self.room) = (jobs[self.guests[0].0].family, -1);
        if resource.kind() == Kind::Batch {
            let run = aim.weight(Term::Batches) + aim.weight(Term::RunTime) * self.duration;
            (self.room, self.fixed) = (resource.capacity() - size, self.fixed + run as f64);
            return (self.room >= 0 && self.duration <= self.longest).then_some(());
        }
        (self.guests.len() == 1).then_some(())
    }

    /// Whether a task could join, on the batch's resource.
    pub(super) fn admits(&self, job: &Job, mode: &Mode) -> bool {
        mode.size() <= self.room
            && self.duration.max(mode.duration()) <= self.longest.min(job.longest)
    }

    /// Its share of the score if it ends at `end`, and whether it then breaks a deadline. `overrun` is the price of a
    /// unit of time past one.
    #[inline]
    pub(super) fn score(&self, end: i64, jobs: &[Job], overrun: f64) -> (f64, bool) {
        let (base, is_broken) = (self.fixed + self.per_end * end as f64, end > self.first_deadline);
        if end <= self.first_due && !is_broken {
            return (base, false);
        }
        if end > self.last_due && !is_broken {
            return (base + self.late.0 + self.late.1 * end as f64, false);
        }
        let own = |&(task, _): &Guest| {
            let job = &jobs[task];
            let late = if end > job.due {
                job.if_late as f64 + job.per_late as f64 * (end - job.due) as f64
            } else {
                0.0
            };
            late + overrun * (end - job.deadline).max(0) as f64
        };
        (base + self.guests.iter().map(own).sum::<f64>(), is_broken)
    }
}
