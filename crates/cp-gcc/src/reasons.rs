//! Hall sets as the reasons of both filters (after Downing, Feydy and Stuckey 2012).
//!
//! If the conclusion were false, no assignment would be left. Then some set of columns is either
//! crowded, with more variables confined to it than it may take, or starved, with so many variables
//! shut out of it that the rest cannot fill it. One column is tried first, in O(n + d). Else the
//! graph of that moment is read again, and the set is where the repair of a flow gets stuck.

use cp_core::{Explanation, IntVar, Relation};

use crate::bits::{self, Sets, Width};
use crate::flow::Assignment;
use crate::table::{Span, Table};

/// What is wrong with a set of columns. It also numbers the side of the counts that this rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fault {
    Starved,
    Crowded,
}

pub(crate) struct Reasons<W> {
    spans: Vec<Span>,
    /// For each column, the variables that set the two ends of its span, unless those need no reason.
    sources: Vec<[Option<IntVar>; 2]>,
    /// The variable that the negated conclusion puts in a column, and that column.
    supposed: Option<(usize, usize)>,
    rows: Sets<W>,
    assignment: Assignment<W>,
    set: Sets<W>,
    /// The variables that are confined to a crowded set or shut out of a starved one.
    witnesses: Vec<usize>,
    /// The values that they lack.
    lacking: Vec<(i64, i64)>,
}

impl<W: Width> Reasons<W> {
    pub(crate) fn new(table: &Table<W>) -> Box<Self> {
        let (vars, columns) = (table.vars.len(), table.cover.columns());
        Box::new(Self {
            spans: vec![Span::default(); columns],
            sources: vec![[None; 2]; columns],
            supposed: None,
            rows: Sets::new(vars, table.width),
            assignment: Assignment::new(vars, columns, table.width),
            set: Sets::new(1, table.width),
            witnesses: Vec::with_capacity(vars),
            lacking: Vec::with_capacity(columns + 1),
        })
    }

    pub(crate) fn explain(&mut self, table: &Table<W>, why: &mut Explanation<'_>) {
        self.recall_spans(table, why);
        let suspect = self.suppose(table, why);
        if let Some(column) = self.spans.iter().position(|span| span.low > span.high) {
            let ([low, high], split) = (self.sources[column], self.spans[column].high);
            low.into_iter().for_each(|count| why.add(count.at_least(split + 1)));
            return high.into_iter().for_each(|count| why.add(count.at_most(split)));
        }
        let is_done =
            suspect.is_some_and(|(column, fault)| {
                self.try_column(table, why, column, fault) && self.state(table, why, fault)
            }) || self.find_set(table, why).is_some_and(|fault| self.state(table, why, fault));
        if !is_done {
            // Only holes too wide to look through can hide the set.
            why.whole_domains();
        }
    }

    fn recall_spans(&mut self, table: &Table<W>, why: &Explanation<'_>) {
        self.spans.copy_from_slice(&table.initial);
        self.sources.fill([None; 2]);
        for limit in &table.limits {
            let (span, sources) = (&mut self.spans[limit.column], &mut self.sources[limit.column]);
            let (low, high) = (why.min(limit.at_least), why.max(limit.at_most));
            if low > span.low {
                (span.low, sources[0]) = (low, Some(limit.at_least));
            }
            if high < span.high {
                (span.high, sources[1]) = (high, Some(limit.at_most));
            }
        }
    }

    /// Takes the conclusion to be false. Returns the column that is then most likely at fault.
    fn suppose(&mut self, table: &Table<W>, why: &mut Explanation<'_>) -> Option<(usize, Fault)> {
        self.supposed = None;
        let conclusion = why.conclusion()?;
        if let &[index, needy] = why.note() {
            let var = table.vars[index as usize];
            let column = if conclusion.relation() == Relation::NotEqual {
                let value = if var.is_negated() { -conclusion.value() } else { conclusion.value() };
                table.cover.column_of_any(value + var.offset())
            } else {
                why.add_min(if why.concluded_min(var).is_some() { var } else { -var });
                table.cover.others()
            };
            self.supposed = Some((index as usize, column));
            let needy = usize::try_from(needy).map(|needy| (needy, Fault::Starved));
            return Some(needy.unwrap_or((column, Fault::Crowded)));
        }
        let limit = &table.limits[*why.note().first()? as usize];
        let (span, sources) = (&mut self.spans[limit.column], &mut self.sources[limit.column]);
        if let Some(min) = why.concluded_min(limit.at_most) {
            if min - 1 <= span.high {
                (span.high, sources[1]) = (min - 1, None);
            }
            return Some((limit.column, Fault::Crowded));
        }
        let low = 1 - why.concluded_min(-limit.at_least)?;
        if low >= span.low {
            (span.low, sources[0]) = (low, None);
        }
        Some((limit.column, Fault::Starved))
    }

