//! The flow, as a column for each variable. It is only ever a hint, which each run repairs, so
//! backtracking leaves it alone.

use cp_core::Conflict;

use crate::bits::{self, Sets, Width};
use crate::table::Span;

const NONE: usize = usize::MAX;

pub(crate) struct Assignment<W> {
    columns: Vec<usize>,
    loads: Vec<i64>,
    /// The variables of each column form a ring. Its anchor comes after all the variables.
    next: Vec<usize>,
    previous: Vec<usize>,
    /// For each column that a search has met, the variable that would move into it.
    mover: Vec<usize>,
    queue: Vec<usize>,
    seen: Sets<W>,
}

impl<W: Width> Assignment<W> {
    /// All variables start in the last column.
    pub(crate) fn new(vars: usize, columns: usize, width: W) -> Self {
        let mut assignment = Self {
            columns: vec![0; vars],
            loads: vec![0; columns],
            next: (0..vars + columns).collect(),
            previous: (0..vars + columns).collect(),
            mover: vec![NONE; columns],
            queue: Vec::with_capacity(columns),
            seen: Sets::new(1, width),
        };
        assignment.loads[0] = vars as i64;
        (0..vars).for_each(|index| assignment.move_to(index, columns - 1));
        assignment
    }

    #[inline]
    pub(crate) fn columns(&self) -> &[usize] {
        &self.columns
    }

    #[inline]
    pub(crate) fn loads(&self) -> &[i64] {
        &self.loads
    }

    /// Puts each variable in a column of its row and each load within its span. `rows` gives a
    /// word of a variable's row. After a conflict, no chain of moves can mend the load of any
    /// column above its span, or if there is none, of any column below.
    #[inline]
    pub(crate) fn repair(
        &mut self,
        rows: impl Fn(usize, usize) -> u64 + Copy,
        spans: &[Span],
    ) -> Result<(), Conflict> {
        for index in 0..self.columns.len() {
            let column = self.columns[index];
            if rows(index, column / 64) >> (column % 64) & 1 == 0 {
                let row = (0..self.seen[0].len()).map(|word| rows(index, word));
                self.rehouse(index, row, spans);
            }
        }
        // Shedding an excess takes no column below its least load, and filling a lack takes none
        // above its greatest.
        while self.loads.iter().zip(spans).any(|(&load, span)| load > span.high) {
            self.shift(rows, |column| spans[column].high)?;
        }
        while self.loads.iter().zip(spans).any(|(&load, span)| load < span.low) {
            self.shift(rows, |column| spans[column].low)?;
        }
        Ok(())
    }

    /// Moves a variable to a column that lacks one, else to one with room, else to any.
    fn rehouse(&mut self, index: usize, row: impl Iterator<Item = u64>, spans: &[Span]) {
        let (mut best, mut least_harm) = (self.columns[index], u8::MAX);
        for column in row.enumerate().flat_map(|(word, bits)| bits::members(word, bits)) {
            let (load, span) = (self.loads[column], spans[column]);
            let harm = u8::from(load >= span.low) + u8::from(load >= span.high);
            if harm < least_harm {
                (best, least_harm) = (column, harm);
            }
            if harm == 0 {
                break;
            }
        }
        self.move_to(index, best);
    }

    #[inline]
    fn move_to(&mut self, index: usize, column: usize) {
        self.loads[std::mem::replace(&mut self.columns[index], column)] -= 1;
        self.loads[column] += 1;
        let (before, after) = (self.previous[index], self.next[index]);
        (self.next[before], self.previous[after]) = (after, before);
        // At the back, so that a search meets the variables that were fixed last, last.
        let anchor = self.columns.len() + column;
        let last = std::mem::replace(&mut self.previous[anchor], index);
        (self.next[last], self.previous[index], self.next[index]) = (index, last, anchor);
    }

    /// Moves one unit of load from a column above its `mark` to one below, by a shortest chain
    /// of moves.
    fn shift(
        &mut self,
        rows: impl Fn(usize, usize) -> u64,
        mark: impl Fn(usize) -> i64,
    ) -> Result<(), Conflict> {
        self.seen.clear();
        self.queue.clear();
        for column in (0..self.loads.len()).filter(|&column| self.loads[column] > mark(column)) {
            bits::insert(&mut self.seen[0], column);
            self.mover[column] = NONE;
            self.queue.push(column);
        }
        let mut column = self.search(rows, mark).ok_or(Conflict)?;
        while let Some(&from) = self.columns.get(self.mover[column]) {
            self.move_to(self.mover[column], column);
            column = from;
        }
        Ok(())
    }

    /// Goes breadth first from the queued columns to one that is below its `mark`.
    fn search(
        &mut self,
        rows: impl Fn(usize, usize) -> u64,
        mark: impl Fn(usize) -> i64,
    ) -> Option<usize> {
        let vars = self.columns.len();
        for head in 0.. {
            let mut index = self.next[vars + self.queue.get(head)?];
            while index < vars {
                for (word, seen) in self.seen[0].iter_mut().enumerate() {
                    let row = rows(index, word);
                    for column in bits::members(word, row & !*seen) {
                        self.mover[column] = index;
                        if self.loads[column] < mark(column) {
                            return Some(column);
                        }
                        self.queue.push(column);
                    }
                    *seen |= row;
                }
                index = self.next[index];
            }
        }
        None
    }
}
