//! The neighbourhoods of a model. Those of a schedule free some tasks, and keep the resources and
//! the order of the rest, but not their times (Godard, Laborie and Nuijten 2005).

use std::collections::HashSet;
use std::rc::Rc;

use cp_basic::Precedences;
use cp_core::restarts::{Dive, Step, Strategy};
use cp_core::{Brancher, Halt, Model, PostError, Solution, Task};
use cp_search::{KeepValues, LargeNeighbourhood, Neighbourhood};
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::Goal;
use crate::worker::learning;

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
/// Within a neighbourhood nobody watches whether the search creeps, so it ends after this many.
const MOST_SOLUTIONS: u64 = 32;

pub(crate) fn neighbourhoods<'a>(
    goal: Rc<Goal<'a>>,
    branchers: impl Fn() -> Box<dyn Brancher + 'a>,
) -> impl Strategy {
    let own = goal.clone();
    let inner = move || Sated(learning(branchers(), &own));
    let values = [KeepValues::scattered, KeepValues::contiguous].map(|keep| keep(&goal.kept));
    let values = values.into_iter().filter(|_| !goal.kept.is_empty());
    let orders = (0..=goal.foci.len()).filter(|_| !goal.tasks.is_empty());
    let search = values.fold(LargeNeighbourhood::new(inner), LargeNeighbourhood::with);
    orders.fold(search, |search, focus| search.with(KeepOrder(goal.clone(), focus)))
}

/// A search that ends after [`MOST_SOLUTIONS`].
struct Sated<S>(S);

impl<S: Strategy> Strategy for Sated<S> {
    fn start(&mut self, model: &mut Model, dive: &Dive) -> Result<(), PostError> {
        self.0.start(model, dive)
    }

    fn dive(&mut self, model: &mut Model, dive: &mut Dive) -> Result<Step, Halt> {
        let is_sated = dive.budget.stats.solutions >= MOST_SOLUTIONS;
        if is_sated { Err(Halt::Interrupted) } else { self.0.dive(model, dive) }
    }

    fn finish(&mut self, model: &mut Model) {
        self.0.finish(model);
    }
}

/// Frees tasks by the goal's focus of this number. One past the last is a stretch of time.
struct KeepOrder<'a>(Rc<Goal<'a>>, usize);

impl Neighbourhood for KeepOrder<'_> {
    fn restrict(
        &mut self,
        model: &mut Model,
        best: &Solution,
        freedom: f64,
        seed: u64,
    ) -> Result<(), PostError> {
        let (tasks, count) = (&self.0.tasks, self.0.tasks.len());
        let (start, end) =
            (|task: &Task| best.value(task.start()), |task: &Task| best.value(task.end()));
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let centre = random.random_range(0..count);
        let by_start = (0..count).sorted_by_key(|&task| start(&tasks[task])).enumerate();
        let nearest = by_start.sorted_by_key(|(place, _)| place.abs_diff(centre));
        let mut ranking = nearest.map(|(_, task)| task).collect();
        if let Some(focus) = self.0.foci.get(self.1) {
            ranking = focus.rank(best, ranking, random.random());
        }
        let freed = ranking.into_iter().unique().take(2 + (freedom * count as f64) as usize);
        let free: HashSet<_> = freed.filter_map(|task| Some(tasks.get(task)?.start())).collect();
        let mut keep = |task: &Task| {
            let is_kept = best.value(task.presence()) == 1 && !free.contains(&task.start());
            // A conflict stays in the model.
            is_kept && model.fix(task.presence(), 1).is_ok() && start(task) < end(task)
        };
        let mut network = Precedences::new();
        for resource in &self.0.resources {
            match resource {
                Resource::Cumulative(tasks, capacity) => {
                    let kept = tasks.iter().filter(|(task, _)| keep(task));
                    let kept = kept.sorted_by_key(|(task, _)| start(task));
                    keep_handovers(&mut network, best, kept, *capacity);
                }
                Resource::Sequence(tasks) | Resource::Other(tasks) => {
                    let is_sequence = matches!(resource, Resource::Sequence(_));
                    let most = if is_sequence { 1 } else { PREDECESSORS };
                    let kept = tasks.iter().filter(|task| keep(task));
                    let kept = kept.sorted_by_key(|task| end(task)).collect_vec();
                    for task in &kept {
                        let ended = kept.partition_point(|other| end(other) <= start(task));
                        for other in kept[..ended].iter().rev().take(most) {
                            network.add(other.end(), task.start());
                        }
                        let (leader, own) = (kept[ended], task.start());
                        if is_sequence && leader != *task && start(leader) == start(task) {
                            network.add(leader.start(), own).add(own, leader.start());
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
