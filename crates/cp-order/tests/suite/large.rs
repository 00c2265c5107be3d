use std::error::Error;

use cp_core::{MAX_VALUE, Model, PostError};
use cp_order::{Lex, ValuePrecede};
use cp_testkit::exercise;

#[test]
fn the_widest_domains_are_filtered() -> Result<(), Box<dyn Error>> {
    let mut model = Model::new();
    let vars = model.int_vars(4, -MAX_VALUE..=MAX_VALUE);
    model.post(ValuePrecede::sequence(&vars[..3]))?;
    model.post(ValuePrecede::chain(&vars, &[MAX_VALUE, -MAX_VALUE]))?;
    model.post(Lex::less(&vars[3..], &vars[1..2]))?;
    model.propagate()?;
    assert_eq!(vars.iter().map(|&var| model.max(var)).collect::<Vec<_>>(), [1, 2, 3, 1]);
    assert_eq!(model.min(vars[0]), 1 - MAX_VALUE);
    model.post(Lex::less_or_equal(&[vars[0] + 1], &[vars[0]]))?;
    assert!(model.propagate().is_err());
    Ok(())
}

#[test]
fn warm_propagation_allocates_nothing() -> Result<(), PostError> {
    let mut model = Model::new();
    let vars = model.int_vars(24, 0..=4);
    model.post(Lex::chain(&vars.chunks(4).collect::<Vec<_>>()).strict())?;
    model.post(ValuePrecede::sequence(&vars))?;
    model.post(ValuePrecede::chain(&vars[8..], &[3, 0, 4]))?;
    exercise(&mut model, &vars, 1, 3000);
    let counts = allocation_counter::measure(|| assert!(exercise(&mut model, &vars, 1, 3000) > 0));
    assert_eq!(counts.count_total, 0);
    Ok(())
}
