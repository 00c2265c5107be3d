//! Where on the trail a value went, or became the only one, in constant time.
//!
//! Backtracking leaves these tables alone: a place counts only while the entry there agrees with it.

use super::Store;
use super::trail::Change;

/// Values further into a domain have no place in a table, and are sought along the chain of its holes.
const LONGEST_TABLE: i64 = 2048;

#[derive(Debug, Default)]
pub(super) struct Places {
    fixed: u32,
    /// By the distance from the variable's first least value.
    removed: Vec<u32>,
}

impl Store {
    fn places_mut(&mut self, side: u32) -> &mut Places {
        if self.places.len() < self.interiors.len() {
            self.places.resize_with(self.interiors.len(), Places::default);
        }
        &mut self.places[side as usize >> 1]
    }

    /// Notes that the next entry fixes the variable.
    pub(super) fn place_value(&mut self, side: u32) {
        self.places_mut(side).fixed = self.trail.len() as u32;
    }

    /// Notes that the next entry removes `first..=last`.
    pub(super) fn place_holes(&mut self, side: u32, first: i64, last: i64) {
        let (origin, position) = (self.interiors[side as usize >> 1].first, self.trail.len());
        if first - origin < LONGEST_TABLE {
            let (from, to) = (first - origin, LONGEST_TABLE.min(last - origin + 1));
            let removed = &mut self.places_mut(side).removed;
            removed.resize(removed.len().max(to as usize), 0);
            removed[from as usize..to as usize].fill(position as u32);
        }
    }

    /// The position of the recorded entry that says which value the variable has, or 0.
    #[inline]
    pub(crate) fn value_entry(&self, side: u32) -> u32 {
        let position = self.places.get(side as usize >> 1).map_or(0, |places| places.fixed);
        let agrees = self.trail.get(position as usize).is_some_and(|entry| {
            entry.side == side && matches!(entry.change, Change::Assigned | Change::Fixed)
        });
        if agrees && self.is_recorded(position) { position } else { 0 }
    }

    /// The position of the recorded entry that made `value` a hole of the variable, or 0.
    #[inline]
    pub(crate) fn hole_entry(&self, side: u32, value: i64) -> u32 {
        let (index, interior) = (side as usize >> 1, &self.interiors[side as usize >> 1]);
        let removes = |position: u32| {
            self.trail.get(position as usize).is_some_and(|entry| {
                (entry.side, entry.change) == (side & !1, Change::Run)
                    && (entry.data[0]..=entry.data[1]).contains(&value)
            })
        };
        let mut position = interior.entry;
        if value - interior.first < LONGEST_TABLE {
            let table = self.places.get(index).map_or(&[][..], |places| &places.removed);
            position = table.get((value - interior.first) as usize).map_or(0, |&place| place);
            return if removes(position) && self.is_recorded(position) { position } else { 0 };
        }
        while self.is_recorded(position) {
            if removes(position) {
                return position;
            }
            position = self.trail[position as usize].previous;
        }
        0
    }
}
