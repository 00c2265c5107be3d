//! A task that pauses for downtime.
//!
//! Its *position* is its start in worked time. The position decides the start, the end and the
//! length, so the propagator bounds the position and reads the rest from it.

use crate::{
    Conflict, Constraint, Direction, Downtime, Explanation, MAX_VALUE, Model, PostError, Priority,
    Propagator, Setup, Store, Task,
};

const NAME: &str = "stretch";

/// The duration is narrowed once the start and the end can together cross at most so many periods.
const MOST_PERIODS: usize = 32;

/// A task that stops during downtime and goes on afterwards.
///
/// If the task is present, it starts with its first unit of work, works `work` units outside the
/// downtime, and ends with its last. Without work it has length 0, anywhere. An absent task is
/// free, so the alternatives of one job can share their start, duration and end.
///
/// The bounds of the start and the end are consistent, at a few bisections a run. So are those of
/// the duration, once the two can together cross at most 32 periods.
///
/// ```
/// use cp_core::{Downtime, Model, Stretch};
///
/// let mut model = Model::new();
/// let (start, length) = (model.int_var(5..=20), model.int_var(0..=100));
/// let task = model.task(start, length)?;
/// model.post(Stretch::new(task, 6, &Downtime::new(&[(8, 24)])))?;
/// assert!(model.propagate().is_ok());
/// assert_eq!((model.max(start), model.value(length), model.min(task.end())), (7, Some(22), 27));
/// # Ok::<(), cp_core::PostError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Stretch {
    task: Task,
    work: i64,
    downtime: Downtime,
    is_exact: bool,
}

impl Stretch {
    /// `task`, usually one from [`Model::task`], works for `work` units outside `downtime`.
    pub fn new(task: Task, work: i64, downtime: &Downtime) -> Self {
        Self { task, work, downtime: downtime.clone(), is_exact: true }
    }

    /// Requires only that a present task spans at least `work` units outside the downtime. It may
    /// then start, end and wait anywhere. Resources that count a task's work post this.
    pub fn at_least(self) -> Self {
        Self { is_exact: false, ..self }
    }

    /// The least position that the bounds of the start and the end allow.
    fn least_position(&self, start: i64, end: i64) -> i64 {
        let by_end = self.is_exact.then(|| self.downtime.worked(end - 1) + 1 - self.work);
        by_end.into_iter().fold(self.downtime.worked(start), i64::max)
    }

    fn start_at(&self, position: i64) -> i64 {
        self.downtime.last_time(position)
    }

    fn end_at(&self, position: i64) -> i64 {
        self.downtime.first_time(position + self.work)
    }

    /// The position that mirrored time gives to the same placement.
    fn mirrored(&self, position: i64) -> i64 {
        -position - self.work
    }

    /// Splits `first..=last` into runs of one length, and gives each one's first position and
    /// that length.
    fn runs(&self, first: i64, last: i64) -> impl Iterator<Item = (i64, i64)> {
        let mut next = first;
        std::iter::from_fn(move || {
            let position = Some(next).filter(|&position| position <= last)?;
            let (start, end) = (self.start_at(position), self.end_at(position));
            let room = |time| self.downtime.periods_after(time).next().map(|(from, _)| from - time);
            let run = [start, end - 1].into_iter().filter_map(room).min();
            next = run.map_or(i64::MAX, |run| position + run);
            Some((position, end - start))
        })
    }

    fn crosses_few_periods(&self, first: i64, last: i64) -> bool {
        let ahead = |position| self.downtime.periods_after(self.start_at(position)).len();
        let crossed = |shift: i64| ahead(first + shift) - ahead(last + shift);
        crossed(0) + crossed(self.work - 1) <= MOST_PERIODS
    }

    /// Adds why the position was at least `needed`.
    fn explain_position(&self, why: &mut Explanation<'_>, needed: i64) {
        let (start, duration, end) = (self.task.start(), self.task.duration(), self.task.end());
        let given = self.least_position(why.min(start), why.min(end)).min(needed);
        let by_start = start.at_least(self.start_at(given - 1) + 1);
        why.add(if why.is_true(by_start) {
            by_start
        } else {
            end.at_least(self.end_at(given - 1) + 1)
        });
        let (mut too_short, mut too_long) = (None, None);
        for (_, length) in self.runs(given, needed - 1) {
            match self.is_exact && length < why.min(duration) {
                true => too_short = too_short.max(Some(length)),
                false => too_long = Some(length.min(too_long.unwrap_or(length))),
            }
        }
        too_short.into_iter().for_each(|length| why.add(duration.at_least(length + 1)));
        too_long.into_iter().for_each(|length| why.add(duration.at_most(length - 1)));
    }
}

