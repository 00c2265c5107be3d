//! The tasks' variables: reading windows from the store, and writing findings back.

use cp_core::{Conflict, Direction, Downtime, Explanation, Setup, Store, Task, Window};

use crate::clock::Clock;
use crate::explain::{Effect, Explainer, Note, Scope};
use crate::findings::{Cause, Finding, Findings, Overload};
use crate::snapshot::{IDLE, Role, Snapshot};
use crate::{MOST_WORK, ZeroDuration};

/// Whether sums of these durations could overflow in the rules on sets.
pub(crate) fn are_heavy(durations: impl Iterator<Item = i64>) -> bool {
    durations.fold(0, i64::saturating_add) > MOST_WORK
}

pub(crate) fn opposite(direction: Direction) -> Direction {
    Direction::BOTH[1 - direction as usize]
}

/// The tasks that can use one machine.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub(crate) tasks: Vec<Task>,
    /// A task uses the machine if it is present and at least this long: 0 or 1.
    pub(crate) least_duration: i64,
    /// Whether a task of duration 0 can take part.
    pub(crate) has_points: bool,
    /// Whether the greatest durations [are heavy](are_heavy).
    pub(crate) is_heavy: bool,
    clock: Clock,
    /// The durations, if all tasks are required and all durations fixed.
    fixed_durations: Option<Vec<i64>>,
    explainer: Explainer,
}

impl Machine {
    /// Leaves out the tasks that are already known not to use the machine.
    pub(crate) fn new(store: &Store, tasks: &[Task], zero_duration: ZeroDuration) -> Self {
        let least_duration = i64::from(zero_duration == ZeroDuration::Exempt);
        let mut tasks = tasks.to_vec();
        tasks.retain(|&task| Self::can_use(store, task, least_duration));
        let has_points =
            least_duration == 0 && tasks.iter().any(|task| store.min(task.duration()) == 0);
        let fixed = |task: &Task| store.value(task.duration()).filter(|_| task.is_present(store));
        let fixed_durations = tasks.iter().map(fixed).collect();
        let is_heavy = are_heavy(tasks.iter().map(|task| store.max(task.duration())));
        let (clock, explainer) = Default::default();
        Self { tasks, least_duration, has_points, is_heavy, clock, fixed_durations, explainer }
    }

    /// The tasks that have work, with the downtime cut out.
    pub(crate) fn in_worked_time(
        store: &Store,
        tasks: &[Task],
        downtime: &Downtime,
        works: &[i64],
    ) -> Self {
        let working = tasks.iter().zip(works).filter(|(task, w)| **w > 0 && !task.is_absent(store));
        let (tasks, works): (Vec<Task>, Vec<i64>) = working.unzip();
        Self {
            tasks,
            least_duration: 1,
            has_points: false,
            is_heavy: are_heavy(works.iter().copied()),
            clock: Clock::worked(downtime, works),
            fixed_durations: None,
            explainer: Explainer::default(),
        }
    }

    /// Whether `task` may still be present and long enough to count.
    pub(crate) fn can_use(store: &Store, task: Task, least_duration: i64) -> bool {
        !task.is_absent(store) && store.max(task.duration()) >= least_duration
    }

    pub(crate) fn len(&self) -> usize {
        self.tasks.len()
    }

    /// Watches each task under its index.
    pub(crate) fn watch(&self, setup: &mut Setup<'_>) {
        for (index, task) in self.tasks.iter().enumerate() {
            task.watch(setup, index);
        }
    }

    /// The window and the role of a task. One that is exempt unless it gets longer is optional,
    /// with duration 1. One that may also be absent is idle, as a clash would settle neither.
    #[inline]
    pub(crate) fn read(&self, store: &Store, index: usize) -> (Window, Role) {
        let task = self.tasks[index];
        let window = task.window(store);
        match (task.is_present(store), window.duration >= self.least_duration) {
            (true, true) => (window, Role::Required),
            (false, true) if !task.is_absent(store) => (window, Role::Optional),
            (true, false) if store.max(task.duration()) > 0 => {
                (Window { duration: 1, ..window }, Role::Optional)
            }
            _ => (IDLE, Role::Idle),
        }
    }

