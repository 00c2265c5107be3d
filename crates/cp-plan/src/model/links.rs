//! What ties tasks to each other: precedences, lags and blocking.

use cp_core::{PostError, Task};
use cp_formats::Point;
use itertools::Itertools;

use super::Builder;

impl Builder<'_> {
    pub(super) fn links(&mut self) -> Result<(), PostError> {
        for &task in self.problem.topological_order() {
            let data = &self.problem.tasks()[task];
            let after = data.after().iter().map(|&earlier| (earlier, Point::End, Point::Start, 0));
            let gaps = data.gaps_in().iter().map(|gap| (gap.earlier, gap.from, gap.to, gap.min));
            for (earlier, from, to, least) in after.chain(gaps) {
                let [(earlier, one), (later, other)] = [earlier, task]
                    .map(|task| (self.layout.tasks[task].whole, self.layout.tasks[task].runs));
                let point = |task: Task, point| {
                    if point == Point::Start { task.start() } else { task.end() }
                };
                let both_run = self.both(one, other)?;
                self.network.add_if(both_run, point(earlier, from) + least, point(later, to));
            }
            if !data.followers().is_empty() {
                self.layout.tasks[task].stay = Some(self.stay(task)?);
            }
        }
        Ok(())
    }

    /// A task that blocks, until its end or the start of its last follower.
    fn stay(&mut self, task: usize) -> Result<Task, PostError> {
        let (data, vars) = (&self.problem.tasks()[task], self.layout.tasks[task].clone());
        let starts = data
            .followers()
            .iter()
            .map(|&next| (self.layout.tasks[next].whole.start(), self.layout.tasks[next].runs));
        let leaves = self.latest(&starts.chain([(vars.whole.end(), 1.into())]).collect_vec())?;
        let stay = self.between(vars.whole.start(), leaves)?;
        for (mode, run) in data.modes().iter().zip(&vars.modes) {
            self.model.post_clause([
                run.presence().at_most(0),
                stay.duration().at_least(mode.duration()),
            ])?;
        }
        Ok(stay)
    }

    /// A task from one time to a later one.
    pub(super) fn between(
        &mut self,
        from: cp_core::IntVar,
        to: cp_core::IntVar,
    ) -> Result<Task, PostError> {
        let length = self.model.int_var(0..=(self.model.max(to) - self.model.min(from)).max(0));
        let task = self.model.task(from, length)?;
        self.network.add(task.end(), to).add(to, task.end());
        Ok(task)
    }
}