impl Constraint for Stretch {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        let Self { task, work, is_exact, .. } = self;
        task.check(model, NAME)?;
        if work < 0 {
            return Err(PostError::invalid(NAME, format!("the work {work} is negative")));
        }
        if work > MAX_VALUE {
            return Err(PostError::overflow(NAME));
        }
        let absent = task.presence().at_most(0);
        model.post_clause([absent, task.duration().at_least(work)])?;
        if work == 0 || self.downtime.is_empty() {
            let longest = if is_exact { work } else { MAX_VALUE };
            return model.post_clause([absent, task.duration().at_most(longest)]);
        }
        let view = |direction| Self {
            task: task.towards(direction),
            work,
            downtime: self.downtime.towards(direction),
            is_exact,
        };
        model.post(Stretching(Direction::BOTH.map(view))).map(drop)
    }
}

/// The constraint forwards and mirrored.
struct Stretching([Stretch; 2]);

const START: i64 = 0;
const END: i64 = 1;
const ABSENT: i64 = 2;
const LONGER: i64 = 3;
const SHORTER: i64 = 4;

impl Stretching {
    /// Narrows the duration to the lengths at the positions `first..=last`.
    fn narrow_duration(&self, store: &mut Store, first: i64, last: i64) -> Result<(), Conflict> {
        let duration = self.0[0].task.duration();
        if store.is_fixed(duration)
            || !self.0[0].is_exact
            || !self.0[0].crosses_few_periods(first, last)
        {
            return Ok(());
        }
        let (min, max) = (store.min(duration), store.max(duration));
        let lengths = self.0[0].runs(first, last).map(|(_, length)| length);
        let (least, most) = (lengths.filter(|length| (min..=max).contains(length)))
            .fold((max, min), |(least, most), length| (least.min(length), most.max(length)));
        for (kind, var, bound) in [(LONGER, duration, least), (SHORTER, -duration, -most)] {
            if bound > store.min(var) {
                store.note(&[kind, first, last]);
                store.set_min(var, bound)?;
            }
        }
        Ok(())
    }

    /// Adds why the duration, times `sign`, is at least the conclusion at all of `first..=last`.
    /// That range is first widened over the next runs of which the same holds.
    fn explain_duration(&self, why: &mut Explanation<'_>, sign: i64, first: i64, last: i64) {
        let [forward, backward] = &self.0;
        let var = if sign > 0 { forward.task.duration() } else { -forward.task.duration() };
        let Some(needed) = why.concluded_min(var) else { return why.whole_domains() };
        let lengths = forward.runs(first, last).map(|(_, length)| sign * length);
        if let Some(excluded) = lengths.filter(|&length| length < needed).max() {
            why.add(var.at_least(excluded + 1));
        }
        for (view, other, edge) in
            [(forward, backward, last), (backward, forward, forward.mirrored(first))]
        {
            let mut beyond = edge + 1;
            for (position, length) in view.runs(edge + 1, 2 * MAX_VALUE).take(4) {
                beyond = position;
                if sign * length < needed {
                    break;
                }
            }
            other.explain_position(why, view.mirrored(beyond - 1));
        }
    }
}

impl Propagator for Stretching {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.0[0].task.watch(setup, 0);
        setup.priority(Priority::Constant);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        while store.next_changed().is_some() {}
        let task = self.0[0].task;
        if task.is_absent(store) {
            store.retire();
            return Ok(());
        }
        let shortest = if self.0[0].is_exact { store.min(task.duration()) } else { 0 };
        let lengths = shortest..=store.max(task.duration());
        let mut least = (self.0.each_ref()).map(|view| {
            view.least_position(store.min(view.task.start()), store.min(view.task.end()))
        });
        for (side, view) in self.0.iter().enumerate() {
            let last = view.mirrored(least[1 - side]);
            let fitting = view.runs(least[side], last).find(|(_, length)| lengths.contains(length));
            let Some((position, _)) = fitting else {
                store.note(&[ABSENT, side as i64, last]);
                return store.set_max(task.presence(), 0);
            };
            if !task.is_present(store) {
                return Ok(());
            }
            least[side] = position;
            for (kind, var, bound) in [
                (START, view.task.start(), view.start_at(position)),
                (END, view.task.end(), view.end_at(position)),
            ] {
                if bound > store.min(var) && (view.is_exact || kind == END) {
                    store.note(&[kind, side as i64, position]);
                    store.set_min(var, bound)?;
                }
            }
        }
        self.narrow_duration(store, least[0], self.0[0].mirrored(least[1]))
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[kind, side, position] = why.note() else { return why.whole_domains() };
        if kind != ABSENT {
            why.add(self.0[0].task.presence().at_least(1));
        }
        if kind >= LONGER {
            return self.explain_duration(why, if kind == LONGER { 1 } else { -1 }, side, position);
        }
        let view = &self.0[side as usize];
        let needed = match kind {
            START => why.concluded_min(view.task.start()).map(|start| view.downtime.worked(start)),
            END => (why.concluded_min(view.task.end()))
                .map(|end| view.downtime.worked(end - 1) + 1 - view.work),
            _ => {
                self.0[1 - side as usize].explain_position(why, view.mirrored(position));
                Some(position + 1)
            }
        };
        view.explain_position(why, needed.unwrap_or(position));
    }

    fn name(&self) -> &'static str {
        NAME
    }
}
