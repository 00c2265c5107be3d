//! A schedule under construction, into which tasks are put one by one.

use cp_formats::{Kind, Objective};

use crate::timing::{Timing, Work};
use crate::{Mode, Problem};

/// A task is only put among this many last loads, which keeps a pass linear on huge plans.
const LOOK_BACK: usize = 4000;

/// A backward board runs from the end of the schedule to its start. It only serves to order the tasks
/// for a forward pass, so it ignores what is tied to the clock: windows, downtime and initial families.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// A batch, or a task on a machine.
#[derive(Clone, Copy)]
struct Load {
    start: i64,
    end: i64,
    family: Option<usize>,
    /// The capacity that is left; negative on a machine.
    room: i64,
    /// How far the batch may be put off to wait for another task.
    latest_start: i64,
    /// The head of the list of its tasks.
    last_task: usize,
}

#[derive(Clone, Copy)]
enum Slot {
    /// No load is needed.
    Free,
    Join(usize),
    Insert(usize),
}

#[derive(Clone, Copy)]
struct Choice {
    /// The time past the deadline, then the end plus the price of the resource time that is taken.
    cost: (i64, i64),
    start: i64,
    mode: Mode,
    slot: Slot,
}

pub(super) struct Board<'a> {
    problem: &'a Problem,
    /// The price of a unit of resource time, in quarters of a unit of the task's own delay.
    pub(super) thrift: i64,
    loads: Vec<Vec<Load>>,
    pub(super) timing: Timing<'a>,
    /// For a task in a batch, the one that joined before it.
    batch_mate: Vec<Option<usize>>,
    pub(super) starts: Vec<i64>,
    pub(super) modes: Vec<Mode>,
}

