//! The rules of `NValue`: one lower bound on the number of values, and two upper bounds.

mod disjoint;
mod repeats;
mod supply;

pub(crate) use disjoint::Disjoint;
pub(crate) use repeats::Repeats;
pub(crate) use supply::Supply;
