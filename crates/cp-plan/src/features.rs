//! What a problem asks for beyond tasks of one mode with plain precedences.
//!
//! A heuristic lists the features that it supports, so a new one is kept from all until it is admitted.

use cp_formats::{BatchLength, Kind, Term};
use cp_schedule::Length;
use itertools::Itertools;

use crate::{Problem, Resource, Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Feature {
    Resource(Kind),
    Term(Term),
    /// The objective's level is more than one term of weight 1.
    Weights,
    /// Earlier levels must keep their values.
    Caps,
    /// A task has several modes.
    Choices,
    /// Its modes differ in more than resource and duration, or share a resource.
    RichModes,
    Skips,
    Releases,
    Deadlines,
    Uses,
    Lags,
    /// A task can delay one that it waits for: by a greatest lag, a cycle of lags, or blocking.
    Ties,
    Blocking,
    Pauses,
    /// There is an earlier schedule to keep to.
    Previous,
    Downtime,
    CapacityChanges,
    LongestBatches,
    ResourceUses,
    /// Setup times between different families, the same on all resources.
    Setups,
    /// Setups within a family, or on one resource alone.
    SpecialSetups,
    /// Setups that hold something or avoid downtime, and so have a place in time.
    PlacedSetups,
}

/// What a plan can state with machines, ovens and crews of fixed durations and capacities.
pub(crate) const CLASSIC: &[Feature] = &[
    Feature::Resource(Kind::Machine),
    Feature::Resource(Kind::Batch),
    Feature::Resource(Kind::Cumulative),
    Feature::Choices,
    Feature::Releases,
    Feature::Deadlines,
    Feature::Uses,
    Feature::Downtime,
    Feature::Setups,
];

/// The terms that no schedule improves by starting a task later, in the same order and loads.
pub(crate) const REGULAR_TERMS: &[Feature] = &[
    Feature::Weights,
    Feature::Term(Term::Makespan),
    Feature::Term(Term::Tardiness),
    Feature::Term(Term::Setup),
    Feature::Term(Term::Late),
    Feature::Term(Term::MaxLateness),
    Feature::Term(Term::FlowTime),
    Feature::Term(Term::SetupCost),
    Feature::Term(Term::Cost),
    Feature::Term(Term::Batches),
    Feature::Term(Term::RunTime),
];

pub(crate) fn features(problem: &Problem, sum: &[(Term, i64)], has_caps: bool) -> Vec<Feature> {
    let (tasks, resources) = (problem.tasks(), problem.resources());
    let any_task = |has: fn(&Task) -> bool| tasks.iter().any(has);
    let any_resource = |has: fn(&Resource) -> bool| resources.iter().any(has);
    let is_tied = |(index, task): (usize, &Task)| {
        let shares_group = |other: usize| tasks[other].group() == task.group();
        !task.followers().is_empty()
            || task.gaps_in().iter().any(|gap| gap.earlier == index || shares_group(gap.earlier))
    };
    let flags = [
        (Feature::Weights, !matches!(sum, [] | [(_, 1)])),
        (Feature::Caps, has_caps),
        (Feature::Choices, any_task(|task| task.modes().len() > 1)),
        (Feature::RichModes, any_task(has_rich_modes)),
        (Feature::Skips, any_task(Task::is_optional)),
        (Feature::Releases, any_task(|task| task.release() > 0)),
        (Feature::Deadlines, any_task(|task| task.deadline().is_some())),
        (
            Feature::Uses,
            any_task(|task| task.modes().iter().any(|&mode| !task.uses_in(mode).is_empty())),
        ),
        (Feature::Lags, any_task(|task| !task.lags().is_empty())),
        (Feature::Ties, tasks.iter().enumerate().any(is_tied)),
        (Feature::Blocking, any_task(|task| !task.followers().is_empty())),
        (
            Feature::Pauses,
            any_task(|task| task.modes().iter().any(|mode| mode.length() == Length::Pausing)),
        ),
        (Feature::Previous, any_task(|task| task.previous().is_some())),
        (Feature::Downtime, any_resource(|on| !on.downtime().is_empty())),
        (Feature::CapacityChanges, any_resource(|on| !on.capacity_changes().is_empty())),
        (Feature::LongestBatches, any_resource(|on| on.batch_length() == BatchLength::Longest)),
        (Feature::ResourceUses, any_resource(|on| !on.uses().is_empty())),
        (Feature::Setups, problem.has_setups()),
        (Feature::SpecialSetups, problem.has_setups() && !problem.has_plain_setup_times()),
        (
            Feature::PlacedSetups,
            any_resource(|on| on.barriers().is_some())
                || problem.setups().iter().any(|setup| !setup.uses().is_empty()),
        ),
    ];
    let capped =
        problem.sums().iter().take_while(|level| has_caps && !std::ptr::eq(&level[..], sum));
    (flags.into_iter().filter_map(|(feature, is_there)| is_there.then_some(feature)))
        .chain(resources.iter().map(|resource| Feature::Resource(resource.kind())).unique())
        .chain(capped.flatten().chain(sum).map(|part| Feature::Term(part.0)))
        .collect()
}

fn has_rich_modes(task: &Task) -> bool {
    let modes = || task.modes().iter();
    task.modes().len() > 1
        && !(modes().map(|mode| mode.resource()).all_unique()
            && modes().map(|&mode| (mode.size(), task.uses_in(mode))).all_equal())
}
