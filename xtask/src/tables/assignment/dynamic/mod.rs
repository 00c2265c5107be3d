//! The table of Vilím 2001, section 4.3.1.

mod problems;

use std::time::Duration;

use anyhow::Result;
use cp_alldiff::AllDifferent;
use cp_core::{InputOrder, IntVar, Model, PostError};
use cp_dynamic::{Dynamic, When};
use itertools::iproduct;

use crate::bench::{Bench, agree, timed};
use crate::table::{Table, row};
use problems::{PROBLEMS, Way};

const REPEATS: usize = 15;

pub(crate) fn tables(_: &Bench) -> Result<Vec<Table>> {
    let columns = ["problem", "solutions", "dummies", "generic", "dynamic", "dummies / dynamic"];
    let mut table = Table::new("Table 4.3.1: dynamic alldifferent", &columns);
    for problem in PROBLEMS {
        let mut best = [Duration::MAX; 3];
        for _ in 0..REPEATS {
            for (way, best) in [Way::Dummies, Way::Reposting, Way::InPlace].iter().zip(&mut best) {
                let mut model = Model::new();
                let (outcome, time) = timed(|| {
                    let vars = problem.post(&mut model, *way, AllDifferent::new);
                    vars.map(|vars| model.solutions(InputOrder::new(&vars)).count_solutions())
                });
                agree(problem.name, &[problem.solutions, outcome?.stats.solutions])?;
                *best = time.min(*best);
            }
        }
        let [dummies, generic, dynamic] = best;
        let ratio = dummies.div_duration_f64(dynamic);
        table.push(row![problem.name, problem.solutions, dummies, generic, dynamic, ratio]);
    }
    table.note(format!(
        "All three use the tuned domain filter and the same search. The dummy model has one spare \
         variable for each rule, linked to it in both directions. The best of {REPEATS} runs."
    ));
    Ok(vec![table, many_possible()?])
}

/// Three variables of `values` values each. Each value brings a variable of its own, so few of all exist at once.
fn one_for_each_value(
    model: &mut Model,
    values: i64,
    is_dynamic: bool,
) -> Result<Vec<IntVar>, PostError> {
    let x = model.int_vars(3, 1..=values);
    let rules = iproduct!(x.clone(), 1..=values)
        .map(|(var, value)| (var.equals(value), [value + 1, value + 2]));
    if is_dynamic {
        let distinct = Dynamic::in_place(model, AllDifferent::new(&x))?;
        for (condition, own) in rules {
            let distinct = distinct.clone();
            model.post(When::new(condition, move |model| {
                let y = model.int_var_from_values(own);
                distinct.add(model, y)
            }))?;
        }
        return Ok(x);
    }
    let mut all = x.clone();
    for ((condition, own), dummy) in rules.zip(values + 3..) {
        let y = model.int_var_from_values(own.into_iter().chain([dummy]));
        model.post_clause([condition, y.at_least(dummy)])?;
        model.post_clause([!condition, !y.at_least(dummy)])?;
        all.push(y);
    }
    model.post(AllDifferent::new(&all)).map(|_| x)
}

fn many_possible() -> Result<Table> {
    let columns = ["possible variables", "solutions", "dummies", "dynamic", "dummies / dynamic"];
    let mut table = Table::new("Dynamic alldifferent as the possible variables grow", &columns);
    for values in [5, 10, 20, 40] {
        let count = |is_dynamic| {
            let mut model = Model::new();
            let x = one_for_each_value(&mut model, values, is_dynamic)?;
            anyhow::Ok(model.solutions(InputOrder::new(&x)).count_solutions().stats.solutions)
        };
        let [(expected, dummies), (found, dynamic)] = [false, true].map(|way| timed(|| count(way)));
        let solutions = expected?;
        agree(&format!("{values} values"), &[solutions, found?])?;
        table.push(row![
            3 * values,
            solutions,
            dummies,
            dynamic,
            dummies.div_duration_f64(dynamic)
        ]);
    }
    table.note("Each value of three variables brings a variable of its own, so three of them exist in a solution.");
    Ok(table)
}

#[cfg(test)]
mod tests {
    use cp_core::Consistency::{Bounds, Domain, Value};

    use super::*;

    #[test]
    fn counts_are_those_of_the_printed_model() {
        let ways = [Way::Dummies, Way::Reposting, Way::InPlace];
        for (problem, way, level) in iproduct!(&PROBLEMS, ways, [Value, Bounds, Domain]) {
            let mut model = Model::new();
            let x = problem.post(&mut model, way, |x| AllDifferent::new(x).consistency(level));
            let stats = model.solutions(InputOrder::new(&x.unwrap())).count_solutions().stats;
            assert_eq!(stats.solutions, problem.solutions, "{} {way:?} {level:?}", problem.name);
        }
    }
}
