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
use super::population::order_of;
use crate::{Problem, Schedule};

pub(super) fn resources(problem: &Problem, layout: &Layout) -> Vec<Resource> {
    let mut users = vec![Vec::new(); problem.resources().len()];
    for (data, vars) in problem.tasks().iter().zip(&layout.tasks) {
        for (mode, task) in data.modes().iter().zip(&vars.modes) {
            if let Some(resource) = mode.resource() {
                users[resource].push((vars.whole.optional(task.presence()), data.size()));
            }
        }
        data.uses().iter().for_each(|&(on, demand)| users[on].push((vars.whole, demand)));
    }
    let resources = problem.resources().iter().zip(users).map(|(data, users)| match data.kind() {
        Kind::Cumulative => Resource::Cumulative(users, data.capacity()),
        _ => Resource::Sequence(users.into_iter().map(|user| user.0).collect()),
    });
    resources.collect()
}

pub(super) fn foci<'a>(problem: &'a Problem, layout: &'a Layout) -> Vec<Box<dyn Focus + 'a>> {
    let aims = [Aim::Resources, Aim::CriticalPath, Aim::Loads];
    aims.map(|aim| Box::new(Ranking { problem, layout, aim }) as _).into()
}

/// Which tasks to free.
#[derive(Clone, Copy, Debug)]
enum Aim {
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
    aim: Aim,
}

impl Focus for Ranking<'_> {
    fn rank(&self, best: &Solution, nearest: Vec<usize>, seed: u64) -> Vec<usize> {
        let schedule = self.layout.schedule_of(self.problem, best);
        let (order, loads) = (order_of(self.problem, &schedule), schedule.loads(self.problem));
        let (by_nearness, random) =
            (nearest.into_iter(), &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        match self.aim {
            Aim::Resources => {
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
            Aim::CriticalPath => self
                .critical_chains(&schedule, &order, random)
                .into_iter()
                .chain(by_nearness)
                .collect(),
            Aim::Loads => {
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
            .filter(|&task| end(task) == makespan || tasks[task].lateness(end(task)) > 0)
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
                    tasks[task].after().contains(&other)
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
