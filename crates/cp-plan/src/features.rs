//! What a problem asks for beyond tasks of one mode with plain precedences.
//!
//! A heuristic lists the features that it supports, so a new one is kept from all until it is admitted.

use cp_formats::{Kind, Term};

use crate::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    Resource(Kind),
    Term(Term),
    Choices,
    Releases,
    Deadlines,
    Uses,
    Downtime,
    Setups,
}

/// Whether `problem` has no feature beyond `supported`.
pub(crate) fn has_only(problem: &Problem, supported: &[Feature]) -> bool {
    let (tasks, resources) = (|| problem.tasks().iter(), || problem.resources().iter());
    let flags = [
        (Feature::Choices, tasks().any(|task| task.modes().len() > 1)),
        (Feature::Releases, tasks().any(|task| task.release() > 0)),
        (Feature::Deadlines, tasks().any(|task| task.deadline().is_some())),
        (Feature::Uses, tasks().any(|task| !task.uses().is_empty())),
        (Feature::Downtime, resources().any(|resource| !resource.downtime().is_empty())),
        (Feature::Setups, problem.has_setups()),
    ];
    (flags.into_iter().filter_map(|(feature, is_there)| is_there.then_some(feature)))
        .chain(resources().map(|resource| Feature::Resource(resource.kind())))
        .chain(problem.objective().term().map(Feature::Term))
        .all(|feature| supported.contains(&feature))
}
