//! Changes of domains.

use std::ops::RangeInclusive;

use super::queue::{FIXED_LIST, HOLE_LIST, list_of};
use super::trail::{Change, Entry, Reason};
use super::{Failure, Store, Unseen};
use crate::{Atom, Conflict, IntVar, Relation};

/// A learning search removes ranges up to this long value by value, to explain each removal.
const LONGEST_ITEMISED_RANGE: i64 = 64;

impl Store {
    /// Removes the values below `min`.
    ///
    /// # Errors
    /// This and every other narrowing fails if no value would be left.
    #[inline]
    pub fn set_min(&mut self, var: IntVar, min: i64) -> Result<(), Conflict> {
        if min <= self.min(var) {
            return Ok(());
        }
        self.raise(var.side, min.saturating_sub(var.offset), Change::Bound)
    }

    /// Removes the values above `max`.
    #[inline]
    pub fn set_max(&mut self, var: IntVar, max: i64) -> Result<(), Conflict> {
        if max >= self.max(var) {
            return Ok(());
        }
        self.raise(var.side ^ 1, var.offset.saturating_sub(max), Change::Bound)
    }

    /// Removes all values but `value`.
    #[inline]
    pub fn fix(&mut self, var: IntVar, value: i64) -> Result<(), Conflict> {
        if (self.min(var)..=self.max(var)).contains(&value) && !self.contains(var, value) {
            return Err(self.refute(Some(var.equals(value))));
        }
        // A propagator is asked about each bound, as it may have a reason only for the one that moves.
        if self.records_value(var.side) && self.reason.propagator().is_none() {
            return self.assign(var, value);
        }
        self.set_min(var, value)?;
        self.set_max(var, value)
    }

    #[inline]
    fn records_value(&self, side: u32) -> bool {
        self.recording && !self.bounds[side as usize].is_boolean && self.keeps_values
    }

    /// Fixes a variable by one change, from which those of its bounds follow.
    fn assign(&mut self, var: IntVar, value: i64) -> Result<(), Conflict> {
        if !self.contains(var, value) {
            return Err(self.refute(Some(var.equals(value))));
        }
        let (side, value) = (var.side & !1, var.to_base(value));
        if !self.is_fixed(var) {
            self.save_value(side, Change::Assigned, value);
        }
        for (side, bound) in [(side, value), (side ^ 1, -value)] {
            if bound > self.lower(side) {
                self.raise(side, bound, Change::BoundByValue)?;
            }
        }
        Ok(())
    }

    fn save_value(&mut self, side: u32, change: Change, value: i64) {
        self.place_value(side);
        self.push_entry(side, change, 0, [value; 2]);
    }

    /// Removes `value`.
    #[inline]
    pub fn remove(&mut self, var: IntVar, value: i64) -> Result<(), Conflict> {
        if self.contains(var, value) { self.remove_present(var, value) } else { Ok(()) }
    }

    fn remove_present(&mut self, var: IntVar, value: i64) -> Result<(), Conflict> {
        let side = match (value == self.min(var), value == self.max(var)) {
            (true, true) => return Err(self.refute(Some(var.differs(value)))),
            (true, false) => var.side,
            (false, true) => var.side ^ 1,
            (false, false) => {
                let base = var.to_base(value);
                self.remove_run(var.side & !1, base, base);
                return Ok(());
            }
        };
        self.raise(side, self.lower(side) + 1, Change::BoundByRemoval)
    }

    /// Removes all values of `range`.
    pub fn remove_range(
        &mut self,
        var: IntVar,
        range: RangeInclusive<i64>,
    ) -> Result<(), Conflict> {
        let (min, max) = (self.min(var), self.max(var));
        let (first, last) = (min.max(*range.start()), max.min(*range.end()));
        if first > last {
            return Ok(());
        }
        if self.recording && last - first < LONGEST_ITEMISED_RANGE {
            return (first..=last).try_for_each(|value| self.remove(var, value));
        }
        if first == min || last == max {
            // The propagator's note does not speak of a bound, so it cannot explain one.
            let note = std::mem::replace(&mut self.reason.note, Reason::WHOLE_DOMAINS);
            let result = if first == min {
                self.set_min(var, last + 1)
            } else {
                self.set_max(var, first - 1)
            };
            self.reason.note = note;
            return result;
        }
        let side = var.side & !1;
        let (one, other) = (var.to_base(first), var.to_base(last));
        let (mut from, to) = (self.skip_holes(side, one.min(other)), one.max(other));
        while from <= to {
            let end = self.holes(side).run_end(from, to);
            self.remove_run(side, from, end);
            from = self.skip_holes(side, end + 1);
        }
        Ok(())
    }