impl<'a> Board<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let (tasks, resources) = (problem.tasks(), problem.resources().len());
        Self {
            problem,
            thrift: 0,
            loads: vec![Vec::new(); resources],
            timing: Timing::new(problem),
            batch_mate: vec![None; tasks.len()],
            starts: vec![0; tasks.len()],
            modes: tasks.iter().map(|task| task.modes()[0]).collect(),
        }
    }

    pub(super) fn clear(&mut self, direction: Direction, thrift: i64) {
        (self.timing.has_clock, self.thrift) = (direction == Direction::Forward, thrift);
        self.loads.iter_mut().for_each(Vec::clear);
        self.timing.clear();
    }

    /// Takes over what `other` has placed, but not its count of work.
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.timing.has_clock = other.timing.has_clock;
        self.loads.clone_from(&other.loads);
        self.timing.copy_from(&other.timing);
        self.batch_mate.clone_from(&other.batch_mate);
        self.starts.clone_from(&other.starts);
        self.modes.clone_from(&other.modes);
    }

    pub(super) fn end(&self, task: usize) -> i64 {
        self.starts[task] + self.modes[task].duration()
    }

    /// The tasks that must be placed before `task`, and those that must wait for it.
    pub(super) fn neighbours(&self, task: usize) -> (&'a [usize], &'a [usize]) {
        let task = &self.problem.tasks()[task];
        if self.is_forward() {
            (task.after(), task.successors())
        } else {
            (task.successors(), task.after())
        }
    }

    pub(super) fn setup_time(&self) -> i64 {
        let along = |(resource, loads): (usize, &Vec<Load>)| -> i64 {
            (0..loads.len())
                .map(|at| self.setup(self.before(resource, at).1, loads[at].family))
                .sum()
        };
        self.loads.iter().enumerate().map(along).sum()
    }

    /// Puts `task` in its cheapest place, in the mode numbered `only` if that is given. Every rule
    /// but its deadline holds afterwards.
    pub(super) fn place(&mut self, task: usize, only: Option<usize>) {
        let data = &self.problem.tasks()[task];
        let (earlier, _) = self.neighbours(task);
        let release = if self.is_forward() { data.release() } else { 0 };
        let ready = earlier.iter().map(|&other| self.end(other)).fold(release, i64::max);
        let mut best = Choice {
            cost: (i64::MAX, i64::MAX),
            start: ready,
            mode: data.modes()[0],
            slot: Slot::Free,
        };
        self.timing.steps += 40 + earlier.len() as u64;
        // This also keeps the task from dragging along a batch that it has to follow.
        for &other in earlier {
            self.hold_batch_of(other, ready);
        }
        for &mode in only.map_or(data.modes(), |only| &data.modes()[only..=only]) {
            let sequence =
                mode.resource().filter(|&r| self.problem.resources()[r].kind() != Kind::Cumulative);
            match sequence {
                Some(resource) if mode.duration() > 0 => {
                    self.scan(task, mode, resource, ready, &mut best)
                }
                _ => {
                    let start = self.first_fit(task, mode, ready);
                    self.offer(task, mode, start, mode.duration(), Slot::Free, &mut best);
                }
            }
        }
        self.commit(task, best);
    }

    fn is_forward(&self) -> bool {
        self.timing.has_clock
    }

    fn setup(&self, earlier: Option<usize>, later: Option<usize>) -> i64 {
        if self.is_forward() {
            self.problem.setup(earlier, later)
        } else {
            self.problem.setup(later, earlier)
        }
    }

    /// The end and the family of what precedes position `at` on `resource`.
    fn before(&self, resource: usize, at: usize) -> (i64, Option<usize>) {
        match at.checked_sub(1).map(|previous| &self.loads[resource][previous]) {
            Some(load) => (load.end, load.family),
            None => (
                0,
                self.problem.resources()[resource].initial_family().filter(|_| self.is_forward()),
            ),
        }
    }

    /// The latest end of work of `family` that is put just before position `at`.
    fn latest_end_before(&self, resource: usize, at: usize, family: Option<usize>) -> i64 {
        self.loads[resource]
            .get(at)
            .map_or(i64::MAX, |next| next.start - self.setup(family, next.family))
    }

    fn work(&self, task: usize, mode: Mode) -> Work<'a> {
        let holds = self.problem.tasks()[task].holds(mode);
        Work { resource: mode.resource(), duration: mode.duration(), holds }
    }

    fn first_fit(&mut self, task: usize, mode: Mode, start: i64) -> i64 {
        self.timing.first_fit(self.work(task, mode), start)
    }

    fn offer(
        &self,
        task: usize,
        mode: Mode,
        start: i64,
        taken: i64,
        slot: Slot,
        best: &mut Choice,
    ) {
        let end = start + mode.duration();
        let deadline = self.problem.tasks()[task].latest_end().filter(|_| self.is_forward());
        let overrun = deadline.map_or(0, |deadline| (end - deadline).max(0));
        let cost = (overrun, end + self.thrift * taken.max(0) / 4);
        if cost < best.cost {
            *best = Choice { cost, start, mode, slot };
        }
    }

    /// Offers the gaps and the batches of `resource`, in order of time, until none can be cheaper.
    /// Only direct neighbours are compared, so the setups need not obey the triangle inequality.
    fn scan(&mut self, task: usize, mode: Mode, resource: usize, ready: i64, best: &mut Choice) {
        let data = &self.problem.tasks()[task];
        let (family, duration, count) =
            (data.family(), mode.duration(), self.loads[resource].len());
        let first =
            self.loads[resource].partition_point(|load| load.start < ready).saturating_sub(1);
        // No start before this one fits the cumulative resources and the downtime.
        let mut floor = ready;
        for at in first.max(count.saturating_sub(LOOK_BACK))..=count {
            self.timing.steps += 3;
            let (free, previous) = self.before(resource, at);
            if best.cost.0 < i64::MAX && free + duration >= best.cost.1 {
                return;
            }
            let (setup, latest_end) =
                (self.setup(previous, family), self.latest_end_before(resource, at, family));
            let next = self.loads[resource].get(at).copied();
            if floor.max(free + setup) + duration <= latest_end {
                floor = self.first_fit(task, mode, floor.max(free));
                let start = if floor >= free + setup {
                    floor
                } else {
                    self.first_fit(task, mode, free + setup)
                };
                if start + duration <= latest_end {
                    let detour = next.map_or(0, |next| {
                        self.setup(family, next.family) - self.setup(previous, next.family)
                    });
                    self.offer(
                        task,
                        mode,
                        start,
                        duration + setup + detour,
                        Slot::Insert(at),
                        best,
                    );
                }
            }
            if let Some(batch) = next.filter(|load| {
                load.family == family && load.room >= data.size() && load.latest_start >= floor
            }) {
                let start = self.first_fit(task, mode, floor.max(batch.start));
                if start <= batch.latest_start
                    && start + duration <= self.latest_end_before(resource, at + 1, family)
                {
                    self.offer(task, mode, start, start - batch.start, Slot::Join(at), best);
                }
            }
        }
    }

    fn commit(&mut self, task: usize, Choice { start, mode, slot, .. }: Choice) {
        let (data, end) = (&self.problem.tasks()[task], start + mode.duration());
        (self.starts[task], self.modes[task], self.batch_mate[task]) = (start, mode, None);
        self.timing.book(self.work(task, mode), start);
        let Some(index) = mode.resource() else { return };
        let due = data.due().filter(|_| self.problem.objective() == Objective::Tardiness);
        let target = data.latest_end().into_iter().chain(due).min().filter(|_| self.is_forward());
        // What a task holds of a cumulative resource is booked, so it cannot move again.
        let latest_start = if data.uses().is_empty() {
            target.map_or(i64::MAX, |end| start.max(end - mode.duration()))
        } else {
            start
        };
        match slot {
            Slot::Free => {}
            Slot::Insert(at) => {
                let resource = &self.problem.resources()[index];
                let room = if resource.kind() == Kind::Batch {
                    resource.capacity() - data.size()
                } else {
                    -1
                };
                self.loads[index].insert(
                    at,
                    Load { start, end, family: data.family(), room, latest_start, last_task: task },
                );
            }
            Slot::Join(at) => {
                let batch = &mut self.loads[index][at];
                let mut mate = Some(batch.last_task).filter(|_| batch.start < start);
                while let Some(other) = mate {
                    (self.starts[other], mate) = (start, self.batch_mate[other]);
                }
                self.batch_mate[task] = Some(batch.last_task);
                let (room, latest_start) =
                    (batch.room - data.size(), batch.latest_start.min(latest_start));
                *batch = Load { start, end, room, latest_start, last_task: task, ..*batch };
            }
        }
    }

    /// Keeps the batch of `task`, if it has one, from being put off past `latest_end`.
    fn hold_batch_of(&mut self, task: usize, latest_end: i64) {
        let (start, mode) = (self.starts[task], self.modes[task]);
        let Some(loads) =
            mode.resource().filter(|_| mode.duration() > 0).map(|r| &mut self.loads[r])
        else {
            return;
        };
        if let Ok(at) = loads.binary_search_by_key(&start, |load| load.start) {
            loads[at].latest_start = loads[at].latest_start.min(latest_end - mode.duration());
        }
    }
}