    /// Reads and sorts all tasks.
    #[inline]
    pub(crate) fn read_all(&self, store: &Store, snapshot: &mut Snapshot) {
        if let Some(durations) = &self.fixed_durations {
            let tasks = self.tasks.iter().zip(durations);
            for (window, (task, &duration)) in snapshot.windows.iter_mut().zip(tasks) {
                *window = Window::new(store.min(task.start()), store.max(task.end()), duration);
            }
            snapshot.roles.fill(Role::Required);
        } else if let Some(time) = &self.clock.0 {
            for (index, (task, &work)) in self.tasks.iter().zip(&time.works).enumerate() {
                let [release, deadline] = [store.min(task.start()), store.max(task.end())]
                    .map(|bound| time.downtimes[0].worked(bound));
                let window = Window::new(release, deadline, work);
                (snapshot.windows[index], snapshot.roles[index]) = match task.is_present(store) {
                    true => (window, Role::Required),
                    false if task.is_absent(store) => (IDLE, Role::Idle),
                    false => (window, Role::Optional),
                };
            }
        } else {
            for index in 0..self.len() {
                (snapshot.windows[index], snapshot.roles[index]) = self.read(store, index);
            }
        }
        snapshot.sort();
    }

    /// Enforces and empties `findings`, which were made in `direction`. Returns whether any had an
    /// effect.
    #[inline]
    pub(crate) fn apply(
        &self,
        store: &mut Store,
        snapshot: &Snapshot,
        direction: Direction,
        findings: &mut Findings,
    ) -> Result<bool, Conflict> {
        if findings.list.is_empty() {
            return Ok(false);
        }
        findings.list.drain(..).try_fold(false, |changed, finding| {
            Ok(self.enforce(store, snapshot, direction, finding)? || changed)
        })
    }

    #[inline]
    fn enforce(
        &self,
        store: &mut Store,
        snapshot: &Snapshot,
        direction: Direction,
        Finding { task, bound, cause }: Finding,
    ) -> Result<bool, Conflict> {
        let task = task as usize;
        let note = |store: &mut Store, effect| {
            store.note(&Note::Finding { direction, task, cause, effect }.words());
        };
        let (direction, bound) = if cause == Cause::NotLast {
            (opposite(direction), -bound)
        } else {
            (direction, bound)
        };
        self.delay(store, snapshot, direction, task, bound, note)
    }

    /// Enforces that a task starts at `bound` or later if it uses the machine, and returns whether
    /// that had an effect. The start of an optional task may serve other machines too, so it does not
    /// move. If it has no room after the bound, it does not use this machine.
    #[inline]
    pub(crate) fn delay(
        &self,
        store: &mut Store,
        snapshot: &Snapshot,
        direction: Direction,
        index: usize,
        bound: i64,
        note: impl FnOnce(&mut Store, Effect),
    ) -> Result<bool, Conflict> {
        let task = self.tasks[index].towards(direction);
        let duration = snapshot.windows[index].duration;
        let (effect, var, least) = if snapshot.roles[index] == Role::Required {
            (Effect::Bound, task.start(), self.clock.time(direction, bound))
        } else if bound + duration <= self.clock.reading(direction, store.max(task.end())) {
            return Ok(false);
        } else if self.clock.0.is_some() || store.min(task.duration()) >= duration {
            (Effect::Absent, -task.presence(), 0)
        } else {
            (Effect::Empty, -task.duration(), 0)
        };
        if least <= store.min(var) {
            return Ok(false);
        }
        note(store, effect);
        store.set_min(var, least).map(|()| true)
    }

    /// Fails on an overload that was found in `direction`.
    #[cold]
    pub(crate) fn fail(store: &mut Store, direction: Direction, overload: Overload) -> Conflict {
        store.note(&Note::Overload { direction, deadline: overload.0 }.words());
        Conflict
    }

    /// Explains a change made by [`apply`](Self::apply), or a conflict from [`fail`](Self::fail).
    pub(crate) fn explain(&mut self, why: &mut Explanation<'_>) {
        let (tasks, least_duration, clock) = (&self.tasks, self.least_duration, &self.clock);
        self.explainer.explain(Scope { tasks, least_duration, clock }, why);
    }
}
