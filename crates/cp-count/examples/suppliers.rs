//! Buys six parts from as few suppliers as possible, with at most two from abroad.

use cp_core::{FirstFail, Model, PostError};
use cp_count::{Among, Count, NValue};

fn main() -> Result<(), PostError> {
    let offers: [&[i64]; 6] = [&[1, 4], &[1, 2, 5], &[2, 4], &[3, 4, 5], &[1, 3], &[2, 3, 4]];
    let mut model = Model::new();
    let sources = offers.map(|suppliers| model.int_var_from_values(suppliers.iter().copied()));
    let (used, abroad) = (model.int_var(1..=5), model.int_var(0..=2));
    model.post(NValue::new(&sources, used))?;
    model.post(Among::new(&sources, [4..=5], abroad))?;
    // A contract promises two parts to supplier 1.
    model.post(Count::new(&sources, 1, 2))?;
    match model.minimize(used, FirstFail::new(&sources)).last() {
        Some(best) => println!("{} suppliers: {:?}", best.value(used), best.values(&sources)),
        None => println!("There is no way to buy the parts."),
    }
    Ok(())
}
