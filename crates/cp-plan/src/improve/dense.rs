//! Good schedules for open shops, in which no task waits while its machine and its job are both free.
//!
//! Among the tasks that can start first, the one whose two resources have the most work left goes next
//! (Liaw 1998), with some noise. A round keeps the beginning of the present schedule and makes the rest anew,
//! and now and then time is reversed, so that the beginning gets its turn.

use cp_formats::{Kind, Term};
use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::LocalSearch;
use crate::aim::Aim;
use crate::features::Feature;
use crate::{Problem, Schedule, Task};

/// A slice of search looks at about this many tasks.
const STEPS_IN_A_SLICE: usize = 700_000;
/// A round is quadratic in the tasks.
const MOST_TASKS: usize = 2500;
/// The largest noise and the temperature, in mean durations.
const NOISE: f64 = 4.0;
const HEAT: f64 = 0.07;
/// Time is reversed after one round in so many.
const ROUNDS_TO_A_TURN: u32 = 10;

#[derive(Clone, Copy)]
struct Operation {
    task: usize,
    holds: [usize; 2],
    duration: i64,
    end: i64,
}

pub(crate) struct Dense<'a> {
    problem: &'a Problem,
    /// The accepted schedule in the order of time, and the one being made.
    current: Vec<Operation>,
    makespan: i64,
    trial: Vec<Operation>,
    /// For each resource, when it is free, and its work still to be placed.
    free: Vec<i64>,
    work: Vec<i64>,
    mean_duration: f64,
    random: Xoshiro256PlusPlus,
}

/// The two resources of a task that takes the whole of each.
fn holdings(problem: &Problem, task: &Task) -> Option<[usize; 2]> {
    let (mode, resources) = (task.modes()[0], problem.resources());
    let machine = mode.resource().filter(|&on| resources[on].kind() == Kind::Machine);
    let whole = |&(on, amount): &(usize, i64)| (amount == resources[on].capacity()).then_some(on);
    let [one, other] =
        task.holds(mode).iter().map(whole).chain(machine.map(Some)).collect_array()?;
    Some([one?, other?])
}

impl<'a> Dense<'a> {
    pub(crate) fn suits(aim: &Aim) -> bool {
        use Feature::{Resource, Uses};
        let supported = [
            Feature::Term(Term::Makespan),
            Resource(Kind::Machine),
            Resource(Kind::Cumulative),
            Uses,
        ];
        let (problem, tasks) = (aim.problem, aim.problem.tasks());
        let is_open = |task: &Task| {
            task.after().is_empty()
                && (task.min_duration() == 0 || holdings(problem, task).is_some())
        };
        aim.is(Term::Makespan)
            && aim.has_only(&[&supported])
            && tasks.len() <= MOST_TASKS
            && tasks.iter().all(is_open)
    }

    pub(crate) fn new(problem: &'a Problem, seed: u64) -> Self {
        let operation = |(task, data): (usize, &Task)| {
            let duration = Some(data.min_duration()).filter(|&duration| duration > 0)?;
            Some(Operation { task, holds: holdings(problem, data)?, duration, end: 0 })
        };
        let current = problem.tasks().iter().enumerate().filter_map(operation).collect_vec();
        let total: f64 = current.iter().map(|operation| operation.duration as f64).sum();
        Self {
            problem,
            mean_duration: total / current.len().max(1) as f64,
            current,
            makespan: i64::MAX,
            trial: Vec::new(),
            free: vec![0; problem.resources().len()],
            work: vec![0; problem.resources().len()],
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
        }
    }

