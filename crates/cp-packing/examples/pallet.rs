//! Chooses the most valuable crates that fit a pallet of 6 by 4 and weigh at most 20.

use cp_core::{InputOrder, Model, PostError};
use cp_packing::{Diffn, Knapsack, Rectangle};

fn main() -> Result<(), PostError> {
    let sizes = [(4, 2), (3, 3), (2, 4), (3, 1), (2, 2), (4, 3)];
    let (weights, values) = ([6, 8, 5, 2, 4, 11], [9, 12, 8, 3, 5, 14]);
    let mut model = Model::new();
    let taken = model.int_vars(sizes.len(), 0..=1);
    let (weight, value) = (model.int_var(0..=20), model.int_var(0..=100));
    model.post(Knapsack::new(&taken, &weights, &values, weight, value))?;
    let (mut corners, mut crates) = (Vec::new(), Vec::new());
    for (&is_taken, (width, depth)) in taken.iter().zip(sizes) {
        let (x, y) = (model.int_var(0..=6 - width), model.int_var(0..=4 - depth));
        // A crate that stays behind has no width.
        let used_width = model.int_var_from_values([0, width]);
        model.post_clause([is_taken.equals(0), used_width.equals(width)])?;
        corners.push([x, y]);
        crates.push(Rectangle::new(x, y, used_width, depth));
    }
    model.post(Diffn::new(&crates).nonstrict())?;
    let order = InputOrder::new(&[&taken, corners.as_flattened()].concat());
    if let Some(best) = model.maximize(value, order).last() {
        println!("value {}, weight {}", best.value(value), best.value(weight));
        for at in (0..sizes.len()).filter(|&at| best.value(taken[at]) == 1) {
            println!("crate {:?} at {:?}", sizes[at], best.values(&corners[at]));
        }
    }
    Ok(())
}
