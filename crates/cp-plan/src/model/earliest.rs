//! Scheduling in the order of time.

use cp_core::{Brancher, Decision, Model, PostError, Saved};

use super::layout::{Layout, TaskVars};

/// Takes the task that can start first, the most urgent among equals, picks its mode, and tries
/// its earliest start. It uses no dominance, so it serves every search and counting too.
pub(crate) struct Earliest<'a> {
    tasks: &'a [TaskVars],
    /// The tasks that are not yet placed come first.
    order: Vec<usize>,
    unplaced: Saved,
}

impl<'a> Earliest<'a> {
    pub(crate) fn new(layout: &'a Layout) -> Self {
        Self {
            tasks: &layout.tasks,
            order: (0..layout.tasks.len()).collect(),
            unplaced: Saved::default(),
        }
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
        Decision::Try(
            open_mode.map_or(task.whole.start().at_most(min), |mode| mode.presence().at_least(1)),
        )
    }
}
