//! The rules that concern one task, or a link between two.

use itertools::Itertools;

use super::{Checker, ViolationKind, wrong_end};
use crate::words::{self, span, verb};
use crate::{Length, Mode};
use cp_formats::Kind;

impl Checker<'_> {
    pub(super) fn task(&mut self, index: usize) {
        self.placement(index);
        if !self.runs[index].is_skipped() {
            self.length(index);
            self.window(index);
            self.links(index);
        }
    }

    fn placement(&mut self, index: usize) {
        let (task, run) = (&self.problem.tasks()[index], &self.runs[index]);
        if run.mode.is_none() {
            let name = |on: Option<usize>| {
                on.map_or("no resource".into(), |on| {
                    format!("{:?}", self.problem.resources()[on].name())
                })
            };
            let modes = task.modes().iter().filter(|mode| !mode.is_skipped());
            let allowed = modes.map(|mode| mode.resource()).unique().map(name).join(" or ");
            let message =
                format!("{:?} is on {}, but must be on {allowed}", task.name(), name(run.on));
            self.report(ViolationKind::Resource, message);
        }
    }

    fn length(&mut self, index: usize) {
        let (task, run) = (&self.problem.tasks()[index], &self.runs[index]);
        // Where the length is the mode's duration, a schedule's own end is not consulted.
        let varies = matches!(run.mode.map(Mode::length), Some(Length::Pausing | Length::Longest));
        if let Some(&stated) =
            self.schedule.ends.get(index).filter(|&&stated| varies && stated != run.end)
        {
            self.found.push(wrong_end(self.problem, index, [run.start, run.end, stated]));
        }
        let is_in_batch =
            run.on.is_some_and(|on| self.problem.resources()[on].kind() == Kind::Batch);
        let length = run.end.saturating_sub(run.start);
        if let Some(most) = task.longest_batch().filter(|&most| is_in_batch && length > most) {
            let [length, most] = [length, most].map(|time| span(self.problem, time));
            let message = format!(
                "{:?} is in a batch of {length}, above its max_duration of {most}",
                task.name()
            );
            self.report(ViolationKind::Duration, message);
        }
    }

    fn window(&mut self, index: usize) {
        let (task, run) = (&self.problem.tasks()[index], &self.runs[index]);
        let name = task.name();
        if let Some(old) = task.previous().filter(|old| old.is_pinned && old.start != run.start) {
            let [start, old] = self.at([run.start, old.start]);
            self.report(
                ViolationKind::Release,
                format!("{name:?} starts at {start}, but has begun at {old}"),
            );
        } else if run.start < task.release() {
            let [start, release] = self.at([run.start, task.release()]);
            self.report(
                ViolationKind::Release,
                format!("{name:?} starts at {start}, before its release at {release}"),
            );
        }
        if let Some(deadline) = task.deadline().filter(|&deadline| run.end > deadline) {
            let [end, deadline] = self.at([run.end, deadline]);
            self.report(
                ViolationKind::Deadline,
                format!("{name:?} ends at {end}, after its deadline at {deadline}"),
            );
        }
    }

    fn links(&mut self, index: usize) {
        let (task, runs) = (&self.problem.tasks()[index], self.runs);
        let (name, run) = (task.name(), &runs[index]);
        for &earlier in task.after().iter().filter(|&&earlier| !runs[earlier].is_skipped()) {
            if run.start < runs[earlier].end {
                let ([start, ready], other) =
                    (self.at([run.start, runs[earlier].end]), self.names([earlier]));
                self.report(
                    ViolationKind::Precedence,
                    format!("{name:?} starts at {start}, before {other} ends at {ready}"),
                );
            }
        }
        for lag in task.lags().iter().filter(|lag| !runs[lag.task].is_skipped()) {
            let (from, to) = (runs[lag.task].point(lag.from), run.point(lag.to));
            if !(lag.min..=lag.max.unwrap_or(i64::MAX)).contains(&to.saturating_sub(from)) {
                let ([from, to], rule) = (self.at([from, to]), words::lag(self.problem, lag));
                let message = format!(
                    "{name:?} {} at {to}, but the plan says that it {rule}, which is at {from}",
                    verb(lag.to)
                );
                self.report(ViolationKind::Precedence, message);
            }
        }
    }
}
