//! Splits numbers into two heaps of nearly the same weight: a local search of our own takes turns
//! with clause learning, on one thread and under a clock that counts instead of timing.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use cp_basic::Linear;
use cp_core::{Brancher, InputOrder, IntVar, Model, PostError};
use cp_portfolio::{Clock, Goal, Portfolio, Problem, Role, Seat};

const WEIGHTS: [i64; 12] = [771, 121, 281, 854, 885, 734, 486, 1003, 83, 62, 397, 519];

/// Whether each number is on the first heap.
#[derive(Default)]
struct Heaps(OnceLock<Vec<IntVar>>);

impl Problem for Heaps {
    type Error = PostError;

    fn build(&self, _: &Clock) -> Result<Option<(Model, Goal<'_>)>, PostError> {
        let (mut model, mut goal, total) = (Model::new(), Goal::default(), WEIGHTS.iter().sum());
        let (is_first, heavier) = (model.int_vars(WEIGHTS.len(), 0..=1), model.int_var(0..=total));
        let first = || WEIGHTS.into_iter().zip(is_first.iter().copied());
        model.post(Linear::new(first().chain([(-1, heavier)])).at_most(0))?;
        model.post(Linear::new(first().chain([(1, heavier)])).at_least(total))?;
        goal.objective = Some(heavier);
        self.0.get_or_init(|| is_first);
        Ok(Some((model, goal)))
    }

    fn brancher(&self, _: Role, _: u64) -> Box<dyn Brancher + '_> {
        Box::new(InputOrder::new(self.0.get().expect("a model has been built")))
    }

    fn accept(&self, value_of: &dyn Fn(IntVar) -> i64) -> Result<bool, PostError> {
        let sides: Vec<_> = self.0.get().into_iter().flatten().map(|&var| value_of(var)).collect();
        println!("learning finds {sides:?}");
        Ok(true)
    }

    fn refusal(&self, error: PostError) -> PostError {
        error
    }
}

/// At each turn, moves the number to the other heap that evens them the most.
fn descent(portfolio: &Portfolio) -> Seat<'_, PostError> {
    let mut signed = WEIGHTS;
    Seat::own(move |_| {
        let gap: i64 = signed.iter().sum();
        let moved = signed.iter_mut().min_by_key(|weight| (gap - 2 * **weight).abs());
        let Some(weight) = moved.filter(|weight| (gap - 2 * **weight).abs() < gap.abs()) else {
            return Ok(None);
        };
        *weight = -*weight;
        let heavier = (WEIGHTS.iter().sum::<i64>() + signed.iter().sum::<i64>().abs()) / 2;
        println!("the descent reaches {heavier}");
        portfolio.record(heavier);
        Ok(Some(WEIGHTS.len() as u64))
    })
}

fn main() -> Result<(), PostError> {
    let looks = AtomicU64::new(0);
    let clock = Clock::up_when(move || looks.fetch_add(1, Ordering::Relaxed) > 100_000);
    let (heaps, portfolio) = (Heaps::default(), Portfolio::new(&clock, 1, 0));
    portfolio.run(|_| vec![descent(&portfolio), Seat::new(&heaps, Role::Learning)], &mut || {})?;
    println!("the heavier heap: {:?}, proved: {}", portfolio.best_value(), portfolio.is_proved());
    Ok(())
}
