//! JSON files: a tree that keeps every key, and typed access that names the field at fault.

mod field;
mod flatzinc;
mod plan;
mod print;
mod resource;
mod task;
mod tree;
mod write;

pub(crate) use field::Field;
pub(crate) use flatzinc::is_flatzinc;
pub(crate) use plan::{check_version, read_plan};
pub(crate) use tree::Value;
