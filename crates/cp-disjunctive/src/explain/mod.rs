//! Lazy, lifted reasons for the findings of all rules.
//!
//! A reason is rebuilt from the domains just before the change. They are at least as tight as those
//! that the rule saw, so its argument still holds. Each reason names a set of tasks from which none
//! can be dropped, and spends what slack is left on wider windows.

mod note;
mod witnesses;

use cp_core::{Direction, Explanation, Task, Window};

use crate::clock::Clock;
use crate::findings::Cause;
use crate::machine::opposite;
pub(crate) use note::{Effect, Note};
use witnesses::Witnesses;

/// For [`Witnesses::cover`]: the set starts with its own first release.
const ANY_TIME: i64 = i64::MAX;

/// What a reason needs to know of the machine.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub(crate) tasks: &'a [Task],
    pub(crate) least_duration: i64,
    pub(crate) clock: &'a Clock,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Explainer {
    witnesses: Witnesses,
}

impl Explainer {
    pub(crate) fn explain(&mut self, machine: Scope<'_>, why: &mut Explanation<'_>) {
        let done = Note::from_words(why.note()).and_then(|note| match note {
            Note::Overload { direction, deadline } => {
                self.witnesses.gather(why, machine, direction, None, |d, _| d <= deadline);
                self.overload(deadline)
            }
            Note::Finding { direction, task, cause, effect } => {
                self.finding(why, machine, direction, task, cause, effect)
            }
        });
        debug_assert!(done.is_some(), "the argument of {:?} no longer holds", why.note());
        match done {
            Some(()) => self.witnesses.state(why, machine.clock),
            None => why.whole_domains(),
        }
    }

    /// The tasks lie in a window one unit shorter than they are.
    fn overload(&mut self, deadline: i64) -> Option<()> {
        let cover = self.witnesses.cover(ANY_TIME, deadline + 1)?;
        let spare = cover.release + cover.work - 1 - deadline;
        let release = cover.release - spare / 2;
        self.witnesses.require(release, |_| release + cover.work - 1);
        Some(())
    }

    /// States what the argument needs of the task itself, and requires the rest of the witnesses.
    fn finding(
        &mut self,
        why: &mut Explanation<'_>,
        machine: Scope<'_>,
        direction: Direction,
        index: usize,
        cause: Cause,
        effect: Effect,
    ) -> Option<()> {
        let (task, clock) = (machine.tasks[index].towards(direction), machine.clock);
        let duration = match clock.0 {
            None => effect.duration(why, task),
            Some(_) => clock.duration(why, index, task),
        };
        let [from, to] = [why.min(task.start()), why.max(task.end())];
        let window =
            Window::new(clock.reading(direction, from), clock.reading(direction, to), duration);
        // A task that was ruled out had no room beyond the bound, and the bound is just that.
        let (mut release, mut deadline) = (None, None);
        let bound = match (effect, cause) {
            (Effect::Bound, Cause::NotLast) => {
                -clock.release_for(opposite(direction), why.concluded_min(-task.end())?)
            }
            (Effect::Bound, _) => clock.release_for(direction, why.concluded_min(task.start())?),
            (_, Cause::NotLast) => *release.insert(window.release) + duration - 1,
            (_, _) => *deadline.insert(window.deadline) - duration + 1,
        };
        let mut gather = |qualifies: &dyn Fn(i64, i64) -> bool| {
            self.witnesses.gather(why, machine, direction, Some(index), qualifies);
        };
        match cause {
            Cause::Detectable => {
                gather(&|deadline, duration| deadline - duration < window.earliest_end());
                release = Some(self.detectable(window, bound)?);
            }
            Cause::Edge(limit) => {
                gather(&|deadline, _| deadline <= limit);
                release = Some(self.edge(window, limit, bound)?);
            }
            Cause::NotLast => {
                gather(&|deadline, duration| deadline - duration <= bound);
                deadline = Some(self.not_last(window, bound)?);
            }
        }
        release
            .into_iter()
            .for_each(|release| why.add(clock.starts_from(direction, task, release)));
        deadline.into_iter().for_each(|deadline| why.add(clock.ends_by(direction, task, deadline)));
        match (&clock.0, effect) {
            (None, _) => effect.add_premises(why, task),
            (Some(_), Effect::Absent) => {}
            (Some(_), _) => why.add(task.presence().at_least(1)),
        }
        Some(())
    }

    /// The witnesses cannot end before `bound`, and each starts before the task can end. Returns the
    /// release that this needs of the task.
    fn detectable(&mut self, window: Window, bound: i64) -> Option<i64> {
        let cover = self.witnesses.cover(ANY_TIME, bound)?;
        let last_start = self.witnesses.chosen().map(Window::latest_start).max()?;
        let divide = last_start + (window.earliest_end() - 1 - last_start) / 2;
        self.witnesses.require(bound - cover.work, |duration| divide + duration);
        Some(divide + 1 - window.duration)
    }

    /// One set leaves the task no room by `limit`, so the task ends later. A second set cannot end
    /// before `bound`, and each of its tasks starts by that limit. Returns the release that this
    /// needs of the task.
    fn edge(&mut self, window: Window, limit: i64, bound: i64) -> Option<i64> {
        let crowd = self.witnesses.cover(window.release, limit + 1 - window.duration)?;
        let limit = crowd.release + crowd.work + window.duration - 1;
        self.witnesses.require(crowd.release, |_| limit);
        let cover = self.witnesses.cover(ANY_TIME, bound)?;
        self.witnesses.require(bound - cover.work, |duration| limit + duration);
        Some(crowd.release)
    }

    /// The witnesses cannot all end before the task starts, and each starts by `bound`. Returns the
    /// deadline that this needs of the task.
    fn not_last(&mut self, window: Window, bound: i64) -> Option<i64> {
        let target = window.latest_start() + 1;
        let cover = self.witnesses.cover(ANY_TIME, target)?;
        self.witnesses.require(target - cover.work, |duration| bound + duration);
        Some(window.deadline)
    }
}