    /// Makes `column` the set and lists its witnesses, if it stands for one value.
    fn try_column(
        &mut self,
        table: &Table<W>,
        why: &Explanation<'_>,
        column: usize,
        fault: Fault,
    ) -> bool {
        let Some(value) = table.cover.value(column) else { return false };
        self.set.clear();
        bits::insert(&mut self.set[0], column);
        let is_witness = |&index: &usize| match (self.supposed, fault) {
            (Some((moved, to)), _) if moved == index => (to == column) == (fault == Fault::Crowded),
            (_, Fault::Crowded) => why.is_true(table.vars[index].equals(value)),
            (_, Fault::Starved) => !why.contains(table.vars[index], value),
        };
        self.witnesses.clear();
        self.witnesses.extend((0..table.vars.len()).filter(is_witness));
        true
    }

    /// Finds the least set around a column whose load cannot be mended, and lists its witnesses.
    fn find_set(&mut self, table: &Table<W>, why: &Explanation<'_>) -> Option<Fault> {
        let Self { spans, rows, assignment, set, .. } = self;
        for (index, &var) in table.vars.iter().enumerate() {
            table.cover.recall(why, var, &mut rows[index]);
        }
        if let Some((index, column)) = self.supposed {
            rows[index].fill(0);
            bits::insert(&mut rows[index], column);
        }
        assignment.repair(|index, word| rows[index][word], spans).err()?;
        let loads = || assignment.loads().iter().zip(&*spans);
        let (seed, fault) = match loads().position(|(&load, span)| load > span.high) {
            Some(column) => (column, Fault::Crowded),
            None => (loads().position(|(&load, span)| load < span.low)?, Fault::Starved),
        };
        set.clear();
        let (set, homes) = (&mut set[0], assignment.columns());
        bits::insert(set, seed);
        // A crowded set takes in where its variables could go, a starved one where they could come from.
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, &home) in homes.iter().enumerate() {
                let mut words = rows[index].iter().zip(&mut *set);
                if fault == Fault::Starved {
                    if words.any(|(row, set)| row & *set != 0) && !bits::contains(set, home) {
                        bits::insert(set, home);
                        has_grown = true;
                    }
                } else if bits::contains(set, home) {
                    for (row, set) in rows[index].iter().zip(&mut *set) {
                        has_grown |= row & !*set != 0;
                        *set |= row;
                    }
                }
            }
        }
        let is_witness =
            |&index: &usize| bits::contains(set, homes[index]) == (fault == Fault::Crowded);
        self.witnesses.clear();
        self.witnesses.extend((0..homes.len()).filter(is_witness));
        Some(fault)
    }

    /// States the counts of the set and its witnesses, if they are enough. What they have to spare
    /// goes first to leaving out counts, then to leaving out witnesses.
    fn state(&mut self, table: &Table<W>, why: &mut Explanation<'_>, fault: Fault) -> bool {
        let set = &self.set[0];
        let columns = || (0..).zip(set).flat_map(|(word, &bits)| bits::members(word, bits));
        // As lower bounds: of the counts of a starved set, and of their negations in a crowded one.
        let bound = |span: Span| if fault == Fault::Starved { span.low } else { -span.high };
        let room = if fault == Fault::Starved { table.vars.len() as i64 } else { 0 };
        let claimed: i64 = columns().map(|column| bound(self.spans[column])).sum();
        let mut surplus = self.witnesses.len() as i64 + claimed - room - 1;
        if surplus < 0 {
            return false;
        }
        for column in columns() {
            if let Some(count) = self.sources[column][fault as usize] {
                let view = if fault == Fault::Starved { count } else { -count };
                let gain = why.min(view) - why.given_min(view).max(bound(table.initial[column]));
                if gain <= surplus {
                    surplus -= gain;
                } else {
                    why.add_min(view);
                }
            }
        }
        let lacks = |column| bits::contains(set, column) == (fault == Fault::Starved);
        table.cover.list_values(lacks, &mut self.lacking);
        for &index in self.witnesses.iter().rev() {
            let var = table.vars[index];
            let is_free = self.supposed.is_some_and(|(moved, _)| moved == index)
                || meeting(&self.lacking, why.given_min(var), -why.given_min(-var)).is_empty();
            match (is_free, surplus) {
                (true, _) => {}
                (false, 0) => add_lack(why, var, &self.lacking),
                (false, _) => surplus -= 1,
            }
        }
        true
    }
}

/// The places of the sorted `ranges` that meet `min..=max`.
fn meeting(ranges: &[(i64, i64)], min: i64, max: i64) -> std::ops::Range<usize> {
    ranges.partition_point(|range| range.1 < min)..ranges.partition_point(|range| range.0 <= max)
}

/// Adds that `var` had no value of the sorted `ranges`.
fn add_lack(why: &mut Explanation<'_>, var: IntVar, ranges: &[(i64, i64)]) {
    let inside = meeting(ranges, why.min(var), why.max(var));
    if let Some(below) = ranges[..inside.start].last() {
        why.add(var.at_least(below.1 + 1));
    }
    if let Some(above) = ranges.get(inside.end) {
        why.add(var.at_most(above.0 - 1));
    }
    ranges[inside].iter().for_each(|&(first, last)| why.add_holes(var, first, last));
}
