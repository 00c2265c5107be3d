//! Removes the edges that are in no perfect matching (Régin 1999; Vilím 2001, section 3.2).
//!
//! One perfect matching is kept between calls and repaired. One alternating search then decides
//! all edges of one vertex. The complete filter searches from every vertex with an edge in doubt; the
//! fast one goes on only while it removes values, so that each search but the last is paid for by a removal.
//!
//! Fixed points are handled by a second copy of the graph, in which an item that may stay alone
//! is joined to its twin: a perfect matching of both copies is a solution in each.

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Setup, Store};

use crate::Rule;
use crate::edmonds::{Edmonds, NONE};
use crate::halves::Halves;
use crate::tutte::Tutte;

/// A graph is sparse if it has this many vertices for each neighbour of an average one.
const SPARSE: usize = 8;

/// The kinds of notes.
const UNMATCHABLE: i64 = 0;
const MIRRORED: i64 = 1;

pub(crate) struct Filter {
    partners: Vec<IntVar>,
    rule: Rule,
    graph: Edmonds,
    /// The items that were not fixed when the run began.
    open: Vec<usize>,
    candidates: Vec<usize>,
    /// In a sparse graph, the edges without a known support, by their lower end.
    doubts: Vec<(usize, usize)>,
    halves: Halves,
    /// Where the fast filter starts next, so that every item gets its turn.
    turn: usize,
    tutte: Tutte,
}

impl Filter {
    pub(crate) fn new(store: &Store, partners: &[IntVar], rule: Rule) -> Self {
        let items = partners.len();
        let has_twins = (0..items).any(|item| store.contains(partners[item], item as i64));
        let vars = partners.iter().cycle().take(if has_twins { 2 * items } else { items });
        let lists: Vec<_> = vars.map(|&var| Vec::with_capacity(store.size(var) as usize)).collect();
        Self {
            partners: partners.to_vec(),
            rule,
            tutte: Tutte::new(store, partners, lists.len()),
            graph: Edmonds::new(lists),
            open: Vec::with_capacity(items),
            candidates: Vec::with_capacity(items),
            doubts: Vec::new(),
            halves: Halves::default(),
            turn: 0,
        }
    }

    /// The value of `item` that the edge from one of its copies to `vertex` stands for.
    fn value_of(&self, vertex: usize) -> i64 {
        vertex.checked_sub(self.partners.len()).unwrap_or(vertex) as i64
    }

    /// Reads the graph of the unfixed items, and drops the pairs that are no longer in it. The
    /// channel has the higher priority, so the domains are symmetric and fixed items are apart.
    fn read_graph(&mut self, store: &Store) {
        let items = self.partners.len();
        self.open.clear();
        self.open.extend((0..items).filter(|&item| !store.is_fixed(self.partners[item])));
        for &item in &self.open {
            let var = self.partners[item];
            for vertex in (item..self.graph.mate.len()).step_by(items) {
                let (own_copy, other_copy) = if vertex < items { (0, items) } else { (items, 0) };
                let list = &mut self.graph.neighbours[vertex];
                list.clear();
                list.extend(store.values(var).map(|value| {
                    let copy = if value as usize == item { other_copy } else { own_copy };
                    (copy + value as usize) as u32
                }));
                let mate = self.graph.mate[vertex];
                if mate != NONE && !store.contains(var, self.value_of(mate)) {
                    self.graph.unmatch(vertex);
                }
            }
        }
    }

    fn repair(&mut self) -> Result<(), Conflict> {
        for &item in &self.open {
            for vertex in (item..self.graph.mate.len()).step_by(self.partners.len()) {
                if self.graph.mate[vertex] == NONE && !self.graph.augment(vertex) {
                    return Err(Conflict);
                }
            }
        }
        Ok(())
    }

    /// Filters the edges from `item` to the vertices from `first` on. Tells whether any went.
    fn filter(&mut self, store: &mut Store, item: usize, first: usize) -> Result<bool, Conflict> {
        let neighbours = self.graph.neighbours[item].iter().map(|&other| other as usize);
        self.candidates.clear();
        self.candidates.extend(neighbours.filter(|&other| other >= first));
        self.filter_candidates(store, item)
    }

    /// Filters all edges, after most have found support in bulk.
    fn filter_sparse(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let (graph, items) = (&self.graph, self.partners.len());
        self.doubts.clear();
        for &item in &self.open {
            let others = graph.neighbours[item].iter().map(|&other| other as usize);
            self.doubts.extend(
                others
                    .filter(|&other| other > item && other != graph.mate[item])
                    .map(|other| (item, other)),
            );
        }
        let vertices = self.open.iter().flat_map(|&item| (item..graph.mate.len()).step_by(items));
        self.halves.support(graph, vertices, &mut self.doubts);
        while let Some(&(item, _)) = self.doubts.last() {
            let first = self.doubts.partition_point(|doubt| doubt.0 < item);
            self.candidates.clear();
            self.candidates.extend(self.doubts.drain(first..).map(|doubt| doubt.1));
            self.filter_candidates(store, item)?;
        }
        Ok(())
    }

    fn filter_candidates(&mut self, store: &mut Store, item: usize) -> Result<bool, Conflict> {
        self.graph.keep_impossible_mates(item, &mut self.candidates);
        let (var, size) = (self.partners[item], store.size(self.partners[item]));
        for &other in &self.candidates {
            let value = self.value_of(other);
            store.note(&[UNMATCHABLE, item as i64, other as i64]);
            store.remove(var, value)?;
            store.note(&[MIRRORED, item as i64, value]);
            store.remove(self.partners[value as usize], item as i64)?;
        }
        Ok(store.size(var) < size)
    }
}

impl Propagator for Filter {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.partners, Event::Any);
        setup.priority(match self.rule {
            Rule::Complete => Priority::Quadratic,
            Rule::Fast => Priority::LogLinear,
        });
        // Edges that are in no perfect matching do not change which others are.
        setup.idempotent();
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.read_graph(store);
        self.repair()?;
        let ends: usize = self.open.iter().map(|&item| self.graph.neighbours[item].len()).sum();
        if self.rule == Rule::Complete && SPARSE * ends <= self.open.len().pow(2) {
            return self.filter_sparse(store);
        }
        for place in 0..self.open.len() {
            if self.rule == Rule::Complete {
                self.filter(store, self.open[place], self.open[place])?;
            } else {
                self.turn = (self.turn + 1) % self.open.len();
                if !self.filter(store, self.open[self.turn], 0)? {
                    break;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        match *why.note() {
            [MIRRORED, item, value] => why.add(self.partners[item as usize].differs(value)),
            [UNMATCHABLE, item, other] => {
                self.tutte.explain(why, &self.partners, [item as usize, other as usize]);
            }
            _ => self.tutte.explain(why, &self.partners, [NONE; 2]),
        }
    }

    fn name(&self) -> &'static str {
        match self.rule {
            Rule::Complete => "symmetric alldifferent complete",
            Rule::Fast => "symmetric alldifferent fast",
        }
    }
}
