//! The graph of precedences and lags: an order of the tasks, and deadlines passed along it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cp_formats::Point;
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::problem::{Gap, Links, ProblemError, RareLinks, Task};

/// Fills in each task's links, and returns a topological order.
pub(crate) fn link(tasks: &mut [Task]) -> Result<Vec<usize>, ProblemError> {
    tasks
        .iter_mut()
        .for_each(|task| task.links = Links { latest_end: task.deadline, ..Links::default() });
    for task in 0..tasks.len() {
        for position in 0..tasks[task].after.len() {
            let earlier = tasks[task].after[position];
            tasks[earlier].links.successors.push(task);
        }
    }
    let mut order = by_precedences(tasks)?;
    if tasks.iter().any(|task| task.blocks || !task.lags.is_empty()) {
        order = link_rare(tasks, &order);
        order.iter().rev().chain(&order).for_each(|&task| tighten(tasks, task));
    }
    order.iter().rev().for_each(|&task| tighten(tasks, task));
    Ok(order)
}

fn by_precedences(tasks: &[Task]) -> Result<Vec<usize>, ProblemError> {
    let mut waiting_for: Vec<_> = tasks.iter().map(|task| task.after.len()).collect();
    let mut order: Vec<_> = waiting_for.iter().positions(|&count| count == 0).collect();
    let mut done = 0;
    while let Some(&task) = order.get(done) {
        done += 1;
        for &later in tasks[task].successors() {
            waiting_for[later] -= 1;
            if waiting_for[later] == 0 {
                order.push(later);
            }
        }
    }
    match waiting_for.iter().position(|&count| count > 0) {
        Some(stuck) => Err(cycle_error(tasks, &waiting_for, stuck)),
        None => Ok(order),
    }
}

/// Lowers a task's latest end to what the linked tasks that must run allow.
fn tighten(tasks: &mut [Task], index: usize) {
    let latest = |later: usize, point| {
        let later = Some(&tasks[later]).filter(|later| !later.is_optional())?;
        Some(later.latest_end()? - if point == Point::Start { later.min_duration() } else { 0 })
    };
    let task = &tasks[index];
    let by_gaps = task.gaps_out().iter().filter_map(|gap| {
        let rest = if gap.from == Point::Start { task.longest_run()? } else { 0 };
        Some(latest(gap.later, gap.to)? - gap.min + rest)
    });
    let by_successors = task.successors().iter().filter_map(|&later| latest(later, Point::Start));
    // Every negative value means the same, and a long chain must not overflow.
    let least = by_successors.chain(by_gaps).chain(task.latest_end()).min();
    tasks[index].links.latest_end = least.map(|end| end.max(-crate::problem::FOREVER));
}

/// Adds the links of lags and blocking. Returns an order that keeps each group together.
fn link_rare(tasks: &mut [Task], plain_order: &[usize]) -> Vec<usize> {
    let mut rare = vec![RareLinks::default(); tasks.len()];
    // The arcs along which one task can delay another, and those that a list of tasks should follow.
    let (mut delays, mut forward) = (Vec::new(), Vec::new());
    for (index, task) in tasks.iter().enumerate() {
        forward.extend(task.after.iter().map(|&earlier| (earlier, index)));
        for lag in &task.lags {
            let least =
                Gap { earlier: lag.task, from: lag.from, later: index, to: lag.to, min: lag.min };
            let most = lag.max.map(|max| Gap {
                earlier: index,
                from: lag.to,
                later: lag.task,
                to: lag.from,
                min: -max,
            });
            for gap in most.into_iter().chain([least]) {
                rare[gap.later].gaps_in.push(gap);
                rare[gap.earlier].gaps_out.push(gap);
                delays.push((gap.earlier, gap.later));
            }
            forward.extend((lag.min >= 0 && lag.task != index).then_some((lag.task, index)));
        }
        let named = task.after.iter().copied().chain(task.lags.iter().map(|lag| lag.task));
        for blocker in named.filter(|&named| tasks[named].blocks && named != index).unique() {
            rare[blocker].followers.push(index);
            delays.push((index, blocker));
        }
    }
    let mut graph = DiGraph::<(), ()>::new();
    let nodes = tasks.iter().map(|_| graph.add_node(())).collect_vec();
    graph.extend_with_edges(
        delays.iter().chain(&forward).map(|&(from, to)| (nodes[from], nodes[to])),
    );
    for (group, members) in kosaraju_scc(&graph).into_iter().rev().enumerate() {
        members.into_iter().for_each(|member| rare[member.index()].group = group);
    }
    let mut order = following(&forward, plain_order);
    order.sort_by_key(|&task| rare[task].group);
    let mut places = vec![0; tasks.len()];
    order.iter().enumerate().for_each(|(place, &task)| places[task] = place);
    delays.retain(|&(from, to)| rare[from].group != rare[to].group);
    forward.retain(|&(from, to)| places[from] < places[to]);
    for (from, to) in delays.into_iter().chain(forward).sorted_unstable().dedup() {
        rare[to].earlier.push(from);
        rare[from].later.push(to);
    }
    tasks.iter_mut().zip(rare).for_each(|(task, rare)| task.links.rare = Some(Box::new(rare)));
    order
}

/// An order that follows `arcs`. Where they form a cycle, it falls back on `plain_order`.
fn following(arcs: &[(usize, usize)], plain_order: &[usize]) -> Vec<usize> {
    let count = plain_order.len();
    let (mut leaving, mut waiting_for) = (vec![Vec::new(); count], vec![0; count]);
    for &(from, to) in arcs {
        leaving[from].push(to);
        waiting_for[to] += 1;
    }
    let mut ready: BinaryHeap<_> =
        waiting_for.iter().positions(|&arcs| arcs == 0).map(Reverse).collect();
    let (mut order, mut is_listed, mut rest) = (Vec::new(), vec![false; count], plain_order.iter());
    while let Some(task) = ready.pop().map(|next| next.0).or_else(|| rest.next().copied()) {
        if std::mem::replace(&mut is_listed[task], true) {
            continue;
        }
        order.push(task);
        for &next in &leaving[task] {
            waiting_for[next] -= 1;
            ready.extend((waiting_for[next] == 0).then_some(Reverse(next)));
        }
    }
    order
}

/// Every stuck task waits for a stuck task, so walking back from one must run into a cycle.
fn cycle_error(tasks: &[Task], waiting_for: &[usize], stuck: usize) -> ProblemError {
    const SHOWN: usize = 20;
    let previous = |task: usize| {
        tasks[task].after.iter().copied().find(|&t| waiting_for[t] > 0).unwrap_or(task)
    };
    let mut seen = vec![false; tasks.len()];
    let mut first = stuck;
    while !std::mem::replace(&mut seen[first], true) {
        first = previous(first);
    }
    let others: Vec<_> = std::iter::successors(Some(previous(first)), |&task| Some(previous(task)))
        .take_while(|&t| t != first)
        .collect();
    let name = |task: usize| format!("{:?}", tasks[task].name);
    let skipped = (others.len() > SHOWN).then(|| format!("{} more", others.len() - SHOWN));
    let shown = others.iter().take(SHOWN).map(|&task| name(task));
    let chain = std::iter::once(name(first))
        .chain(shown)
        .chain(skipped)
        .chain([name(first)])
        .join(" after ");
    ProblemError::of("task", &tasks[first].name, format!("the precedences form a cycle: {chain}"))
}
