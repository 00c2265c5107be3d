//! Halving the wide domains whose values a brancher would try one by one.

use std::cell::RefCell;
use std::rc::Rc;

use cp_core::{Atom, Brancher, Conflict, Decision, Model, PostError, Relation, Store, ValueOrder};

/// A variable is halved once this many of its values in a row were tried, with this many left.
const STEPS: u32 = 32;
const WIDE: i64 = 256;

/// For each variable, the value that was tried last, and how many before it in a row.
pub(crate) type Streaks = Rc<RefCell<Vec<(i64, u32)>>>;

/// A brancher that lets propagation refute many values at once. Where the one within takes them from
/// an end of the domain, their order stays.
pub(crate) struct Halving<B>(pub(crate) B, pub(crate) Streaks);

/// If the atom parts one value from the rest: that value of the variable itself, not of its negation,
/// and the decision that stands in for the atom.
fn halved(store: &Store, atom: Atom) -> Option<(i64, Atom)> {
    let (var, value) = (atom.var(), atom.value());
    let order = match atom.relation() {
        Relation::NotEqual => ValueOrder::ReverseSplit,
        Relation::AtLeast if value < store.max(var) => return None,
        Relation::Equal | Relation::AtLeast => ValueOrder::Split,
    };
    let half = order.first_branch(store, if value == store.max(var) { -var } else { var });
    Some((if var.is_negated() { -value } else { value }, half))
}

impl<B: Brancher> Brancher for Halving<B> {
    fn start(&mut self, model: &mut Model) -> Result<(), PostError> {
        self.1.borrow_mut().resize(model.vars().len() + 1, (0, 0));
        self.0.start(model)
    }

    fn decide(&mut self, model: &mut Model) -> Decision {
        let decision = self.0.decide(model);
        let Decision::Try(atom) = decision else { return decision };
        let Some((value, half)) = halved(model, atom) else { return decision };
        let var = if atom.var().is_negated() { -atom.var() } else { atom.var() };
        let mut streaks = self.1.borrow_mut();
        let Some((last, steps)) = streaks.get_mut(var.index()) else { return decision };
        if *steps < STEPS && value != *last {
            let goes_on = !model.contains(var, *last) && model.max(var) - model.min(var) > WIDE;
            (*last, *steps) = (value, if goes_on { *steps + 1 } else { 0 });
        }
        if *steps < STEPS { decision } else { Decision::Try(half) }
    }

    fn commit(&mut self, model: &mut Model, token: u64, branch: usize) -> Result<(), Conflict> {
        self.0.commit(model, token, branch)
    }

    fn on_conflict(&mut self, model: &Model) {
        self.0.on_conflict(model);
    }
}
