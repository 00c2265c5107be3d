//! The normal form of a linear constraint, and the explanation of its inequalities.

use cp_core::{Atom, Conflict, Event, Explanation, IntVar, PostError, Priority, Setup, Store};

use crate::condition::watch_condition;

/// The magnitudes in a row add up to at most this, so the difference of any two sums fits.
const LARGEST_TOTAL: i128 = (1 << 62) - 2;

/// In a note, in place of a term's position: the whole row was violated.
const VIOLATED: i64 = -1;

/// A positive weight times a variable or its negation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub(super) weight: i64,
    pub(super) var: IntVar,
}

impl Term {
    /// The distance from the least to the greatest value of the term.
    #[inline]
    pub(super) fn span(self, store: &Store) -> i64 {
        self.weight * (store.max(self.var) - store.min(self.var))
    }

    /// How many steps of the variable fit in `slack`, which is not negative.
    #[inline]
    pub(super) fn steps(self, slack: i64) -> i64 {
        if slack < self.weight {
            0
        } else if self.weight == 1 {
            slack
        } else {
            slack / self.weight
        }
    }
}

/// Terms over distinct variables, to be compared with a constant if a condition holds.
#[derive(Clone, Debug)]
pub(super) struct Row<T = Box<[Term]>> {
    pub(super) terms: T,
    pub(super) constant: i64,
    pub(super) condition: Atom,
}

/// Which inequality of a row is meant.
#[derive(Clone, Copy)]
pub(super) enum Sense {
    AtMost = 1,
    AtLeast = -1,
}

impl Row {
    /// Moves offsets and fixed variables into the constant, and merges repeated variables.
    pub(super) fn normalised(
        store: &Store,
        given: &mut [(i64, IntVar)],
        constant: i64,
    ) -> Result<Self, PostError> {
        let overflow = || PostError::overflow("linear");
        given.sort_unstable_by_key(|(_, var)| var.index());
        let (mut constant, mut total) = (i128::from(constant), 0_i128);
        let mut terms = Vec::with_capacity(given.len());
        for group in given.chunk_by(|one, other| one.1.index() == other.1.index()) {
            let plain = group[0].1 - group[0].1.offset();
            let mut weight = 0;
            for &(coefficient, var) in group {
                store.check(&[var])?;
                let (coefficient, value) = (i128::from(coefficient), store.value(var));
                let known = coefficient * i128::from(value.unwrap_or(var.offset()));
                constant = constant.checked_sub(known).ok_or_else(overflow)?;
                if value.is_none() {
                    let agrees = var.is_negated() == plain.is_negated();
                    weight += if agrees { coefficient } else { -coefficient };
                }
            }
            if weight != 0 {
                let magnitude = store.min(plain).abs().max(store.max(plain).abs());
                total = total.saturating_add(weight.abs().saturating_mul(magnitude.into()));
                let var = if weight > 0 { plain } else { -plain };
                terms.push(Term { weight: weight.abs() as i64, var });
            }
        }
        // A constant beyond the reach of the terms compares like the first one beyond it.
        let constant = constant.clamp(-total.saturating_add(1), total.saturating_add(1));
        if total.saturating_add(constant.abs()) > LARGEST_TOTAL {
            return Err(overflow());
        }
        Ok(Self { terms: terms.into(), constant: constant as i64, condition: Atom::TRUE })
    }

    /// Multiplies both sides by -1.
    pub(super) fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.var = -term.var);
        Self { constant: -self.constant, ..self }
    }

    /// Turns `≤` into `<`.
    pub(super) fn strict(self) -> Self {
        Self { constant: self.constant - 1, ..self }
    }

    /// Divides by the weights' common divisor, rounding down. Tells whether that was exact.
    pub(super) fn reduce(&mut self) -> bool {
        let mut divisor = 0;
        for term in &self.terms {
            let mut other = term.weight;
            while other != 0 && divisor != 1 {
                (divisor, other) = (other, divisor % other);
            }
        }
        if divisor <= 1 {
            return true;
        }
        self.terms.iter_mut().for_each(|term| term.weight /= divisor);
        let exact = self.constant % divisor == 0;
        self.constant = self.constant.div_euclid(divisor);
        exact
    }

    pub(super) fn with_terms<T>(self, terms: T) -> Row<T> {
        Row { terms, constant: self.constant, condition: self.condition }
    }
}

impl<T: AsRef<[Term]>> Row<T> {
    /// The least and the greatest value of the sum.
    #[inline]
    pub(super) fn range(&self, store: &Store) -> (i64, i64) {
        self.terms.as_ref().iter().fold((0, 0), |(least, most), term| {
            (least + term.weight * store.min(term.var), most + term.weight * store.max(term.var))
        })
    }

    /// Subscribes a cheap, idempotent propagator.
    pub(super) fn watch(&self, setup: &mut Setup<'_>, event: Event) {
        self.terms.as_ref().iter().for_each(|term| setup.watch(term.var, event));
        watch_condition(setup, self.condition);
        setup.priority(if self.terms.as_ref().len() <= 3 {
            Priority::Constant
        } else {
            Priority::Linear
        });
        setup.idempotent();
    }

    /// Makes the condition false, because the bounds violate one of the inequalities.
    #[inline]
    pub(super) fn violate(&self, store: &mut Store, sense: Sense) -> Result<(), Conflict> {
        store.note(&[sense as i64, VIOLATED]);
        store.enforce(!self.condition)?;
        store.retire();
        Ok(())
    }

    /// Explains a bound noted as `[sense, position]`, or a [violation](Self::violate).
    ///
    /// The reason is the other terms' bounds. Whatever they exceed the constant by is spent first
    /// on leaving terms out, then on weakening those that stay.
    pub(super) fn explain_bound(&self, why: &mut Explanation<'_>) {
        let &[sign, target] = why.note() else { return why.whole_domains() };
        let oriented =
            |term: &Term| Term { var: if sign < 0 { -term.var } else { term.var }, ..*term };
        let terms = self.terms.as_ref();
        let mut surplus = -sign * self.constant - 1;
        if let Some(term) = terms.get(target as usize).map(oriented) {
            let Some(negated_max) = why.concluded_min(-term.var) else {
                return why.whole_domains();
            };
            surplus += term.weight * (1 - negated_max);
            why.add(self.condition);
        }
        let others = || {
            let numbered = (0..).zip(terms);
            numbered.filter(|&(position, _)| position != target).map(|(_, term)| oriented(term))
        };
        surplus += others().map(|term| term.weight * why.min(term.var)).sum::<i64>();
        let mut kept: Option<Term> = None;
        for term in others() {
            if surplus >= term.weight {
                let gain = term.weight * (why.min(term.var) - why.given_min(term.var));
                if gain <= surplus {
                    surplus -= gain;
                    continue;
                }
            }
            // The lightest term is held back, as the rest of the surplus weakens it most.
            let is_lighter = kept.is_none_or(|kept| term.weight <= kept.weight);
            if let Some(term) = if is_lighter { kept.replace(term) } else { Some(term) } {
                why.add_min(term.var);
            }
        }
        if let Some(term) = kept {
            why.add(term.var.at_least(why.min(term.var) - term.steps(surplus)));
        }
    }
}