    /// Removes `first + i` for each bit `i` of `mask`, as one change where it can.
    #[inline]
    pub fn remove_word(&mut self, var: IntVar, first: i64, mask: u64) -> Result<(), Conflict> {
        match mask & self.word(var, first) {
            0 => Ok(()),
            present => self.remove_present_word(var, first, present),
        }
    }

    fn remove_present_word(&mut self, var: IntVar, first: i64, mask: u64) -> Result<(), Conflict> {
        let mut rest = mask;
        if !self.recording && !var.is_negated() {
            let bit = |bound: i64| {
                if (first..first + 64).contains(&bound) { 1 << (bound - first) } else { 0 }
            };
            let inside = mask & !(bit(self.min(var)) | bit(self.max(var)));
            if inside != 0 {
                let shift = inside.trailing_zeros();
                let (from, bits) = (var.to_base(first + i64::from(shift)), inside >> shift);
                if self.holes_mut(var.side).flip(from, bits) {
                    self.holes_made(var.side, Change::Word, from, bits as i64);
                    rest ^= inside;
                }
            }
        }
        while rest != 0 {
            self.remove(var, first + i64::from(rest.trailing_zeros()))?;
            rest &= rest - 1;
        }
        Ok(())
    }

    /// Makes `atom` true.
    #[inline]
    pub fn enforce(&mut self, atom: Atom) -> Result<(), Conflict> {
        match atom.relation {
            Relation::AtLeast => self.set_min(atom.var(), atom.value),
            Relation::Equal => self.fix(atom.var(), atom.value),
            Relation::NotEqual => self.remove(atom.var(), atom.value),
        }
    }

    /// Marks the store as failed. A propagator need only return [`Conflict`]; this is for a
    /// constraint that finds at posting that it cannot hold.
    pub fn fail(&mut self) -> Conflict {
        self.refute(None)
    }

    #[cold]
    fn refute(&mut self, atom: Option<Atom>) -> Conflict {
        self.failure.get_or_insert(Failure { atom, reason: self.reason });
        Conflict
    }

    /// Raises the bound of `side` to `asked`, which is above it, or to the next value after.
    fn raise(&mut self, side: u32, asked: i64, change: Change) -> Result<(), Conflict> {
        let max = -self.lower(side ^ 1);
        if asked > max {
            return Err(self.refute(Some(Atom::bound(side, max + 1))));
        }
        let (old, new) = (self.lower(side), self.skip_holes(side, asked));
        if self.bounds[side as usize].entry < self.saved_from {
            self.save_bound(side, change, old, asked);
            if self.recording && new != asked {
                self.save_bound(side, Change::BoundPastHoles, asked, new);
            }
        }
        self.bounds[side as usize].value = new;
        self.change_count += 1;
        self.queue.notify(list_of(side, side & 1));
        if new == max {
            self.queue.notify(list_of(side, FIXED_LIST));
            if self.records_value(side) && change != Change::BoundByValue {
                self.save_value(side & !1, Change::Fixed, self.lower(side & !1));
            }
        }
        if self.has_clauses && !std::mem::replace(&mut self.bounds[side as usize].is_unseen, true) {
            self.unseen.push(Unseen::Bound { side, old });
        }
        Ok(())
    }

    #[inline]
    fn save_bound(&mut self, side: u32, change: Change, old: i64, new: i64) {
        let previous =
            std::mem::replace(&mut self.bounds[side as usize].entry, self.trail.len() as u32);
        self.push_entry(side, change, previous, [old, new]);
    }

    #[inline]
    fn push_entry(&mut self, side: u32, change: Change, previous: u32, data: [i64; 2]) {
        let level = self.levels.len() as u32;
        self.trail.push(Entry { side, change, previous, level, reason: self.reason, data });
    }

    /// Removes `first..=last`: present values strictly between the bounds of a positive side.
    #[inline]
    fn remove_run(&mut self, side: u32, first: i64, last: i64) {
        self.holes_mut(side).toggle_run(first, last);
        if self.recording {
            self.place_holes(side, first, last);
        }
        self.holes_made(side, Change::Run, first, last);
    }

    #[inline]
    fn holes_made(&mut self, side: u32, change: Change, first: i64, extent: i64) {
        if !self.levels.is_empty() {
            let latest = &mut self.interiors[side as usize >> 1].entry;
            let previous = std::mem::replace(latest, self.trail.len() as u32);
            self.push_entry(side, change, previous, [first, extent]);
        }
        self.change_count += 1;
        self.queue.notify(list_of(side, HOLE_LIST));
        if self.has_clauses {
            let highest_bit = || first + i64::from((extent as u64).ilog2());
            let last = if change == Change::Run { extent } else { highest_bit() };
            self.unseen.push(Unseen::Hole { side, first, last });
        }
    }
}
