//! The neighbourhoods of a model. Those of a schedule free some tasks, and keep the resources and
//! the order of the rest, but not their times (Godard, Laborie and Nuijten 2005).

use std::collections::HashSet;

use cp_basic::Precedences;
use cp_core::restarts::Strategy;
use cp_core::{Model, PostError, Solution, Task};
use cp_search::{KeepValues, LargeNeighbourhood, Neighbourhood};
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::worker::{Worker, learning};
use crate::{Focus, Goal};

/// Tasks that compete. Each has the start of one of [`Goal::tasks`], and is present if it runs here.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Resource {
    /// One after another, or together if they start together: a machine or an oven.
    Sequence(Vec<Task>),
    /// Tasks with their demands, and the capacity.
    Cumulative(Vec<(Task, i64)>, i64),
    /// Tasks that compete in some other way.
    Other(Vec<Task>),
}

/// On an [other](Resource::Other) resource, a task stays behind this many that ended before it.
const PREDECESSORS: usize = 3;

impl<'a, E: 'a> Worker<'a, E> {
    pub(crate) fn neighbourhoods(&self) -> impl Strategy + use<'a, E> {
        let Self { problem, goal, role, seed, .. } = *self;
        let mut search =
            LargeNeighbourhood::new(move || learning(problem.brancher(role, seed), goal));
        if !goal.kept.is_empty() {
            search = search.with(KeepValues::scattered(&goal.kept));
            search = search.with(KeepValues::contiguous(&goal.kept));
        }
        let foci = [None].into_iter().chain(goal.foci.iter().map(|focus| Some(&**focus)));
        foci.filter(|_| !goal.tasks.is_empty())
            .fold(search, |search, focus| search.with(KeepOrder { goal, focus }))
    }
}

struct KeepOrder<'a> {
    goal: &'a Goal<'a>,
    /// Without one, a stretch of time is freed.
    focus: Option<&'a dyn Focus>,
}

impl Neighbourhood for KeepOrder<'_> {
    fn restrict(
        &mut self,
        model: &mut Model,
        best: &Solution,
        freedom: f64,
        seed: u64,
    ) -> Result<(), PostError> {
        let (tasks, count) = (&self.goal.tasks, self.goal.tasks.len());
        let (start, end) =
            (|task: &Task| best.value(task.start()), |task: &Task| best.value(task.end()));
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let centre = random.random_range(0..count);
        let by_start = (0..count).sorted_by_key(|&task| start(&tasks[task])).enumerate();
        let nearest = by_start.sorted_by_key(|(place, _)| place.abs_diff(centre));
        let mut ranking = nearest.map(|(_, task)| task).collect();
        if let Some(focus) = self.focus {
            ranking = focus.rank(best, ranking, random.random());
        }
        let freed = ranking.into_iter().unique().take(2 + (freedom * count as f64) as usize);
        let free: HashSet<_> = freed.filter_map(|task| Some(tasks.get(task)?.start())).collect();
        let mut keep = |task: &Task| {
            let is_kept = best.value(task.presence()) == 1 && !free.contains(&task.start());
            // A conflict stays in the model.
            is_kept && model.fix(task.presence(), 1).is_ok()
        };
        let mut network = Precedences::new();
        for resource in &self.goal.resources {
            match resource {
                Resource::Sequence(tasks) => {
                    let kept = tasks.iter().filter(|task| keep(task));
                    for (one, next) in
                        kept.sorted_by_key(|task| (start(task), end(task))).tuple_windows()
                    {
                        if end(one) <= start(next) {
                            network.add(one.end(), next.start());
                        } else if start(one) == start(next) {
                            network.add(one.start(), next.start()).add(next.start(), one.start());
                        }
                    }
                }
                Resource::Cumulative(tasks, capacity) => {
                    let kept =
                        tasks.iter().filter(|(task, _)| keep(task) && start(task) < end(task));
                    let kept = kept.sorted_by_key(|(task, _)| start(task));
                    keep_handovers(&mut network, best, kept, *capacity);
                }
                Resource::Other(tasks) => {
                    let kept = tasks.iter().filter(|task| keep(task) && start(task) < end(task));
                    let kept = kept.sorted_by_key(|task| end(task)).collect_vec();
                    for task in &kept {
                        let ended = kept.partition_point(|other| end(other) <= start(task));
                        for other in kept[..ended].iter().rev().take(PREDECESSORS) {
                            network.add(other.end(), task.start());
                        }
                    }
                }
            }
        }
        model.post(network).map(drop)
    }
}

/// Each kept task takes over capacity from kept tasks that ended before it, and stays after those
/// (Policella, Cesta, Oddi and Smith 2007).
fn keep_handovers<'a>(
    network: &mut Precedences,
    best: &Solution,
    by_start: impl Iterator<Item = &'a (Task, i64)>,
    capacity: i64,
) {
    // The amounts that tasks pass on, by the time of their end.
    let mut offers = vec![(i64::MIN, None, capacity)];
    for &(task, demand) in by_start {
        let (start, end, mut missing) = (best.value(task.start()), best.value(task.end()), demand);
        // Taking from the earliest leaves the schedule the most room to shrink.
        for (_, giver, amount) in offers.iter_mut().take_while(|offer| offer.0 <= start) {
            let taken = missing.min(*amount);
            (missing, *amount) = (missing - taken, *amount - taken);
            if let Some(giver_end) = giver.filter(|_| taken > 0) {
                network.add(giver_end, task.start());
            }
        }
        offers.retain(|offer| offer.2 > 0);
        let place = offers.partition_point(|offer| offer.0 <= end);
        offers.insert(place, (end, Some(task.end()), demand));
    }
}
