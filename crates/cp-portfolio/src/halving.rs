//! Halving the wide domains whose values a brancher would try one by one.

use std::cell::RefCell;
use std::rc::Rc;

use cp_core::{
    Atom, Brancher, Conflict, Decision, IntVar, Model, PostError, Relation, Store, ValueOrder,
};

/// A variable is halved once this many of its values in a row were tried, with this many left.
const STEPS: u32 = 32;
const WIDE: i64 = 256;

/// For each variable, the end value that was tried last, and how many before it in a row.
pub(crate) type Streaks = Rc<RefCell<Vec<(i64, u32)>>>;

/// A brancher that takes the values of each variable in the same order as the one within, but
/// lets propagation refute many at once.
pub(crate) struct Halving<B>(pub(crate) B, pub(crate) Streaks);

/// If the atom parts one end value from the rest: the view in which that value is the least, and
/// the halving that takes the values in the same order.
fn end_of(store: &Store, atom: Atom) -> Option<(IntVar, ValueOrder)> {
    let (var, value) = (atom.var(), atom.value());
    let order = match atom.relation() {
        Relation::NotEqual => ValueOrder::ReverseSplit,
        Relation::Equal | Relation::AtLeast => ValueOrder::Split,
    };
    let is_least = value == store.min(var);
    (is_least || value == store.max(var)).then_some((if is_least { var } else { -var }, order))
}

impl<B: Brancher> Brancher for Halving<B> {
    fn start(&mut self, model: &mut Model) -> Result<(), PostError> {
        self.1.borrow_mut().resize(model.vars().len() + 1, (0, 0));
        self.0.start(model)
    }

    fn decide(&mut self, model: &mut Model) -> Decision {
        let decision = self.0.decide(model);
        let Decision::Try(atom) = decision else { return decision };
        let Some((var, order)) = end_of(model, atom) else { return decision };
        let (min, mut streaks) = (model.min(var), self.1.borrow_mut());
        let Some((last, steps)) = streaks.get_mut(var.index()) else { return decision };
        if *steps < STEPS && min != *last {
            *steps = if min > *last && model.max(var) - min > WIDE { *steps + 1 } else { 0 };
            *last = min;
        }
        if *steps < STEPS { decision } else { Decision::Try(order.first_branch(model, var)) }
    }

    fn commit(&mut self, model: &mut Model, token: u64, branch: usize) -> Result<(), Conflict> {
        self.0.commit(model, token, branch)
    }

    fn on_conflict(&mut self, model: &Model) {
        self.0.on_conflict(model);
    }
}
