//! Placing tasks that can delay those before them, by greatest lags or by blocking.
//!
//! When a task comes too late for an earlier one, that one is put off, and all from there on are placed
//! again (after Franck, Neumann and Schwindt 2001).

use super::loads::Load;
use super::{Board, Gene};
use crate::Problem;

/// How often tasks are put off before the list gets one task further. After a rule has had to stay
/// broken, the rest of the list gets few attempts.
const MOST_ATTEMPTS: u32 = 300;
const FEW_ATTEMPTS: u32 = 6;
/// After this many attempts the steps double, until they have passed all that is placed.
const CAREFUL_ATTEMPTS: u32 = 24;
/// Steps between two questions whether to stop.
const POLL_EVERY: u64 = 30_000;

/// A rule that holds only if `task` starts later, by `delay` at least.
struct Fault {
    task: usize,
    delay: i64,
}

/// The tasks that keep their resources until `task` starts.
pub(super) fn blockers_of(problem: &Problem, task: usize) -> impl Iterator<Item = usize> {
    let (tasks, data) = (problem.tasks(), &problem.tasks()[task]);
    let named = data.after().iter().copied().chain(data.lags().iter().map(|lag| lag.task));
    named.filter(move |&named| tasks[named].blocks())
}

impl Board<'_> {
    /// Places `genes`, each after its [earlier](crate::Task::earlier) tasks. `None` if `stop`, which is
    /// given the steps so far, comes first.
    pub(crate) fn extend(&mut self, genes: &[Gene], stop: &dyn Fn(u64) -> bool) -> Option<()> {
        let (first, mut polled) = (self.len(), self.timing.steps);
        // The genes' floors are raised in a copy, which most lists never need.
        let mut floors = Vec::new();
        let (mut furthest, mut attempts, mut most_attempts, mut frontier) =
            (first, 0, MOST_ATTEMPTS, self.frontier);
        while let Some(&gene) = genes.get(self.len() - first) {
            if self.timing.steps > polled + POLL_EVERY {
                polled = self.timing.steps;
                if stop(polled) {
                    return None;
                }
            }
            self.place(Gene {
                floor: floors.get(self.len() - first).copied().unwrap_or(gene.floor),
                ..gene
            });
            let fault = self.tie(gene.task);
            self.faults[gene.task] = fault.as_ref().map_or(0, |fault| fault.delay);
            let culprit = |fault: Fault| {
                Some((
                    self.placed[first..].iter().rposition(|placed| placed.0 == fault.task)?,
                    fault,
                ))
            };
            match fault.filter(|_| attempts < most_attempts).and_then(culprit) {
                Some((place, Fault { task, delay })) => {
                    let start = self.times.starts[task];
                    let leap = (1 << attempts.saturating_sub(CAREFUL_ATTEMPTS).min(60))
                        .min(frontier - start);
                    if floors.is_empty() {
                        floors.extend(genes.iter().map(|gene| gene.floor));
                    }
                    (floors[place], attempts) = (start + delay.max(leap), attempts + 1);
                    self.truncate(first + place);
                }
                None if self.len() > furthest => {
                    most_attempts =
                        if self.faults[gene.task] > 0 { FEW_ATTEMPTS } else { most_attempts };
                    (furthest, attempts, frontier) = (self.len(), 0, self.frontier);
                }
                None => {}
            }
        }
        Some(())
    }

    /// Makes the blocking hold that concerns `task`, which was just placed. Returns the first rule that
    /// cannot hold.
    fn tie(&mut self, task: usize) -> Option<Fault> {
        let data = &self.problem.tasks()[task];
        if data.group().is_none() || !self.times.runs(task) {
            return None;
        }
        let gaps = data.gaps_out().iter().filter(|gap| self.times.runs(gap.later));
        let faults = gaps.map(|gap| Fault {
            task: gap.later,
            delay: self.times.point(task, gap.from) + gap.min - self.times.point(gap.later, gap.to),
        });
        if let Some(fault) = faults.max_by_key(|fault| fault.delay).filter(|fault| fault.delay > 0)
        {
            return Some(fault);
        }
        let mut blockers: Vec<_> =
            blockers_of(self.problem, task).chain(data.blocks().then_some(task)).collect();
        blockers.sort_unstable();
        blockers.dedup();
        blockers.into_iter().find_map(|blocker| self.keep_resource(blocker, task))
    }

    /// Lets `blocker` keep its resource until its followers have started, now that `newcomer` is placed.
    fn keep_resource(&mut self, blocker: usize, newcomer: usize) -> Option<Fault> {
        let (mode, start, end) =
            (self.mode(blocker), self.times.starts[blocker], self.times.ends[blocker]);
        let resource =
            mode.resource().filter(|_| self.times.runs(blocker) && mode.duration() > 0)?;
        let followers = self.problem.tasks()[blocker].followers().iter();
        let until = followers.clone().map(|&next| self.times.starts[next]).fold(end, i64::max);
        if let Some((resource, at)) = self.load_of(blocker) {
            let load = self.loads[resource][at];
            if let Some(next) = self.loads[resource]
                .get(at + 1)
                .filter(|next| until + next.setup.time() > next.start)
            {
                return Some(Fault { task: blocker, delay: next.start - start });
            }
            self.replace(resource, at, Load { free: load.free.max(until), ..load });
            return None;
        }
        let known = followers.filter(|&&next| next != newcomer && blocker != newcomer);
        let booked = known.map(|&next| self.times.starts[next]).fold(end, i64::max);
        if booked < until {
            let delay =
                self.timing.first_room(resource, mode.size(), booked, until - booked) - booked;
            if delay > 0 {
                return Some(Fault { task: blocker, delay });
            }
            self.book(&[(resource, mode.size())], (booked, until));
        }
        None
    }
}
