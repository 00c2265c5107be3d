//! Numbers the values as columns: those of the cover in order, then one for all the others.

use cp_core::{Conflict, Explanation, IntVar, MAX_VALUE, Store};

/// A reason looks at this many values outside the cover for one that a variable had.
const MOST_PROBES: usize = 1024;

/// Consecutive values whose columns lie in one word.
struct Run {
    first: i64,
    last: i64,
    column: usize,
}

pub(crate) struct Cover {
    values: Vec<i64>,
    runs: Vec<Run>,
    /// Whether no variable can take another value.
    is_closed: bool,
}

impl Cover {
    pub(crate) fn new(values: &[i64]) -> Self {
        let mut values = values.to_vec();
        values.sort_unstable();
        values.dedup();
        let mut runs: Vec<Run> = Vec::new();
        // No variable can take a value out of range, so its column stays empty.
        let in_range = |(_, value): &(usize, &i64)| (-MAX_VALUE..=MAX_VALUE).contains(*value);
        for (column, &value) in values.iter().enumerate().filter(in_range) {
            match runs.last_mut() {
                Some(run) if run.last + 1 == value && column % 64 != 0 => run.last = value,
                _ => runs.push(Run { first: value, last: value, column }),
            }
        }
        Self { values, runs, is_closed: false }
    }

    /// Spares later reads the search for other values, if there are none.
    pub(crate) fn note_if_closed(&mut self, store: &Store, vars: &[IntVar]) {
        let mut row = vec![0; self.columns().div_ceil(64)];
        self.is_closed = vars.iter().all(|&var| {
            self.read(store, var, &mut row);
            row[self.others() / 64] >> (self.others() % 64) == 0
        });
    }

    #[inline]
    pub(crate) fn columns(&self) -> usize {
        self.values.len() + 1
    }

    #[inline]
    pub(crate) fn others(&self) -> usize {
        self.values.len()
    }

    /// The column of a value of the cover.
    pub(crate) fn column(&self, value: i64) -> usize {
        self.values.partition_point(|&other| other < value)
    }

    /// The column of any value.
    pub(crate) fn column_of_any(&self, value: i64) -> usize {
        self.values.binary_search(&value).unwrap_or(self.others())
    }

    /// The value of a column, if it has just one and a variable could take it.
    pub(crate) fn value(&self, column: usize) -> Option<i64> {
        self.values.get(column).copied().filter(|value| (-MAX_VALUE..=MAX_VALUE).contains(value))
    }

    /// Sets `row` to the columns that `var` could take at the moment of `why`. In doubt, it could
    /// take the other values.
    pub(crate) fn recall(&self, why: &Explanation<'_>, var: IntVar, row: &mut [u64]) {
        row.fill(0);
        let (min, max) = (why.min(var), why.max(var));
        let (mut gap, mut probes, mut has_others) = (min, 0, false);
        for column in self.column(min)..self.values.partition_point(|&value| value <= max) {
            let value = self.values[column];
            if why.contains(var, value) {
                crate::bits::insert(row, column);
            }
            has_others = has_others
                || !self.is_closed
                    && (gap..value).any(|other| {
                        probes += 1;
                        probes > MOST_PROBES || why.contains(var, other)
                    });
            gap = value + 1;
        }
        if has_others || gap <= max {
            crate::bits::insert(row, self.others());
        }
    }

    /// Sets `ranges` to the values of the columns that `picks` accepts, in order.
    pub(crate) fn list_values(&self, picks: impl Fn(usize) -> bool, ranges: &mut Vec<(i64, i64)>) {
        ranges.clear();
        let mut push = |column: usize, first: i64, last: i64| match ranges.last_mut() {
            _ if first > last || !picks(column) => {}
            Some(range) if range.1 + 1 == first => range.1 = last,
            _ => ranges.push((first, last)),
        };
        let mut gap = -MAX_VALUE;
        for column in 0..self.others() {
            if let Some(value) = self.value(column) {
                push(self.others(), gap, value - 1);
                push(column, value, value);
                gap = value + 1;
            }
        }
        push(self.others(), gap, MAX_VALUE);
    }

    /// The runs that meet the bounds of `var`.
    #[inline]
    fn runs_of<'a>(
        &'a self,
        store: &Store,
        var: IntVar,
    ) -> impl Iterator<Item = &'a Run> + use<'a> {
        let (min, max) = (store.min(var), store.max(var));
        let from = self.runs.partition_point(|run| run.last < min);
        self.runs[from..].iter().take_while(move |run| run.first <= max)
    }

    /// Sets `row` to the columns that `var` can take.
    #[inline]
    pub(crate) fn read(&self, store: &Store, var: IntVar, row: &mut [u64]) {
        row.fill(0);
        for run in self.runs_of(store, var) {
            row[run.column / 64] |= (store.word(var, run.first) & run.mask()) << (run.column % 64);
        }
        if !self.is_closed
            && store.size(var) > row.iter().map(|word| u64::from(word.count_ones())).sum()
        {
            crate::bits::insert(row, self.others());
        }
    }

    /// Takes from `var` the columns `bits` of word number `word`.
    pub(crate) fn remove(
        &self,
        store: &mut Store,
        var: IntVar,
        word: usize,
        bits: u64,
    ) -> Result<(), Conflict> {
        let from = self.runs.partition_point(|run| run.column < 64 * word);
        for run in self.runs[from..].iter().take_while(|run| run.column / 64 == word) {
            let values = bits >> (run.column % 64) & run.mask();
            if values != 0 {
                store.remove_word(var, run.first, values)?;
            }
        }
        if word == self.others() / 64 && bits >> (self.others() % 64) != 0 {
            self.confine(store, var)?;
        }
        Ok(())
    }

    /// Removes the values outside the cover. A bound that it sets passes no value of the cover.
    pub(crate) fn confine(&self, store: &mut Store, var: IntVar) -> Result<(), Conflict> {
        let mut gap = store.min(var);
        for run in self.runs_of(store, var) {
            if gap <= store.min(var) {
                store.set_min(var, run.first)?;
            } else {
                store.remove_range(var, gap..=run.first - 1)?;
            }
            gap = run.last + 1;
        }
        store.set_max(var, gap - 1)
    }
}

impl Run {
    #[inline]
    fn mask(&self) -> u64 {
        u64::MAX >> (63 - (self.last - self.first))
    }
}
