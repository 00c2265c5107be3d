//! What a schedule is worth.

use cp_formats::{Kind, Objective, Term};

use crate::{Load, Problem, Schedule};

/// A task that runs, or an order of which some task runs.
struct Delivery {
    end: i64,
    due: Option<i64>,
    weight: i64,
    /// From when its flow time counts, unless its order answers for it.
    arrival: Option<i64>,
}

impl Schedule {
    /// The value of the first level of the problem's objective, or `None` if it has none.
    pub fn objective(&self, problem: &Problem) -> Option<i64> {
        problem.sums().first().map(|level| self.weighted(problem, level))
    }

    /// The value of each level of the problem's objective.
    pub fn levels(&self, problem: &Problem) -> Vec<i64> {
        problem.sums().iter().map(|level| self.weighted(problem, level)).collect()
    }

    /// The unweighted value of one term, whether or not the problem minimises it.
    pub fn term(&self, problem: &Problem, term: Objective) -> i64 {
        term.term().map_or(0, |term| self.measure(problem, term))
    }

    /// When the last task ends; 0 if none runs.
    pub fn makespan(&self, problem: &Problem) -> i64 {
        self.measure(problem, Term::Makespan)
    }

    /// The sum over tasks and orders of the weight times the lateness.
    pub fn tardiness(&self, problem: &Problem) -> i64 {
        self.measure(problem, Term::Tardiness)
    }

    /// The sum of all setup times, those from initial families included.
    pub fn setup_time(&self, problem: &Problem) -> i64 {
        self.measure(problem, Term::Setup)
    }

    fn weighted(&self, problem: &Problem, level: &[(Term, i64)]) -> i64 {
        total(
            level.iter().map(|&(term, weight)| weight.saturating_mul(self.measure(problem, term))),
        )
    }

    fn measure(&self, problem: &Problem, term: Term) -> i64 {
        let tasks = problem.tasks();
        let lateness = || {
            self.deliveries(problem)
                .filter_map(|one| Some((one.end.saturating_sub(one.due?), one.weight)))
        };
        let weighted = |cost: fn(i64) -> i64| {
            total(lateness().map(|(late, weight)| weight.saturating_mul(cost(late))))
        };
        let loads = |kinds: &[Kind], measure: fn(&Load) -> i64| {
            let all = problem.resources().iter().zip(self.loads(problem));
            total(
                all.filter(|(on, _)| kinds.contains(&on.kind()))
                    .flat_map(|(_, loads)| loads)
                    .map(|load| measure(&load)),
            )
        };
        let modes = || (0..tasks.len()).filter_map(|task| Some((task, self.mode(problem, task)?)));
        match term {
            Term::Makespan => self.deliveries(problem).map(|one| one.end).max().unwrap_or(0),
            Term::Tardiness => weighted(|late| late.max(0)),
            Term::Earliness => weighted(|late| late.saturating_neg().max(0)),
            Term::Late => weighted(|late| i64::from(late > 0)),
            Term::MaxLateness => lateness().map(|(late, _)| late).max().unwrap_or(0),
            Term::FlowTime => total(self.deliveries(problem).filter_map(|one| {
                Some(one.weight.saturating_mul(one.end.saturating_sub(one.arrival?)))
            })),
            Term::Setup | Term::SetupCost if problem.setups().len() <= 1 => 0,
            Term::Batches if problem.resources().iter().all(|on| on.kind() != Kind::Batch) => 0,
            Term::Setup => loads(&[Kind::Machine, Kind::Batch], |load| load.setup),
            Term::SetupCost => loads(&[Kind::Machine, Kind::Batch], |load| load.setup_cost),
            Term::Batches => loads(&[Kind::Batch], |_| 1),
            Term::RunTime => loads(&[Kind::Batch], |load| load.end.saturating_sub(load.start)),
            Term::Cost => total(modes().map(|(task, mode)| tasks[task].cost_in(mode))),
            Term::Changes => total(modes().filter_map(|(task, mode)| {
                Some(i64::from(!tasks[task].previous()?.is_kept(mode, self.start(task))))
            })),
        }
    }

    fn deliveries(&self, problem: &Problem) -> impl Iterator<Item = Delivery> {
        let running =
            problem.tasks().iter().enumerate().filter(|&(task, _)| !self.is_skipped(problem, task));
        let tasks = running.map(|(index, task)| Delivery {
            end: self.end(problem, index),
            due: task.due(),
            weight: task.weight(),
            arrival: task.order().is_none().then_some(task.arrival()),
        });
        let orders = problem.orders().iter().enumerate().filter_map(|(index, order)| {
            let end = self.order_end(problem, index)?;
            Some(Delivery {
                end,
                due: order.due(),
                weight: order.weight(),
                arrival: Some(order.release()),
            })
        });
        tasks.chain(orders)
    }
}

fn total(parts: impl Iterator<Item = i64>) -> i64 {
    parts.fold(0, i64::saturating_add)
}
