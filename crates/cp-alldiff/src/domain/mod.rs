//! Domain consistency: the values of a Hall set, k variables with k values between them, leave
//! all other domains (Régin 1994).
//!
//! The variables are partitioned on the trail into cells that share no values: the strongly
//! connected components of the matching's graph, and one cell for those that reach a free value
//! (Gent, Miguel and Nightingale 2008). At a fixpoint no cell holds a smaller Hall set, so a new
//! one must contain a changed variable, and with it all that this variable reaches along
//! alternating paths. One walk from each changed variable therefore finds every split, and it may
//! stop at a free value, on having met the whole cell, or at a variable that did either.

mod matching;
mod pages;

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Saved, Setup, Store};

use crate::hall_set;
use crate::scope::Scope;
use matching::Matching;
use pages::Pages;

/// The cell of a fixed variable, whose value is left to value elimination.
const NO_CELL: i64 = -1;

pub(crate) struct HallSets {
    scope: Scope,
    matching: Matching,
    /// For each variable.
    cell: Vec<Saved>,
    /// For each cell. There are never more cells than variables.
    size: Vec<Saved>,
    last_cell: Saved,
    /// 1 if a variable has joined since the last run.
    has_grown: Saved,
    changed: Vec<usize>,
    words: Vec<(i64, u64)>,
    note: Vec<i64>,
}

impl HallSets {
    pub(crate) fn new(store: &Store, scope: Scope) -> Self {
        let count = scope.vars.len();
        let min = scope.vars.iter().map(|&var| store.min(var)).min().unwrap_or(0);
        let max = scope.vars.iter().map(|&var| store.max(var)).max().unwrap_or(0);
        Self {
            scope,
            matching: Matching::new(Pages::new(min, max, count), count),
            cell: Vec::with_capacity(count),
            size: Vec::with_capacity(count),
            last_cell: Saved::default(),
            has_grown: Saved::default(),
            changed: Vec::with_capacity(count),
            words: Vec::with_capacity(count),
            note: Vec::new(),
        }
    }

    /// Adds an unmatched variable; the others keep their mates (Vilím 2001, section 4.3).
    pub(crate) fn grow(&mut self, setup: &mut Setup<'_>, var: IntVar) {
        self.shrink(setup);
        let index = self.scope.push(setup, var);
        self.matching.resize(index + 1);
        self.matching.pages.expect(setup.min(var), setup.max(var));
        self.enrol(setup, index);
        setup.set(self.has_grown, 1);
    }

    fn enrol(&mut self, setup: &mut Setup<'_>, index: usize) {
        self.cell.push(setup.new_saved(0));
        self.size.push(setup.new_saved(0));
        let size = setup.get(self.size[0]);
        setup.set(self.size[0], size + 1);
        setup.watch_tagged(self.scope.vars[index], Event::Any, index);
    }

    #[inline]
    fn shrink(&mut self, store: &Store) {
        if self.scope.shrink(store) {
            let count = self.scope.vars.len();
            self.matching.resize(count);
            self.cell.truncate(count);
            self.size.truncate(count);
        }
    }

    /// A newcomer may share values with any cell, so all become one, and count as changed.
    fn merge_cells(&mut self, store: &mut Store) {
        self.changed.clear();
        for (index, &cell) in self.cell.iter().enumerate() {
            if store.get(cell) != NO_CELL {
                store.set(cell, 0);
                self.changed.push(index);
            }
        }
        store.set(self.size[0], self.changed.len() as i64);
        store.set(self.last_cell, 0);
        store.set(self.has_grown, 0);
    }

    /// Rematches the changed variables, and takes the fixed ones out of their cells.
    #[inline]
    fn repair(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let mut kept = 0;
        for position in 0..self.changed.len() {
            let index = self.changed[position];
            let var = self.scope.vars[index];
            if !store.contains(var, self.matching.mates[index])
                && !self.matching.augment(store, &self.scope, index)
            {
                self.note_visited(store, 1);
                return Err(Conflict);
            }
            if !store.is_fixed(var) {
                self.changed[kept] = index;
                kept += 1;
            } else if let Some(&size) = self.size.get(store.get(self.cell[index]) as usize) {
                store.set(size, store.get(size) - 1);
                store.set(self.cell[index], NO_CELL);
            }
        }
        self.changed.truncate(kept);
        Ok(())
    }

    /// Notes the variables visited as a Hall set; the first `unmatched` of them bring no value.
    fn note_visited(&mut self, store: &mut Store, unmatched: usize) {
        let Matching { visited, mates, .. } = &self.matching;
        let values = visited[unmatched..].iter().map(|&index| mates[index as usize]);
        hall_set::note(store, &mut self.note, visited, values);
    }

    /// Makes the Hall set just found a cell of its own, apart from the rest of `cell`.
    fn split(&mut self, store: &mut Store, cell: i64) -> Result<(), Conflict> {
        self.note_visited(store, 0);
        self.matching.reached_words(&mut self.words);
        let (new_cell, members) = (store.get(self.last_cell) + 1, self.matching.visited.len());
        let size = self.size[cell as usize];
        store.set(self.last_cell, new_cell);
        store.set(self.size[new_cell as usize], members as i64);
        store.set(size, store.get(size) - members as i64);
        for &index in &self.matching.visited {
            store.set(self.cell[index as usize], new_cell);
        }
        for (&var, &its_cell) in self.scope.vars.iter().zip(&self.cell) {
            if store.get(its_cell) == cell {
                for &(first, values) in &self.words {
                    store.remove_word(var, first, values)?;
                }
            }
        }
        Ok(())
    }
}

impl Propagator for HallSets {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        self.scope.attach(setup);
        self.last_cell = setup.new_saved(0);
        self.has_grown = setup.new_saved(0);
        (0..self.scope.vars.len()).for_each(|index| self.enrol(setup, index));
        setup.priority(Priority::LogLinear);
    }

    // Value elimination has a higher priority, so it is at its fixpoint. The variables that this
    // run narrows are the changed ones of the next.
    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        if self.scope.is_nearly_fixed(store) {
            // The changes are dropped: only growth can bring work back, and it revisits all.
            store.sleep();
            return Ok(());
        }
        self.shrink(store);
        self.changed.clear();
        while let Some(index) = store.next_changed() {
            self.changed.push(index);
        }
        if store.get(self.has_grown) == 1 {
            self.merge_cells(store);
        }
        self.matching.begin_run();
        self.repair(store)?;
        for position in 0..self.changed.len() {
            let index = self.changed[position];
            let cell = store.get(self.cell[index]);
            let size = store.get(self.size[cell as usize]) as usize;
            if size > 2 && self.matching.finds_hall_set(store, &self.scope, index, size) {
                self.split(store, cell)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        hall_set::explain(why, &self.scope.vars);
    }

    fn name(&self) -> &'static str {
        "alldifferent domains"
    }
}
