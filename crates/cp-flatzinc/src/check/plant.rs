//! Batches as long as their longest task, and tasks that stretch over downtime.

use super::Check;

impl Check<'_> {
    pub(super) fn forms_longest_batches(&self) -> bool {
        let [families, sizes, durations, setups] = [3, 4, 5, 6].map(|at| self.list(at));
        let count = setups.len().isqrt();
        let tasks = self.tasks().map(|(start, end, at)| ((start, end, families[at] as usize), at));
        let (mut tasks, idle): (Vec<_>, Vec<_>) = tasks.partition(|task| durations[task.1] > 0);
        tasks.sort_unstable();
        let batches: Vec<_> = tasks.chunk_by(|one, other| one.0 == other.0).collect();
        idle.iter().all(|((start, end, _), _)| start == end)
            && batches.iter().all(|batch| {
                let (start, end, _) = batch[0].0;
                batch.iter().map(|task| sizes[task.1]).sum::<i128>() <= self.at(7)
                    && batch.iter().map(|task| durations[task.1]).max() == Some(end - start)
            })
            && batches.windows(2).all(|pair| {
                let ((_, end, from), (start, _, to)) = (pair[0][0].0, pair[1][0].0);
                end + setups[from * count + to] <= start
            })
    }

    pub(super) fn stretches(&self) -> bool {
        let mut periods: Vec<_> = self.each(4).zip(self.each(5)).collect();
        periods.sort_unstable();
        let down_between = |first: i128, end: i128| {
            let (mut counted_to, mut down) = (first, 0);
            for &(from, to) in periods.iter().take_while(|period| period.0 < end) {
                down += (to.min(end) - from.max(counted_to)).max(0);
                counted_to = counted_to.max(to);
            }
            down
        };
        let works = self.list(3);
        self.tasks().all(|(start, end, at)| match works[at] {
            0 => start == end,
            work => {
                down_between(start, start + 1) + down_between(end - 1, end) == 0
                    && end - start - down_between(start, end) == work
            }
        })
    }
}
