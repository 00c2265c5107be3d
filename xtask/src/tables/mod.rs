//! The groups of tables, one a file.

mod assignment;
mod batch;
pub(crate) mod challenge;
mod disjunctive;
mod energetic;
mod families;
mod graphs;
mod growth;
mod minizinc;
mod plants;
mod races;
mod scale;
mod searches;
mod tsplib;

use anyhow::Result;

use crate::bench::Bench;
use crate::table::Table;

type Group = fn(&Bench) -> Result<Vec<Table>>;

/// Each group's name for `--only`, in the order of printing.
pub(crate) const GROUPS: &[(&str, Group)] = &[
    ("disjunctive", disjunctive::tables),
    ("alldifferent", assignment::alldifferent::tables),
    ("cardinality", assignment::cardinality::tables),
    ("dynamic", assignment::dynamic::tables),
    ("graphs", graphs::tables),
    ("tsplib", tsplib::tables),
    ("batch", batch::tables),
    ("batch-races", batch::races),
    ("energetic", energetic::tables),
    ("minizinc", minizinc::tables),
    ("challenge", challenge::tables),
    ("families", families::tables),
    ("scale", scale::tables),
    ("growth", growth::tables),
    ("searches", searches::tables),
    ("shop-bounds", races::shop_bounds),
    ("shops-one-thread", races::shops_on_one_thread),
    ("shop-proofs", races::shop_proofs),
    ("large-shops", races::large_shops),
    ("setups", races::setups),
    ("project-proofs", races::project_proofs),
    ("large-projects", races::large_projects),
    ("ovens", plants::ovens),
    ("daste", plants::daste),
    ("flexible", plants::flexible),
    ("open-shops", plants::open_shops),
    ("flow-shops", plants::flow_shops),
    ("modes", plants::modes),
    ("lags", plants::lags),
    ("hard-shops", plants::hard_shops),
    ("tardiness", plants::tardiness),
];
