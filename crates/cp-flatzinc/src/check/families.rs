//! The meanings of the globals of counting, ordering, automata and packing, and of subcircuits.

use std::collections::BTreeSet;

use super::Check;
use crate::builtins::Family;

impl Check<'_> {
    pub(super) fn family(&self, family: Family) -> bool {
        let values = self.list(0);
        match family {
            Family::Count => {
                values.iter().filter(|&&it| it == self.at(1)).count() as i128 == self.at(2)
            }
            Family::Among => {
                values.iter().filter(|&&it| self.is_in(1, it)).count() as i128 == self.at(2)
            }
            Family::NValue => values.iter().collect::<BTreeSet<_>>().len() as i128 == self.at(1),
            Family::Lex => values < self.list(1) || (self.at(2) != 1 && values == self.list(1)),
            Family::ValuePrecede => {
                let first = |value| values.iter().position(|&it| it == value);
                self.list(1).windows(2).all(|pair| {
                    first(pair[1]).is_none_or(|after| first(pair[0]).is_some_and(|at| at < after))
                })
            }
            Family::SeqPrecede => {
                let step =
                    |highest: i128, value| (value <= highest + 1).then(|| highest.max(value));
                values.into_iter().try_fold(0, step).is_some()
            }
            Family::Regular => self.cells_read(&values).is_some(),
            Family::CostRegular => self.cells_read(&values).is_some_and(|cells| {
                cells.into_iter().filter_map(|cell| self.entry(6, 0, cell)).sum::<i128>()
                    == self.at(7)
            }),
            Family::Mdd => self.reaches_terminal(&values),
            Family::Diffn => self.lie_apart(),
            Family::BinPacking => {
                let mut loads = vec![0; self.each(2).len()];
                values.iter().zip(self.each(1)).all(|(bin, weight)| {
                    let load =
                        usize::try_from(bin - self.at(3)).ok().and_then(|at| loads.get_mut(at));
                    load.map(|load| *load += weight).is_some()
                }) && loads == self.list(2)
            }
            Family::Knapsack => {
                let sum = |at| {
                    values.iter().zip(self.each(at)).map(|(a, b)| a * b).fold(0, i128::wrapping_add)
                };
                values.iter().all(|&amount| amount >= 0)
                    && [1, 2].into_iter().all(|at| sum(at) >= 0 && sum(at) == self.at(at + 2))
            }
            Family::Subcircuit => {
                let nodes = (self.at(1)..).zip(values);
                let visited: Vec<_> = nodes.filter(|(node, next)| node != next).collect();
                visited.first().is_none_or(|&(start, _)| {
                    let walk =
                        std::iter::successors(Some(start), |&node| self.entry(0, self.at(1), node));
                    walk.skip(1).take(visited.len()).position(|node| node == start)
                        == Some(visited.len() - 1)
                })
            }
        }
    }

    fn is_in(&self, position: usize, value: i128) -> bool {
        self.arguments
            .set(position)
            .iter()
            .any(|&(min, max)| (min.into()..=max.into()).contains(&value))
    }

    /// The cells of the automaton's table that `word` leads through, if it is accepted.
    fn cells_read(&self, word: &[i128]) -> Option<Vec<i128>> {
        let (first, width, mut state, mut cells) = (self.at(1), self.at(2), self.at(3), Vec::new());
        for symbol in word {
            let column = Some(symbol - first).filter(|column| (0..width).contains(column))?;
            cells.push((state - 1) * width + column);
            state = self.entry(5, 0, (state - 1) * width + column).filter(|&next| next > 0)?;
        }
        self.is_in(4, state).then_some(cells)
    }

    fn reaches_terminal(&self, word: &[i128]) -> bool {
        let [from, least, most, to] = [1, 2, 3, 4].map(|position| self.list(position));
        let edges: BTreeSet<(i128, usize)> = from.into_iter().zip(0..).collect();
        let reached = word.iter().fold(BTreeSet::from([1]), |nodes, value| {
            let leaving = nodes.iter().flat_map(|&node| edges.range((node, 0)..(node + 1, 0)));
            let taken = leaving.filter(|edge| (least[edge.1]..=most[edge.1]).contains(value));
            taken.map(|edge| to[edge.1]).collect()
        });
        reached.contains(&0)
    }

    fn lie_apart(&self) -> bool {
        let [x, y, width, height] = [0, 1, 2, 3].map(|position| self.list(position));
        let is_before = |a: usize, b: usize| x[a] + width[a] <= x[b] || y[a] + height[a] <= y[b];
        let counted = (0..x.len()).filter(|&at| self.at(4) == 1 || width[at] * height[at] != 0);
        counted.clone().all(|a| {
            counted.clone().take_while(|&b| b < a).all(|b| is_before(a, b) || is_before(b, a))
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::Program;

    #[test]
    fn each_global_is_refuted_by_a_wrong_number() {
        for (call, right, wrong) in [
            ("cp_count_eq([1, 2, 1], 1, ?)", 2, 1),
            ("cp_among([1, 2, ?], {1, 5}, 2)", 5, 4),
            ("cp_nvalue([1, 2, ?], 2)", 1, 3),
            ("cp_lex([1, ?], [1, 2], true)", 1, 2),
            ("cp_value_precede([?, 3], [7, 3])", 7, 3),
            ("cp_seq_precede([1, 0, ?])", 2, 3),
            ("cp_regular([1, ?], 0, 2, 1, 1..2, [1, 2, 1, 0])", 0, 1),
            ("cp_cost_regular([1, 0], 0, 2, 1, 1..2, [1, 2, 1, 0], [1, 2, 4, 8], ?)", 6, 3),
            ("cp_mdd([?], [1, 1], [2, 5], [3, 6], [0, 2])", 3, 5),
            ("cp_diffn([0, 1], [0, 1], [2, ?], [2, 2], false)", 0, 1),
            ("cp_bin_packing([4, ?], [2, 3], [2, 3], 4)", 5, 4),
            ("cp_knapsack([1, 2], [3, 4], [5, 6], 11, ?)", 17, 11),
            ("cp_subcircuit([2, 1, 3, ?], 1)", 4, 3),
            ("cp_subcircuit([3, 2, ?], 1)", 1, 2),
        ] {
            let holds = |number: i64| {
                let call = call.replace('?', &number.to_string());
                let text = format!("constraint {call}; solve satisfy;");
                Program::read(text.as_bytes()).unwrap().violated(&[]).is_none()
            };
            assert!(holds(right) && !holds(wrong), "{call}");
        }
    }
}
