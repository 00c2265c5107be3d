//! Writing the rules' findings to the store, and giving their reasons later.
//!
//! A note holds the window that fired, not its tasks. Domains only shrink, so at the moment of the
//! change that window holds at least the tasks that the rule saw in it. Their bounds are lifted to
//! the window's ends.

use cp_core::{Conflict, Direction, Explanation, Store, Task};

use super::tasks::Tasks;
use crate::rules::{Cause, Deduction, Overloaded};

const PAIR: i64 = 0;
const EDGE: i64 = 1;
const NOT_BEFORE: i64 = 2;
const NOT_FIRST: i64 = 3;
const JOINED: i64 = 4;

impl Tasks {
    /// Raises the start of a present task. An optional one that has no time left becomes absent.
    /// Tells whether a domain changed.
    #[inline]
    pub(super) fn raise(
        &self,
        store: &mut Store,
        direction: Direction,
        index: usize,
        Deduction { release, given, cause }: Deduction,
    ) -> Result<bool, Conflict> {
        let task = self.task(direction, index);
        let is_present = task.is_present(store);
        let latest_start =
            || store.max(task.start()).min(store.max(task.end()) - self.jobs[index].duration);
        if !is_present && release <= latest_start() {
            return Ok(false);
        }
        if store.is_explaining() {
            let [kind, first, second, third] = match cause {
                Cause::Pair { other, latest_start, gap } => [PAIR, other as i64, latest_start, gap],
                Cause::Edge { from, inner, to } => [EDGE, from, inner, to],
                Cause::NotBefore { to } => [NOT_BEFORE, 0, 0, to],
                Cause::NotFirst { to } => [NOT_FIRST, 0, 0, to],
                Cause::Joined { from, to } => [JOINED, from, 0, to],
            };
            let (direction, index, is_present) =
                (direction as i64, index as i64, is_present.into());
            store.note(&[direction, index, is_present, release, given, kind, first, second, third]);
        }
        match is_present {
            true => store.set_min(task.start(), release)?,
            false => store.set_max(task.presence(), 0)?,
        }
        Ok(true)
    }

    /// The conflict of an overloaded window.
    pub(super) fn refute(store: &mut Store, direction: Direction, window: Overloaded) -> Conflict {
        store.note(&[direction as i64, window.from, window.to]);
        Conflict
    }

    /// Explains what [`raise`](Self::raise) or [`refute`](Self::refute) did.
    pub(super) fn explain(&self, why: &mut Explanation<'_>) {
        let note = why.note();
        let direction = Direction::BOTH[note[0] as usize];
        let &[_, index, is_present, found, given, kind, first, second, to] = note else {
            return self.add_window(why, direction, None, note[2], |_, _| note[1]);
        };
        let index = index as usize;
        let (task, family) = (self.task(direction, index), self.jobs[index].family);
        why.add(task.start().at_least(given));
        let release = if is_present == 1 {
            why.add_min(task.presence());
            why.concluded_min(task.start()).unwrap_or(found)
        } else {
            let by_end = why.max(task.end()) - self.jobs[index].duration;
            why.add_max(if by_end < why.max(task.start()) { task.end() } else { task.start() });
            by_end.min(why.max(task.start())) + 1
        };

        let own = Some(index);
        match kind {
            PAIR => {
                let (other, gap) = (self.task(direction, first as usize), to);
                why.add_min(other.presence());
                why.add(other.start().at_most(second));
                why.add(other.start().at_least(release - gap));
            }
            EDGE => self.add_window(why, direction, own, to, |_, start| {
                if start >= second { second - (found - release).min(second - first) } else { first }
            }),
            NOT_BEFORE => self.add_window(why, direction, own, to, |_, start| {
                if start >= found { release } else { i64::MAX }
            }),
            NOT_FIRST => self.add_window(why, direction, own, to, |other, start| {
                let job = &self.jobs[other];
                let lead = job.duration + self.setups(direction).shortest(job.family, family);
                if start + lead >= found { release - lead } else { i64::MAX }
            }),
            _ => {
                self.add_window(why, direction, None, to, |_, _| first);
                for other in (0..self.len()).filter(|&other| self.jobs[other].family == family) {
                    let other = self.task(direction, other);
                    if ended_by(why, other, to) && why.min(other.start()) >= first {
                        why.add_min(other.start());
                        why.add_max(other.start());
                    }
                }
            }
        }
    }

    /// Adds the present tasks, apart from `own`, that ended by `to` and started no earlier than
    /// `from` says. It is given a task's number and release.
    fn add_window(
        &self,
        why: &mut Explanation<'_>,
        direction: Direction,
        own: Option<usize>,
        to: i64,
        from: impl Fn(usize, i64) -> i64,
    ) {
        for index in (0..self.len()).filter(|&index| Some(index) != own) {
            let task = self.task(direction, index);
            if !ended_by(why, task, to) {
                continue;
            }
            let release = why.min(task.start());
            let from = from(index, release);
            if release >= from {
                why.add_min(task.presence());
                why.add(task.start().at_least(from));
                why.add(task.end().at_most(to));
            }
        }
    }
}

fn ended_by(why: &Explanation<'_>, task: &Task, to: i64) -> bool {
    why.max(task.end()) <= to && why.min(task.presence()) == 1
}
