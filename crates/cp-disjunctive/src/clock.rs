//! The time in which the rules reason: real time, or worked time.
//!
//! Cutting the downtime out keeps tasks that do not overlap apart, and leaves each at least as long
//! as its work. So every rule holds in worked time too, where a task that stretches has one length.

use std::rc::Rc;

use cp_core::{Atom, Direction, Downtime, Explanation, Task};

/// Translates between the variables of a machine's tasks and the rules' numbers. The default is
/// real time. Tasks and readings are as seen in the given direction.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clock(pub(crate) Option<Rc<WorkedTime>>);

#[derive(Debug)]
pub(crate) struct WorkedTime {
    /// Forwards and mirrored.
    pub(crate) downtimes: [Downtime; 2],
    /// By task, all positive.
    pub(crate) works: Vec<i64>,
}

impl Clock {
    pub(crate) fn worked(downtime: &Downtime, works: Vec<i64>) -> Self {
        let downtimes = Direction::BOTH.map(|direction| downtime.towards(direction));
        Self(Some(Rc::new(WorkedTime { downtimes, works })))
    }

    #[inline]
    fn downtime(&self, direction: Direction) -> Option<&Downtime> {
        self.0.as_ref().map(|time| &time.downtimes[direction as usize])
    }

    #[inline]
    pub(crate) fn reading(&self, direction: Direction, time: i64) -> i64 {
        self.downtime(direction).map_or(time, |downtime| downtime.worked(time))
    }

    /// The first time with this reading.
    #[inline]
    pub(crate) fn time(&self, direction: Direction, reading: i64) -> i64 {
        self.downtime(direction).map_or(reading, |downtime| downtime.first_time(reading))
    }

    /// The least release from which follows that a task starts at `time` or later.
    #[inline]
    pub(crate) fn release_for(&self, direction: Direction, time: i64) -> i64 {
        self.reading(direction, time - 1) + 1
    }

    #[inline]
    pub(crate) fn starts_from(&self, direction: Direction, task: Task, release: i64) -> Atom {
        task.start().at_least(self.time(direction, release))
    }

    #[inline]
    pub(crate) fn ends_by(&self, direction: Direction, task: Task, deadline: i64) -> Atom {
        task.end().at_most(self.downtime(direction).map_or(deadline, |it| it.last_time(deadline)))
    }

    /// The least duration that the task with the number `index` had.
    #[inline]
    pub(crate) fn duration(&self, why: &Explanation<'_>, index: usize, task: Task) -> i64 {
        self.0.as_ref().map_or_else(|| why.min(task.duration()), |time| time.works[index])
    }

    /// Adds that a task lasts at least `duration`. Its work needs no reason.
    #[inline]
    pub(crate) fn add_duration(&self, why: &mut Explanation<'_>, task: Task, duration: i64) {
        if self.0.is_none() {
            why.add(task.duration().at_least(duration));
        }
    }
}
