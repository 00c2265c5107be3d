//! The flow filter (Régin 1996; Vilím 2001, section 3.3, theorem 2).
//!
//! Given one feasible assignment, a variable can move to another column exactly if the move lies
//! on a cycle of the residual graph. A variable's vertex has one way in, from its column, so it
//! is merged into that column. What is left is a graph on the columns and the sink, whose arcs
//! out of a column are the union of its variables' rows. With n variables and d columns, a run
//! costs O((n + d) · d / 64), and as much again for each unit of flow to repair.

mod assignment;
mod components;

use std::rc::Rc;

use cp_core::{Conflict, Event, Explanation, Priority, Propagator, Setup, Store};

use crate::bits::{self, Sets, Width};
use crate::reasons::Reasons;
use crate::table::{Span, Table};
pub(crate) use assignment::Assignment;
use components::Components;

pub(crate) struct Flow<W> {
    table: Rc<Table<W>>,
    spans: Vec<Span>,
    assignment: Assignment<W>,
    arcs: Sets<W>,
    components: Components<W>,
    reasons: Option<Box<Reasons<W>>>,
}

impl<W: Width> Flow<W> {
    pub(crate) fn new(table: Rc<Table<W>>) -> Self {
        let columns = table.cover.columns();
        Self {
            spans: vec![Span::default(); columns],
            assignment: Assignment::new(table.vars.len(), columns, table.width),
            arcs: Sets::new(columns + 1, table.width),
            components: Components::new(columns + 1, table.width),
            reasons: None,
            table,
        }
    }

    #[inline]
    fn build_residual_graph(&mut self, store: &Store) {
        self.arcs.clear();
        for (index, &column) in self.assignment.columns().iter().enumerate() {
            for (arcs, row) in self.arcs[column].iter_mut().zip(self.table.row(store, index)) {
                *arcs |= row;
            }
        }
        let sink = self.spans.len();
        for (column, (span, &load)) in self.spans.iter().zip(self.assignment.loads()).enumerate() {
            if load < span.high {
                bits::insert(&mut self.arcs[column], sink);
            }
            if load > span.low {
                bits::insert(&mut self.arcs[sink], column);
            }
        }
    }
}

impl<W: Width> Propagator for Flow<W> {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.table.vars, Event::Any);
        self.table.watch_counts(setup);
        setup.priority(Priority::LogLinear);
        setup.idempotent();
    }

    // The counting filter has a higher priority, so the rows are current and no span is empty.
    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.table.read_spans(store, &mut self.spans);
        self.assignment.repair(|index, word| self.table.word(store, index, word), &self.spans)?;
        self.build_residual_graph(store);
        self.components.compute(&mut self.arcs);
        for (index, &column) in self.assignment.columns().iter().enumerate() {
            let component = self.components.members(column);
            self.table.prune(store, index, None, |word| !component[word])?;
        }
        // A column's load can only change along a cycle through the sink.
        let sink = self.spans.len();
        for (column, (span, &load)) in
            self.spans.iter_mut().zip(self.assignment.loads()).enumerate()
        {
            if !self.components.are_together(column, sink) {
                *span = Span { low: load, high: load };
            }
        }
        self.table.write_spans(store, &self.spans)
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        self.reasons.get_or_insert_with(|| Reasons::new(&self.table)).explain(&self.table, why);
    }

    fn name(&self) -> &'static str {
        "cardinality flow"
    }
}
