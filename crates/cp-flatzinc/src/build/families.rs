//! The globals of counting, ordering, automata and packing, and subcircuits.

use cp_automaton::{Mdd, Regular};
use cp_core::PostError;
use cp_count::{Among, Count, NValue};
use cp_hamilton::Subcircuit;
use cp_order::{Lex, ValuePrecede};
use cp_packing::{BinPacking, Diffn, Knapsack, Rectangle};

use super::Builder;
use crate::builtins::Family;
use crate::program::{Arguments, Call, Form};

/// The form of a global without learning, and with it: the faster in the group `families` of the
/// benchmark tables.
fn usual_forms(family: Family) -> [Form; 2] {
    use Form::{Decomposition, Propagator};
    match family {
        Family::BinPacking => [Propagator, Decomposition],
        _ => [Propagator, Propagator],
    }
}

/// The automaton of a call of `cp_regular` or `cp_cost_regular`.
pub(super) struct Automaton {
    pub(super) start: usize,
    pub(super) states: usize,
    pub(super) accepting: Vec<usize>,
    pub(super) transitions: Vec<(usize, i64, usize)>,
    /// One for each transition, if the call has costs.
    pub(super) costs: Vec<i64>,
}

impl Automaton {
    pub(super) fn read(family: Family, arguments: Arguments<'_>) -> Result<Self, PostError> {
        let [first, width, start] = [1, 2, 3].map(|position| arguments.at(position).int());
        let (cells, width) = (arguments.ints(5), usize::try_from(width).unwrap_or(0));
        if width == 0 || cells.len() % width != 0 {
            return Err(PostError::invalid("regular", "the transitions do not form whole rows"));
        }
        let states = cells.len() / width;
        let is_state = |state: i64| (1..=states as i64).contains(&state);
        if !is_state(start) || cells.iter().any(|&to| to != 0 && !is_state(to)) {
            return Err(PostError::invalid("regular", format!("a state is not in 1..{states}")));
        }
        let is_accepting = |&state: &usize| {
            arguments.set(4).iter().any(|&(min, max)| (min..=max).contains(&(state as i64)))
        };
        let used = (0..cells.len()).filter(|&at| cells[at] != 0);
        let transition = |at: usize| {
            (1 + at / width, first.saturating_add((at % width) as i64), cells[at] as usize)
        };
        let costs = used.clone().filter(|_| family == Family::CostRegular);
        Ok(Self {
            start: start as usize,
            states,
            accepting: (1..=states).filter(is_accepting).collect(),
            costs: costs.map(|at| arguments.list(6)[at].int()).collect(),
            transitions: used.map(transition).collect(),
        })
    }
}

impl Builder {
    pub(super) fn family(
        &mut self,
        family: Family,
        call: &Call,
        arguments: Arguments<'_>,
    ) -> Result<(), PostError> {
        let form = call.form.unwrap_or(usual_forms(family)[usize::from(self.for_learning)]);
        if form == Form::Decomposition && self.decompose(family, arguments)? {
            return Ok(());
        }
        let vars = |position| self.views.all(arguments.list(position));
        let var = |position| self.views.of(arguments.at(position));
        let int = |position| arguments.at(position).int();
        match family {
            Family::Count => self.post(Count::new(&vars(0), var(1), var(2))),
            Family::Among => {
                let ranges = arguments.set(1).iter().map(|range| range.0..=range.1);
                self.post(Among::new(&vars(0), ranges, var(2)))
            }
            Family::NValue => self.post(NValue::new(&vars(0), var(1))),
            Family::Lex => {
                let ordered = Lex::less_or_equal(&vars(0), &vars(1));
                self.post(if int(2) == 1 { ordered.strict() } else { ordered })
            }
            Family::ValuePrecede => self.post(ValuePrecede::chain(&vars(0), &arguments.ints(1))),
            Family::SeqPrecede => self.post(ValuePrecede::sequence(&vars(0))),
            Family::Regular | Family::CostRegular => {
                let Automaton { start, accepting, transitions, costs, .. } =
                    Automaton::read(family, arguments)?;
                let regular = Regular::new(&vars(0), start, &accepting, transitions);
                self.post(if family == Family::Regular {
                    regular
                } else {
                    regular.cost(&costs, var(7))
                })
            }
            Family::Mdd => {
                let [from, least, most, to] = [1, 2, 3, 4].map(|position| arguments.ints(position));
                let edge = |at: usize| (from[at] as usize, least[at]..=most[at], to[at] as usize);
                self.post(Mdd::new(&vars(0), 1, 0, (0..from.len()).map(edge)))
            }
            Family::Diffn => {
                let [x, y, width, height] = [0, 1, 2, 3].map(vars);
                let rectangle = |at: usize| Rectangle::new(x[at], y[at], width[at], height[at]);
                let apart = Diffn::new(&(0..x.len()).map(rectangle).collect::<Vec<_>>());
                self.post(if int(4) == 1 { apart } else { apart.nonstrict() })
            }
            Family::BinPacking => {
                self.post(BinPacking::new(&vars(0), &arguments.ints(1), &vars(2)).offset(int(3)))
            }
            Family::Knapsack => {
                let (weights, profits) = (arguments.ints(1), arguments.ints(2));
                self.post(Knapsack::new(&vars(0), &weights, &profits, var(3), var(4)))
            }
            Family::Subcircuit => {
                let successors = vars(0);
                self.post(Subcircuit::new(&successors).offset(int(1)))?;
                self.strengthen(&successors, call.consistency)
            }
        }
    }
}
