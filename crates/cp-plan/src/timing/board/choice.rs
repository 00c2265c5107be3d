//! The cheapest place for a task on a board.

use cp_formats::{Kind, Point, Term};
use cp_schedule::Setup;

use super::{Board, Gene};
use crate::aim::Aim;
use crate::timing::{Work, add_holds};
use crate::{Mode, Problem, Task};

/// A task is only put among this many last loads, which keeps a pass linear on huge plans.
const LOOK_BACK: usize = 4000;

#[derive(Clone, Copy)]
pub(super) enum Slot<'a> {
    /// No load is needed.
    Free,
    Join {
        resource: usize,
        at: usize,
    },
    /// A new load with its setup, and the setup that the next load then needs.
    Insert {
        resource: usize,
        at: usize,
        setup: &'a Setup,
        next_setup: &'a Setup,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Choice<'a> {
    /// By how much it breaks a limit, then the end plus the price of what it takes.
    cost: (i64, i64),
    pub(super) start: i64,
    pub(super) end: i64,
    pub(super) mode: usize,
    pub(super) slot: Slot<'a>,
}

/// What a unit of cost is worth in a task's delay.
pub(super) struct Prices {
    cost: f64,
    setup_cost: f64,
}

impl Prices {
    pub(super) fn new(aim: &Aim) -> Self {
        let timed = [
            Term::Makespan,
            Term::Tardiness,
            Term::MaxLateness,
            Term::FlowTime,
            Term::Late,
            Term::RunTime,
        ];
        let time = timed.into_iter().map(|term| aim.weight(term) as f64).sum::<f64>().max(1e-3);
        let [cost, setup_cost] =
            [Term::Cost, Term::SetupCost].map(|term| aim.weight(term) as f64 / time);
        Self { cost, setup_cost }
    }
}

fn priced(price: f64, amount: i64) -> i64 {
    (price * amount as f64).clamp(-1e17, 1e17) as i64
}

/// A task in one of its modes.
struct Bid<'a> {
    gene: Gene,
    place: usize,
    /// The task alone, without a setup.
    work: Work<'a>,
    ready: i64,
    latest_end: i64,
    /// What the mode adds to the two parts of the cost.
    base: (i64, i64),
}

impl<'a> Bid<'a> {
    fn cost(&self, end: i64, price: i64) -> (i64, i64) {
        (self.base.0 + end.saturating_sub(self.latest_end).max(0), self.base.1 + end + price)
    }

    /// `taken` is the time by which the resource gets busier.
    fn offer(
        &self,
        (start, end): (i64, i64),
        taken: i64,
        price: i64,
        slot: Slot<'a>,
        best: &mut Choice<'a>,
    ) {
        let cost = self.cost(end, self.gene.thrift.saturating_mul(taken.max(0)) / 4 + price.max(0));
        if cost < best.cost {
            *best = Choice { cost, start, end, mode: self.place, slot };
        }
    }
}

/// What `task` takes of each consumable resource in `mode`, beyond the least that it can.
fn extra_stocks<'a>(
    problem: &'a Problem,
    task: &'a Task,
    mode: Mode,
) -> impl Iterator<Item = (usize, i64)> {
    let stocks = task
        .uses_in(mode)
        .iter()
        .filter(|used| problem.resources()[used.0].kind() == Kind::Consumable);
    stocks.map(move |&(stock, amount)| {
        let amount_in = |&mode: &Mode| {
            task.uses_in(mode).iter().find(|used| used.0 == stock).map_or(0, |used| used.1)
        };
        (stock, amount - task.modes().iter().map(amount_in).min().unwrap_or(0))
    })
}

/// What is left of each consumable resource if every task takes its least. Empty if there is none.
pub(super) fn spare_stocks(problem: &Problem) -> Vec<i64> {
    if problem.resources().iter().all(|resource| resource.kind() != Kind::Consumable) {
        return Vec::new();
    }
    let mut spare: Vec<_> =
        problem.resources().iter().map(|resource| resource.capacity()).collect();
    for task in problem.tasks() {
        let mode = task.modes()[0];
        task.uses_in(mode).iter().for_each(|&(stock, amount)| spare[stock] -= amount);
        extra_stocks(problem, task, mode).for_each(|(stock, extra)| spare[stock] += extra);
    }
    spare
}

impl<'a> Board<'a> {
    pub(super) fn use_stocks(&mut self, task: usize, sign: i64) {
        if !self.spare.is_empty() {
            let extras = extra_stocks(self.problem, &self.problem.tasks()[task], *self.mode(task));
            extras.for_each(|(stock, extra)| self.spare[stock] -= sign * extra);
        }
    }

