//! Divides four people into two teams on each of two days. The teams' names do not matter, nor
//! does the order of the days, and the two days differ.

use cp_core::{InputOrder, Model, PostError};
use cp_order::{Lex, ValuePrecede};

fn main() -> Result<(), PostError> {
    let mut model = Model::new();
    let days = [(); 2].map(|()| model.int_vars(4, 1..=2));
    for teams in &days {
        model.post(ValuePrecede::new(teams, 1, 2))?;
    }
    model.post(Lex::chain(&days).strict())?;
    for solution in model.solutions(InputOrder::new(&days.concat())) {
        println!("{:?} then {:?}", solution.values(&days[0]), solution.values(&days[1]));
    }
    Ok(())
}
