//! The rules of the globals of counting, ordering, automata and packing, and of subcircuits.

use super::inference::Inference;
use super::span::{OPEN, hull};
use crate::builtins::Family;
use crate::program::Arguments;

impl Inference<'_> {
    pub(super) fn family(&mut self, family: Family, arguments: Arguments<'_>) {
        let (vars, int) = (arguments.list(0), |position| i128::from(arguments.at(position).int()));
        let ints = |position| arguments.ints(position).into_iter().map(i128::from);
        let length = vars.len() as i128;
        match family {
            Family::Count => {
                self.narrow(arguments.at(2), (0, length));
                if self.span(arguments.at(2)).0 > 0 {
                    self.narrow(arguments.at(1), hull(vars.iter().map(|&var| self.span(var))));
                }
                if self.span(arguments.at(2)).0 == length {
                    self.narrow_all(vars, self.span(arguments.at(1)));
                }
            }
            Family::Among => {
                self.narrow(arguments.at(2), (0, length));
                if self.span(arguments.at(2)).0 == length {
                    let ranges =
                        arguments.set(1).iter().map(|&(min, max)| (min.into(), max.into()));
                    self.narrow_all(vars, hull(ranges));
                }
            }
            Family::NValue => self.narrow(arguments.at(1), (0, length)),
            Family::Lex => {
                if let (Some(&low), Some(&high)) = (vars.first(), arguments.list(1).first()) {
                    self.sum_in(&[(1, low), (-1, high)], (-OPEN, 0), Some(true));
                }
            }
            Family::SeqPrecede => self.narrow_all(vars, (-OPEN, length)),
            Family::Regular | Family::CostRegular => {
                // A table without columns is reported when the model is built.
                self.narrow_all(vars, (int(1), int(1) + int(2).max(1) - 1));
                if family == Family::CostRegular {
                    let (least, most) = hull(ints(6).chain([0]).map(|cost| (cost, cost)));
                    self.narrow(arguments.at(7), (length * least, length * most));
                }
            }
            Family::Mdd => self.narrow_all(vars, hull(ints(2).zip(ints(3)))),
            Family::BinPacking => {
                let loads = arguments.list(2);
                self.narrow_all(vars, (int(3), int(3) + loads.len() as i128 - 1));
                let sum =
                    |pick: fn(i128, i128) -> i128| ints(1).map(|weight| pick(weight, 0)).sum();
                self.narrow_all(loads, (sum(i128::min), sum(i128::max)));
            }
            Family::Knapsack => {
                self.narrow_all(vars, (0, OPEN));
                for position in [1, 2] {
                    let terms = ints(position).zip(vars.iter().copied());
                    let total = arguments.at(position + 2);
                    self.sums_to_zero(&terms.chain([(-1, total)]).collect::<Vec<_>>());
                }
            }
            Family::Subcircuit => self.narrow_all(vars, (int(1), int(1) + length - 1)),
            Family::ValuePrecede | Family::Diffn => {}
        }
    }
}
