//! The portfolio against enumeration, and its promises about steps, turns and clocks.

mod enumeration;
mod turns;
mod wide;

use std::sync::{Mutex, OnceLock};

use cp_core::{Brancher, Cancel, InputOrder, IntVar, Model, PostError, ValueOrder};
use cp_portfolio::{Clock, Cutoffs, Goal, Portfolio, Problem, Role, Seat};

const PARTS: Role = Role::Parts { parts: 8, shard: (0, 1) };
/// The roles that can list solutions.
const LISTERS: [Role; 5] = [
    Role::DepthFirst,
    PARTS,
    Role::Restarting(Cutoffs::Luby(2.0)),
    Role::FailureDirected,
    Role::Learning,
];

type Post<'a> = dyn Fn(&mut Model, &mut Goal<'_>) -> Result<Vec<IntVar>, PostError> + Sync + 'a;

/// A model whose variables `post` returns, and the solutions that it was given.
struct Sample<'a> {
    post: &'a Post<'a>,
    order: ValueOrder,
    vars: OnceLock<Vec<IntVar>>,
    found: Mutex<Vec<Vec<i64>>>,
}

impl<'a> Sample<'a> {
    fn new(post: &'a Post<'a>) -> Self {
        Self { post, order: ValueOrder::Min, vars: OnceLock::new(), found: Mutex::default() }
    }

    /// Seats `role` on every thread.
    fn run(&self, role: Role, threads: usize) -> Portfolio {
        let portfolio = Portfolio::new(&endless(), threads, 0);
        portfolio.run(|_| vec![Seat::new(self, role)], &mut || {}).unwrap();
        portfolio
    }

    fn found(&self) -> Vec<Vec<i64>> {
        self.found.lock().unwrap().clone()
    }
}

impl Problem for Sample<'_> {
    type Error = PostError;

    fn build(&self, _: &Clock) -> Result<Option<(Model, Goal<'_>)>, PostError> {
        let (mut model, mut goal) = (Model::new(), Goal::default());
        let vars = (self.post)(&mut model, &mut goal)?;
        goal.shown = self.vars.get_or_init(|| vars).clone();
        goal.kept = goal.shown.clone();
        Ok(Some((model, goal)))
    }

    fn brancher(&self, _: Role, _: u64) -> Box<dyn Brancher + '_> {
        Box::new(InputOrder::new(self.vars.get().unwrap()).values(self.order))
    }

    fn accept(&self, value_of: &dyn Fn(IntVar) -> i64) -> Result<bool, PostError> {
        let values = self.vars.get().unwrap().iter().map(|&var| value_of(var)).collect();
        self.found.lock().unwrap().push(values);
        Ok(true)
    }

    fn refusal(&self, error: PostError) -> PostError {
        error
    }
}

fn endless() -> Clock {
    Clock::new(None, Cancel::new())
}

fn optimisers() -> impl Iterator<Item = Role> {
    LISTERS.into_iter().chain([Role::Neighbourhoods, Role::Bounding])
}
