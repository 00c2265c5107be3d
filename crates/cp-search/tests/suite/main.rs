//! The searches against depth-first search and enumeration.

mod failure_directed;
mod listing;
mod neighbourhoods;
mod shaving;
mod subtrees;
