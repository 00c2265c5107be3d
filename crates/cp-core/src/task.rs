//! Tasks, as all scheduling constraints see them.

use crate::{
    Conflict, Event, Explanation, IntVar, MAX_VALUE, Model, PostError, Priority, Propagator, Setup,
    Store,
};

/// In place of a presence, for posting to refuse: the task was made optional twice.
const TWO_PRESENCES: i64 = -MAX_VALUE;

/// The direction of time. A rule is written once, forwards, and also run on mirrored tasks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Time as it is.
    Forward,
    /// Time negated: starts and ends change places.
    Backward,
}

impl Direction {
    /// Both directions.
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];
}

/// Work that occupies the half-open interval `start..end`.
///
/// A task can be optional. An absent task takes no resource, and resources do not restrict its
/// start, so the alternatives of one job on several resources can share their variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Task {
    start: IntVar,
    duration: IntVar,
    end: IntVar,
    presence: IntVar,
}

impl Task {
    /// A required task of fixed duration. For a variable duration, see [`Model::task`].
    pub fn new(start: IntVar, duration: i64) -> Self {
        Self { start, duration: duration.into(), end: start + duration, presence: 1.into() }
    }

    /// The same task, present only if the Boolean `presence` is 1.
    ///
    /// A task has one presence, so posting refuses a task that was made optional on two different
    /// variables. Give it a third one that is 1 exactly if both are.
    #[must_use]
    pub fn optional(self, presence: IntVar) -> Self {
        let presence = match [self.presence, presence] {
            [old, new] if old == 1.into() || old == new => new,
            [old, new] if new == 1.into() => old,
            both if both.contains(&0.into()) => 0.into(),
            _ => TWO_PRESENCES.into(),
        };
        Self { presence, ..self }
    }

    /// The first moment of work.
    #[inline]
    pub fn start(self) -> IntVar {
        self.start
    }

    /// The length of the work.
    #[inline]
    pub fn duration(self) -> IntVar {
        self.duration
    }

    /// The first moment after the work.
    #[inline]
    pub fn end(self) -> IntVar {
        self.end
    }

    /// 1 if the task is present, 0 if not.
    #[inline]
    pub fn presence(self) -> IntVar {
        self.presence
    }

    /// The task as seen in `direction`. Raising the mirrored start lowers the real end.
    #[inline]
    #[must_use]
    pub fn towards(self, direction: Direction) -> Self {
        match direction {
            Direction::Forward => self,
            Direction::Backward => Self { start: -self.end, end: -self.start, ..self },
        }
    }

    /// The current window, with the least duration.
    #[inline]
    pub fn window(self, store: &Store) -> Window {
        Window::new(store.min(self.start), store.max(self.end), store.min(self.duration))
    }

    /// Whether the task is known to be present.
    #[inline]
    pub fn is_present(self, store: &Store) -> bool {
        store.min(self.presence) == 1
    }

    /// Whether the task is known to be absent.
    #[inline]
    pub fn is_absent(self, store: &Store) -> bool {
        store.max(self.presence) == 0
    }

    /// Checks a task at the posting of `constraint`.
    ///
    /// # Errors
    /// On a bad variable, a duration that can be negative, or a presence that is not Boolean.
    pub fn check(self, store: &Store, constraint: &'static str) -> Result<(), PostError> {
        store.check(&[self.start, self.duration, self.end, self.presence])?;
        if store.min(self.duration) < 0 {
            return Err(PostError::invalid(constraint, "a duration is negative"));
        }
        if self.presence == TWO_PRESENCES.into() {
            return Err(PostError::invalid(constraint, "a task is optional on two variables"));
        }
        if store.min(self.presence) < 0 || store.max(self.presence) > 1 {
            return Err(PostError::invalid(constraint, "a presence is not 0 or 1"));
        }
        Ok(())
    }

    /// Watches the bounds of all the task's variables under one tag.
    pub fn watch(self, setup: &mut Setup<'_>, tag: usize) {
        setup.watch_tagged(self.start, Event::Bounds, tag);
        let others = [self.end, self.duration, self.presence];
        for var in others.into_iter().filter(|var| ![0, self.start.index()].contains(&var.index()))
        {
            setup.watch_tagged(var, Event::Bounds, tag);
        }
    }
}

/// The plain numbers on which scheduling rules work: a task of some duration that must lie in
/// `release..deadline`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Window {
    /// The earliest start.
    pub release: i64,
    /// The latest end.
    pub deadline: i64,
    /// The least duration.
    pub duration: i64,
}

impl Window {
    /// A window from its three numbers.
    #[inline]
    pub const fn new(release: i64, deadline: i64, duration: i64) -> Self {
        Self { release, deadline, duration }
    }

    /// `release + duration`.
    #[inline]
    pub const fn earliest_end(self) -> i64 {
        self.release + self.duration
    }

    /// `deadline - duration`.
    #[inline]
    pub const fn latest_start(self) -> i64 {
        self.deadline - self.duration
    }

    /// The window with time negated.
    #[inline]
    #[must_use]
    pub const fn mirrored(self) -> Self {
        Self::new(-self.deadline, -self.release, self.duration)
    }
}

impl Model {
    /// A required task whose duration is a variable. Creates its end, and removes negative
    /// durations.
    ///
    /// # Errors
    /// On a bad variable, or an end out of range.
    pub fn task(&mut self, start: IntVar, duration: IntVar) -> Result<Task, PostError> {
        self.check(&[start, duration])?;
        if self.set_min(duration, 0).is_err() {
            return Ok(Task::new(start, 0));
        }
        if let Some(duration) = self.value(duration) {
            return Ok(Task::new(start, duration));
        }
        let latest_end = self.max(start) + self.max(duration);
        self.check(&[latest_end.into()])?;
        let earliest_end = self.min(start) + self.min(duration);
        let end = self.int_var(earliest_end..=latest_end);
        self.post(TaskEnd([start, duration, -end]))?;
        Ok(Task { start, duration, end, presence: 1.into() })
    }
}

/// Bounds consistency for three views that sum to zero.
struct TaskEnd([IntVar; 3]);

impl TaskEnd {
    /// The six ways to read the equation as `first ≥ second + third`.
    fn reading(&self, index: usize) -> [IntVar; 3] {
        let [a, b, c] = [0, 1, 2].map(|shift| self.0[(index + shift) % 3]);
        if index < 3 { [a, -b, -c] } else { [-a, b, c] }
    }
}

impl Propagator for TaskEnd {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.0, Event::Bounds);
        setup.priority(Priority::Constant);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        for index in 0..6 {
            let [sum, left, right] = self.reading(index);
            let least = store.min(left) + store.min(right);
            if least > store.min(sum) {
                store.note(&[index as i64]);
                store.set_min(sum, least)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let [sum, left, right] = self.reading(why.note()[0] as usize);
        let Some(needed) = why.concluded_min(sum) else { return why.whole_domains() };
        why.add(left.at_least(needed - why.min(right)));
        why.add_min(right);
    }
}
