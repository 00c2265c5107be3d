//! What turns a tally into one score, and how much a change usually does to it.

use cp_formats::Term;
use cp_schedule::Setup;

use crate::aim::Aim;
use crate::timing::Tally;
use crate::{Problem, Task};

pub(crate) struct Scale {
    /// The usual effect of a change on the objective's coarsest term, and on its finest.
    pub(crate) coarse: f64,
    pub(crate) fine: f64,
    /// What a unit of time past a deadline costs.
    pub(crate) overrun: f64,
    /// What a unit above each earlier level's cap costs.
    excess: Vec<f64>,
    /// Ending early is a small gain under every objective: it makes room for real ones.
    earliness: f64,
}

fn mean(values: impl Iterator<Item = i64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0), |(sum, count), value| (sum + value as f64, count + 1));
    (sum / f64::from(count.max(1))).max(1.0)
}

/// The usual effect of a change on `term`, and what a unit less in the sum of the ends is worth in it.
fn effect(problem: &Problem, term: Term, duration: f64) -> (f64, f64) {
    let (tasks, count) = (problem.tasks(), problem.tasks().len().max(1) as f64);
    let weights = tasks.iter().map(|task| (task.due(), task.weight()));
    let weights = weights.chain(problem.orders().iter().map(|order| (order.due(), order.weight())));
    let weight =
        mean(weights.filter(|(due, _)| due.is_some() || term == Term::FlowTime).map(|part| part.1));
    let setups = |part: fn(&Setup) -> i64| mean(problem.setups().iter().map(part)) / 4.0;
    let spread = |task: &Task| {
        let costs = task.modes().iter().map(|&mode| task.cost_in(mode));
        Some(costs.clone().max()? - costs.min()?).filter(|&spread| spread > 0)
    };
    let unit = match term {
        Term::Tardiness | Term::FlowTime | Term::Earliness => {
            return (duration * weight, weight / 20.0);
        }
        Term::Makespan | Term::MaxLateness => return (duration / 8.0, 2.0 / count),
        Term::Late => weight / 4.0,
        Term::Setup => setups(Setup::time),
        Term::SetupCost => setups(Setup::cost),
        Term::Cost => mean(tasks.iter().filter_map(spread)) / 4.0,
        Term::Batches | Term::Changes => 0.25,
        Term::RunTime => duration / 4.0,
    };
    (unit, 0.08 * unit / duration / count)
}

impl Scale {
    pub(crate) fn new(aim: &Aim) -> Self {
        let duration = mean(aim.problem.tasks().iter().map(|task| task.modes()[0].duration()));
        // The coarsest effect, the finest, and the least worth of the ends.
        let range = |sum: &[(Term, i64)]| {
            let weighted = sum.iter().filter(|part| part.1 > 0).map(|&(term, weight)| {
                let (unit, earliness) = effect(aim.problem, term, duration);
                (unit * weight as f64, unit * weight as f64, earliness * weight as f64)
            });
            weighted
                .reduce(|a, b| (a.0.max(b.0), a.1.min(b.1), a.2.min(b.2)))
                .unwrap_or((duration, duration, 0.02))
        };
        let (coarse, fine, earliness) = range(aim.sum);
        let excess = aim.capped().map(|(sum, _)| 4.0 * coarse / range(sum).1).collect();
        Self { coarse, fine, overrun: 10.0 * coarse / duration, excess, earliness }
    }

    /// By how much the tally is above each cap.
    pub(crate) fn excesses(aim: &Aim, tally: &Tally) -> impl Iterator<Item = i64> {
        aim.capped().map(|(sum, cap)| tally.value(sum).saturating_sub(cap).max(0))
    }

    #[inline]
    pub(crate) fn score(&self, aim: &Aim, tally: &Tally) -> f64 {
        let excess: f64 = Self::excesses(aim, tally)
            .zip(&self.excess)
            .map(|(excess, price)| excess as f64 * price)
            .sum();
        tally.value(aim.sum) as f64
            + excess
            + self.overrun * tally.overrun() as f64
            + self.earliness * tally.ends()
    }
}
