//! The standard orders of variables and values.

use super::{Brancher, Decision};
use crate::{Atom, IntVar, Model, PostError, Saved, Store};

/// Which part of a domain to try first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueOrder {
    /// The least value.
    #[default]
    Min,
    /// The greatest value.
    Max,
    /// The lower half.
    Split,
    /// The upper half.
    ReverseSplit,
}

impl ValueOrder {
    /// The first branch for `var`, which is not fixed.
    #[inline]
    pub fn first_branch(self, store: &Store, var: IntVar) -> Atom {
        let (min, max) = (store.min(var), store.max(var));
        match self {
            Self::Min => var.at_most(min),
            Self::Max => var.at_least(max),
            Self::Split => var.at_most(min + (max - min) / 2),
            Self::ReverseSplit => var.at_least(min + (max - min) / 2 + 1),
        }
    }
}

/// Variables to branch on, and how many at the front are known to be fixed.
#[derive(Clone, Debug)]
struct Candidates {
    vars: Vec<IntVar>,
    values: ValueOrder,
    fixed_prefix: Saved,
}

impl Candidates {
    fn new(vars: &[IntVar]) -> Self {
        Self { vars: vars.to_vec(), values: ValueOrder::Min, fixed_prefix: Saved::default() }
    }

    fn start(&mut self, store: &mut Store) -> Result<(), PostError> {
        self.fixed_prefix = store.new_saved(0);
        store.check(&self.vars)
    }

    /// The variables from the first unfixed one on.
    #[inline]
    fn open(&self, store: &mut Store) -> &[IntVar] {
        let known = store.get(self.fixed_prefix) as usize;
        let first =
            known + self.vars[known..].iter().take_while(|&&var| store.is_fixed(var)).count();
        store.set(self.fixed_prefix, first as i64);
        &self.vars[first..]
    }

    #[inline]
    fn split(&self, store: &Store, var: Option<IntVar>) -> Decision {
        var.map_or(Decision::Done, |var| Decision::Try(self.values.first_branch(store, var)))
    }
}

/// Branches on the first variable that is not fixed.
#[derive(Clone, Debug)]
pub struct InputOrder(Candidates);

/// Branches on the first variable with the fewest values.
#[derive(Clone, Debug)]
pub struct FirstFail(Candidates);

/// Branches on the variable with the fewest values for each conflict of its constraints
/// (Boussemart, Hemery, Lecoutre and Saïs 2004).
#[derive(Clone, Debug)]
pub struct DomWdeg(Candidates, Vec<u64>);

macro_rules! constructors {
    ($brancher:ident $(, $rest:expr)?) => {
        impl $brancher {
            /// Branches on `vars`, least value first.
            pub fn new(vars: &[IntVar]) -> Self {
                Self(Candidates::new(vars) $(, $rest)?)
            }

            /// Sets the order of values, in place of any earlier one.
            #[must_use]
            pub fn values(mut self, order: ValueOrder) -> Self {
                self.0.values = order;
                self
            }
        }
    };
}

constructors!(InputOrder);
constructors!(FirstFail);
constructors!(DomWdeg, Vec::new());

impl Brancher for InputOrder {
    fn start(&mut self, model: &mut Model) -> Result<(), PostError> {
        self.0.start(model)
    }

    #[inline]
    fn decide(&mut self, model: &mut Model) -> Decision {
        let first = self.0.open(model).first().copied();
        self.0.split(model, first)
    }
}

impl Brancher for FirstFail {
    fn start(&mut self, model: &mut Model) -> Result<(), PostError> {
        self.0.start(model)
    }

    fn decide(&mut self, model: &mut Model) -> Decision {
        let (mut best, mut fewest) = (None, u64::MAX);
        for &var in self.0.open(model) {
            let size = model.size(var);
            if 1 < size && size < fewest {
                (best, fewest) = (Some(var), size);
                if size == 2 {
                    break;
                }
            }
        }
        self.0.split(model, best)
    }
}

impl Brancher for DomWdeg {
    fn start(&mut self, model: &mut Model) -> Result<(), PostError> {
        self.1.resize(model.vars().len() + 1, 0);
        self.0.start(model)
    }

    fn decide(&mut self, model: &mut Model) -> Decision {
        let open = self.0.open(model).iter().filter(|&&var| !model.is_fixed(var));
        let scored = open.map(|&var| {
            let weight = 1 + model.degree(var) as u64 + self.1[var.index()];
            (model.size(var) as f64 / weight as f64, var)
        });
        let best = scored.min_by(|one, other| one.0.total_cmp(&other.0));
        self.0.split(model, best.map(|(_, var)| var))
    }

    fn on_conflict(&mut self, model: &Model) {
        for var in model.conflict_vars() {
            if let Some(weight) = self.1.get_mut(var.index()) {
                *weight += 1;
            }
        }
    }
}
