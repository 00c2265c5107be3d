//! Two rectangles have four ways to lie apart, and more if a size of 0 exempts them.
//!
//! If only one way is left, it is enforced on the bounds. This rule alone decides the constraint.
//! O(n) for each rectangle that changed.

use cp_core::{Conflict, Event, Explanation, IntVar, Propagator, Setup, Store};

use super::Rectangle;

/// In a note: no way is left.
const NONE: i64 = -1;

/// The ways from this number on set a size to 0.
const FIRST_EXEMPTION: usize = 4;

pub(super) struct Pairs {
    rectangles: Vec<Rectangle>,
    /// Whether a rectangle may be exempt.
    may_vanish: Vec<bool>,
}

/// The terms of `start + size ≤ limit`, for one of the first four ways.
#[inline]
fn inequality(pair: [&Rectangle; 2], way: usize) -> [IntVar; 3] {
    let (before, after, axis) = (pair[way & 1], pair[1 - (way & 1)], way >> 1);
    [before.corner[axis], before.size[axis], after.corner[axis]]
}

/// The size that one of the last four ways sets to 0.
fn vanishing(pair: [&Rectangle; 2], way: usize) -> IntVar {
    inequality(pair, way - FIRST_EXEMPTION)[1]
}

impl Pairs {
    pub(super) fn new(store: &Store, rectangles: &[Rectangle], strict: bool) -> Self {
        let may_vanish =
            |it: &Rectangle| !strict && it.size.iter().any(|&size| store.contains(size, 0));
        Self {
            rectangles: rectangles.to_vec(),
            may_vanish: rectangles.iter().map(may_vanish).collect(),
        }
    }

    fn ways(&self, one: usize, other: usize) -> usize {
        if self.may_vanish[one] || self.may_vanish[other] { 8 } else { FIRST_EXEMPTION }
    }

    #[inline]
    fn separate(&self, store: &mut Store, one: usize, other: usize) -> Result<(), Conflict> {
        let pair = [&self.rectangles[one], &self.rectangles[other]];
        let mut left = None;
        for way in 0..FIRST_EXEMPTION {
            let [start, size, limit] = inequality(pair, way);
            if store.min(start) + store.min(size) <= store.max(limit) && left.replace(way).is_some()
            {
                return Ok(());
            }
        }
        for way in FIRST_EXEMPTION..self.ways(one, other) {
            if store.contains(vanishing(pair, way), 0) && left.replace(way).is_some() {
                return Ok(());
            }
        }
        let note = |way: i64, term: usize| [one as i64, other as i64, way, term as i64];
        let Some(way) = left else {
            store.note(&note(NONE, 0));
            return Err(Conflict);
        };
        if way >= FIRST_EXEMPTION {
            store.note(&note(way as i64, 0));
            return store.fix(vanishing(pair, way), 0);
        }
        let [start, size, limit] = inequality(pair, way);
        let terms = [start, size, -limit];
        for (term, var) in terms.into_iter().enumerate() {
            let most = store.min(var) - terms.iter().map(|&it| store.min(it)).sum::<i64>();
            if most < store.max(var) {
                store.note(&note(way as i64, term));
                store.set_max(var, most)?;
            }
        }
        Ok(())
    }
}

/// Adds lower bounds of `terms` that add up to `sum`. The last is weakened as far as it can be.
fn add_sum(why: &mut Explanation<'_>, terms: &[IntVar], mut sum: i64) {
    let Some((last, others)) = terms.split_last() else { return };
    for &var in others {
        why.add_min(var);
        sum -= why.min(var);
    }
    why.add(last.at_least(sum));
}

impl Propagator for Pairs {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for (index, rectangle) in self.rectangles.iter().enumerate() {
            let event = if self.may_vanish[index] { Event::Any } else { Event::Min };
            let corner = rectangle.corner.map(|var| (var, Event::Bounds));
            for (var, event) in corner.into_iter().chain(rectangle.size.map(|var| (var, event))) {
                setup.watch_tagged(var, event, index);
            }
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let (count, mut done) = (self.rectangles.len(), None);
        // Rectangles can push each other round for as long as their domains are wide.
        for _ in 0..=4 * count {
            let Some(one) = store.next_changed() else { return Ok(()) };
            let state = Some((one, store.change_count()));
            if std::mem::replace(&mut done, state) != state {
                let mut others = (0..count).filter(|&other| other != one);
                others.try_for_each(|other| self.separate(store, one, other))?;
            }
        }
        store.run_again();
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[one, other, left, term] = why.note() else { return why.whole_domains() };
        let pair = [&self.rectangles[one as usize], &self.rectangles[other as usize]];
        for way in 0..self.ways(one as usize, other as usize) {
            if way >= FIRST_EXEMPTION {
                if way as i64 != left {
                    why.add(vanishing(pair, way).differs(0));
                }
                continue;
            }
            let [start, size, limit] = inequality(pair, way);
            if way as i64 != left {
                add_sum(why, &[size, start, -limit], 1);
                continue;
            }
            let (bounded, others) = match term {
                0 => (start, [size, -limit]),
                1 => (size, [start, -limit]),
                _ => (-limit, [size, start]),
            };
            let all = why.min(others[0]) + why.min(others[1]);
            add_sum(why, &others, why.concluded_min(-bounded).unwrap_or(all));
        }
    }

    fn name(&self) -> &'static str {
        "diffn pairs"
    }
}
