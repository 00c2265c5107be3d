//! The tasks of a problem, and the links between them.

use cp_formats::Point;

use super::{Details, Length, Mode, Periods};

/// Limits on the time from a point of another task to a point of the task that has the lag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lag {
    /// The other task.
    pub task: usize,
    /// The other task's point.
    pub from: Point,
    /// This task's point.
    pub to: Point,
    /// The least time. It may be negative.
    pub min: i64,
    /// The most time.
    pub max: Option<i64>,
}

/// One side of a lag: the point `to` of `later` is at least `min` after the point `from` of `earlier`,
/// if both run.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    pub earlier: usize,
    pub from: Point,
    pub later: usize,
    pub to: Point,
    pub min: i64,
}

/// Where an earlier schedule had a task.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Previous {
    pub start: i64,
    /// `None` if the task can no longer run there.
    pub mode: Option<Mode>,
    /// Whether it has begun, and so must stay.
    pub is_pinned: bool,
}

impl Previous {
    /// Whether a task that starts at `start` in `mode` counts as unchanged.
    pub fn is_kept(self, mode: Mode, start: i64) -> bool {
        let place = |mode: Mode, start| (!mode.is_skipped()).then_some((mode.resource, start));
        self.mode.is_some_and(|old| place(old, self.start) == place(mode, start))
    }
}

/// A piece of work.
#[derive(Clone, Debug)]
pub struct Task {
    pub(crate) name: String,
    pub(crate) family: Option<usize>,
    pub(crate) size: i64,
    pub(crate) release: i64,
    /// Its own release, from which its flow time counts.
    pub(crate) arrival: i64,
    pub(crate) deadline: Option<i64>,
    pub(crate) due: Option<i64>,
    pub(crate) weight: i64,
    pub(crate) order: Option<usize>,
    pub(crate) modes: Vec<Mode>,
    pub(crate) details: Vec<Details>,
    pub(crate) uses: Vec<(usize, i64)>,
    pub(crate) pauses: bool,
    pub(crate) blocks: bool,
    pub(crate) longest_batch: Option<i64>,
    pub(crate) previous: Option<Previous>,
    pub(crate) after: Vec<usize>,
    pub(crate) lags: Vec<Lag>,
    pub(crate) links: Links,
}

/// What follows from the `after` and the lags of all tasks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Links {
    pub(crate) latest_end: Option<i64>,
    pub(crate) successors: Vec<usize>,
    pub(crate) rare: Option<Box<RareLinks>>,
}

/// The links that only problems with lags or blocking have.
#[derive(Clone, Debug, Default)]
pub(crate) struct RareLinks {
    pub(crate) gaps_in: Vec<Gap>,
    pub(crate) gaps_out: Vec<Gap>,
    pub(crate) followers: Vec<usize>,
    pub(crate) earlier: Vec<usize>,
    pub(crate) later: Vec<usize>,
    pub(crate) group: usize,
}

impl Task {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its family. Every task that may run on a batch resource has one.
    pub fn family(&self) -> Option<usize> {
        self.family
    }

    /// Its share of the capacity of the batch or cumulative resource that it runs on. It can be 0, and a
    /// mode can have [another](Mode::size).
    pub fn size(&self) -> i64 {
        self.size
    }

    /// It starts at or after this time. Its order's release is taken into account.
    pub fn release(&self) -> i64 {
        self.release
    }

    /// It ends at or before this time. Its order's deadline is taken into account.
    pub fn deadline(&self) -> Option<i64> {
        self.deadline
    }

    /// Its deadline, tightened by the deadlines of the tasks that come after it. It can be negative.
    pub fn latest_end(&self) -> Option<i64> {
        self.links.latest_end
    }

    /// It is late if it ends after this time, which is negative if it is overdue when the plan starts.
    pub fn due(&self) -> Option<i64> {
        self.due
    }

    /// What its lateness, earliness and flow time are multiplied by.
    pub fn weight(&self) -> i64 {
        self.weight
    }

    /// By how much it is late if it ends at `end`.
    pub fn lateness(&self, end: i64) -> i64 {
        self.due.map_or(0, |due| end.saturating_sub(due).max(0))
    }

    /// The order that it belongs to.
    pub fn order(&self) -> Option<usize> {
        self.order
    }

    /// The ways to run it, of which a schedule picks one: at least one, and only those that it fits.
    /// If it may be [left out](Mode::is_skipped), that is the last.
    #[inline]
    pub fn modes(&self) -> &[Mode] {
        &self.modes
    }

    /// Its duration in its first mode on `resource`, or `None` if it cannot run there.
    pub fn duration_on(&self, resource: impl Into<Option<usize>>) -> Option<i64> {
        let resource = resource.into();
        self.modes.iter().find(|mode| mode.resource() == resource).map(|mode| mode.duration)
    }

    /// The duration of its shortest mode.
    pub fn min_duration(&self) -> i64 {
        self.modes.iter().map(|mode| mode.duration).min().unwrap_or(0)
    }

