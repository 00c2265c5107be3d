//! Two rows in lexicographic order (Frisch, Hnich, Kiziltan, Miguel and Walsh 2002).
//!
//! The head is the first column in which the lower row can still be less. There it must be at most
//! the upper row, and less if the columns after it cannot be in order. The head only moves forward,
//! and a run looks past it only as far as the columns are tied.

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Saved, Setup, Store};

pub(crate) struct Pair {
    /// The lower and the upper variable of each column.
    columns: Vec<(IntVar, IntVar)>,
    /// Whether some column must differ.
    strict: bool,
    head: Saved,
}

impl Pair {
    pub(crate) fn new(lower: &[IntVar], upper: &[IntVar], strict: bool) -> Self {
        let mut strict = lower.len() + usize::from(strict) > upper.len();
        let mut columns = Vec::new();
        for (&low, &high) in lower.iter().zip(upper) {
            // Two shifts of one variable compare the same way at every value.
            if low - low.offset() != high - high.offset() {
                columns.push((low, high));
            } else if low != high {
                strict = low.offset() > high.offset();
                break;
            }
        }
        Self { columns, strict, head: Saved::default() }
    }

    /// If the columns from `first` on cannot be in order, the one that decides it, or their end.
    fn refutation(&self, store: &Store, first: usize) -> Option<usize> {
        for (column, &(low, high)) in self.columns.iter().enumerate().skip(first) {
            if store.min(low) != store.max(high) {
                return (store.min(low) > store.max(high)).then_some(column);
            }
        }
        self.strict.then_some(self.columns.len())
    }
}

/// Adds that the lower variable was at least `gap` above the upper one.
fn add_excess(why: &mut Explanation<'_>, (low, high): (IntVar, IntVar), gap: i64) {
    let least = why.max(high) + gap;
    why.add(low.at_least(least));
    why.add(high.at_most(least - gap));
}

impl Propagator for Pair {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        for &(low, high) in &self.columns {
            setup.watch(low, Event::Min);
            setup.watch(high, Event::Max);
        }
        setup.priority(Priority::Constant);
        setup.idempotent();
        self.head = setup.new_saved(0);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let mut head = store.get(self.head) as usize;
        let mut refutation = self.refutation(store, head + 1);
        while let Some(&(low, high)) = self.columns.get(head) {
            let gap = i64::from(refutation.is_some());
            if store.min(low) + gap > store.min(high) || store.max(low) + gap > store.max(high) {
                let end = refutation.unwrap_or(head) as i64;
                store.note(&[head as i64, end, 0]);
                store.set_min(high, store.min(low) + gap)?;
                store.note(&[head as i64, end, 1]);
                store.set_max(low, store.max(high) - gap)?;
            }
            if store.max(low) < store.min(high) {
                store.retire();
            }
            if gap == 1 || store.min(low) != store.max(high) {
                store.set(self.head, head as i64);
                return Ok(());
            }
            head += 1;
            // A tied column leaves the verdict on the rest as it was.
            let is_tied = |&(low, high): &(IntVar, IntVar)| store.min(low) == store.max(high);
            if !self.columns.get(head).is_some_and(is_tied) {
                refutation = self.refutation(store, head + 1);
            }
        }
        if self.strict {
            store.note(&[head as i64, head as i64, 0]);
            return Err(Conflict);
        }
        store.retire();
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[head, end, is_mirrored] = why.note() else { return why.whole_domains() };
        let (head, end) = (head as usize, end as usize);
        for (column, &pair) in self.columns.iter().enumerate().take(end + 1) {
            if column != head {
                add_excess(why, pair, i64::from(column == end));
            }
        }
        if let Some(&(low, high)) = self.columns.get(head) {
            let (from, to) = if is_mirrored == 1 { (-high, -low) } else { (low, high) };
            match why.concluded_min(to) {
                Some(bound) => why.add(from.at_least(bound - i64::from(end > head))),
                None => why.add_min(from),
            }
        }
    }

    fn name(&self) -> &'static str {
        "lex"
    }
}
