//! Setups between two tasks.
//!
//! If a task has no time to run before another, gap included, it follows it, and keeps the gap. Where
//! a detour over a third family can save time, the gap is less than the setup. Then the first task of a
//! family after some task either follows it directly and pays the setup, or follows one of the tasks
//! that can still run after it. With all tasks fixed, this is the setup between neighbours.
//!
//! A pass takes O(n log n), and O(1) for each pair of tasks that are within a setup of each other.

use cp_core::{Conflict, Direction, Explanation, Store, Task};

use super::Pass;
use super::gaps::Gaps;
use super::proof::{Claim, Need, Proof};
use crate::line::Item;
use crate::theta::NEVER;

/// Shorter lines are scanned without jumps.
const LONG_LINE: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// For each rank, the greatest earliest end and the greatest latest start up to it.
    reach: Vec<(i64, i64)>,
    /// For each rank of a long line, the rank just after the last earlier one with a later earliest
    /// end. A scan jumps there over the tasks that end too soon.
    jumps: Vec<usize>,
    /// For each family, its earliest start after the current source, once it is known.
    entries: Vec<Option<i64>>,
}

/// What other tasks follow: a task, or the initial state.
#[derive(Clone, Copy)]
struct Source<'a> {
    item: Option<&'a Item>,
    family: usize,
    end: i64,
    latest_start: i64,
}

/// Returns whether anything changed. Uses the true setups too if `sees_neighbours`, for which the line
/// must hold every task that may use the machine.
pub(super) fn filter(
    store: &mut Store,
    pass: &Pass<'_>,
    (has_initial, sees_neighbours): (bool, bool),
    scratch: &mut Scratch,
    proof: &mut Proof,
) -> Result<bool, Conflict> {
    let (items, gaps) = (pass.items(), pass.gaps);
    let mut reach = (NEVER, NEVER);
    scratch.reach.clear();
    scratch.reach.extend(items.iter().map(|Item { window, .. }| {
        reach = (reach.0.max(window.earliest_end()), reach.1.max(window.latest_start()));
        reach
    }));
    scratch.jumps.clear();
    for (rank, item) in items.iter().enumerate().take_while(|_| items.len() >= LONG_LINE) {
        let mut jump = rank;
        while jump > 0 && items[jump - 1].window.earliest_end() <= item.window.earliest_end() {
            jump = scratch.jumps[jump - 1];
        }
        scratch.jumps.push(jump);
    }
    let initial = (has_initial && pass.direction == Direction::Forward).then(|| Source {
        item: None,
        family: gaps.initial(),
        end: 0,
        latest_start: NEVER,
    });
    let urgent =
        |item: &&Item| item.required && item.window.latest_start() < reach.0 + gaps.longest;
    let sources = items.iter().filter(urgent).map(|item| Source {
        item: Some(item),
        family: pass.family(item),
        end: item.window.earliest_end(),
        latest_start: item.window.latest_start(),
    });
    let mut changed = false;
    for source in initial.into_iter().chain(sources) {
        let near = items.partition_point(|item| item.window.release < source.end + gaps.longest);
        scratch.entries.clear();
        let mut rank = near;
        while rank > 0 && scratch.reach[rank - 1].0 + gaps.longest > source.latest_start {
            rank -= 1;
            let item = &items[rank];
            if item.window.earliest_end() + gaps.longest <= source.latest_start {
                rank = scratch.jumps.get(rank).copied().unwrap_or(rank);
                continue;
            }
            let family = pass.family(item);
            let direct = source.end + gaps.time(source.family, family);
            // The source starts before this, or `item` could come first.
            let divide =
                source.item.map(|_| item.window.earliest_end() + gaps.gap(family, source.family));
            if direct <= item.window.release
                || divide.is_some_and(|divide| divide <= source.latest_start)
                || source.item.is_some_and(|other| other.task == item.task)
            {
                continue;
            }
            let least = source.end + gaps.gap(source.family, family);
            let mut bound = least;
            if sees_neighbours && least < direct {
                scratch.entries.resize(gaps.initial(), None);
                let find = || earliest_entry(pass, &scratch.reach[..near], source, family);
                bound = least.max(*scratch.entries[family].get_or_insert_with(find));
            }
            if bound > item.window.release {
                proof.begin(store);
                if let Some((other, divide)) = source.item.zip(divide) {
                    let deadline = divide - 1 + other.window.duration;
                    let (release, slides) = (other.window.release, bound == least);
                    proof.require(other, Need { release, deadline, slides });
                }
                let release = source.item.map(|_| item.window.release);
                changed |= proof.delay(store, pass, (item, release), bound, bound > least)?;
            }
        }
    }
    Ok(changed)
}

/// The earliest start of any task of `family` after `source`. `reach` covers the tasks that are
/// released soon enough to matter.
fn earliest_entry(pass: &Pass<'_>, reach: &[(i64, i64)], source: Source<'_>, family: usize) -> i64 {
    let gaps = pass.gaps;
    let able = pass.items().iter().zip(reach).rev().take_while(|(_, reach)| reach.1 >= source.end);
    let detours = able.filter_map(|(item, _)| {
        let via = pass.family(item);
        let start = item.window.release.max(source.end + gaps.gap(source.family, via));
        (via != family && start <= item.window.latest_start())
            .then(|| start + item.window.duration + gaps.time(via, family))
    });
    detours.fold(source.end + gaps.time(source.family, family), i64::min)
}

/// Adds why no task of a third family offers a detour that beats the claim.
pub(super) fn explain_neighbours(
    why: &mut Explanation<'_>,
    tasks: &[Task],
    families: &[usize],
    gaps: &Gaps,
    claim: &Claim,
) {
    let family = families[claim.task];
    let (from, end) = claim.witness.map_or((gaps.initial(), 0), |index| {
        let source = tasks[index].towards(claim.direction);
        why.add_min(source.start());
        (families[index], why.min(source.start()) + why.min(source.duration()))
    });
    for (task, &via) in tasks.iter().zip(families).filter(|(_, via)| ![from, family].contains(via))
    {
        let task = task.towards(claim.direction);
        let duration = why.min(task.duration()).max(1);
        let (first, too_late) =
            (end + gaps.gap(from, via), claim.bound - gaps.time(via, family) - duration);
        if first >= too_late {
            // Any start is too late.
        } else if why.min(task.start()) >= too_late {
            why.add(task.start().at_least(too_late));
        } else if why.max(task.end()) - duration < first {
            why.add(task.end().at_most(first - 1 + duration));
        } else {
            let is_absent = why.max(task.presence()) == 0;
            why.add(if is_absent { task.presence() } else { task.duration() }.at_most(0));
            continue;
        }
        why.add_min(task.duration());
    }
}
