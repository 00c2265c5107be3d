//! From an order to times: when work can start, given what was placed before it, and what the
//! placed tasks are worth.
//!
//! Dispatching and annealing differ only in where they try a task. The tabu and the genetic search
//! have inner loops of their own, for the few features that they admit.

mod profile;
mod tally;

pub(crate) use tally::Tally;

use crate::Problem;
use profile::Profile;

/// A task, or a batch of them, that wants a time.
#[derive(Clone, Copy)]
pub(crate) struct Work<'a> {
    pub(crate) resource: Option<usize>,
    pub(crate) duration: i64,
    /// Its shares of cumulative resources, each within the capacity.
    pub(crate) holds: &'a [(usize, i64)],
}

/// The cumulative resources over time.
pub(crate) struct Timing<'a> {
    problem: &'a Problem,
    profiles: Vec<Profile>,
    /// False while time runs backwards, to which downtime does not apply.
    pub(crate) has_clock: bool,
    /// Steps taken so far, as a measure of time that is the same on every machine.
    pub(crate) steps: u64,
}

impl<'a> Timing<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let profiles = vec![Profile::new(); problem.resources().len()];
        Self { problem, profiles, has_clock: true, steps: 0 }
    }

    pub(crate) fn clear(&mut self) {
        self.profiles.iter_mut().for_each(Profile::clear);
    }

    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.profiles.iter_mut().zip(&other.profiles).for_each(|(own, other)| own.copy_from(other));
    }

    /// The first start from `start` on that avoids downtime and fits every cumulative resource.
    #[inline]
    pub(crate) fn first_fit(&mut self, work: Work<'_>, mut start: i64) -> i64 {
        let (resources, has_clock) = (self.problem.resources(), self.has_clock);
        let after_downtime = |resource: usize, start| match has_clock {
            true => resources[resource].after_downtime(start, work.duration),
            false => start,
        };
        while work.duration > 0 {
            start = work.resource.map_or(start, |resource| after_downtime(resource, start));
            let tried = start;
            for &(resource, amount) in work.holds {
                let limit = resources[resource].capacity() - amount;
                start =
                    self.profiles[resource].first_fit(start, work.duration, limit, &mut self.steps);
                start = after_downtime(resource, start);
            }
            if start == tried {
                break;
            }
        }
        start
    }

    #[inline]
    pub(crate) fn book(&mut self, work: Work<'_>, start: i64) {
        for &(resource, amount) in work.holds {
            self.profiles[resource].add(start, start + work.duration, amount);
        }
    }
}
