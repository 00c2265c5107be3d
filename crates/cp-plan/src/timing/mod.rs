//! From an order to times: when work can start, given what was placed before it, and what the
//! placed tasks are worth.
//!
//! [`Timing::fit`] is the one routine that knows downtime, pauses, shared capacities and where setups
//! lie. The [`Board`] asks it about every gap, and annealing only about the end of a resource. The searches
//! for shops and projects have inner loops of their own, for the few features that they admit.

mod alone;
mod board;
mod list;
mod profile;
mod tally;

pub(crate) use alone::{earliest_times, least_setups};
pub(crate) use board::{Board, Direction, Gene};
pub(crate) use list::{drag, in_groups, sorted_by};
pub(crate) use tally::Tally;

use cp_formats::{Kind, Point};
use cp_schedule::{FOREVER, Gap, Length, Setup};

use crate::{Mode, Problem};
use profile::Profile;

/// The start and the end of a task that is not placed, or left out. No link makes another wait for it.
pub(crate) const NEVER: i64 = i64::MIN / 4;

/// A task, or a batch of them, that wants a time.
#[derive(Clone, Copy)]
pub(crate) struct Work<'a> {
    /// The task, or any of the batch's.
    pub(crate) task: usize,
    pub(crate) mode: &'a Mode,
    /// The mode's, or the longest in the batch.
    pub(crate) duration: i64,
    /// Its shares of cumulative resources, one for each.
    pub(crate) holds: &'a [(usize, i64)],
    /// What comes directly before it. The caller leaves room for that on its resource.
    pub(crate) setup: &'a Setup,
}

/// The cumulative resources over time.
pub(crate) struct Timing<'a> {
    problem: &'a Problem,
    /// The cumulative resources, and a profile for each resource.
    cumulative: Vec<usize>,
    profiles: Vec<Profile<'a>>,
    /// False while time runs backwards, to which downtime does not apply.
    pub(crate) has_clock: bool,
    /// Steps taken so far, as a measure of time that is the same on every machine.
    pub(crate) steps: u64,
}

