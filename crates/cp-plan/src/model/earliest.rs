//! Scheduling in the order of time.

use cp_core::{Brancher, Conflict, Decision, Model, PostError, Saved};

use cp_formats::Kind;

use super::layout::{Layout, TaskVars};
use crate::aim::Aim;
use crate::features::{Feature, REGULAR_TERMS};

/// Takes the task that can start first, the most urgent among equals, picks its mode, and tries
/// its earliest start. Unless it [jumps](Self::jumping), it uses no dominance, and serves every search.
pub(crate) struct Earliest<'a> {
    tasks: &'a [TaskVars],
    /// The tasks that are not yet placed come first.
    order: Vec<usize>,
    unplaced: Saved,
    jumps: bool,
}

impl<'a> Earliest<'a> {
    pub(crate) fn new(layout: &'a Layout) -> Self {
        Self {
            tasks: &layout.tasks,
            order: (0..layout.tasks.len()).collect(),
            unplaced: Saved::default(),
            jumps: false,
        }
    }

    /// For depth-first search: a task that does not start at its earliest waits for the next end of
    /// another, so the steps do not depend on the unit of time. That loses no optimum if ending earlier
    /// never hurts, and nothing but other tasks can make one wait.
    pub(crate) fn jumping(self, aim: &Aim) -> Self {
        use Feature::{Choices, Deadlines, Releases, Resource, RichModes, Uses};
        let tasks = [
            Resource(Kind::Machine),
            Resource(Kind::Cumulative),
            Resource(Kind::Consumable),
            Choices,
            RichModes,
            Releases,
            Deadlines,
            Uses,
        ];
        Self { jumps: aim.has_only(&[&tasks, REGULAR_TERMS]), ..self }
    }
}

impl Brancher for Earliest<'_> {
    fn start(&mut self, model: &mut Model) -> Result<(), PostError> {
        self.unplaced = model.new_saved(self.order.len() as i64);
        Ok(())
    }

    fn decide(&mut self, model: &mut Model) -> Decision {
        let (mut unplaced, mut place) = (model.get(self.unplaced) as usize, 0);
        let mut best = None;
        while place < unplaced {
            let index = self.order[place];
            let task = &self.tasks[index];
            let (min, max) = (model.min(task.whole.start()), model.max(task.whole.start()));
            if min == max && task.modes.iter().any(|mode| mode.is_present(model)) {
                unplaced -= 1;
                self.order.swap(place, unplaced);
            } else {
                best = Some(
                    best.map_or((min, max, index), |best: (_, _, _)| best.min((min, max, index))),
                );
                place += 1;
            }
        }
        model.set(self.unplaced, unplaced as i64);
        let Some((min, _, index)) = best else { return Decision::Done };
        let task = &self.tasks[index];
        let open_mode = task.modes.iter().find(|mode| !model.is_fixed(mode.presence()));
        // A search that learns can only try atoms.
        if self.jumps && open_mode.is_none() && !model.is_explaining() {
            return Decision::Custom(index as u64);
        }
        Decision::Try(
            open_mode.map_or(task.whole.start().at_most(min), |mode| mode.presence().at_least(1)),
        )
    }

    fn commit(&mut self, model: &mut Model, task: u64, branch: usize) -> Result<(), Conflict> {
        let start = self.tasks[task as usize].whole.start();
        let earliest = model.min(start);
        if branch == 0 {
            return model.set_max(start, earliest);
        }
        let others =
            self.tasks.iter().map(|other| other.whole).filter(|other| other.start() != start);
        let working = others
            .filter(|other| model.max(other.duration()) > 0 && model.max(other.end()) > earliest);
        let next_end = working.map(|other| model.min(other.end())).min().ok_or(Conflict)?;
        model.set_min(start, next_end.max(earliest + 1))
    }
}