    /// Puts a task in its cheapest place. Every rule holds afterwards but those that limit it from above.
    pub(super) fn place(&mut self, gene: Gene) {
        let data = &self.problem.tasks()[gene.task];
        let (earlier, release) =
            if self.is_forward() { (data.after(), data.release()) } else { (data.successors(), 0) };
        let ready = earlier
            .iter()
            .map(|&other| self.times.ends[other])
            .fold(release.max(gene.floor), i64::max);
        self.placed.push((gene.task, self.changes.len()));
        self.timing.steps += 40 + earlier.len() as u64;
        // This also keeps the task from dragging along a batch that it has to follow.
        earlier.iter().for_each(|&other| self.hold_batch_of(other, ready));
        let mut best =
            Choice { cost: (i64::MAX, i64::MAX), start: 0, end: 0, mode: 0, slot: Slot::Free };
        for place in gene.mode.map_or(0..data.modes().len(), |only| only..only + 1) {
            let mode = &data.modes()[place];
            if mode.is_skipped() {
                // It is left out only if told to, or if it has no valid place.
                if best.cost.0 > 0 {
                    best = Choice { mode: place, start: 0, end: 0, slot: Slot::Free, ..best };
                }
                continue;
            }
            let bid = self.bid(gene, place, ready);
            match mode
                .resource()
                .filter(|&on| mode.duration() > 0 && self.problem.resources()[on].is_sequenced())
            {
                Some(resource) => self.scan(&bid, resource, &mut best),
                None => bid.offer(
                    self.timing.fit(bid.work, bid.ready),
                    mode.duration(),
                    0,
                    Slot::Free,
                    &mut best,
                ),
            }
        }
        self.commit(gene.task, best);
    }

