//! Ovens whose batches last as long as their longest job. Jobs are called `j1`, `j2` and so on, ovens
//! `m1`, `m2`, and families `f1`, `f2`.

mod assignments;
mod daste;
mod oven;

use crate::shop::machine_name;
use crate::{BatchLength, ResourceSpec, TaskSpec};
pub(crate) use daste::read_daste;
pub(crate) use oven::read_oven;

fn family_name(index: usize) -> String {
    format!("f{}", index + 1)
}

fn oven(index: usize, capacity: i64) -> ResourceSpec {
    ResourceSpec::batch(machine_name(index + 1), capacity).batch_length(BatchLength::Longest)
}

fn job(index: usize, family: usize) -> TaskSpec {
    TaskSpec::new(format!("j{}", index + 1)).family(family_name(family))
}
