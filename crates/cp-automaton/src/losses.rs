//! The labels that have left their domains on this branch, in order. A reason reads the domains of
//! its moment from here.

use cp_core::{Saved, Store};

#[derive(Default)]
pub(crate) struct Losses {
    labels: Vec<u32>,
    length: Saved,
    /// For each item, where it was last listed.
    places: Vec<u32>,
}

impl Losses {
    pub(crate) fn new(store: &mut Store, items: usize) -> Self {
        Self { labels: vec![0; items], length: store.new_saved(0), places: vec![0; items] }
    }

    /// How many labels are lost.
    pub(crate) fn time(&self, store: &Store) -> i64 {
        store.get(self.length)
    }

    pub(crate) fn push(&mut self, store: &mut Store, label: usize) {
        let time = self.time(store);
        self.labels[time as usize] = label as u32;
        self.places[label] = time as u32;
        store.set(self.length, time + 1);
    }

    /// Whether `label` was lost at a `time` of this branch.
    pub(crate) fn has(&self, label: usize, time: i64) -> bool {
        let place = self.places[label];
        i64::from(place) < time && self.labels[place as usize] as usize == label
    }
}
