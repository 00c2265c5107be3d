//! A quick test that spares the pair rules their pass while all windows are wide.

use cp_core::{Saved, Store};

/// The extremes, over the tasks seen so far, of the earliest end and of the latest start.
#[derive(Clone, Copy, Default)]
pub(super) struct Crowding {
    ready: Saved,
    due: Saved,
}

impl Crowding {
    pub(super) fn new(store: &mut Store) -> Self {
        Self { ready: store.new_saved(i64::MIN), due: store.new_saved(i64::MAX) }
    }

    /// Records a task after which any other can start from `ready` on, and which starts by
    /// `due`. Tells whether every task seen can still precede every other.
    #[inline]
    pub(super) fn is_clear(self, store: &mut Store, ready: i64, due: i64) -> bool {
        let (ready, due) = (ready.max(store.get(self.ready)), due.min(store.get(self.due)));
        store.set(self.ready, ready);
        store.set(self.due, due);
        ready <= due
    }
}