    /// The duration of its longest mode.
    pub fn max_duration(&self) -> i64 {
        self.modes.iter().map(|mode| mode.duration).max().unwrap_or(0)
    }

    /// The distinct cumulative resources that it holds in every mode, each with the least amount, which
    /// is positive. If it also runs on one of them, its size adds to the amount.
    pub fn uses(&self) -> &[(usize, i64)] {
        &self.uses
    }

    /// The distinct cumulative and consumable resources that it uses in `mode`, with positive amounts.
    #[inline]
    pub fn uses_in(&self, mode: Mode) -> &[(usize, i64)] {
        &self.details[mode.place as usize].uses
    }

    /// What it costs in `mode`.
    #[inline]
    pub fn cost_in(&self, mode: Mode) -> i64 {
        self.details[mode.place as usize].cost
    }

    /// The place of `mode` in the plan's list of this task's modes, from 1, if it has such a list.
    pub fn number_of(&self, mode: Mode) -> Option<usize> {
        self.details[mode.place as usize].number
    }

    /// Whether it stops during downtime, and goes on afterwards.
    pub fn pauses(&self) -> bool {
        self.pauses
    }

    /// Whether it keeps its resource until all tasks that come after it have started.
    pub fn blocks(&self) -> bool {
        self.blocks
    }

    /// The length of the longest batch that it may be in.
    #[inline]
    pub fn longest_batch(&self) -> Option<i64> {
        self.longest_batch
    }

    /// The distinct tasks that end before it starts, unless either is left out.
    #[inline]
    pub fn after(&self) -> &[usize] {
        &self.after
    }

    /// The distinct tasks that come [after](Self::after) it.
    #[inline]
    pub fn successors(&self) -> &[usize] {
        &self.links.successors
    }

    /// Its other links to tasks.
    pub fn lags(&self) -> &[Lag] {
        &self.lags
    }
}

/// For solvers. The checker works these things out for itself.
#[doc(hidden)]
impl Task {
    pub fn arrival(&self) -> i64 {
        self.arrival
    }

    #[inline]
    pub fn previous(&self) -> Option<Previous> {
        self.previous
    }

    #[inline]
    pub fn is_optional(&self) -> bool {
        self.modes.last().is_some_and(|mode| mode.is_skipped())
    }

    /// Its shares of cumulative resources in `mode`, sorted: its own, its size, and its machine's.
    #[inline]
    pub fn holds(&self, mode: Mode) -> &[(usize, i64)] {
        &self.details[mode.place as usize].holds
    }

    /// The downtime over which it stretches in `mode`.
    #[inline]
    pub fn pauses_in(&self, mode: Mode) -> Option<&Periods> {
        self.details[mode.place as usize].pauses.as_ref()
    }

    /// When it ends if it starts at `start` in `mode`, and no longer task shares its batch.
    #[inline]
    pub fn end_in(&self, mode: Mode, start: i64) -> i64 {
        let mut end = start.saturating_add(mode.duration);
        if let (Length::Pausing, Some(pauses)) = (mode.length, self.pauses_in(mode)) {
            for &(from, to) in &pauses[pauses.partition_point(|pause| pause.1 <= start)..] {
                if from >= end {
                    break;
                }
                end = end.saturating_add(to - from.max(start));
            }
        }
        end
    }

    /// The most time from its start to its end, where the modes alone tell.
    pub fn longest_run(&self) -> Option<i64> {
        let longest = |mode: &Mode| match mode.length {
            Length::Fixed | Length::Skipped => Some(mode.duration),
            Length::Longest => self.longest_batch,
            Length::Pausing => None,
        };
        self.modes.iter().try_fold(0, |most, mode| Some(longest(mode)?.max(most)))
    }

    /// The gaps in which it is the later task.
    #[inline]
    pub fn gaps_in(&self) -> &[Gap] {
        self.links.rare.as_ref().map_or(&[], |rare| &rare.gaps_in)
    }

    /// The gaps in which it is the earlier task.
    #[inline]
    pub fn gaps_out(&self) -> &[Gap] {
        self.links.rare.as_ref().map_or(&[], |rare| &rare.gaps_out)
    }

    /// The tasks for whose starts it keeps its resource.
    #[inline]
    pub fn followers(&self) -> &[usize] {
        self.links.rare.as_ref().map_or(&[], |rare| &rare.followers)
    }

    /// The linked tasks that come first in a list of tasks. Unlike the lags, this has no cycles.
    #[inline]
    pub fn earlier(&self) -> &[usize] {
        self.links.rare.as_ref().map_or(&self.after, |rare| &rare.earlier)
    }

    /// The tasks that have it among their [`earlier`](Self::earlier) ones.
    #[inline]
    pub fn later(&self) -> &[usize] {
        self.links.rare.as_ref().map_or(&self.links.successors, |rare| &rare.later)
    }

    /// Tasks that can each delay the other form a group, which stands together in the topological
    /// order. `None` if the problem has no lags or blocking.
    #[inline]
    pub fn group(&self) -> Option<usize> {
        self.links.rare.as_ref().map(|rare| rare.group)
    }
}
