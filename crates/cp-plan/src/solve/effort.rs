//! What a search pays for its turns. Effort is counted, not timed, so that a run can be repeated. Its
//! unit is about a nanosecond.

use cp_formats::Kind;

use crate::Problem;
use crate::model::MOST_PAIRS;

pub(super) const EFFORT_OF_A_FAILURE: u64 = 40_000;
/// One call of a local search.
pub(super) const EFFORT_OF_A_SLICE: u64 = 2_000_000;
const EFFORT_OF_A_PAIR: u64 = 3000;
/// An improver's effort never costs more than this, beside a prover's.
const HIGHEST_PRICE: f64 = 20.0;

/// The effort of one change of a domain. Ovens, and machines with setups, look at all their tasks.
pub(super) fn effort_of_a_change(problem: &Problem) -> u64 {
    let mut tasks = vec![0; problem.resources().len()];
    for resource in
        problem.tasks().iter().flat_map(|task| task.modes()).filter_map(|mode| mode.resource())
    {
        let kind = problem.resources()[resource].kind();
        tasks[resource] +=
            u64::from(kind == Kind::Batch || kind == Kind::Machine && problem.has_setups());
    }
    25 * tasks.into_iter().fold(6, u64::max)
}

/// The effort of building a model, most of which goes into the pairs of tasks that may compete.
pub(super) fn effort_of_a_model(problem: &Problem) -> u64 {
    let mut rivals = vec![0_u64; problem.resources().len()];
    for task in problem.tasks() {
        for &mode in task.modes() {
            let held = task.holds(mode).iter().map(|held| held.0);
            held.chain(mode.resource()).for_each(|resource| rivals[resource] += 1);
        }
    }
    let pairs: u64 = rivals.iter().map(|count| count * count / 2).sum();
    EFFORT_OF_A_PAIR * pairs.min(MOST_PAIRS as u64)
}

/// One dive cannot be cut short, so it is paid for before it is made.
pub(super) fn effort_of_a_dive(problem: &Problem) -> f64 {
    2.0 * (problem.tasks().len().max(1) as f64).powi(2) * effort_of_a_change(problem) as f64
}

/// What an improver's effort costs beside a prover's. Problems of up to `provable` tasks are soon
/// solved and then only await their proof, while large ones are never proved. So the price falls
/// with the size. It rises by one with each `patience` of fruitless effort, and is divided by `lead`.
pub(super) fn price(
    tasks: f64,
    provable: f64,
    patience: f64,
    lead: f64,
) -> impl FnMut(f64, bool) -> f64 {
    let (least, mut fruitless) = ((provable / tasks).powi(2).max(0.3), 0.0);
    move |effort, has_improved| {
        fruitless = if has_improved { 0.0 } else { fruitless + effort };
        (least + fruitless / patience).min(HIGHEST_PRICE) / lead
    }
}
