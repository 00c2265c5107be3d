//! The bounds of a task of variable length, given that it is present, and their reasons.

use cp_core::{Conflict, Direction, Explanation, IntVar, Store, Task};

use super::tasks::Tasks;
use crate::job::Job;

/// Something in which the tasks of one batch agree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Measure {
    Start,
    End,
    Length,
    /// The negated length, whose lower bound is the length's upper one.
    Brevity,
}

use Measure::{Brevity, End, Length, Start};

const MEASURES: [Measure; 4] = [Start, End, Length, Brevity];

/// A task as seen in one direction, with its bounds at some moment.
#[derive(Clone, Copy)]
pub(super) struct Extent<'a> {
    pub(super) index: usize,
    pub(super) direction: Direction,
    pub(super) task: &'a Task,
    pub(super) job: &'a Job,
    /// By measure, apart from brevity.
    low: [i64; 3],
    high: [i64; 3],
}

impl Tasks {
    #[inline]
    pub(super) fn extent(&self, store: &Store, direction: Direction, index: usize) -> Extent<'_> {
        self.extent_by(|var| store.min(var), direction, index)
    }

    pub(super) fn past(&self, why: &Explanation, direction: Direction, index: usize) -> Extent<'_> {
        self.extent_by(|var| why.min(var), direction, index)
    }

    #[inline]
    fn extent_by(
        &self,
        min: impl Fn(IntVar) -> i64,
        direction: Direction,
        index: usize,
    ) -> Extent<'_> {
        let (task, job) = (self.task(direction, index), &self.jobs[index]);
        let (release, deadline) = (min(task.start()), -min(-task.end()));
        let earliest_end = min(task.end()).max(release + job.duration);
        let latest_start = (-min(-task.start())).min(deadline - job.duration);
        let low = [release, earliest_end, min(task.duration()).max(job.duration)];
        let high = [latest_start, deadline, -min(-task.duration())];
        Extent { index, direction, task, job, low, high }
    }

    /// Begins to explain a call of [`Extent::raise`]. Returns the task, the measure, the least value
    /// that is left to justify, and the cause.
    pub(super) fn recall(&self, why: &mut Explanation) -> (Extent<'_>, Measure, i64, [i64; 2]) {
        let note = why.note();
        let own = self.past(why, Direction::BOTH[note[0] as usize], note[1] as usize);
        let (measure, value) = (MEASURES[note[2] as usize], note[3]);
        let needed = if note[4] == 1 {
            own.add_presence(why);
            why.concluded_min(own.var(measure)).unwrap_or(value)
        } else {
            own.add_at_most(why, measure, value - 1);
            value
        };
        (own, measure, needed, [note[5], note[6]])
    }
}

impl Extent<'_> {
    #[inline]
    pub(super) fn low(&self, measure: Measure) -> i64 {
        if measure == Brevity { -self.high[Length as usize] } else { self.low[measure as usize] }
    }

    #[inline]
    pub(super) fn high(&self, measure: Measure) -> i64 {
        if measure == Brevity { -self.low[Length as usize] } else { self.high[measure as usize] }
    }

    fn var(&self, measure: Measure) -> IntVar {
        match measure {
            Start => self.task.start(),
            End => self.task.end(),
            Length => self.task.duration(),
            Brevity => -self.task.duration(),
        }
    }

    /// Raises a measure of a present task. An optional one that cannot follow becomes absent.
    #[inline]
    pub(super) fn raise(
        &self,
        store: &mut Store,
        measure: Measure,
        value: i64,
        [first, second]: [i64; 2],
    ) -> Result<(), Conflict> {
        if value <= self.low(measure) {
            return Ok(());
        }
        let is_present = self.task.is_present(store);
        if !is_present && (value <= self.high(measure) || self.task.is_absent(store)) {
            return Ok(());
        }
        let (direction, index) = (self.direction as i64, self.index as i64);
        store.note(&[direction, index, measure as i64, value, is_present.into(), first, second]);
        match is_present {
            true => store.set_min(self.var(measure), value),
            false => store.set_max(self.task.presence(), 0),
        }
    }

    pub(super) fn add_presence(&self, why: &mut Explanation) {
        why.add(self.task.presence().at_least(1));
    }

    /// Whether the task, if present, is sure to run at `moment`.
    #[inline]
    pub(super) fn covers(&self, moment: i64) -> bool {
        (self.high(Start)..self.low(End)).contains(&moment)
    }

    pub(super) fn was_running(&self, why: &Explanation, moment: i64) -> bool {
        self.covers(moment) && why.min(self.task.presence()) == 1
    }

    pub(super) fn add_running(&self, why: &mut Explanation, moment: i64) {
        self.add_presence(why);
        self.add_at_most(why, Start, moment);
        self.add_at_least(why, End, moment + 1);
    }

    /// Adds the reason for `value`, which is at most [`low`](Self::low).
    pub(super) fn add_at_least(&self, why: &mut Explanation, measure: Measure, value: i64) {
        let atom = self.var(measure).at_least(value);
        match measure {
            End if !why.is_true(atom) => self.add_at_least(why, Start, value - self.job.duration),
            Length if value <= self.job.duration => {}
            _ => why.add(atom),
        }
    }

    /// Adds the reason for `value`, which is at least [`high`](Self::high).
    pub(super) fn add_at_most(&self, why: &mut Explanation, measure: Measure, value: i64) {
        let atom = self.var(measure).at_most(value);
        match measure {
            Start if !why.is_true(atom) => self.add_at_most(why, End, value + self.job.duration),
            Brevity => self.add_at_least(why, Length, -value),
            _ => why.add(atom),
        }
    }

    /// Whether families and sizes allow a common batch.
    #[inline]
    pub(super) fn suits(&self, other: &Self, capacity: i64) -> bool {
        self.job.family == other.job.family
            && self.job.size.exact + other.job.size.exact <= capacity
    }

    /// A measure in which this task is sure to be above the other.
    #[inline]
    pub(super) fn exceeds(&self, other: &Self) -> Option<Measure> {
        [Start, End, Length].into_iter().find(|&measure| self.low(measure) > other.high(measure))
    }

    #[inline]
    pub(super) fn can_share(&self, other: &Self, capacity: i64) -> bool {
        self.suits(other, capacity)
            && self.exceeds(other).is_none()
            && other.exceeds(self).is_none()
    }

    /// Adds why the two [cannot share](Self::can_share) a batch. Where it can, the reason keeps a
    /// bound of this task and weakens the other's.
    pub(super) fn add_apart(&self, why: &mut Explanation, other: &Self, capacity: i64) {
        if !self.suits(other, capacity) {
        } else if let Some(measure) = other.exceeds(self) {
            let least = if measure == Length { other.job.duration } else { i64::MIN };
            let border = least.max(self.high(measure) + 1);
            other.add_at_least(why, measure, border);
            self.add_at_most(why, measure, border - 1);
        } else if let Some(measure) = self.exceeds(other) {
            let border = match measure {
                Length => self.job.duration.max(other.high(Length) + 1),
                _ => self.low(measure),
            };
            self.add_at_least(why, measure, border);
            other.add_at_most(why, measure, border - 1);
        }
    }
}
