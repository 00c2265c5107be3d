//! Cycles of lags and precedences that ask a task to start after itself.

use cp_formats::Point;

use crate::Problem;

/// The search gives up after this many arcs in all, and leaves the rest to propagation.
const MOST_STEPS: usize = 5_000_000;

/// The tasks of such a cycle in their order, if one is found among the tasks that must run.
///
/// Bellman and Ford's longest paths within each group, over a node for each start and each end. The arcs
/// that last raised each node form a cycle only if that has a positive length.
pub(crate) fn lag_cycle(problem: &Problem) -> Option<Vec<usize>> {
    let tasks = problem.tasks();
    tasks.first()?.group()?;
    let node = |task: usize, point: Point| 2 * task + usize::from(point == Point::End);
    let (mut reach, mut sources, mut steps) =
        (vec![0_i128; 2 * tasks.len()], vec![usize::MAX; 2 * tasks.len()], 0);
    for group in problem
        .topological_order()
        .chunk_by(|&one, &other| tasks[one].group() == tasks[other].group())
    {
        let counts = |task: usize| {
            !tasks[task].is_optional() && tasks[task].group() == tasks[group[0]].group()
        };
        let mut arcs = Vec::new();
        for (task, data) in
            group.iter().copied().filter(|&task| counts(task)).map(|task| (task, &tasks[task]))
        {
            let (start, end) = (node(task, Point::Start), node(task, Point::End));
            arcs.extend(
                data.after()
                    .iter()
                    .filter(|&&other| counts(other))
                    .map(|&other| (node(other, Point::End), start, 0)),
            );
            let gaps = data.gaps_in().iter().filter(|gap| counts(gap.earlier));
            arcs.extend(gaps.map(|gap| (node(gap.earlier, gap.from), node(task, gap.to), gap.min)));
            arcs.push((start, end, data.min_duration()));
            arcs.extend(data.longest_run().map(|longest| (end, start, -longest)));
        }
        loop {
            let mut raised = None;
            for &(from, to, length) in &arcs {
                if reach[from] + i128::from(length) > reach[to] {
                    (reach[to], sources[to], raised) =
                        (reach[from] + i128::from(length), from, Some(to));
                }
            }
            let Some(raised) = raised else { break };
            let back = |node: usize| {
                std::iter::successors(Some(node), |&node| {
                    sources.get(node).copied().filter(|&source| source != usize::MAX)
                })
            };
            if let Some(within) = back(raised).nth(2 * group.len()) {
                let nodes = back(within).skip(1).take_while(|&node| node != within).chain([within]);
                let mut cycle: Vec<_> =
                    itertools::Itertools::unique(nodes.map(|node| node / 2)).collect();
                cycle.reverse();
                return Some(cycle);
            }
            steps += arcs.len();
            if steps > MOST_STEPS {
                return None;
            }
        }
    }
    None
}
