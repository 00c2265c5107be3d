//! Ties each bin's load to its items (Shaw 2004).
//!
//! The load is at least the weight packed into the bin, and at most the weight that can still go
//! there. An item that is too heavy for the room left stays out, and one that the bin cannot do
//! without goes in. The two sums follow the changed items, and only changed bins are looked at,
//! from their heaviest item down to the first that is light enough.

use std::cmp::Reverse;

use cp_core::{Atom, Conflict, Event, Explanation, IntVar, Propagator, SavedArray, Setup, Store};

/// A bin has two sides: the items that are in it, and those that are kept out of it.
const IN: usize = 0;
const OUT: usize = 1;

pub(super) struct Loads {
    /// The bin and the weight of each item that has one, heaviest first.
    items: Vec<(IntVar, i64)>,
    /// For each bin, the weight of each side. Items that were never candidates are on neither.
    sides: Vec<[IntVar; 2]>,
    /// For each side and bin, the weight that is known to lie there.
    known: [SavedArray; 2],
    /// For each item, `words` words of its candidate bins: at posting, and as `known` has them.
    words: usize,
    first_candidates: Vec<u64>,
    candidates: SavedArray,
    is_packed: SavedArray,
    changed: Vec<usize>,
    is_changed: Vec<bool>,
}

fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

fn lies(var: IntVar, side: usize, bin: usize) -> Atom {
    if side == IN { var.equals(bin as i64) } else { var.differs(bin as i64) }
}

impl Loads {
    pub(super) fn new(store: &Store, mut items: Vec<(IntVar, i64)>, loads: &[IntVar]) -> Self {
        items.retain(|item| item.1 > 0);
        items.sort_by_key(|item| Reverse(item.1));
        let mut sides: Vec<_> = loads.iter().map(|&load| [load, -load]).collect();
        for &(var, weight) in &items {
            store
                .values(var)
                .for_each(|bin| sides[bin as usize][OUT] = sides[bin as usize][OUT] + weight);
        }
        let words = loads.len().div_ceil(64);
        let words_of = |var| (0..words).map(move |word| store.word(var, 64 * word as i64));
        Self {
            first_candidates: items.iter().flat_map(|item| words_of(item.0)).collect(),
            items,
            sides,
            words,
            known: Default::default(),
            candidates: SavedArray::default(),
            is_packed: SavedArray::default(),
            changed: Vec::with_capacity(loads.len()),
            is_changed: vec![false; loads.len()],
        }
    }

    fn touch(&mut self, bin: usize) {
        if !std::mem::replace(&mut self.is_changed[bin], true) {
            self.changed.push(bin);
        }
    }

    fn add_weight(&mut self, store: &mut Store, side: usize, bin: usize, weight: i64) {
        let known = self.known[side].at(bin);
        store.set(known, store.get(known) + weight);
        self.touch(bin);
    }

    fn read_item(&mut self, store: &mut Store, item: usize) {
        let (var, weight) = self.items[item];
        for word in 0..self.words {
            let saved = self.candidates.at(item * self.words + word);
            let (old, new) = (store.get(saved) as u64, store.word(var, 64 * word as i64));
            store.set(saved, new as i64);
            bits(old & !new).for_each(|bit| self.add_weight(store, OUT, 64 * word + bit, weight));
        }
        if let Some(bin) = store.value(var)
            && store.get(self.is_packed.at(item)) == 0
        {
            store.set(self.is_packed.at(item), 1);
            self.add_weight(store, IN, bin as usize, weight);
        }
    }

    /// Whether the sums have the item on neither side of the bin.
    fn is_open(&self, store: &Store, item: usize, bin: usize) -> bool {
        store.get(self.is_packed.at(item)) == 0
            && store.get(self.candidates.at(item * self.words + bin / 64)) >> (bin % 64) & 1 == 1
    }

    fn filter(&self, store: &mut Store, bin: usize) -> Result<(), Conflict> {
        let known = self.known.map(|known| store.get(known.at(bin)));
        for side in [IN, OUT] {
            if known[side] > store.min(self.sides[bin][side]) {
                store.note(&[bin as i64, side as i64, known[side]]);
                store.set_min(self.sides[bin][side], known[side])?;
            }
        }
        // The two sides' variables add up to the weight of all first candidates.
        let all = store.min(self.sides[bin][IN]) + store.max(self.sides[bin][OUT]);
        for side in [IN, OUT] {
            let room = store.max(self.sides[bin][side]) - known[side];
            if room >= all - known[IN] - known[OUT] {
                continue;
            }
            for (item, &(var, _)) in self.items.iter().enumerate().take_while(|it| it.1.1 > room) {
                if self.is_open(store, item, bin) {
                    store.note(&[bin as i64, side as i64, known[side], item as i64]);
                    store.enforce(lies(var, 1 - side, bin))?;
                }
            }
        }
        Ok(())
    }
}

impl Propagator for Loads {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for (item, &(var, _)) in self.items.iter().enumerate() {
            setup.watch_tagged(var, Event::Any, item);
        }
        for (bin, sides) in self.sides.iter().enumerate() {
            setup.watch_tagged(sides[IN], Event::Bounds, self.items.len() + bin);
        }
        self.known = [IN, OUT].map(|_| setup.new_saved_array(self.sides.iter().map(|_| 0)));
        self.candidates = setup.new_saved_array(self.first_candidates.iter().map(|&it| it as i64));
        self.is_packed = setup.new_saved_array(self.items.iter().map(|_| 0));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        while let Some(tag) = store.next_changed() {
            match tag.checked_sub(self.items.len()) {
                Some(bin) => self.touch(bin),
                None => self.read_item(store, tag),
            }
        }
        let result = self.changed.iter().try_for_each(|&bin| self.filter(store, bin));
        self.changed.drain(..).for_each(|bin| self.is_changed[bin] = false);
        result
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let note = why.note();
        let (bin, side, moved) =
            (note[0] as usize, note[1] as usize, note.get(3).map(|&it| it as usize));
        let sum = self.sides[bin][side];
        let needed = match moved {
            Some(item) => why.max(sum) + 1 - self.items[item].1,
            None => why.concluded_min(sum).unwrap_or(note[2]),
        };
        let mut found = 0;
        for (item, &(var, weight)) in self.items.iter().enumerate() {
            if found >= needed {
                break;
            }
            if Some(item) != moved
                && self.first_candidates[item * self.words + bin / 64] >> (bin % 64) & 1 == 1
                && why.is_true(lies(var, side, bin))
            {
                why.add(lies(var, side, bin));
                found += weight;
            }
        }
        if let Some(item) = moved {
            why.add(sum.at_most(found + self.items[item].1 - 1));
        }
    }

    fn name(&self) -> &'static str {
        "bin loads"
    }
}
