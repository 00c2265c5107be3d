//! An inequality that passes on only large changes, so that no cycle through it can creep.

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Setup, Store};

/// A change must take one over this of a domain.
const PARTS: i64 = 16;

/// The first is at most the second.
pub(super) struct Damper(pub(super) IntVar, pub(super) IntVar);

impl Damper {
    fn directions(&self) -> [(IntVar, IntVar); 2] {
        [(self.0, self.1), (-self.1, -self.0)]
    }
}

impl Propagator for Damper {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&[self.0, self.1], Event::Bounds);
        setup.priority(Priority::Constant);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        for (low, high) in self.directions() {
            let least_gain = (store.max(high) - store.min(high)) / PARTS;
            if store.is_fixed(low) || store.min(low) - store.min(high) > least_gain {
                store.set_min(high, store.min(low))?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        for (low, high) in self.directions() {
            if let Some(needed) = why.concluded_min(high) {
                why.add(low.at_least(needed));
            }
        }
    }
}
