use std::error::Error;

use cp_core::{MAX_VALUE, Model, PostError};
use cp_count::{Among, Count, NValue};
use cp_testkit::exercise;

#[test]
fn the_widest_domains_are_filtered() -> Result<(), Box<dyn Error>> {
    let mut model = Model::new();
    let vars = model.int_vars(3, -MAX_VALUE..=MAX_VALUE);
    let value = model.int_var(-MAX_VALUE..=MAX_VALUE);
    model.post(Among::new(&vars, [i64::MIN..=-1, 10..=MAX_VALUE - 1], 0))?;
    model.post(NValue::new(&vars, 2))?;
    model.post(Count::new(&vars, value, 2))?;
    model.fix(vars[0], 4)?;
    model.fix(vars[1], MAX_VALUE)?;
    model.propagate()?;
    assert_eq!(model.values(vars[2]).collect::<Vec<_>>(), [4, MAX_VALUE]);
    Ok(())
}

#[test]
fn a_reason_names_only_what_counts() -> Result<(), Box<dyn Error>> {
    let mut model = Model::new();
    let (vars, count) = (model.int_vars(6, 0..=9), model.int_var(0..=6));
    model.post(Count::new(&vars, 5, count))?;
    model.propagate()?;
    model.record_reasons(true);
    model.push_level();
    vars.iter().try_for_each(|&var| model.remove(var, 3))?;
    vars[..3].iter().try_for_each(|&var| model.remove(var, 5))?;
    model.propagate()?;
    let (origin, mut reason) = (model.origin(count.at_most(4)).ok_or("no origin")?, Vec::new());
    model.explain(origin, &mut reason);
    assert_eq!(reason, [vars[0].differs(5), vars[1].differs(5)]);
    Ok(())
}

#[test]
fn warm_propagation_allocates_nothing() -> Result<(), PostError> {
    let mut model = Model::new();
    let vars = model.int_vars(24, 0..=7);
    model.post(Among::new(&vars[..12], [1..=2, 5..=5], vars[20]))?;
    model.post(Count::new(&vars[6..18], vars[21], vars[22]))?;
    model.post(NValue::new(&vars[10..20], vars[23]))?;
    exercise(&mut model, &vars, 1, 3000);
    let counts = allocation_counter::measure(|| assert!(exercise(&mut model, &vars, 1, 3000) > 0));
    assert_eq!(counts.count_total, 0);
    Ok(())
}
