//! JSON files: a tree that keeps every key, and typed access that names the field at fault.

mod field;
mod plan;
mod resource;
mod task;
mod tree;

pub(crate) use field::Field;
pub(crate) use plan::{check_version, read_plan};
pub(crate) use tree::Value;
