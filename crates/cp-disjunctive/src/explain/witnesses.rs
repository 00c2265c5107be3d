//! Picks the few tasks that a reason needs, and the widest windows that serve.

use cp_core::{Direction, Explanation, Task, Window};

use super::Scope;
use crate::clock::Clock;

/// A task that may appear in a reason, with the bounds that the reason needs of it so far.
#[derive(Clone, Copy, Debug)]
pub(super) struct Witness {
    task: Task,
    direction: Direction,
    pub(super) window: Window,
    /// Whether the latest [`Witnesses::cover`] chose it.
    chosen: bool,
    /// The release and the deadline that are needed, once it is part of the reason.
    needs: Option<(i64, i64)>,
}

/// A set of tasks, none of which starts before `release`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cover {
    pub(super) release: i64,
    pub(super) work: i64,
}

/// Sorted by falling release.
#[derive(Clone, Debug, Default)]
pub(super) struct Witnesses(Vec<Witness>);

impl Witnesses {
    /// Starts over with the required tasks but `except` whose past windows `qualify`.
    #[inline]
    pub(super) fn gather(
        &mut self,
        why: &Explanation<'_>,
        Scope { tasks, least_duration, clock }: Scope<'_>,
        direction: Direction,
        except: Option<usize>,
        qualifies: impl Fn(i64, i64) -> bool,
    ) {
        self.0.clear();
        for (index, task) in tasks.iter().enumerate() {
            let task = task.towards(direction);
            let deadline = clock.reading(direction, why.max(task.end()));
            let duration = clock.duration(why, index, task);
            if qualifies(deadline, duration)
                && Some(index) != except
                && duration >= least_duration
                && why.min(task.presence()) == 1
            {
                let release = clock.reading(direction, why.min(task.start()));
                let window = Window::new(release, deadline, duration);
                self.0.push(Witness { task, direction, window, chosen: false, needs: None });
            }
        }
        self.0.sort_unstable_by_key(|witness| -witness.window.release);
    }

    /// Chooses a set that cannot end before `target`, even if it may start as early as `earliest`,
    /// and from which no task can be dropped. Tasks already in the reason cost nothing, and stay.
    pub(super) fn cover(&mut self, earliest: i64, target: i64) -> Option<Cover> {
        let mut cover = Cover { release: earliest, work: 0 };
        let mut count = 0;
        while cover.release == i64::MAX || cover.release + cover.work < target {
            let window = self.0.get(count)?.window;
            cover.release = earliest.min(window.release);
            cover.work += window.duration;
            count += 1;
        }
        for (place, witness) in self.0.iter_mut().enumerate() {
            let spare = cover.release + cover.work - target;
            let is_spare =
                place + 1 < count && witness.needs.is_none() && witness.window.duration <= spare;
            witness.chosen = place < count && !is_spare;
            if is_spare {
                cover.work -= witness.window.duration;
            }
        }
        Some(cover)
    }

    /// The windows of the latest cover.
    pub(super) fn chosen(&self) -> impl Iterator<Item = Window> {
        self.0.iter().filter(|witness| witness.chosen).map(|witness| witness.window)
    }

    /// Puts the latest cover into the reason, within `release` and a `deadline` that depends on each
    /// task's duration.
    pub(super) fn require(&mut self, release: i64, deadline: impl Fn(i64) -> i64) {
        for witness in self.0.iter_mut().filter(|witness| witness.chosen) {
            let (from, to) = witness.needs.unwrap_or((i64::MIN, i64::MAX));
            witness.needs = Some((from.max(release), to.min(deadline(witness.window.duration))));
        }
    }

    /// Adds all that was required to the reason.
    pub(super) fn state(&self, why: &mut Explanation<'_>, clock: &Clock) {
        for &Witness { task, direction, window, needs, .. } in &self.0 {
            if let Some((release, deadline)) = needs {
                why.add(clock.starts_from(direction, task, release));
                why.add(clock.ends_by(direction, task, deadline));
                clock.add_duration(why, task, window.duration);
                why.add(task.presence().at_least(1));
            }
        }
    }
}
