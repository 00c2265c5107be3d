//! Not-first (Vilím 2001, rules 5.22, 5.24 and 5.26, theorem 11), in O(kn²).
//!
//! If a job and a set do not fit between the job's release and the set's deadline when the job is
//! in the first batch, then some job of the set ends before it starts.
//!
//! For one family and one candidate for the new release, the sets are the prefixes, by deadline,
//! of the jobs that cannot hand over any earlier. Where a prefix holds the job itself, its true
//! size counts (5.22). Elsewhere the family's least size and duration stand in for it (5.26), so that one
//! sweep serves the whole family.

use super::pass::{Cause, Deduction, Findings, View};
use crate::job::Job;
use crate::load::Load;

/// The latest start of a job in the first batch of a set, and the set's deadline.
type Limit = (i64, i64);

const NO_LIMIT: Limit = (i64::MAX, 0);

/// The set that ends with one job.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prefix {
    last: usize,
    /// For a member of this set.
    for_member: Limit,
    /// For an outsider, from all shorter prefixes.
    for_outsider: Limit,
}

pub(super) fn filter(
    view: &View,
    load: &mut Load,
    prefixes: &mut Vec<Prefix>,
    found: &mut Findings,
) {
    let jobs = view.jobs;
    for members in view.families() {
        let duration = members.iter().map(|&index| jobs[index].duration).min().unwrap_or(0);
        let smallest = &Job { duration, ..jobs[members[members.len() - 1]] };
        let family = smallest.family;
        let handover = |job: &Job| job.earliest_end() + view.setups.shortest(job.family, family);
        for release in view.by_release.iter().map(|&index| handover(&jobs[index])) {
            if members.iter().all(|&index| found.release(index) >= release) {
                continue;
            }
            let is_member = |job: &Job| job.is_required && handover(job) >= release;
            let mut test = |index: usize, (latest_start, to): Limit| {
                if jobs[index].release > latest_start {
                    let cause = Cause::NotFirst { to };
                    found.offer(index, Deduction { release, given: latest_start + 1, cause });
                }
            };

            load.clear();
            prefixes.clear();
            let mut for_outsider = NO_LIMIT;
            for &last in view.by_deadline.iter().filter(|&&index| is_member(&jobs[index])) {
                let to = jobs[last].deadline;
                load.add(&jobs[last]);
                let latest_start = to - load.span_from(family);
                prefixes.push(Prefix { last, for_member: (latest_start, to), for_outsider });
                for_outsider = for_outsider.min((latest_start - load.growth(smallest), to));
            }

            for &index in members.iter().filter(|&&index| !is_member(&jobs[index])) {
                test(index, for_outsider);
            }
            let mut for_member = NO_LIMIT;
            for prefix in prefixes.iter().rev() {
                for_member = for_member.min(prefix.for_member);
                if jobs[prefix.last].family == family {
                    test(prefix.last, for_member.min(prefix.for_outsider));
                }
            }
        }
    }
}
