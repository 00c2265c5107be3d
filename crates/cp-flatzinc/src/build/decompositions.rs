//! Globals as small constraints, whose variables a learning search can put into its clauses.
//!
//! Propagation fixes each new variable once the global's own are fixed, so no solution comes twice.

use std::collections::BTreeSet;

use cp_basic::{AllOf, AnyOf, Linear, Maximum, Member, Table};
use cp_core::{Atom, Consistency, Constraint, IntVar, PostError};

use super::Builder;
use super::families::Automaton;
use crate::builtins::Family;
use crate::program::Arguments;

/// A decomposition that would have about this many parts or more gives way to the propagator.
const MOST_PARTS: u64 = 200_000;

fn truth(flag: IntVar) -> Atom {
    flag.at_least(1)
}

impl Builder {
    /// Returns false, and posts nothing, if there is no decomposition or it is too large.
    pub(super) fn decompose(
        &mut self,
        family: Family,
        arguments: Arguments<'_>,
    ) -> Result<bool, PostError> {
        let list = |position| self.views.all(arguments.list(position));
        let var = |position| self.views.of(arguments.at(position));
        let vars = list(0);
        let each = match family {
            Family::Mdd | Family::Subcircuit => return Ok(false),
            Family::NValue => vars.iter().map(|&var| self.model.size(var)).max().unwrap_or(0),
            Family::ValuePrecede => arguments.list(1).len() as u64,
            Family::Regular | Family::CostRegular => arguments.list(5).len() as u64 / 8,
            Family::Diffn => 2 * vars.len() as u64,
            Family::BinPacking => arguments.list(2).len() as u64,
            _ => 1,
        };
        if each.saturating_mul(vars.len() as u64) >= MOST_PARTS {
            return Ok(false);
        }
        match family {
            Family::Count => self.count(&vars, var(1), var(2)),
            Family::Among => self.among(&vars, arguments.set(1), var(2)),
            Family::NValue => self.nvalue(&vars, var(1)),
            Family::Lex => self.lex(&vars, &list(1), arguments.at(2).int() == 1),
            Family::ValuePrecede => self.value_precede(&vars, &arguments.ints(1)),
            Family::SeqPrecede => self.seq_precede(&vars),
            Family::Regular | Family::CostRegular => {
                let total = (family == Family::CostRegular).then(|| var(7));
                self.regular(&vars, &Automaton::read(family, arguments)?, total)
            }
            Family::Diffn => self.diffn([0, 1, 2, 3].map(list), arguments.at(4).int() == 1),
            Family::BinPacking => {
                self.bin_packing(&vars, &arguments.ints(1), &list(2), arguments.at(3).int())
            }
            Family::Knapsack => {
                self.knapsack(&vars, [(arguments.ints(1), var(3)), (arguments.ints(2), var(4))])
            }
            Family::Mdd | Family::Subcircuit => return Ok(false),
        }
        .map(|()| true)
    }

    /// A new Boolean, which `define` ties to its meaning.
    fn flag<C: Constraint>(&mut self, define: impl FnOnce(Atom) -> C) -> Result<IntVar, PostError> {
        let flag = self.model.bool_var();
        self.post(define(truth(flag))).map(|()| flag)
    }

    fn any_of(&mut self, atoms: impl IntoIterator<Item = Atom>) -> Result<IntVar, PostError> {
        self.flag(|flag| AnyOf::new(atoms).iff(flag))
    }

    /// A Boolean for `low + gap ≤ high`.
    fn at_most(&mut self, low: IntVar, gap: IntVar, high: IntVar) -> Result<Atom, PostError> {
        let sum = Linear::new([(1, low), (1, gap), (-1, high)]);
        self.flag(|flag| sum.at_most(0).iff(flag)).map(truth)
    }

    fn sum(
        &mut self,
        terms: impl IntoIterator<Item = (i64, IntVar)>,
        total: IntVar,
    ) -> Result<(), PostError> {
        self.post(Linear::new(terms.into_iter().chain([(-1, total)])).equals(0))
    }

    fn count(&mut self, vars: &[IntVar], value: IntVar, count: IntVar) -> Result<(), PostError> {
        let equal = |&var: &IntVar| match self.model.value(value) {
            Some(value) => self.any_of([var.equals(value)]),
            None => {
                let difference =
                    Linear::new([(1, var), (-1, value)]).consistency(Consistency::Domain);
                self.flag(|flag| difference.equals(0).iff(flag))
            }
        };
        let flags = vars.iter().map(equal).collect::<Result<Vec<_>, _>>()?;
        self.sum(flags.into_iter().map(|flag| (1, flag)), count)
    }

    fn among(
        &mut self,
        vars: &[IntVar],
        set: &[(i64, i64)],
        count: IntVar,
    ) -> Result<(), PostError> {
        let ranges = || set.iter().map(|range| range.0..=range.1);
        let inside =
            |&var: &IntVar| Ok((1, self.flag(|flag| Member::new(var, ranges()).iff(flag))?));
        let terms = vars.iter().map(inside).collect::<Result<Vec<_>, PostError>>()?;
        self.sum(terms, count)
    }

