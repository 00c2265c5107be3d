//! Not-before (Vilím 2001, rules 5.4 and 5.19, theorem 8), in O(kn²).
//!
//! If a job, a setup and then a whole set do not fit between the job's release and the set's
//! deadline, the job starts no earlier than some job of the set, and so no earlier than the set's
//! release. Unlike not-first, this allows the job to share the set's first batch.

use super::pass::{Cause, Deduction, Findings, View};
use crate::load::Load;

pub(super) fn filter(view: &View, load: &mut Load, found: &mut Findings) {
    let jobs = view.jobs;
    for group in view.by_release.chunk_by(|&one, &other| jobs[one].release == jobs[other].release) {
        let from = jobs[group[0]].release;
        for members in view.families() {
            if members.iter().all(|&index| found.release(index) >= from) {
                continue;
            }
            let (latest_end, to) = latest_end_before(view, load, jobs[members[0]].family, from);
            for &index in members.iter().filter(|&&index| jobs[index].earliest_end() > latest_end) {
                let cause = Cause::NotBefore { to };
                let given = latest_end - jobs[index].duration + 1;
                found.offer(index, Deduction { release: from, given, cause });
            }
        }
    }
}

/// The latest end of a batch of `family` that precedes all jobs released at `from` or later,
/// and the deadline that forces it.
fn latest_end_before(view: &View, load: &mut Load, family: usize, from: i64) -> (i64, i64) {
    load.clear();
    let mut tightest = (i64::MAX, 0);
    for job in view.by_deadline.iter().map(|&index| &view.jobs[index]) {
        if job.release >= from {
            load.add(job);
            tightest = tightest.min((job.deadline - load.span_from(family), job.deadline));
        }
    }
    tightest
}
