//! Redundant sums over the tasks' modes: what fits on each resource in all, and the mix of those sums that
//! is hardest to meet.

use cp_basic::Linear;
use cp_core::{IntVar, PostError};
use cp_formats::Kind;
use itertools::Itertools;

use super::Builder;
use crate::{Mode, Problem, Task};

/// A mix is sought for up to this many modes, in so many rounds.
const MOST_MODES: usize = 20_000;
const ROUNDS: usize = 100;
/// It is stated if it leaves at most this share of the horizon or the stocks spare.
const MOST_SLACK: f64 = 0.3;
/// The largest whole multiplier of a resource.
const FINEST: f64 = 4096.0;

/// What a task takes from each resource over the whole schedule.
fn loads<'a>(
    problem: &'a Problem,
    task: &'a Task,
    mode: Mode,
) -> impl Iterator<Item = (usize, i128)> + 'a {
    let is = |resource: usize, kind| problem.resources()[resource].kind() == kind;
    let machine = mode.resource().filter(|&on| is(on, Kind::Machine)).map(|on| (on, 1));
    let held = task.holds(mode).iter().copied().chain(machine);
    let used = task.uses_in(mode).iter().filter(move |used| is(used.0, Kind::Consumable));
    held.map(move |(resource, amount)| (resource, i128::from(amount) * i128::from(mode.duration())))
        .chain(used.map(|&(resource, amount)| (resource, amount.into())))
}

/// For each resource, what it offers at once, and what for each unit of the makespan.
fn supplies(problem: &Problem) -> impl Iterator<Item = (i64, i64)> {
    problem.resources().iter().map(|resource| match resource.kind() {
        Kind::Consumable => (resource.capacity(), 0),
        Kind::Machine => (0, 1),
        Kind::Cumulative => (0, resource.peak_capacity()),
        _ => (0, 0),
    })
}

/// Prices of the resources at which the tasks, each in its cheapest mode, cost the largest share of what is
/// on offer up to `horizon`, and that share. Found by multiplicative weights (Arora, Hazan and Kale 2012).
fn tightest_prices(problem: &Problem, horizon: f64) -> (Vec<f64>, f64) {
    let offers = supplies(problem)
        .map(|(stock, rate)| (stock as f64 + rate as f64 * horizon).max(1.0))
        .collect_vec();
    let shares = |task: &Task| {
        let shares = |&mode| {
            loads(problem, task, mode)
                .map(|(on, load)| (on, load as f64 / offers[on]))
                .collect_vec()
        };
        task.modes().iter().map(shares).collect_vec()
    };
    let tasks = problem.tasks().iter().map(shares).collect_vec();
    let (mut weights, mut best) =
        (vec![1.0 / offers.len() as f64; offers.len()], (Vec::new(), 0.0));
    for round in 0..ROUNDS {
        let mut used = vec![0.0; offers.len()];
        for modes in &tasks {
            let priced = modes.iter().map(|mode| {
                (mode.iter().map(|&(on, share)| weights[on] * share).sum::<f64>(), mode)
            });
            let cheapest = priced.min_by(|one, other| one.0.total_cmp(&other.0));
            cheapest.iter().flat_map(|mode| mode.1).for_each(|&(on, share)| used[on] += share);
        }
        let share: f64 = weights.iter().zip(&used).map(|(weight, used)| weight * used).sum();
        if share > best.1 {
            best = (
                weights.iter().zip(&offers).map(|(weight, offer)| weight / offer).collect(),
                share,
            );
        }
        let step = 4.0 / (4.0 + round as f64).sqrt();
        weights
            .iter_mut()
            .zip(&used)
            .for_each(|(weight, used)| *weight *= (step * (used - share).clamp(-0.5, 0.5)).exp());
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
    }
    best
}

impl Builder<'_> {
    /// `makespan` is a time by which all tasks end.
    pub(super) fn loads(&mut self, makespan: IntVar) -> Result<(), PostError> {
        let (problem, modes) = (
            self.problem,
            self.problem.tasks().iter().map(|task| task.modes().len()).sum::<usize>(),
        );
        if modes == problem.tasks().len() || modes > MOST_MODES {
            return Ok(());
        }
        for (resource, members) in problem.resources().iter().zip(self.layout.members(problem)) {
            if resource.kind() == Kind::Machine
                && !self.model.is_fixed(makespan)
                && members.iter().any(|member| !member.task.is_present(&self.model))
            {
                let work =
                    members.iter().map(|member| (member.mode.duration(), member.task.presence()));
                self.model.post(Linear::new(work.chain([(-1, makespan)])).at_most(0))?;
            }
        }
        let (prices, share) = tightest_prices(problem, self.horizon as f64);
        if share < 1.0 - MOST_SLACK {
            return Ok(());
        }
        let highest = prices.iter().copied().fold(0.0, f64::max);
        self.mix(
            &prices.iter().map(|price| (FINEST * price / highest).round() as i128).collect_vec(),
            makespan,
        )
    }

    /// The sum of the resources' limits, each times its factor. It is left out if its numbers are very large.
    fn mix(&mut self, factors: &[i128], makespan: IntVar) -> Result<(), PostError> {
        let problem = self.problem;
        let load = |task, mode| {
            loads(problem, task, mode).map(|(on, load)| factors[on] * load).sum::<i128>()
        };
        let (stock, rate) =
            supplies(problem).zip(factors).fold((0, 0), |sum, ((stock, rate), factor)| {
                (sum.0 + factor * i128::from(stock), sum.1 + factor * i128::from(rate))
            });
        let most: i128 = problem
            .tasks()
            .iter()
            .flat_map(|task| task.modes().iter().map(move |&mode| load(task, mode)))
            .sum();
        if most + stock + rate * i128::from(self.horizon + 1) > 1 << 56 {
            return Ok(());
        }
        let mut terms = vec![(-rate as i64, makespan)];
        for (index, task) in problem.tasks().iter().enumerate() {
            terms.push((1, self.by_mode(index, |mode| load(task, mode) as i64)?));
        }
        self.model.post(Linear::new(terms).at_most(stock as i64)).map(drop)
    }
}