    fn nvalue(&mut self, vars: &[IntVar], count: IntVar) -> Result<(), PostError> {
        let pairs =
            vars.iter().flat_map(|&var| self.model.values(var).map(move |value| (value, var)));
        let pairs: Vec<_> = pairs.collect::<BTreeSet<_>>().into_iter().collect();
        let mut terms = Vec::new();
        for takers in pairs.chunk_by(|one, other| one.0 == other.0) {
            terms.push((1, self.any_of(takers.iter().map(|&(value, var)| var.equals(value)))?));
        }
        self.sum(terms, count)
    }

    fn lex(&mut self, lower: &[IntVar], upper: &[IntVar], strict: bool) -> Result<(), PostError> {
        // Whether the rest of the rows is in order.
        let mut rest =
            if lower.len() + usize::from(strict) <= upper.len() { Atom::TRUE } else { Atom::FALSE };
        for (&low, &high) in lower.iter().zip(upper).rev() {
            let (at_most, less) =
                (self.at_most(low, 0.into(), high)?, self.at_most(low, 1.into(), high)?);
            let decided = truth(self.any_of([less, rest])?);
            rest = truth(self.flag(|flag| AllOf::new([at_most, decided]).iff(flag))?);
        }
        self.model.post_clause([rest])
    }

    fn value_precede(&mut self, vars: &[IntVar], chain: &[i64]) -> Result<(), PostError> {
        for pair in chain.windows(2) {
            let mut seen = Atom::FALSE;
            for &var in vars {
                self.model.post_clause([seen, var.differs(pair[1])])?;
                seen = truth(self.any_of([seen, var.equals(pair[0])])?);
            }
        }
        Ok(())
    }

    fn seq_precede(&mut self, vars: &[IntVar]) -> Result<(), PostError> {
        let mut highest = IntVar::constant(0);
        for (length, &var) in (1..).zip(vars) {
            let next = self.model.int_var(0..=length);
            self.post(Maximum::new(&[highest, var], next))?;
            self.post(Linear::new([(1, next), (-1, highest)]).at_most(1))?;
            highest = next;
        }
        Ok(())
    }

    /// A variable for each state of the walk, and a table for each step.
    fn regular(
        &mut self,
        vars: &[IntVar],
        automaton: &Automaton,
        total: Option<IntVar>,
    ) -> Result<(), PostError> {
        let cost_of = |at: usize| automaton.costs.get(at).copied().unwrap_or(0);
        let rows = automaton.transitions.iter().enumerate();
        let rows: Vec<_> =
            rows.map(|(at, step)| [step.0 as i64, step.1, step.2 as i64, cost_of(at)]).collect();
        let (mut state, mut costs) = (IntVar::constant(automaton.start as i64), Vec::new());
        for &var in vars {
            let next = self.model.int_var(1..=automaton.states as i64);
            let mut columns = vec![state, var, next];
            if total.is_some() {
                let cost =
                    self.model.int_var_from_values(automaton.costs.iter().copied().chain([0]));
                columns.push(cost);
                costs.push((1, cost));
            }
            self.post(Table::new(&columns, rows.iter().map(|row| &row[..columns.len()])))?;
            state = next;
        }
        self.post(Member::new(state, automaton.accepting.iter().map(|&it| it as i64..=it as i64)))?;
        total.map_or(Ok(()), |total| self.sum(costs, total))
    }

    /// `parts` are the corners and then the sizes, by axis.
    fn diffn(&mut self, parts: [Vec<IntVar>; 4], strict: bool) -> Result<(), PostError> {
        for one in 0..parts[0].len() {
            for other in 0..one {
                let mut ways = Vec::new();
                for (before, after, axis) in
                    [(one, other, 0), (other, one, 0), (one, other, 1), (other, one, 1)]
                {
                    let (corners, size) = (&parts[axis], parts[axis + 2][before]);
                    ways.push(self.at_most(corners[before], size, corners[after])?);
                    ways.extend((!strict).then(|| size.equals(0)));
                }
                self.model.post_clause(ways)?;
            }
        }
        Ok(())
    }

    fn bin_packing(
        &mut self,
        bins: &[IntVar],
        weights: &[i64],
        loads: &[IntVar],
        first: i64,
    ) -> Result<(), PostError> {
        let numbers = first..=first.saturating_add(loads.len() as i64 - 1);
        bins.iter().try_for_each(|&bin| self.post(Member::new(bin, [numbers.clone()])))?;
        for (number, &load) in numbers.zip(loads) {
            let term =
                |(bin, &weight): (&IntVar, &i64)| Ok((weight, self.any_of([bin.equals(number)])?));
            let terms =
                bins.iter().zip(weights).map(term).collect::<Result<Vec<_>, PostError>>()?;
            self.sum(terms, load)?;
        }
        let total = weights.iter().copied().try_fold(0, i64::checked_add);
        self.post(Linear::sum(loads).equals(total.ok_or(PostError::overflow("bin packing"))?))
    }

    fn knapsack(
        &mut self,
        amounts: &[IntVar],
        sums: [(Vec<i64>, IntVar); 2],
    ) -> Result<(), PostError> {
        let all = amounts.iter().copied().chain(sums.iter().map(|sum| sum.1));
        self.post(AllOf::new(all.map(|var| var.at_least(0))))?;
        sums.into_iter().try_for_each(|(factors, total)| {
            self.sum(factors.into_iter().zip(amounts.iter().copied()), total)
        })
    }
}
