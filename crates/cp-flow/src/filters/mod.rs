//! The propagators. Each keeps a flow of its own, which is a valid start at any search node.

mod arc_bounds;
mod bridges;
mod cuts;
mod cycles;
mod equation;
mod inequality;
mod least_cost;

pub(crate) use arc_bounds::ArcBounds;
pub(crate) use cycles::Cycles;
pub(crate) use equation::Equation;
pub(crate) use least_cost::LeastCost;