impl<'a> Timing<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let resources = problem.resources();
        let cumulative =
            (0..resources.len()).filter(|&index| resources[index].kind() == Kind::Cumulative);
        let profiles = resources.iter().map(Profile::new).collect();
        Self { problem, cumulative: cumulative.collect(), profiles, has_clock: true, steps: 0 }
    }

    pub(crate) fn clear(&mut self) {
        self.cumulative.iter().for_each(|&index| self.profiles[index].clear());
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.cumulative
            .iter()
            .for_each(|&index| self.profiles[index].copy_from(&other.profiles[index]));
    }

    /// The first start from `start` on at which `work` can be done, and its end. Work that never fits
    /// ends past [`FOREVER`].
    #[inline(always)]
    pub(crate) fn fit(&mut self, work: Work<'_>, mut start: i64) -> (i64, i64) {
        let (own, lead) = (work.mode.resource(), work.setup.time());
        let barriers =
            own.and_then(|own| self.problem.resources()[own].barriers()).filter(|_| self.has_clock);
        // Work that may pause also passes a barrier of no length. No batch does.
        let may_pause = |own: usize| {
            self.problem.resources()[own].kind() != Kind::Batch
                && self.problem.tasks()[work.task].pauses()
        };
        let pauses = work.mode.length() == Length::Pausing
            || barriers.is_some() && own.is_some_and(may_pause);
        let is_plain = work.holds.is_empty() && work.setup.uses().is_empty() && !pauses;
        match own {
            _ if work.duration == 0 => {}
            Some(own) if is_plain => {
                start = match barriers {
                    Some(barriers) => self.past(barriers, start, lead, work.duration),
                    None => self.past_downtime(own, start, 0, work.duration),
                }
            }
            _ => return self.fit_shared(work, barriers.map(|barriers| &**barriers), start),
        }
        (start, start + work.duration)
    }

    /// Each resource in turn puts the start off, until none does.
    #[inline]
    fn fit_shared(
        &mut self,
        work: Work<'_>,
        barriers: Option<&[(i64, i64)]>,
        mut start: i64,
    ) -> (i64, i64) {
        let (task, lead) = (&self.problem.tasks()[work.task], work.setup.time());
        let pauses = task.pauses_in(*work.mode).filter(|_| self.has_clock);
        // Work that pauses only has to begin outside downtime.
        let unbroken = if task.pauses() { 1 } else { work.duration };
        loop {
            start = match (barriers, work.mode.resource()) {
                (Some(barriers), _) => self.past(barriers, start, lead, unbroken),
                (None, own) => own.map_or(start, |own| self.past_downtime(own, start, 0, unbroken)),
            };
            let (tried, end) =
                (start, pauses.map_or(start + work.duration, |_| task.end_in(*work.mode, start)));
            for &(resource, amount) in work.holds {
                start = self.past_downtime(resource, start, 0, unbroken);
                if pauses.is_none() || start == tried {
                    start = self.first_room(resource, amount, start, end - tried);
                }
            }
            for &(resource, amount) in work.setup.uses() {
                start = self.past_downtime(resource, start, lead, 0);
                start = self.first_room(resource, amount, start - lead, lead) + lead;
            }
            if start == tried {
                return (start, end);
            }
            if start >= FOREVER {
                return (start, start + work.duration);
            }
        }
    }

    /// The first time from `start` on at which `amount` of a cumulative resource is free for `length`.
    #[inline]
    pub(crate) fn first_room(
        &mut self,
        resource: usize,
        amount: i64,
        start: i64,
        length: i64,
    ) -> i64 {
        self.profiles[resource].first_fit(start, length, amount, &mut self.steps)
    }

    #[inline]
    fn past_downtime(&mut self, resource: usize, start: i64, before: i64, after: i64) -> i64 {
        let periods = self.problem.resources()[resource].downtime();
        if periods.is_empty() || !self.has_clock {
            start
        } else {
            self.past(periods, start, before, after)
        }
    }

    /// The first time from `time` on that has none of `periods` within `before` and `after` of it.
    #[inline]
    fn past(&mut self, periods: &[(i64, i64)], mut time: i64, before: i64, after: i64) -> i64 {
        let later = &periods[periods.partition_point(|period| period.1 + before <= time)..];
        for &(from, to) in later {
            if from >= time + after {
                break;
            }
            (time, self.steps) = (to + before, self.steps + 1);
        }
        time
    }

    /// Books `holds` for a period, or with a `sign` of -1 gives them back.
    #[inline]
    pub(crate) fn book(&mut self, holds: &[(usize, i64)], (from, to): (i64, i64), sign: i64) {
        for &(resource, amount) in holds {
            self.profiles[resource].add(from, to, sign * amount);
        }
    }
}

/// Adds shares to `holds`, which has one entry for each resource.
#[inline]
pub(crate) fn add_holds(holds: &mut Vec<(usize, i64)>, more: &[(usize, i64)]) {
    for &(resource, amount) in more {
        match holds.iter_mut().find(|held| held.0 == resource) {
            Some(held) => held.1 += amount,
            None => holds.push((resource, amount)),
        }
    }
}

/// When each task starts and ends.
#[derive(Clone)]
pub(crate) struct Times {
    pub(crate) starts: Vec<i64>,
    pub(crate) ends: Vec<i64>,
}

impl Times {
    pub(crate) fn new(tasks: usize) -> Self {
        Self { starts: vec![NEVER; tasks], ends: vec![NEVER; tasks] }
    }

    #[inline]
    pub(crate) fn set(&mut self, task: usize, (start, end): (i64, i64)) {
        (self.starts[task], self.ends[task]) = (start, end);
    }

    #[inline]
    pub(crate) fn runs(&self, task: usize) -> bool {
        self.starts[task] != NEVER
    }

    #[inline]
    pub(crate) fn point(&self, task: usize, point: Point) -> i64 {
        if point == Point::Start { self.starts[task] } else { self.ends[task] }
    }

    /// The first start from `start` on that leaves these gaps before work of `duration` or longer.
    #[inline]
    pub(crate) fn after_gaps(&self, gaps: &[Gap], duration: i64, start: i64) -> i64 {
        let ready = |gap: &Gap| {
            self.point(gap.earlier, gap.from) + gap.min
                - if gap.to == Point::End { duration } else { 0 }
        };
        gaps.iter().map(ready).fold(start, i64::max)
    }
}