    /// Makes a trial with the first `kept` operations in their order, and returns its makespan.
    fn complete(&mut self, kept: usize) -> i64 {
        let Self { trial, free, work, random, .. } = self;
        trial.clone_from(&self.current);
        free.fill(0);
        trial.iter().for_each(|one| one.holds.iter().for_each(|&on| work[on] += one.duration));
        let noise = NOISE * self.mean_duration * random.random::<f64>();
        for place in 0..trial.len() {
            let start = |one: &Operation| free[one.holds[0]].max(free[one.holds[1]]);
            let open = if place < kept { &trial[place..=place] } else { &trial[place..] };
            let first = open.iter().map(start).min().unwrap_or(0);
            let ready = open.iter().enumerate().filter(|(_, one)| start(one) == first);
            let urgency = |one: &Operation| work[one.holds[0]] + work[one.holds[1]];
            let next =
                ready.max_by_key(|(_, one)| urgency(one) + (noise * random.random::<f64>()) as i64);
            let next = place + next.map_or(0, |next| next.0);
            trial.swap(place, next);
            let placed = &mut trial[place];
            placed.end = first + placed.duration;
            for on in placed.holds {
                (free[on], work[on]) = (placed.end, work[on] - placed.duration);
            }
        }
        free.iter().copied().max().unwrap_or(0)
    }

    fn reverse_time(&mut self) {
        self.current.sort_by_key(|one| -one.end);
        self.current.iter_mut().for_each(|one| one.end = self.makespan - one.end + one.duration);
    }

    fn schedule(&self) -> Schedule {
        let mut runs =
            self.problem.tasks().iter().map(|task| (task.modes()[0], 0, 0)).collect_vec();
        for one in &self.trial {
            (runs[one.task].1, runs[one.task].2) = (one.end - one.duration, one.end);
        }
        Schedule::of_modes(runs)
    }
}

impl LocalSearch for Dense<'_> {
    fn improve(&mut self, mut record: i64) -> Option<Schedule> {
        let (count, mut steps, mut best) = (self.current.len(), 0, None);
        while steps < STEPS_IN_A_SLICE {
            let share = if self.makespan == i64::MAX { 1.0 } else { self.random.random::<f64>() };
            let freed = (share * share * count as f64).ceil() as usize;
            let makespan = self.complete(count - freed);
            steps += freed * freed + 20 * count + 100;
            if makespan < record {
                (record, best) = (makespan, Some(self.schedule()));
            }
            let allowed = -HEAT * self.mean_duration * self.random.random::<f64>().ln();
            if (makespan - self.makespan) as f64 <= allowed {
                std::mem::swap(&mut self.current, &mut self.trial);
                self.makespan = makespan;
            }
            if self.random.random_ratio(1, ROUNDS_TO_A_TURN) {
                self.reverse_time();
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random_plan::seeds;
    use crate::{Objective, Options, Plan, ResourceSpec, Strategy, TaskSpec, check, solve};

    #[test]
    fn it_reaches_the_optimum_on_two_machines_and_stays_valid_on_more() {
        for seed in seeds(40) {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
            let (jobs, machines) = (1 + seed % 5, 2 + seed % 3);
            let mut plan = Plan::new().objective(Objective::Makespan);
            for (job, machine) in (0..jobs).cartesian_product(0..machines) {
                let (crew, on) = (format!("j{job}"), format!("m{machine}"));
                let task =
                    TaskSpec::new(format!("{crew}{on}")).duration(random.random_range(0..20));
                plan = plan.task(task.on([on]).uses(crew, 1));
            }
            plan.resources.extend((0..machines).map(|at| ResourceSpec::machine(format!("m{at}"))));
            plan.resources
                .extend((0..jobs).map(|at| ResourceSpec::cumulative(format!("j{at}"), 1)));
            let problem = Problem::new(&plan).unwrap();
            assert!(Dense::suits(&Aim::first(&problem)));
            let found = Dense::new(&problem, seed).improve(i64::MAX).unwrap();
            let exact =
                solve(&problem, &Options::new().strategy(Strategy::Learning), |_| {}).unwrap();
            assert_eq!(check(&problem, &found), [], "seed {seed}");
            let (value, optimum) = (found.objective(&problem), exact.objective());
            assert!(value == optimum || machines > 2 && value > optimum, "seed {seed}");
        }
    }
}
