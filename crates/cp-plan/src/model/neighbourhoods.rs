//! What the portfolio's neighbourhoods know of a problem: where its tasks compete, and which of
//! them are worth freeing together.

use cp_core::Solution;
use cp_formats::Kind;
use cp_portfolio::{Focus, Resource};
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::layout::Layout;
use crate::improve::order_of;
use crate::timing::Board;
use crate::{Problem, Schedule};

pub(crate) fn resources(problem: &Problem, layout: &Layout) -> Vec<Resource> {
    let mut users = vec![Vec::new(); problem.resources().len()];
    for (data, vars) in problem.tasks().iter().zip(&layout.tasks) {
        for (&mode, task) in data.modes().iter().zip(&vars.modes) {
            let run = vars.whole.optional(task.presence());
            let own = mode.resource().filter(|&on| problem.resources()[on].is_sequenced());
            let held = data.holds(mode).iter().copied();
            held.chain(own.map(|own| (own, 0)))
                .for_each(|(resource, demand)| users[resource].push((run, demand)));
        }
    }
    let resources = problem.resources().iter().zip(users).map(|(data, users)| match data.kind() {
        Kind::Cumulative if data.capacity_changes().is_empty() => {
            Resource::Cumulative(users, data.capacity())
        }
        Kind::Cumulative => Resource::Other(users.into_iter().map(|user| user.0).collect()),
        _ => Resource::Sequence(users.into_iter().map(|user| user.0).collect()),
    });
    // A task that is left out stays so.
    let idle = problem.tasks().iter().zip(&layout.tasks).flat_map(|(data, vars)| {
        let modes = data.modes().iter().zip(&vars.modes).filter(|(mode, _)| mode.is_skipped());
        modes.map(|(_, task)| vars.whole.optional(task.presence()))
    });
    resources.chain([Resource::Other(idle.collect())]).collect()
}

pub(crate) fn foci<'a>(problem: &'a Problem, layout: &'a Layout) -> Vec<Box<dyn Focus + 'a>> {
    let targets = [Target::Resources, Target::CriticalPath, Target::Loads];
    targets.map(|target| Box::new(Ranking { problem, layout, target }) as _).into()
}

/// Which tasks to free.
#[derive(Clone, Copy, Debug)]
enum Target {
    /// The tasks of a few resources.
    Resources,
    /// Chains of tasks that hold up a late one.
    CriticalPath,
    /// Whole batches, or single tasks, anywhere.
    Loads,
}

#[derive(Debug)]
struct Ranking<'a> {
    problem: &'a Problem,
    layout: &'a Layout,
    target: Target,
}

impl Focus for Ranking<'_> {
    fn rank(&self, best: &Solution, nearest: Vec<usize>, seed: u64) -> Vec<usize> {
        let schedule = self.layout.schedule_of(self.problem, best);
        let (order, loads) = (order_of(self.problem, &schedule), schedule.loads(self.problem));
        let (by_nearness, random) =
            (nearest.into_iter(), &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        match self.target {
            Target::Resources => {
                let mut ranks = (0..loads.len()).collect_vec();
                ranks.shuffle(random);
                let first_use =
                    |task: usize| self.problem.tasks()[task].uses().iter().map(|used| used.0);
                by_nearness
                    .sorted_by_key(|&task| {
                        first_use(task)
                            .chain(schedule.resource(task))
                            .map(|used| ranks[used] / 2)
                            .min()
                    })
                    .collect()
            }
            Target::CriticalPath => self
                .critical_chains(&schedule, &order, random)
                .into_iter()
                .chain(by_nearness)
                .collect(),
            Target::Loads => {
                let mut groups = loads.iter().flatten().map(|load| &load.tasks[..]).collect_vec();
                groups.extend(order.chunks(1).filter(|task| schedule.resource(task[0]).is_none()));
                groups.shuffle(random);
                groups.concat()
            }
        }
    }
}

impl Ranking<'_> {
    /// Walks back from the last and from the late tasks, each time to a task that ended last
    /// before this one could start, among its predecessors and those that share a resource.
    fn critical_chains(
        &self,
        schedule: &Schedule,
        order: &[usize],
        random: &mut Xoshiro256PlusPlus,
    ) -> Vec<usize> {
        let (problem, tasks) = (self.problem, self.problem.tasks());
        let (end, makespan) = (|task| schedule.end(problem, task), schedule.makespan(problem));
        let by_end = order.iter().copied().sorted_by_key(|&task| end(task)).collect_vec();
        let mut culprits = order
            .iter()
            .copied()
            .filter(|&task| {
                end(task) == makespan
                    || Board::due(problem, task).is_some_and(|due| end(task) > due.0)
            })
            .collect_vec();
        culprits.shuffle(random);
        let (mut chains, mut is_listed) = (Vec::new(), vec![false; tasks.len()]);
        for culprit in culprits.into_iter().take(8) {
            let mut next = Some(culprit);
            while let Some(task) =
                next.filter(|&task| !std::mem::replace(&mut is_listed[task], true))
            {
                chains.push(task);
                let holds_up = |&other: &usize| {
                    tasks[task].earlier().contains(&other)
                        || schedule
                            .resource(task)
                            .is_some_and(|resource| schedule.resource(other) == Some(resource))
                        || tasks[task]
                            .uses()
                            .iter()
                            .any(|used| tasks[other].uses().iter().any(|theirs| theirs.0 == used.0))
                };
                let ended = by_end.partition_point(|&other| end(other) <= schedule.start(task));
                next = by_end[..ended].iter().rev().copied().find(holds_up);
            }
        }
        let first = random.random_range(0..chains.len().max(1));
        chains.rotate_left(first);
        chains
    }
}
