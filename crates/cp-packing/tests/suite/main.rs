//! The tests of `cp-packing`.

mod bins;
mod diffn;
mod knapsack;
mod large;

use cp_testkit::Term;

fn domain(term: Term, domains: &[Vec<i64>]) -> Vec<i64> {
    if let Term::Var(index) = term { domains[index].clone() } else { vec![term.value(&[])] }
}

fn bounds(term: Term, domains: &[Vec<i64>]) -> (i64, i64) {
    let values = domain(term, domains);
    (values[0], values[values.len() - 1])
}
