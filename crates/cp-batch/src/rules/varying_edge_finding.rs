//! Edge finding (Vilím 2001, rules 5.3, 5.4 and 5.6) where a batch lasts as long as its longest job.
//!
//! The rule holds as it stands, since the jobs of a batch still start and end together: one that
//! reaches out of a set's window shares a batch with none of the set. But the time that a job adds
//! to a set now depends on its duration as well as its size, so the jobs of a family form no
//! chain. Each is tried on each set with little slack, in O(n³) at worst.

use super::overload::least_slack;
use super::pass::{Cause, Deduction, Findings, Overloaded, View};
use crate::job::Job;
use crate::load::Load;

pub(super) fn filter(view: &View, load: &mut Load, found: &mut Findings) -> Result<(), Overloaded> {
    for to in view.deadlines() {
        let slack = least_slack(view, load, to)?;
        let may_overflow = |job: &Job| {
            (job.deadline > to || !job.is_required)
                && job.release < to + view.longest_setup
                && job.duration + view.longest_setup > slack
        };
        for members in view.families() {
            let outsiders = members.iter().filter(|&&index| may_overflow(&view.jobs[index]));
            let Some(longest) = outsiders.clone().map(|&index| view.jobs[index].duration).max()
            else {
                continue;
            };
            let family = view.jobs[members[0]].family;
            let (mut release, mut inner) = (i64::MIN, 0);
            load.clear();
            for (_, last) in view.ending_by(to) {
                load.add(last);
                let from = last.release;
                (release, inner) = (release, inner).max((from + load.span_to(family), from));
                if to - from - load.span() >= longest + view.longest_setup {
                    continue;
                }
                let latest_end_before = to - load.span_from(family);
                for &index in outsiders.clone() {
                    let job = &view.jobs[index];
                    if release > found.release(index)
                        && job.earliest_end() > latest_end_before
                        && load.span_with(job) > to - from
                    {
                        let given = latest_end_before - job.duration + 1;
                        let cause = Cause::Edge { from, inner, to };
                        found.offer(index, Deduction { release, given, cause });
                    }
                }
            }
        }
    }
    Ok(())
}
