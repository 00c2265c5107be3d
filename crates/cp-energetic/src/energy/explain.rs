//! Lazy, lifted reasons for the energy rules (after Schutt, Feydy and Stuckey 2013).
//!
//! Were the conclusion false, the noted interval would be overloaded. The reason counts each task's
//! least overlap, which is at least what the rule counted, and then gives away the excess: first
//! whole tasks, then overlap. Of a task it says only that it overlaps the interval by that much.

use cp_core::{Direction, Explanation, Store};

use super::frame::Interval;
use super::scale::Scale;
use crate::resource::{Resource, User};

/// What a task spends in the interval.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    index: usize,
    overlap: i64,
    demand: i64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Note {
    /// The task that was moved or made absent; none in an overload.
    pub(super) subject: Option<usize>,
    pub(super) direction: Direction,
    /// In the time of `direction`.
    pub(super) cause: Interval,
}

impl Note {
    #[inline]
    pub(super) fn write(self, store: &mut Store) {
        let subject = self.subject.map_or(-1, |index| index as i64);
        store.note(&[subject, self.direction as i64, self.cause.from, self.cause.to]);
    }

    pub(super) fn read(why: &Explanation<'_>) -> Self {
        let words = why.note();
        Self {
            subject: usize::try_from(words[0]).ok(),
            direction: Direction::BOTH[words[1] as usize],
            cause: Interval { from: words[2], to: words[3] },
        }
    }

    pub(super) fn explain(
        self,
        resource: &Resource,
        scale: &Scale,
        why: &mut Explanation<'_>,
        shares: &mut Vec<Share>,
    ) {
        let capacity = scale.amount(why.max(resource.capacity));
        why.add(resource.capacity.at_most(scale.real_amount(capacity + 1) - 1));
        let mut excess = -1 - capacity * (self.cause.to - self.cause.from);
        shares.clear();
        for (index, user) in resource.users.iter().enumerate() {
            let user = user.towards(self.direction);
            let demand = scale.amount(why.min(user.demand));
            if self.subject == Some(index) {
                why.add(user.demand.at_least(scale.real_amount(demand)));
                excess += demand * self.explain_subject(why, scale, &user);
                continue;
            }
            let overlap = self.overlap(why, scale, &user, self.latest_start(why, scale, &user));
            if overlap > 0 && demand > 0 && why.min(user.task.presence()) == 1 {
                shares.push(Share { index, overlap, demand });
                excess += overlap * demand;
            }
        }
        debug_assert!(excess >= 0, "the interval is not overloaded");
        shares.sort_unstable_by_key(|share| share.overlap * share.demand);
        for share in shares.iter() {
            let given = share.overlap.min(excess / share.demand);
            excess -= given * share.demand;
            if given < share.overlap {
                let user = resource.users[share.index].towards(self.direction);
                self.explain_entry(why, scale, &user, share.overlap - given);
                self.explain_reach(why, scale, &user, share.overlap - given);
                user.explain_use(why, scale.real_amount(share.demand));
            }
        }
    }

    #[inline]
    fn opposite(self) -> Direction {
        Direction::BOTH[1 - self.direction as usize]
    }

    #[inline]
    fn latest_start(self, why: &Explanation<'_>, scale: &Scale, user: &User) -> i64 {
        -scale.end(why, self.opposite(), &user.towards(Direction::Backward))
    }

    /// The least overlap of a task that starts by `latest_start`.
    #[inline]
    fn overlap(self, why: &Explanation<'_>, scale: &Scale, user: &User, latest_start: i64) -> i64 {
        let before_end = self.cause.to - latest_start.max(self.cause.from);
        if before_end <= 0 {
            return 0;
        }
        before_end
            .min(scale.end(why, self.direction, user) - self.cause.from)
            .min(scale.duration(why, user))
    }

    /// Adds that a task starts at least `overlap` before the end of the interval.
    fn explain_entry(self, why: &mut Explanation<'_>, scale: &Scale, user: &User, overlap: i64) {
        let mirrored = user.towards(Direction::Backward);
        scale.add_end(why, self.opposite(), &mirrored, overlap - self.cause.to);
    }

    fn explain_reach(self, why: &mut Explanation<'_>, scale: &Scale, user: &User, overlap: i64) {
        scale.add_end(why, self.direction, user, self.cause.from + overlap);
        scale.add_duration(why, user, overlap);
    }

    /// Adds what makes the subject overlap the interval if the conclusion is false, and returns by
    /// how much it would.
    fn explain_subject(self, why: &mut Explanation<'_>, scale: &Scale, user: &User) -> i64 {
        let (start, is_present) = (user.task.start(), why.min(user.task.presence()) == 1);
        let moved_to = why.concluded_min(start).filter(|_| is_present);
        let latest_start = match moved_to {
            Some(to) => scale.reading(self.direction, to - 1),
            None => self.latest_start(why, scale, user),
        };
        let overlap = self.overlap(why, scale, user, latest_start);
        if moved_to.is_some() {
            why.add(user.task.presence().at_least(1));
        } else {
            self.explain_entry(why, scale, user, overlap);
        }
        self.explain_reach(why, scale, user, overlap);
        overlap
    }
}
