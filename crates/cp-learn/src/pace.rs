//! When to start again from the root.

use cp_core::restarts::luby;

/// A dive lasts at least so many conflicts, and at most so many times a term of the Luby sequence.
const FEWEST_CONFLICTS: u64 = 50;
const LUBY_UNIT: u64 = 200;
/// The conflicts over which glue is averaged: lately, and in the long run.
const SPANS: [u64; 2] = [32, 4096];

/// A dive ends once its clauses span more levels than usual (Audemard and Simon 2012).
#[derive(Default)]
pub(crate) struct Pace {
    glue: [f64; 2],
    conflicts: u64,
    /// The conflicts before this dive, and the dives that reached their greatest length.
    begun: u64,
    long_dives: u64,
}

impl Pace {
    pub(crate) fn begin(&mut self) {
        self.long_dives += u64::from(self.is_long());
        self.begun = self.conflicts;
    }

    pub(crate) fn on_conflict(&mut self, glue: usize) {
        self.conflicts += 1;
        for (mean, span) in self.glue.iter_mut().zip(SPANS) {
            *mean += (glue as f64 - *mean) / span.min(self.conflicts) as f64;
        }
    }

    fn is_long(&self) -> bool {
        self.conflicts - self.begun >= LUBY_UNIT * luby(self.long_dives)
    }

    pub(crate) fn is_due(&self) -> bool {
        self.conflicts - self.begun >= FEWEST_CONFLICTS
            && (self.glue[0] > self.glue[1] || self.is_long())
    }
}
