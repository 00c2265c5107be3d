//! Each task's start, modes and length.

use std::collections::HashMap;

use cp_basic::Linear;
use cp_core::{Downtime, IntVar, PostError, Stretch, Task};
use cp_schedule::Length;
use itertools::Itertools;

use super::Builder;
use super::layout::TaskVars;
use crate::Mode;
use crate::features::Feature;
use crate::timing::earliest_times;

/// Tasks between two looks at the clock.
pub(super) const POLL_EVERY: usize = 1024;

impl Builder<'_> {
    pub(super) fn tasks(&mut self) -> Result<(), PostError> {
        let tasks = self.problem.tasks();
        // A batch can be as long as the longest task of its family on its oven.
        let mut longest = HashMap::new();
        for (task, mode) in
            tasks.iter().flat_map(|task| task.modes().iter().map(move |mode| (task, mode)))
        {
            if mode.length() == Length::Longest {
                let most = longest.entry((mode.resource(), task.family())).or_insert(0);
                *most = mode.duration().max(*most);
            }
        }
        let mut downtimes = HashMap::new();
        let clock = self.clock;
        for task in tasks.chunks(POLL_EVERY).take_while(|_| !clock.is_up()).flatten() {
            let vars = self.task(task, &|mode| longest[&(mode.resource(), task.family())])?;
            for (&mode, &run) in task.modes().iter().zip(&vars.modes) {
                if let Some(pauses) = task.pauses_in(mode) {
                    let downtime =
                        downtimes.entry(pauses.as_ptr()).or_insert_with(|| Downtime::new(pauses));
                    self.model.post(Stretch::new(run, mode.duration(), downtime))?;
                }
            }
            self.layout.tasks.push(vars);
        }
        // Until a task has its mode, no resource can tell it so much.
        let earliest = self.aim.has(Feature::Choices).then(|| earliest_times(self.problem));
        for (vars, times) in self.layout.tasks.iter().zip(earliest.unwrap_or_default()) {
            if let Some((start, end)) = times.filter(|_| vars.modes.len() > 1) {
                self.model.post_clause([vars.whole.start().at_least(start)])?;
                self.model.post_clause([vars.whole.end().at_least(end)])?;
            }
        }
        let presences =
            self.layout.tasks.iter().flat_map(|task| &task.modes).map(|mode| mode.presence());
        self.layout.choices = presences
            .filter(|&presence| !self.model.is_fixed(presence))
            .unique_by(|var| var.index())
            .collect();
        Ok(())
    }

    fn task(
        &mut self,
        task: &crate::Task,
        longest_mate: &dyn Fn(Mode) -> i64,
    ) -> Result<TaskVars, PostError> {
        let (release, latest_end) =
            (task.release(), task.latest_end().map_or(self.horizon, |end| end.min(self.horizon)));
        let latest_start = match task.previous().filter(|previous| previous.is_pinned) {
            _ if task.is_optional() => latest_end.max(release),
            Some(previous) => previous.start.min(latest_end - task.min_duration()),
            None => latest_end - task.min_duration(),
        };
        let start = self.model.int_var(release..=latest_start);
        let presences = self.one_of(task.modes().len())?;
        let skipped = if task.is_optional() { presences[presences.len() - 1] } else { 0.into() };
        let lengths = |&mode: &Mode| match mode.length() {
            Length::Fixed | Length::Skipped => (mode.duration(), mode.duration()),
            Length::Longest => {
                (mode.duration(), longest_mate(mode).min(task.longest_batch().unwrap_or(i64::MAX)))
            }
            Length::Pausing => (mode.duration(), mode.duration().max(latest_end - release)),
        };
        let lengths = task.modes().iter().map(lengths).zip(presences.iter().copied()).collect_vec();
        let duration = self.by_choice(&lengths)?;
        let whole = self.model.task(start, duration)?;
        if !self.model.is_fixed(duration) || task.is_optional() {
            self.model.post_clause([skipped.at_least(1), whole.end().at_most(latest_end)])?;
            self.model.post_clause([skipped.at_most(0), start.at_most(release)])?;
        }
        // The network sees a cycle at once only if all its arcs are in it.
        for &((least, most), presence) in lengths.iter().filter(|_| !self.model.is_fixed(duration))
        {
            self.network.add_if(presence.at_least(1), start + least, whole.end());
            if self.aim.has(Feature::Ties) {
                self.network.add_if(presence.at_least(1), whole.end() - most, start);
            }
        }
        let run = |((least, most), presence)| {
            if least == most { Task::new(start, least) } else { whole }.optional(presence)
        };
        Ok(TaskVars {
            whole,
            modes: lengths.into_iter().map(run).collect(),
            runs: -skipped + 1,
            stay: None,
        })
    }

    /// Booleans of which exactly one is 1.
    fn one_of(&mut self, count: usize) -> Result<Vec<IntVar>, PostError> {
        Ok(match count {
            1 => vec![1.into()],
            2 => {
                let first = self.model.bool_var();
                vec![first, -first + 1]
            }
            _ => {
                let presences = self.model.int_vars(count, 0..=1);
                self.model.post(Linear::sum(&presences).equals(1))?;
                presences
            }
        })
    }

    /// A variable within the limits that go with the one Boolean that is 1.
    fn by_choice(&mut self, choices: &[((i64, i64), IntVar)]) -> Result<IntVar, PostError> {
        if let Ok((least, most)) = choices.iter().map(|choice| choice.0).all_equal_value() {
            return Ok(if least == most { least.into() } else { self.model.int_var(least..=most) });
        }
        let limits = || choices.iter().map(|choice| choice.0);
        let var = self.model.int_var(
            limits().map(|limits| limits.0).min().unwrap_or(0)
                ..=limits().map(|limits| limits.1).max().unwrap_or(0),
        );
        for &((least, most), chosen) in choices {
            self.model.post_clause([chosen.at_most(0), var.at_least(least)])?;
            self.model.post_clause([chosen.at_most(0), var.at_most(most)])?;
        }
        // It passes a limit only through a choice that does.
        for (least, most) in limits().unique() {
            let through = |passes: &dyn Fn((i64, i64)) -> bool| {
                choices
                    .iter()
                    .filter(|choice| passes(choice.0))
                    .map(|choice| choice.1.at_least(1))
                    .collect_vec()
            };
            self.model.post_clause(
                through(&|other| other.0 < least).into_iter().chain([var.at_least(least)]),
            )?;
            self.model.post_clause(
                through(&|other| other.1 > most).into_iter().chain([var.at_most(most)]),
            )?;
        }
        Ok(var)
    }

    /// A variable that has the `value` of the mode that `task` runs in.
    pub(super) fn by_mode(
        &mut self,
        task: usize,
        value: impl Fn(Mode) -> i64,
    ) -> Result<IntVar, PostError> {
        let modes = self.problem.tasks()[task].modes().iter().zip(&self.layout.tasks[task].modes);
        let choices =
            modes.map(|(&mode, run)| ((value(mode), value(mode)), run.presence())).collect_vec();
        self.by_choice(&choices)
    }
}
