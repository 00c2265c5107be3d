//! The rectangles that cross one line fit side by side: time-tabling along one axis.
//!
//! A rectangle surely covers the stretch from its latest start to its earliest end. The breadths
//! of these parts add up to a profile, which may not pass the room across the axis, and a rectangle
//! moves past each stretch where it would. Sizes count with their least values. A sort, and the
//! stretches that each rectangle meets.

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Setup, Store};

use super::Rectangle;

const OVERLOAD: i64 = -1;

/// A rectangle as the axis sees it.
#[derive(Clone, Copy)]
struct Bar {
    start: IntVar,
    length: IntVar,
    breadth: IntVar,
}

#[derive(Clone, Copy)]
struct Stretch {
    from: i64,
    to: i64,
    load: i64,
}

pub(super) struct Profile {
    bars: Vec<Bar>,
    room: i64,
    events: Vec<(i64, i64)>,
    /// The sure part of each bar as the profile has it, with its breadth.
    parts: Vec<Stretch>,
    stretches: Vec<Stretch>,
}

impl Profile {
    /// `None` if all rectangles fit side by side anyway.
    pub(super) fn new(store: &Store, rectangles: &[Rectangle], axis: usize) -> Option<Self> {
        let across = 1 - axis;
        let solid = rectangles.iter().filter(|it| it.size.iter().all(|&size| store.max(size) > 0));
        let top = solid.clone().map(|it| store.max(it.corner[across]) + store.max(it.size[across]));
        let room = top.max()? - solid.clone().map(|it| store.min(it.corner[across])).min()?;
        let bar = |it: &Rectangle| Bar {
            start: it.corner[axis],
            length: it.size[axis],
            breadth: it.size[across],
        };
        let bars: Vec<Bar> = solid.map(bar).collect();
        let total = bars.iter().fold(0_i64, |sum, bar| sum.saturating_add(store.max(bar.breadth)));
        (total > room && bars.len() > 2).then(|| Self {
            room,
            events: Vec::with_capacity(2 * bars.len()),
            parts: Vec::with_capacity(bars.len()),
            stretches: Vec::with_capacity(2 * bars.len()),
            bars,
        })
    }

    /// Builds the profile, and returns its peak.
    fn build(&mut self, store: &mut Store) -> Result<i64, Conflict> {
        self.events.clear();
        self.parts.clear();
        self.stretches.clear();
        for bar in &self.bars {
            let (length, load) = (store.min(bar.length), store.min(bar.breadth));
            let (from, to) = (store.max(bar.start), store.min(bar.start) + length);
            self.parts.push(Stretch { from, to, load });
            if from < to && load > 0 {
                self.events.extend([(from, load), (to, -load)]);
            }
        }
        self.events.sort_unstable();
        let (mut load, mut peak) = (0, 0);
        for pair in self.events.windows(2) {
            let (from, to) = (pair[0].0, pair[1].0);
            load += pair[0].1;
            if load > self.room {
                store.note(&[OVERLOAD, from, from + 1, 0]);
                return Err(Conflict);
            }
            if from < to && load > 0 {
                self.stretches.push(Stretch { from, to, load });
                peak = peak.max(load);
            }
        }
        Ok(peak)
    }

    fn push(&self, store: &mut Store, index: usize) -> Result<(), Conflict> {
        let (start, own) = (self.bars[index].start, self.parts[index]);
        let length = store.min(self.bars[index].length);
        let is_blocked = |it: &Stretch| {
            it.load + own.load > self.room && !(own.from <= it.from && it.to <= own.to)
        };
        let first = self.stretches.partition_point(|it| it.to <= store.min(start));
        for stretch in &self.stretches[first..] {
            let end = store.min(start) + length;
            if stretch.from >= end {
                break;
            }
            if is_blocked(stretch) && store.min(start) < stretch.to {
                store.note(&[index as i64, stretch.to.min(end) - 1, stretch.to, 1]);
                store.set_min(start, stretch.to)?;
            }
        }
        let last = self.stretches.partition_point(|it| it.from < store.max(start) + length);
        for stretch in self.stretches[..last].iter().rev() {
            let latest = store.max(start);
            if stretch.to <= latest {
                break;
            }
            if is_blocked(stretch) && stretch.from < latest + length {
                store.note(&[index as i64, stretch.from, stretch.from.max(latest) + 1, -1]);
                store.set_max(start, stretch.from - length)?;
            }
        }
        Ok(())
    }
}

impl Propagator for Profile {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for bar in &self.bars {
            setup.watch(bar.start, Event::Bounds);
            setup.watch_all(&[bar.length, bar.breadth], Event::Min);
        }
        setup.priority(Priority::LogLinear);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let peak = self.build(store)?;
        for (index, bar) in self.bars.iter().enumerate() {
            if peak + self.parts[index].load > self.room
                && !store.is_fixed(bar.start)
                && store.min(bar.length) > 0
            {
                self.push(store, index)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[pushed, from, to, direction] = why.note() else { return why.whole_domains() };
        let mut room = self.room;
        if pushed != OVERLOAD {
            let bar = self.bars[pushed as usize];
            room -= why.min(bar.breadth);
            why.add_min(bar.breadth);
            why.add_min(bar.length);
            why.add(match direction {
                1 => bar.start.at_least(from + 1 - why.min(bar.length)),
                _ => bar.start.at_most(to - 1),
            });
        }
        for (index, bar) in (0..).zip(&self.bars) {
            let (length, breadth) = (why.min(bar.length), why.min(bar.breadth));
            let covers = [bar.start.at_most(from), bar.start.at_least(to - length)];
            if index != pushed && breadth > 0 && covers.iter().all(|&atom| why.is_true(atom)) {
                covers.into_iter().for_each(|atom| why.add(atom));
                why.add_min(bar.length);
                why.add_min(bar.breadth);
                room -= breadth;
                if room < 0 {
                    return;
                }
            }
        }
    }

    fn name(&self) -> &'static str {
        "diffn profile"
    }
}
