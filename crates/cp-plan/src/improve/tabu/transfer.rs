//! Moving a critical task to another machine (Mastrolilli and Gambardella 2000).

use super::graph::{Graph, HEAD, TAIL, Transfer};
use super::walk::can_pass;

/// Each machine's tasks in their order.
#[derive(Default)]
pub(super) struct Sequences(Vec<Vec<usize>>);

impl Sequences {
    pub(super) fn renew(&mut self, graph: &Graph<'_>) {
        self.0.resize(graph.problem.resources().len(), Vec::new());
        self.0.iter_mut().for_each(Vec::clear);
        for &task in &graph.order {
            graph.machine_of[task].into_iter().for_each(|machine| self.0[machine].push(task));
        }
    }

    /// The best place for `task` in another `mode`, with the longest path that is then expected through
    /// the task or the gap that it leaves. Only estimates up to `limit` count.
    pub(super) fn best_place(
        &self,
        graph: &Graph<'_>,
        task: usize,
        mode: usize,
        limit: i64,
    ) -> Option<(i64, Transfer)> {
        let ([heads, tails], data) = (&graph.sides, graph.problem.tasks()[task].modes()[mode]);
        let (ready, rest) = (graph.job_reach::<HEAD>(task), graph.job_reach::<TAIL>(task));
        let left = heads.reach[heads.machine[task]] + tails.reach[tails.machine[task]];
        if left.max(ready + data.duration() + rest) > limit {
            return None;
        }
        let machine = data.resource().filter(|_| data.duration() > 0)?;
        let mut best = None::<(i64, Transfer)>;
        let sequence = &self.0[machine];
        let at = |place: usize| sequence.get(place).copied().unwrap_or(graph.none);
        // No place is better before a task that ends in time, nor after one with little behind it.
        for place in sequence.partition_point(|&other| heads.reach[other] <= ready)..=sequence.len()
        {
            let (before, after) = (at(place.wrapping_sub(1)), at(place));
            let [into, out] = graph.gaps_on(machine, before, task, after);
            let start = ready.max(heads.reach[before] + into);
            let estimate = left.max(start + data.duration() + rest.max(tails.reach[after] + out));
            if estimate <= limit
                && best.is_none_or(|best| estimate < best.0)
                && (before == graph.none || can_pass::<TAIL>(graph, task, before))
                && (after == graph.none || can_pass::<HEAD>(graph, task, after))
            {
                best = Some((estimate, Transfer { task, mode, before, after }));
            }
            if tails.reach[after] <= rest || start + data.duration() + rest > limit {
                break;
            }
        }
        best
    }
}