    fn bid(&self, gene: Gene, place: usize, ready: i64) -> Bid<'a> {
        let data = &self.problem.tasks()[gene.task];
        let (mode, duration) = (&data.modes()[place], data.modes()[place].duration());
        let by_gaps = data.gaps_out().iter().filter(|gap| self.times.runs(gap.later)).map(|gap| {
            self.times.point(gap.later, gap.to) - gap.min
                + if gap.from == Point::Start { duration } else { 0 }
        });
        let latest_end = by_gaps.chain(data.latest_end()).fold(self.problem.horizon(), i64::min);
        let extras = extra_stocks(self.problem, data, *mode).take(self.spare.len());
        let overdrawn =
            extras.map(|(stock, extra)| (extra - self.spare[stock].max(0)).max(0)).sum();
        Bid {
            gene,
            place,
            work: Work {
                task: gene.task,
                mode,
                duration,
                holds: data.holds(*mode),
                setup: Setup::NONE,
            },
            ready: self.times.after_gaps(data.gaps_in(), duration, ready),
            latest_end: if self.is_forward() { latest_end } else { i64::MAX },
            base: (overdrawn, priced(self.prices.cost, data.cost_in(*mode))),
        }
    }

    fn setup(&self, resource: usize, earlier: Option<usize>, later: Option<usize>) -> &'a Setup {
        let (from, to) = if self.is_forward() { (earlier, later) } else { (later, earlier) };
        self.problem.setup_on(resource, from, to)
    }

    /// When `resource` is free before position `at`, and the family that it is set up for then.
    fn before(&self, resource: usize, at: usize) -> (i64, Option<usize>) {
        match at.checked_sub(1).map(|previous| &self.loads[resource][previous]) {
            Some(load) => (load.free, load.family),
            None => (
                0,
                self.problem.resources()[resource].initial_family().filter(|_| self.is_forward()),
            ),
        }
    }

    /// Offers the gaps and the batches of `resource`, in order of time, until none can be cheaper.
    /// Only direct neighbours are compared, so the setups need not obey the triangle inequality.
    fn scan(&mut self, bid: &Bid<'a>, resource: usize, best: &mut Choice<'a>) {
        let family = self.problem.tasks()[bid.gene.task].family();
        let (duration, count) = (bid.work.duration, self.loads[resource].len());
        let first =
            self.loads[resource].partition_point(|load| load.start < bid.ready).saturating_sub(1);
        // No start before this one fits the task's own holdings and the downtime.
        let mut floor = bid.ready;
        for at in first.max(count.saturating_sub(LOOK_BACK))..=count {
            self.timing.steps += 3;
            let (free, previous) = self.before(resource, at);
            if bid.cost(free.max(floor) + duration, 0) >= best.cost {
                return;
            }
            let next =
                self.loads[resource].get(at).map(|next| (next.start, next.family, next.room));
            // Most gaps are too short even without setups.
            if next.is_none_or(|next| floor.max(free) + duration <= next.0) {
                floor = self.try_gap(
                    bid,
                    (resource, at),
                    floor.max(free),
                    self.setup(resource, previous, family),
                    best,
                );
            }
            if next.is_some_and(|(_, other, room)| other == family && room >= bid.work.mode.size())
            {
                self.try_batch(bid, (resource, at), floor, best);
            }
        }
    }

    /// Offers a new load before position `at`. Returns the first start from `floor` on that the task
    /// could have on an empty resource, or an earlier time.
    fn try_gap(
        &mut self,
        bid: &Bid<'a>,
        (resource, at): (usize, usize),
        floor: i64,
        setup: &'a Setup,
        best: &mut Choice<'a>,
    ) -> i64 {
        let (data, family) =
            (&self.problem.resources()[resource], self.problem.tasks()[bid.gene.task].family());
        let (ready, next) =
            (self.before(resource, at).0 + setup.time(), self.loads[resource].get(at).copied());
        let next_setup = next.map_or(Setup::NONE, |next| self.setup(resource, family, next.family));
        let latest_end = next.map_or(i64::MAX, |next| next.start - next_setup.time());
        if floor.max(ready) + bid.work.duration > latest_end {
            return floor;
        }
        let mut times = self.timing.fit(bid.work, floor);
        let floor = times.0;
        let has_extras =
            data.barriers().is_some() || !data.uses().is_empty() || !setup.uses().is_empty();
        if floor < ready || has_extras && times.1 <= latest_end {
            self.holds.clear();
            self.holds.extend(bid.work.holds);
            add_holds(&mut self.holds, if data.kind() == Kind::Batch { data.uses() } else { &[] });
            times =
                self.timing.fit(Work { holds: &self.holds, setup, ..bid.work }, floor.max(ready));
        }
        let old_setup = next.map_or(Setup::NONE, |next| next.setup);
        let is_placed = data.barriers().is_some() || !next_setup.uses().is_empty();
        let next_fits = |board: &mut Self| {
            let Some(next) = next.filter(|_| is_placed && !std::ptr::eq(old_setup, next_setup))
            else {
                return true;
            };
            let mode = board.mode(next.last_task);
            let duration =
                if data.kind() == Kind::Batch { next.end - next.start } else { mode.duration() };
            board
                .timing
                .fit(
                    Work { task: next.last_task, mode, duration, holds: &[], setup: next_setup },
                    next.start,
                )
                .0
                == next.start
        };
        if times.1 <= latest_end && next_fits(self) {
            let more = |part: fn(&Setup) -> i64| part(setup) + part(next_setup) - part(old_setup);
            let (taken, price) = (
                bid.work.duration + more(Setup::time),
                priced(self.prices.setup_cost, more(Setup::cost)),
            );
            bid.offer(times, taken, price, Slot::Insert { resource, at, setup, next_setup }, best);
        }
        floor
    }

    /// Offers the batch at position `at`, which has room.
    fn try_batch(
        &mut self,
        bid: &Bid<'a>,
        (resource, at): (usize, usize),
        floor: i64,
        best: &mut Choice<'a>,
    ) {
        let (tasks, batch) = (self.problem.tasks(), self.loads[resource][at]);
        let (duration, earliest) =
            (bid.work.duration.max(batch.end - batch.start), floor.max(batch.start));
        let room = self.loads[resource]
            .get(at + 1)
            .map_or(i64::MAX, |next| next.start - next.setup.time());
        let latest_end = if bid.gene.delays { batch.latest_end.min(room) } else { batch.end };
        let longest = tasks[bid.gene.task]
            .longest_batch()
            .map_or(batch.longest, |own| own.min(batch.longest));
        if duration > longest || earliest + duration > latest_end {
            return;
        }
        let mut holds = std::mem::take(&mut self.holds);
        holds.clear();
        holds.extend(bid.work.holds);
        if batch.holds {
            add_holds(&mut holds, self.problem.resources()[resource].uses());
            self.mates(&batch)
                .for_each(|mate| add_holds(&mut holds, tasks[mate].holds(*self.mode(mate))));
        }
        self.book_load(resource, &batch, -1);
        let times = self
            .timing
            .fit(Work { duration, holds: &holds, setup: batch.setup, ..bid.work }, earliest);
        self.book_load(resource, &batch, 1);
        self.holds = holds;
        if times.1 <= latest_end {
            bid.offer(times, times.1 - batch.end, 0, Slot::Join { resource, at }, best);
        }
    }
}
