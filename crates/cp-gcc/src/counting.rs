//! The counting filter.
//!
//! A column's count lies between the variables that must take it and those that can, and all
//! counts add up to the number of variables. A column that is full leaves the other variables;
//! one that needs all its candidates takes them. A run costs one step for each column and each
//! lost edge, and one pass over the rows if it prunes.

use std::rc::Rc;

use cp_core::{Conflict, Event, Explanation, Priority, Propagator, SavedArray, Setup, Store};

use crate::bits::{self, Sets, Width};
use crate::reasons::Reasons;
use crate::table::{Span, Table};

pub(crate) struct Counting<W> {
    table: Rc<Table<W>>,
    /// For each column, the rows that hold nothing else.
    certain: SavedArray,
    /// For each column, the rows that hold it.
    possible: SavedArray,
    spans: Vec<Span>,
    sets: Sets<W>,
    reasons: Option<Box<Reasons<W>>>,
}

const ROW: usize = 0;
const FULL: usize = 1;
const NEEDY: usize = 2;

/// The member of a set of one.
#[inline]
fn only_member(words: impl Iterator<Item = u64>) -> Option<usize> {
    let mut occupied = words.enumerate().filter(|word| word.1 != 0);
    let (word, bits) = occupied.next().filter(|word| word.1 & (word.1 - 1) == 0)?;
    occupied.next().is_none().then(|| 64 * word + bits.trailing_zeros() as usize)
}

#[inline]
fn add(store: &mut Store, counters: SavedArray, column: usize, amount: i64) {
    store.set(counters.at(column), store.get(counters.at(column)) + amount);
}

impl<W: Width> Counting<W> {
    pub(crate) fn new(table: Rc<Table<W>>) -> Self {
        Self {
            certain: SavedArray::default(),
            possible: SavedArray::default(),
            spans: vec![Span::default(); table.cover.columns()],
            sets: Sets::new(3, table.width),
            reasons: None,
            table,
        }
    }

    /// Brings a row and the counters up to date.
    #[inline]
    fn reread(&mut self, store: &mut Store, index: usize) {
        let (table, row) = (&*self.table, &mut self.sets[ROW]);
        table.cover.read(store, table.vars[index], row);
        let mut has_changed = false;
        for (word, &bits) in row.iter().enumerate() {
            for column in bits::members(word, table.word(store, index, word) & !bits) {
                add(store, self.possible, column, -1);
                has_changed = true;
            }
            store.set(table.saved_word(index, word), bits as i64);
        }
        if let Some(column) = only_member(row.iter().copied()).filter(|_| has_changed) {
            add(store, self.certain, column, 1);
        }
    }

    /// Narrows the spans, and says whether some column is full or needy.
    #[inline]
    fn count(&mut self, store: &Store) -> Result<bool, Conflict> {
        let counters =
            |column| (store.get(self.certain.at(column)), store.get(self.possible.at(column)));
        self.table.read_spans(store, &mut self.spans);
        let vars = self.table.vars.len() as i64;
        let (mut unclaimed, mut spare_room) = (vars, -vars);
        for (column, span) in self.spans.iter_mut().enumerate() {
            let (certain, possible) = counters(column);
            *span = Span { low: span.low.max(certain), high: span.high.min(possible) };
            if span.low > span.high {
                return Err(Conflict);
            }
            unclaimed -= span.low;
            spare_room += span.high;
        }
        if unclaimed < 0 || spare_room < 0 {
            return Err(Conflict);
        }
        self.sets[FULL].fill(0);
        self.sets[NEEDY].fill(0);
        let mut prunes = false;
        for (column, span) in self.spans.iter_mut().enumerate() {
            let (certain, possible) = counters(column);
            let (low, high) = (span.high - spare_room, span.low + unclaimed);
            *span = Span { low: span.low.max(low), high: span.high.min(high) };
            if certain < possible && (span.high == certain || span.low == possible) {
                let set = if span.high == certain { FULL } else { NEEDY };
                bits::insert(&mut self.sets[set], column);
                prunes = true;
            }
        }
        Ok(prunes)
    }

    fn prune(&self, store: &mut Store) -> Result<(), Conflict> {
        let (table, full, needy) = (&*self.table, &self.sets[FULL], &self.sets[NEEDY]);
        for index in 0..table.vars.len() {
            if only_member(table.row(store, index)).is_some() {
                continue;
            }
            let needed = table.row(store, index).zip(needy).map(|(row, needy)| row & needy);
            match bits::first(needed) {
                Some(column) => table.prune(store, index, Some(column), |word| {
                    !(u64::from(word == column / 64) << (column % 64))
                })?,
                None => table.prune(store, index, None, |word| full[word])?,
            }
        }
        Ok(())
    }
}

impl<W: Width> Propagator for Counting<W> {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        let (mut certain, mut possible) = (vec![0; self.spans.len()], vec![0; self.spans.len()]);
        for (index, &var) in self.table.vars.iter().enumerate() {
            setup.watch_tagged(var, Event::Any, index);
            for (word, bits) in self.table.row(setup, index).enumerate() {
                bits::members(word, bits).for_each(|column| possible[column] += 1);
            }
            if let Some(column) = only_member(self.table.row(setup, index)) {
                certain[column] += 1;
            }
        }
        self.certain = setup.new_saved_array(certain);
        self.possible = setup.new_saved_array(possible);
        self.table.watch_counts(setup);
        setup.priority(Priority::Linear);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        while let Some(index) = store.next_changed() {
            self.reread(store, index);
        }
        if self.count(store)? {
            self.prune(store)?;
        }
        self.table.write_spans(store, &self.spans)
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        self.reasons.get_or_insert_with(|| Reasons::new(&self.table)).explain(&self.table, why);
    }

    fn name(&self) -> &'static str {
        "cardinality counts"
    }
}
