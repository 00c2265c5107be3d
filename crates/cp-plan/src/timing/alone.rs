//! When each task could run if it had the resources to itself.

use cp_formats::Point;
use cp_schedule::Setup;

use super::{Timing, Work};
use crate::{Mode, Problem};

/// With more families, no setup counts as certain.
const MOST_FAMILIES: usize = 64;

/// For each resource and family, the setup before a load of it that is least by `measure`.
pub(crate) fn least_setups(problem: &Problem, measure: fn(&Setup) -> i64) -> Vec<Vec<&Setup>> {
    let count = problem.families().len();
    let has_bridge = problem.tasks().iter().any(|task| {
        task.family().is_none() && task.modes().iter().any(|mode| mode.resource().is_some())
    });
    if count > MOST_FAMILIES || has_bridge || problem.setups().is_empty() {
        return Vec::new();
    }
    let on = |(index, resource): (usize, &crate::Resource)| {
        let into = |to| {
            let sources = (0..count).map(Some).chain([resource.initial_family()]);
            let least = sources
                .map(|from| problem.setup_on(index, from, Some(to)))
                .min_by_key(|&setup| measure(setup));
            least
                .filter(|setup| resource.is_sequenced() && setup.uses().is_empty())
                .unwrap_or(Setup::NONE)
        };
        (0..count).map(into).collect()
    };
    problem.resources().iter().enumerate().map(on).collect()
}

/// For each task that must run, times before which it cannot start and end, given the chains of
/// precedences, its resources' downtime, and the setup that it cannot avoid.
pub(crate) fn earliest_times(problem: &Problem) -> Vec<Option<(i64, i64)>> {
    let (tasks, mut times) = (problem.tasks(), vec![None::<(i64, i64)>; problem.tasks().len()]);
    let (mut timing, setups) = (Timing::new(problem), least_setups(problem, Setup::time));
    for &index in problem.topological_order().iter().filter(|&&task| !tasks[task].is_optional()) {
        let task = &tasks[index];
        let point = |other: usize, point| {
            times[other].map(|(start, end)| if point == Point::Start { start } else { end })
        };
        let gaps = task.gaps_in().iter().filter(|gap| gap.to == Point::Start);
        let ready = (task.after().iter().filter_map(|&before| point(before, Point::End)))
            .chain(gaps.filter_map(|gap| Some(point(gap.earlier, gap.from)? + gap.min)))
            .fold(task.release(), i64::max);
        let run = |mode: &Mode| {
            let setup = mode
                .resource()
                .zip(task.family())
                .and_then(|(on, family)| Some(setups.get(on)?[family]));
            let setup = setup.filter(|_| mode.duration() > 0).unwrap_or(Setup::NONE);
            let work = Work { task: index, mode, duration: mode.duration(), holds: &[], setup };
            let (start, end) = timing.fit(work, ready.max(setup.time()));
            (start.min(problem.horizon() + 1), end.min(problem.horizon() + 1))
        };
        times[index] = task
            .modes()
            .iter()
            .map(run)
            .reduce(|one, other| (one.0.min(other.0), one.1.min(other.1)));
    }
    times
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Plan, ResourceSpec, TaskSpec};

    #[test]
    fn only_work_that_cannot_pause_waits_for_a_barrier_of_no_length() {
        let saw = ResourceSpec::machine("saw").setup_in_downtime(false).unavailable(2, 2);
        let task = |name, pauses| TaskSpec::new(name).duration(3).pause(pauses);
        let plan = Plan::new().resource(saw).task(task("a", true)).task(task("b", false));
        assert_eq!(earliest_times(&Problem::new(&plan).unwrap()), [Some((0, 3)), Some((2, 5))]);
    }
}
