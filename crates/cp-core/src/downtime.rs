//! Periods in which no work is done, and a clock that stands still in them.

use std::sync::Arc;

use crate::{Direction, MAX_VALUE};

/// No task reaches this far, so periods are cut off here.
const EDGE: i64 = MAX_VALUE + 1;

/// The periods in which a resource does no work. Clones share them, and every question costs one
/// bisection.
///
/// [Worked time](Self::worked) is time with the periods cut out. In it, a task that
/// [stretches](crate::Stretch) over the downtime has a fixed length.
///
/// ```
/// use cp_core::Downtime;
///
/// let nights = Downtime::new(&[(32, 48), (8, 24)]);
/// assert_eq!(nights.worked(26) - nights.worked(5), 5);
/// // Three hours of work from hour 5 end in the evening, and the next work starts in the morning.
/// let done = nights.worked(5) + 3;
/// assert_eq!((nights.first_time(done), nights.last_time(done)), (8, 24));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Downtime {
    /// The periods in order, forwards and mirrored.
    views: Arc<[Vec<Period>; 2]>,
    view: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Period {
    from: i64,
    to: i64,
    /// The worked time throughout the period.
    worked: i64,
}

impl Downtime {
    /// Takes half-open periods `(from, to)` in any order. Those that overlap or touch are merged,
    /// and those with `to ≤ from` are empty.
    pub fn new(periods: &[(i64, i64)]) -> Self {
        let cut = |&(from, to): &(i64, i64)| (from.max(-EDGE), to.min(EDGE));
        let mut sorted: Vec<_> = periods.iter().map(cut).filter(|(from, to)| from < to).collect();
        sorted.sort_unstable();
        let mut forward: Vec<Period> = Vec::new();
        for (from, to) in sorted {
            match forward.last_mut() {
                Some(last) if from <= last.to => last.to = last.to.max(to),
                Some(&mut last) => {
                    forward.push(Period { from, to, worked: last.worked + from - last.to });
                }
                None => forward.push(Period { from, to, worked: from }),
            }
        }
        let mirror =
            |period: &Period| Period { from: -period.to, to: -period.from, worked: -period.worked };
        let backward = forward.iter().rev().map(mirror).collect();
        Self { views: Arc::new([forward, backward]), view: 0 }
    }

    /// Whether there is no period.
    pub fn is_empty(&self) -> bool {
        self.list().is_empty()
    }

    /// The downtime as mirrored tasks see it. Its worked time is mirrored too.
    #[must_use]
    pub fn towards(&self, direction: Direction) -> Self {
        Self { views: self.views.clone(), view: self.view ^ direction as usize }
    }

    /// The merged periods that end after `time`, in order.
    #[inline]
    pub fn periods_after(&self, time: i64) -> impl ExactSizeIterator<Item = (i64, i64)> {
        let list = self.list();
        let past = list.partition_point(|period| period.to <= time);
        list[past..].iter().map(|period| (period.from, period.to))
    }

    /// What a clock that stands still in the periods shows at `time`. The difference of two
    /// readings is the time available between them.
    #[inline]
    pub fn worked(&self, time: i64) -> i64 {
        let list = self.list();
        match (list[..list.partition_point(|period| period.from < time)].last(), list.first()) {
            (Some(last), _) => {
                last.worked.saturating_add(time.max(last.to).saturating_sub(last.to))
            }
            (None, Some(first)) => time.saturating_add(first.worked - first.from),
            (None, None) => time,
        }
    }

    /// The first time at which the clock shows `worked`: where work up to that reading ends.
    #[inline]
    pub fn first_time(&self, worked: i64) -> i64 {
        self.time_after(self.list().partition_point(|period| period.worked < worked), worked)
    }

    /// The last time at which the clock shows `worked`: where work from that reading starts.
    #[inline]
    pub fn last_time(&self, worked: i64) -> i64 {
        self.time_after(self.list().partition_point(|period| period.worked <= worked), worked)
    }

    /// The time of a reading between the first `past` periods and the others.
    #[inline]
    fn time_after(&self, past: usize, worked: i64) -> i64 {
        let list = self.list();
        worked.saturating_add(match (list[..past].last(), list.first()) {
            (Some(last), _) => last.to - last.worked,
            (None, Some(first)) => first.from - first.worked,
            (None, None) => 0,
        })
    }

    #[inline]
    fn list(&self) -> &[Period] {
        &self.views[self.view]
    }
}
