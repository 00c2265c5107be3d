//! Timing a change of the lanes, and applying it.

use super::Lanes;
use crate::timing::Work;

/// A load in its lane.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) batch: usize,
    pub(super) start: i64,
    pub(super) end: i64,
    /// With its setup's.
    pub(super) score: f64,
    pub(super) is_broken: bool,
}

/// In one lane, the loads at `from..to` give way to those at `inserted` in the list of newcomers.
#[derive(Clone)]
pub(super) struct Edit {
    pub(super) lane: usize,
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) inserted: std::ops::Range<usize>,
}

impl Lanes<'_> {
    /// When a lane is free before `place`, and the family that it is set up for then.
    pub(super) fn state(&self, lane: usize, place: usize) -> (i64, Option<usize>) {
        match place.checked_sub(1).map(|last| &self.lanes[lane][last]) {
            Some(slot) => (slot.end, self.batches[slot.batch].family),
            None => (0, self.aim.problem.resources()[lane].initial_family()),
        }
    }

    /// Times a load after `state`, which it renews.
    #[inline(always)]
    fn time(&mut self, lane: usize, batch: usize, state: &mut (i64, Option<usize>)) -> Slot {
        let load = &self.batches[batch];
        let ((task, mode), setup) =
            (load.guests[0], self.aim.problem.setup_on(lane, state.1, load.family));
        let work = Work { task, mode, duration: load.duration, holds: &[], setup };
        let (start, end) = self.timing.fit(work, load.release.max(state.0 + setup.time()));
        let (score, is_broken) = load.score(end, &self.jobs, self.overrun);
        let score = score
            + self.setup_weights[0] * setup.time() as f64
            + self.setup_weights[1] * setup.cost() as f64;
        (*state, self.timing.steps) = ((end, load.family), self.timing.steps + 1);
        Slot { batch, start, end, score, is_broken }
    }

    /// Renews a lane from `first` on. Past `last`, only the loads' places have changed, if their times have not.
    pub(super) fn retime(&mut self, lane: usize, first: usize, last: usize) {
        let (mut state, mut is_settled) = (self.state(lane, first), false);
        for place in first..self.lanes[lane].len() {
            let old = self.lanes[lane][place];
            if is_settled && self.batches[old.batch].at == (lane, place) {
                break;
            }
            self.batches[old.batch].at = (lane, place);
            if !is_settled {
                let new = self.time(lane, old.batch, &mut state);
                self.score += new.score - old.score;
                self.broken = self.broken + usize::from(new.is_broken) - usize::from(old.is_broken);
                (self.lanes[lane][place], is_settled) = (new, place >= last && new.end == old.end);
            }
        }
    }

    /// Whether the edits, which are sorted within each lane, add at most `tolerance` to the score.
    pub(super) fn is_tolerable(&mut self, tolerance: f64) -> bool {
        let (mut loss, mut state, mut is_running) = (0.0, (0, None), false);
        for index in 0..self.edits.len() {
            let Edit { lane, from, to, inserted } = self.edits[index].clone();
            state = if is_running { state } else { self.state(lane, from) };
            loss -= self.lanes[lane][from..to].iter().map(|slot| slot.score).sum::<f64>();
            for newcomer in inserted {
                loss += self.time(lane, self.newcomers[newcomer], &mut state).score;
            }
            let (next, is_last) = (
                self.edits.get(index + 1).filter(|next| next.lane == lane),
                index + 1 == self.edits.len(),
            );
            is_running = next.is_some();
            for place in to..next.map_or(self.lanes[lane].len(), |next| next.from) {
                let old = self.lanes[lane][place];
                let new = self.time(lane, old.batch, &mut state);
                loss += new.score - old.score;
                // A load that ends later saves nothing on those after it.
                if is_last && new.end >= old.end && loss > tolerance {
                    return false;
                }
                if new.end == old.end {
                    is_running = false;
                    break;
                }
            }
        }
        loss <= tolerance
    }

    pub(super) fn apply(&mut self) {
        let edits = std::mem::take(&mut self.edits);
        for edits in edits.chunk_by(|one, other| one.lane == other.lane) {
            let (lane, mut last) = (edits[0].lane, edits[edits.len() - 1].to);
            for edit in edits.iter().rev() {
                let slot = |&batch: &usize| Slot {
                    batch,
                    start: 0,
                    end: i64::MIN,
                    score: 0.0,
                    is_broken: false,
                };
                for old in self.lanes[lane].splice(
                    edit.from..edit.to,
                    self.newcomers[edit.inserted.clone()].iter().map(slot),
                ) {
                    (self.score, self.broken) =
                        (self.score - old.score, self.broken - usize::from(old.is_broken));
                    self.spare.extend((!self.newcomers.contains(&old.batch)).then_some(old.batch));
                }
                last = last + edit.inserted.len() - (edit.to - edit.from);
            }
            self.retime(lane, edits[0].from, last);
        }
        self.edits = edits;
        for batch in self.made.drain(..) {
            self.batches[batch].guests.iter().for_each(|guest| self.batch_of[guest.0] = batch);
        }
        self.note_best();
    }
}
