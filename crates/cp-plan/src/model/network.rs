//! The differences between two times, gathered so that they are propagated together.

use cp_basic::Precedences;
use cp_core::{Atom, IntVar};

/// `before ≤ after` if the condition holds, which is a bound.
#[derive(Clone, Copy)]
pub(super) struct Difference {
    pub(super) condition: Atom,
    pub(super) before: IntVar,
    pub(super) after: IntVar,
}

#[derive(Default)]
pub(super) struct Network(pub(super) Vec<Difference>);

impl Network {
    pub(super) fn add(&mut self, before: IntVar, after: IntVar) -> &mut Self {
        self.add_if(Atom::TRUE, before, after)
    }

    pub(super) fn add_if(&mut self, condition: Atom, before: IntVar, after: IntVar) -> &mut Self {
        self.0.push(Difference { condition, before, after });
        self
    }

    pub(super) fn into_constraint(self) -> Precedences {
        let mut all = Precedences::new();
        self.0.into_iter().for_each(|one| _ = all.add_if(one.condition, one.before, one.after));
        all
    }
}
