//! Tests of the public interface.

mod batch;
mod enumeration;
#[path = "../support/random_plan.rs"]
mod random_plan;
#[path = "../support/random_plant.rs"]
mod random_plant;
mod reason;
mod report;
mod shards;
mod steps;
