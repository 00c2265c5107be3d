use std::error::Error;

use cp_automaton::{Mdd, Regular};
use cp_core::{MAX_VALUE, Model, PostError};
use cp_testkit::exercise;

/// Never three ones in a row.
const RUNS: [(usize, i64, usize); 5] = [(0, 0, 0), (0, 1, 1), (1, 0, 0), (1, 1, 2), (2, 0, 0)];

#[test]
fn the_widest_domains_are_filtered() -> Result<(), Box<dyn Error>> {
    let mut model = Model::new();
    let vars = model.int_vars(2, -MAX_VALUE..=MAX_VALUE);
    let edges = [(0, i64::MIN..=0, 1), (0, 0..=i64::MAX, 2), (1, 5..=i64::MAX, 3), (2, -9..=9, 3)];
    model.post(Mdd::new(&vars, 0, 3, edges))?;
    model.set_min(vars[1], 10)?;
    model.propagate()?;
    assert_eq!((model.min(vars[0]), model.max(vars[0])), (-MAX_VALUE, 0));
    Ok(())
}

#[test]
fn a_reason_in_a_long_word_is_local() -> Result<(), Box<dyn Error>> {
    let mut model = Model::new();
    let vars = model.int_vars(1000, 0..=1);
    model.post(Regular::new(&vars, 0, &[0, 1, 2], RUNS))?;
    model.propagate()?;
    model.record_reasons(true);
    model.push_level();
    [3, 498, 500, 501, 900].into_iter().try_for_each(|at| model.fix(vars[at], 1))?;
    model.propagate()?;
    let (origin, mut reason) = (model.origin(vars[502].at_most(0)).ok_or("no origin")?, Vec::new());
    model.explain(origin, &mut reason);
    reason.retain(|&atom| model.origin(atom).is_some());
    assert_eq!(reason, [vars[500].differs(0), vars[501].differs(0)]);
    Ok(())
}

#[test]
fn bad_costs_are_refused() {
    let mut model = Model::new();
    let (vars, total) = (model.int_vars(3, 0..=1), model.int_var(0..=9));
    let mut refusal = |transitions: &[(usize, i64, usize)], costs: &[i64]| {
        let regular = Regular::new(&vars, 0, &[0], transitions.iter().copied());
        model.post(regular.cost(costs, total)).unwrap_err()
    };
    assert!(refusal(&RUNS, &[1]).to_string().contains("5 transitions have 1 costs"));
    assert!(refusal(&[(0, 0, 0), (0, 0, 1)], &[1, 2]).to_string().contains("two transitions"));
    assert_eq!(refusal(&[(0, 0, 0)], &[i64::MIN]), PostError::overflow("regular"));
}

#[test]
fn warm_propagation_allocates_nothing() -> Result<(), PostError> {
    let mut model = Model::new();
    let (vars, total) = (model.int_vars(24, 0..=1), model.int_var(11..=12));
    model.post(Regular::new(&vars, 0, &[0], RUNS).cost(&[0, 1, 0, 1, 0], total))?;
    let flipped: Vec<_> = vars.iter().step_by(2).map(|&var| -var + 1).collect();
    model.post(Regular::new(&flipped, 0, &[2], RUNS))?;
    exercise(&mut model, &vars, 1, 3000);
    let counts = allocation_counter::measure(|| assert!(exercise(&mut model, &vars, 1, 3000) > 0));
    assert_eq!(counts.count_total, 0);
    Ok(())
}
