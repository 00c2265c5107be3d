//! Tests of the public interface.

mod batch;
mod enumeration;
#[path = "../support/random_plan.rs"]
mod random_plan;
mod reason;
mod report;
mod shards;
