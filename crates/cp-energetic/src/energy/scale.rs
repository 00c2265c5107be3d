//! The units in which the energy rules count.
//!
//! *Time* may be worked time. Cutting the downtime out keeps the load at every other moment, and
//! leaves each task at least as long as its work. *Amounts* may be rounded down to a coarser unit, so
//! that no energy overflows: demands that fit the capacity still do when all are rounded down.

use cp_core::{Direction, Downtime, Explanation, MAX_VALUE, Store, Window};

use crate::resource::{Resource, User};

/// Users, times and readings are as seen in the given direction.
#[derive(Clone, Debug)]
pub(crate) struct Scale {
    /// Forwards and mirrored; `None` for real time.
    downtimes: Option<[Downtime; 2]>,
    unit: i64,
}

impl Scale {
    /// The finest scale for `resource`, or `None` if no demand is left on it.
    pub(crate) fn new(
        store: &Store,
        resource: &Resource,
        downtime: Option<&Downtime>,
    ) -> Option<Self> {
        let downtimes = downtime.map(|it| Direction::BOTH.map(|direction| it.towards(direction)));
        let scale = Self { downtimes, unit: 1 };
        let windows = resource.users.iter().map(|user| scale.window(store, user));
        let first = windows.clone().map(|window| window.release).min()?;
        let span = windows.map(|window| window.deadline).max()? - first;
        let most = u128::try_from(MAX_VALUE / span.max(1)).ok().filter(|&most| most > 0)?;
        let unit = i64::try_from(resource.total_demand.div_ceil(most)).ok()?;
        (unit <= resource.users[0].most).then_some(Self { unit, ..scale })
    }

    #[inline]
    pub(super) fn amount(&self, real: i64) -> i64 {
        if self.unit == 1 { real } else { real / self.unit }
    }

    /// The least real amount that counts as `amount`.
    #[inline]
    pub(super) fn real_amount(&self, amount: i64) -> i64 {
        amount * self.unit
    }

    #[inline]
    fn downtime(&self, direction: Direction) -> Option<&Downtime> {
        self.downtimes.as_ref().map(|views| &views[direction as usize])
    }

    #[inline]
    pub(super) fn reading(&self, direction: Direction, time: i64) -> i64 {
        self.downtime(direction).map_or(time, |downtime| downtime.worked(time))
    }

    /// The first time with this reading.
    #[inline]
    pub(super) fn time(&self, direction: Direction, reading: i64) -> i64 {
        self.downtime(direction).map_or(reading, |downtime| downtime.first_time(reading))
    }

    /// The current window, forwards.
    #[inline]
    pub(super) fn window(&self, store: &Store, user: &User) -> Window {
        let window = user.task.window(store);
        self.downtime(Direction::Forward).map_or(window, |downtime| {
            Window::new(
                downtime.worked(window.release),
                downtime.worked(window.deadline),
                user.work,
            )
        })
    }

    #[inline]
    pub(super) fn latest_start(&self, store: &Store, direction: Direction, user: &User) -> i64 {
        let start = store.max(user.task.start());
        self.downtime(direction).map_or(start, |downtime| {
            downtime.worked(start).min(downtime.worked(store.max(user.task.end())) - user.work)
        })
    }

    /// The least duration that a user had.
    #[inline]
    pub(super) fn duration(&self, why: &Explanation<'_>, user: &User) -> i64 {
        if self.downtimes.is_some() { user.work } else { why.min(user.task.duration()) }
    }

    /// Adds that a user lasts at least `duration`. Its work needs no reason.
    #[inline]
    pub(super) fn add_duration(&self, why: &mut Explanation<'_>, user: &User, duration: i64) {
        if self.downtimes.is_none() {
            why.add(user.task.duration().at_least(duration));
        }
    }

    /// The earliest end that a user had. Mirrored, it gives the latest start.
    #[inline]
    pub(super) fn end(&self, why: &Explanation<'_>, direction: Direction, user: &User) -> i64 {
        let end = why.min(user.task.end());
        self.downtime(direction).map_or(end, |downtime| {
            downtime.worked(end).max(downtime.worked(why.min(user.task.start())) + user.work)
        })
    }

    /// Adds the reason for `end`, which is at most the [earliest end](Self::end).
    #[inline]
    pub(super) fn add_end(
        &self,
        why: &mut Explanation<'_>,
        direction: Direction,
        user: &User,
        end: i64,
    ) {
        let atom = user.task.end().at_least(self.time(direction, end));
        // The end of an optional task does not follow its start.
        why.add(match self.downtimes.is_some() && !why.is_true(atom) {
            true => user.task.start().at_least(self.time(direction, end - user.work)),
            false => atom,
        });
    }
}
