//! What the two filters share: the variable-value graph as rows of bits on the trail.

use cp_core::{Conflict, Event, IntVar, Saved, SavedArray, Setup, Store};

use crate::bits::Width;
use crate::cover::Cover;

/// One entry of the cover: `at_least ≤ count ≤ at_most`. A count variable is both.
pub(crate) struct Limit {
    pub(crate) column: usize,
    pub(crate) at_least: IntVar,
    pub(crate) at_most: IntVar,
}

/// The least and the greatest count of a column.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
    pub(crate) low: i64,
    pub(crate) high: i64,
}

pub(crate) struct Table<W> {
    pub(crate) vars: Vec<IntVar>,
    pub(crate) cover: Cover,
    pub(crate) width: W,
    /// The limits that are variables.
    pub(crate) limits: Vec<Limit>,
    /// For each column, what its limits allowed at posting.
    pub(crate) initial: Vec<Span>,
    /// The columns of each variable. The counting filter keeps them up to date.
    rows: SavedArray,
}

impl<W: Width> Table<W> {
    pub(crate) fn new(
        store: &mut Store,
        vars: Vec<IntVar>,
        cover: Cover,
        mut limits: Vec<Limit>,
        width: W,
    ) -> Self {
        let mut words = vec![0; vars.len() * width.words()];
        for (&var, row) in vars.iter().zip(words.chunks_mut(width.words())) {
            cover.read(store, var, row);
        }
        let rows = store.new_saved_array(words.into_iter().map(|word| word as i64));
        let mut initial = vec![Span { low: 0, high: vars.len() as i64 }; cover.columns()];
        narrow(store, &limits, &mut initial);
        limits.retain(|limit| !store.is_fixed(limit.at_least));
        Self { vars, cover, width, limits, initial, rows }
    }

    pub(crate) fn watch_counts(&self, setup: &mut Setup<'_>) {
        self.limits.iter().for_each(|limit| setup.watch(limit.at_least, Event::Bounds));
    }

    #[inline]
    pub(crate) fn saved_word(&self, index: usize, word: usize) -> Saved {
        self.rows.at(index * self.width.words() + word)
    }

    #[inline]
    pub(crate) fn word(&self, store: &Store, index: usize, word: usize) -> u64 {
        store.get(self.saved_word(index, word)) as u64
    }

    #[inline]
    pub(crate) fn row(&self, store: &Store, index: usize) -> impl Iterator<Item = u64> {
        (0..self.width.words()).map(move |word| self.word(store, index, word))
    }

    /// Sets `spans` to what the limits allow now.
    #[inline]
    pub(crate) fn read_spans(&self, store: &Store, spans: &mut [Span]) {
        spans.copy_from_slice(&self.initial);
        narrow(store, &self.limits, spans);
    }

    /// Confines the count variables to `spans`. The note is the number of the limit.
    #[inline]
    pub(crate) fn write_spans(&self, store: &mut Store, spans: &[Span]) -> Result<(), Conflict> {
        self.limits.iter().zip(0..).try_for_each(|(limit, number)| {
            store.note(&[number]);
            store.set_min(limit.at_most, spans[limit.column].low)?;
            store.set_max(limit.at_least, spans[limit.column].high)
        })
    }

    /// Takes from a variable the columns of its row that `doomed` picks from each word. The note
    /// is the variable, and the column that is `needy` of it, or -1.
    #[inline]
    pub(crate) fn prune(
        &self,
        store: &mut Store,
        index: usize,
        needy: Option<usize>,
        doomed: impl Fn(usize) -> u64,
    ) -> Result<(), Conflict> {
        for word in 0..self.width.words() {
            let bits = self.word(store, index, word) & doomed(word);
            if bits != 0 {
                store.note(&[index as i64, needy.map_or(-1, |column| column as i64)]);
                self.cover.remove(store, self.vars[index], word, bits)?;
            }
        }
        Ok(())
    }
}

#[inline]
fn narrow(store: &Store, limits: &[Limit], spans: &mut [Span]) {
    for limit in limits {
        let span = &mut spans[limit.column];
        span.low = span.low.max(store.min(limit.at_least));
        span.high = span.high.min(store.max(limit.at_most));
    }
}
