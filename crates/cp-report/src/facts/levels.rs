//! How much of each cumulative and consumable resource is in use.

use cp_formats::Kind;
use cp_schedule::Resource;

use super::Facts;

/// A step function: each time at which the amount changes, and the new amount. It starts at 0.
#[derive(Default)]
pub(crate) struct Level(pub(crate) Vec<(i64, i64)>);

impl Level {
    fn of_changes(mut changes: Vec<(i64, i64)>) -> Self {
        changes.sort_unstable();
        let (mut steps, mut amount) = (Vec::new(), 0);
        for together in changes.chunk_by(|a, b| a.0 == b.0) {
            let change: i64 = together.iter().map(|change| change.1).sum();
            amount += change;
            steps.extend((change != 0).then_some((together[0].0, amount)));
        }
        Self(steps)
    }

    /// The capacity from time 0 on.
    pub(crate) fn of_capacity(resource: &Resource) -> Self {
        let usual = resource.capacity();
        let changes = resource.capacity_changes().iter();
        let changes =
            changes.flat_map(|&(from, to, other)| [(from, other - usual), (to, usual - other)]);
        Self::of_changes(changes.chain([(0, usual)]).collect())
    }

    pub(crate) fn at(&self, time: i64) -> i64 {
        self.0[..self.0.partition_point(|step| step.0 <= time)].last().map_or(0, |step| step.1)
    }

    pub(crate) fn peak(&self) -> i64 {
        self.0.iter().map(|step| step.1).max().unwrap_or(0)
    }
}

impl Facts<'_> {
    /// For each cumulative resource, what tasks, batches and setups hold. For each consumable one, what
    /// the tasks that have started use up.
    pub(crate) fn levels(&self) -> Vec<Level> {
        let resources = self.problem.resources();
        let mut changes = vec![Vec::new(); resources.len()];
        let mut hold = |uses: &[(usize, i64)], from: i64, to: i64| {
            for &(used, amount) in uses {
                changes[used].push((from, amount));
                changes[used]
                    .extend((resources[used].kind() != Kind::Consumable).then_some((to, -amount)));
            }
        };
        self.runs.iter().for_each(|run| hold(run.uses, run.start, run.end));
        for (index, (resource, loads)) in resources.iter().zip(&self.loads).enumerate() {
            for (place, load) in loads.iter().enumerate() {
                if resource.is_sequenced() {
                    hold(resource.uses(), load.start, load.end);
                    hold(
                        self.setup_before(index, place).uses(),
                        load.start - load.setup,
                        load.start,
                    );
                } else {
                    hold(&[(index, load.size)], load.start, load.leaves);
                }
            }
        }
        changes.into_iter().map(Level::of_changes).collect()
    }
}
