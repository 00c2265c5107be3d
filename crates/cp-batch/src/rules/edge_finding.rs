//! Edge finding (Vilím 2001, rules 5.3, 5.4 and 5.6), in O(kn²).
//!
//! If a job does not fit into the window of a set beside the set's own jobs (5.3), it runs before
//! all of them or after all of them. If it cannot run before them either (5.4), it starts only
//! when every part of the set is done and the resource is set up for it (5.6).
//!
//! For one window end and one family, the sets form a chain. A set that leaves room for a job
//! leaves room for smaller ones, and a job that can precede a set can precede its subsets. So one
//! sweep down the chain and down the sizes finds each job's best set.

use super::overload::least_slack;
use super::pass::{Cause, Deduction, Findings, Overloaded, View};
use crate::job::Job;
use crate::load::Load;
use crate::packing::Fill;

/// A task interval that may have no room for a job of the family at hand.
#[derive(Clone, Copy, Debug)]
pub(super) struct TightSet {
    from: i64,
    fill: Fill,
    /// The latest start of a job that precedes the set.
    latest_start_before: i64,
    /// The earliest start of a job that follows the set, and the release of the part that gives it.
    earliest_start_after: (i64, i64),
}

pub(super) fn filter(
    view: &View,
    load: &mut Load,
    chain: &mut Vec<TightSet>,
    found: &mut Findings,
) -> Result<(), Overloaded> {
    for to in view.deadlines() {
        let slack = least_slack(view, load, to)?;
        // The mirrored pass and the feasibility check cover required jobs that end by `to`.
        let is_outside = |job: &Job| {
            job.release < to + view.longest_setup && (job.deadline > to || !job.is_required)
        };
        for members in view.families() {
            let sample = &view.jobs[members[0]];
            let mut outsiders =
                members.iter().filter(|&&index| is_outside(&view.jobs[index])).peekable();
            if slack >= sample.duration + view.longest_setup || outsiders.peek().is_none() {
                continue;
            }
            build_chain(view, load, sample, to, chain);
            for &index in outsiders {
                let job = &view.jobs[index];
                while chain.pop_if(|set| !set.fill.overflows(job.size)).is_some() {}
                let Some(set) = chain.last() else { break };
                if job.release > set.latest_start_before {
                    let (release, inner) = set.earliest_start_after;
                    let cause = Cause::Edge { from: set.from, inner, to };
                    let given = set.latest_start_before + 1;
                    found.offer(index, Deduction { release, given, cause });
                }
            }
        }
    }
    Ok(())
}

/// Lists the sets that end at `to` and have no room for one more batch like `sample`'s.
fn build_chain(view: &View, load: &mut Load, sample: &Job, to: i64, chain: &mut Vec<TightSet>) {
    let Job { family, duration, .. } = *sample;
    chain.clear();
    load.clear();
    let mut earliest_start_after = (i64::MIN, 0);
    for (_, job) in view.ending_by(to) {
        load.add(job);
        let from = job.release;
        earliest_start_after = earliest_start_after.max((from + load.span_to(family), from));
        let slack = to - from - load.span_visiting(family);
        if slack < duration {
            chain.push(TightSet {
                from,
                fill: *load.fill(family),
                latest_start_before: to - load.span_from(family) - duration,
                earliest_start_after,
            });
        }
    }
}
