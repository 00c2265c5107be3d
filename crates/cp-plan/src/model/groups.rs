//! Redundant limits on machines among which tasks can choose, which hold before any choice is made.

use cp_core::PostError;
use cp_energetic::Cumulative;
use cp_formats::Kind;
use itertools::Itertools;

use super::Builder;
use crate::Problem;

/// Only this many sets of machines are looked at.
const MOST_GROUPS: usize = 64;
/// A group is busy if its least work fills so much of the horizon.
const BUSY_TENTHS: i64 = 9;

/// Sets of machines, each with the tasks that must run on one of them. The sets are those that tasks
/// choose among, and those that such choices connect.
pub(crate) fn machine_groups(problem: &Problem) -> Vec<(Vec<usize>, Vec<usize>)> {
    let machines = |task: &crate::Task| {
        let machine = |mode: &crate::Mode| {
            mode.resource().filter(|&on| {
                mode.duration() > 0 && problem.resources()[on].kind() == Kind::Machine
            })
        };
        task.modes().iter().map(machine).sorted().dedup().collect::<Option<Vec<_>>>()
    };
    if problem.tasks().iter().all(|task| task.modes().len() == 1) {
        return Vec::new();
    }
    let sets = problem
        .tasks()
        .iter()
        .enumerate()
        .filter_map(|(index, task)| Some((machines(task)?, index)));
    let sets = sets
        .into_group_map()
        .into_iter()
        .sorted_by(|one, other| (other.1.len(), &one.0).cmp(&(one.1.len(), &other.0)))
        .collect_vec();
    let mut connected: Vec<Vec<usize>> = Vec::new();
    for (set, _) in sets.iter().filter(|set| set.0.len() > 1) {
        let touched = connected
            .extract_if(.., |group| set.iter().any(|machine| group.binary_search(machine).is_ok()));
        let joined = touched.flatten().chain(set.iter().copied()).sorted().dedup().collect();
        connected.push(joined);
    }
    let chosen = sets.iter().map(|set| set.0.clone()).filter(|set| set.len() > 1);
    let with_tasks = |group: Vec<usize>| {
        let within = sets
            .iter()
            .filter(|set| set.0.iter().all(|machine| group.binary_search(machine).is_ok()));
        let tasks = within.flat_map(|set| set.1.iter().copied()).sorted().collect_vec();
        (tasks.len() > group.len()).then_some((group, tasks))
    };
    connected.into_iter().chain(chosen).unique().take(MOST_GROUPS).filter_map(with_tasks).collect()
}

impl Builder<'_> {
    /// No more of a group's tasks run at once than it has machines. That is stated where the group is busy.
    pub(super) fn groups(&mut self) -> Result<(), PostError> {
        for (machines, tasks) in machine_groups(self.problem) {
            let work: i64 =
                tasks.iter().map(|&task| self.problem.tasks()[task].min_duration()).sum();
            if work / machines.len() as i64 >= self.horizon / 10 * BUSY_TENTHS {
                let tasks = tasks.iter().map(|&task| self.layout.tasks[task].whole).collect_vec();
                self.model.post(Cumulative::new(
                    &tasks,
                    &vec![1.into(); tasks.len()],
                    (machines.len() as i64).into(),
                ))?;
            }
        }
        Ok(())
    }
}
