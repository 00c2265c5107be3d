//! Counting, ordering, automata, packing and subcircuits under random decisions.
#![allow(missing_docs)]

use cp_automaton::{Mdd, Regular};
use cp_core::{Constraint, IntVar, Model};
use cp_count::{Among, Count, NValue};
use cp_hamilton::Subcircuit;
use cp_order::{Lex, ValuePrecede};
use cp_packing::{BinPacking, Diffn, Knapsack, Rectangle};
use cp_testkit::{Random, exercise};
use criterion::{Criterion, criterion_group, criterion_main};

/// Times 500 random decisions on `count` variables in `0..values`.
fn walk<C: Constraint>(
    criterion: &mut Criterion,
    name: &str,
    (count, values): (usize, i64),
    constraint: impl FnOnce(&mut Model, &[IntVar]) -> C,
) {
    let mut model = Model::new();
    let vars = model.int_vars(count, 0..=values - 1);
    let constraint = constraint(&mut model, &vars);
    model.post(constraint).expect("the constraint is valid");
    model.propagate().expect("the root is not refuted");
    criterion.bench_function(&format!("{name}/{count} variables"), |bencher| {
        bencher.iter(|| exercise(&mut model, &vars, 1, 500));
    });
}

fn numbers(seed: u64, count: usize, most: i64) -> Vec<i64> {
    let mut random = Random::new(seed);
    (0..count).map(|_| random.int(1..=most)).collect()
}

fn counting(criterion: &mut Criterion) {
    walk(criterion, "count", (200, 5), |_, vars| Count::new(vars, 2, 20));
    walk(criterion, "among", (200, 10), |_, vars| Among::new(vars, [1..=2, 7..=7], 30));
    walk(criterion, "nvalue", (50, 20), |_, vars| NValue::new(vars, 8));
}

fn ordering(criterion: &mut Criterion) {
    walk(criterion, "lex", (200, 2), |_, vars| Lex::chain(&vars.chunks(10).collect::<Vec<_>>()));
    walk(criterion, "value precedence", (100, 20), |_, vars| ValuePrecede::sequence(vars));
}

fn automata(criterion: &mut Criterion) {
    let targets = numbers(1, 200, 40);
    let steps = || {
        (0..200).filter(|at| at % 3 > 0).map(|at| (1 + at / 5, at as i64 % 5, targets[at] as usize))
    };
    walk(criterion, "regular", (60, 5), |_, vars| Regular::new(vars, 1, &[1, 2, 3], steps()));
    walk(criterion, "cost regular", (60, 5), |model, vars| {
        let costs = numbers(2, steps().count(), 9);
        Regular::new(vars, 1, &[1, 2, 3], steps()).cost(&costs, model.int_var(0..=250))
    });
    walk(criterion, "mdd", (60, 500), |_, vars| {
        Mdd::new(vars, 1, 2, steps().map(|(from, at, to)| (from, 100 * at..=100 * at + 99, to)))
    });
}

fn packing(criterion: &mut Criterion) {
    let (weights, profits) = (numbers(1, 100, 50), numbers(2, 100, 50));
    walk(criterion, "diffn", (60, 30), |_, vars| {
        let square = |at: usize| Rectangle::new(vars[at], vars[30 + at], 2 + at as i64 % 5, 5);
        Diffn::new(&(0..30).map(square).collect::<Vec<_>>())
    });
    walk(criterion, "bin packing", (100, 25), |_, vars| {
        BinPacking::with_capacities(vars, &weights, &[130; 25])
    });
    walk(criterion, "knapsack", (100, 2), |model, vars| {
        Knapsack::new(vars, &weights, &profits, model.int_var(0..=1200), model.int_var(1600..=5000))
    });
}

fn subcircuits(criterion: &mut Criterion) {
    walk(criterion, "subcircuit", (100, 100), |_, vars| Subcircuit::new(vars));
}

criterion_group!(benches, counting, ordering, automata, packing, subcircuits);
criterion_main!(benches);
