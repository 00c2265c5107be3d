//! The reasons of the Held-Karp bound.
//!
//! The cheapest 1-tree is built again under the noted penalties, with the conclusion taken to be
//! false. It is too heavy, or there is none. A lost edge matters only if it is lighter than a link
//! that it could replace, and a required one only if a lighter edge could replace it. Leaving either
//! out of the reason lowers the bound by at most that difference, which is done while there is
//! weight to spare.

use cp_core::{Atom, Explanation, IntVar, Relation};

use super::Edge;
use super::one_tree::{APEX, Link, OneTree};

pub(super) struct TreeReasons {
    tree: OneTree,
    /// The edge of each link.
    kept: Vec<usize>,
    lost: Vec<usize>,
    /// For each link of the tree, the least weight of an edge that could replace it.
    rival: Vec<i64>,
    in_tree: Vec<bool>,
}

/// Whether `premise` alone makes `atom` true.
fn implies(premise: Atom, atom: Atom) -> bool {
    if premise.var().index() != atom.var().index() {
        return false;
    }
    let agrees = premise.var().is_negated() == atom.var().is_negated();
    // The premise's value, as the atom's view sees it.
    let value = if agrees { premise.value() } else { -premise.value() };
    match (premise.relation(), atom.relation()) {
        (Relation::AtLeast, Relation::AtLeast) => agrees && value >= atom.value(),
        (Relation::AtLeast, Relation::NotEqual) if agrees => value > atom.value(),
        (Relation::AtLeast, Relation::NotEqual) => value < atom.value(),
        (Relation::Equal, Relation::AtLeast) => value >= atom.value(),
        (Relation::Equal, Relation::NotEqual) => value != atom.value(),
        _ => premise == atom,
    }
}

/// Whether `atom` follows from the negated conclusion.
fn is_supposed(why: &Explanation<'_>, atom: Atom) -> bool {
    why.conclusion().is_some_and(|conclusion| implies(!conclusion, atom))
}

/// Whether `atom` needs no reason.
fn is_free(why: &Explanation<'_>, atom: Atom) -> bool {
    let given = |var: IntVar| var.at_least(why.given_min(var));
    let (low, high) = (given(atom.var()), given(-atom.var()));
    is_supposed(why, atom)
        || implies(low, atom)
        || implies(high, atom)
        || atom.relation() == Relation::Equal && low.value() == -high.value()
}

fn state(why: &mut Explanation<'_>, atom: Atom) {
    if !is_supposed(why, atom) {
        why.add(atom);
    }
}

impl TreeReasons {
    pub(super) fn new(vertices: usize, edges: usize) -> Box<Self> {
        Box::new(Self {
            tree: OneTree::new(vertices, edges),
            kept: Vec::with_capacity(edges),
            lost: Vec::with_capacity(edges),
            rival: Vec::with_capacity(edges),
            in_tree: Vec::with_capacity(edges),
        })
    }

    /// Explains a change or a conflict whose note is the penalties. Tells whether it could.
    pub(super) fn explain(
        &mut self,
        why: &mut Explanation<'_>,
        edges: &[Edge],
        (scale, heaviest): (i64, i64),
        total: IntVar,
    ) -> bool {
        self.recall(why, edges, scale);
        let at_apex = |edge: &Edge| edge.ends.contains(&APEX);
        if self.tree.incident.of(APEX).len() < 2 {
            self.state_lost(why, edges, at_apex);
            return true;
        }
        let Ok(bound) = self.tree.build() else {
            let is_reached = |edge: &Edge| edge.ends.map(|end| self.tree.has_reached(end));
            let crosses =
                |edge: &Edge| !at_apex(edge) && is_reached(edge)[0] != is_reached(edge)[1];
            self.state_lost(why, edges, crosses);
            return true;
        };
        self.in_tree.clear();
        self.in_tree.resize(self.kept.len(), false);
        self.tree.hanger.iter().for_each(|&link| self.in_tree[link] = true);
        let is_shut_out = |&link: &usize| self.tree.links[link].is_required && !self.in_tree[link];
        if let Some(link) = (0..self.kept.len()).find(is_shut_out) {
            // It closes a cycle of required links, or is a third at the apex.
            let cycle = self.tree.cycle(edges[self.kept[link]].ends).chain([link]);
            cycle.for_each(|link| state(why, edges[self.kept[link]].used));
            return true;
        }
        let concluded = why.concluded_min(total);
        let ceiling = concluded.map_or(why.max(total), |min| min - 1).min(heaviest);
        let mut surplus = i128::from(bound) - i128::from(ceiling) * i128::from(scale) - 1;
        if surplus < 0 {
            return false;
        }
        self.state_edges(why, edges, scale, &mut surplus);
        if concluded.is_none() && ceiling < heaviest {
            why.add(total.at_most(ceiling + (surplus / i128::from(scale)) as i64));
        }
        true
    }

    fn recall(&mut self, why: &Explanation<'_>, edges: &[Edge], scale: i64) {
        let holds = |atom| is_supposed(why, atom) || !is_supposed(why, !atom) && why.is_true(atom);
        self.kept.clear();
        self.lost.clear();
        for (index, edge) in edges.iter().enumerate() {
            if holds(!edge.used) { &mut self.lost } else { &mut self.kept }.push(index);
        }
        self.tree.penalty.copy_from_slice(why.note());
        let kept = self.kept.iter().map(|&index| &edges[index]);
        self.tree.set_links(kept.map(|edge| edge.link(scale, holds(edge.used))));
    }

    fn state_lost(&self, why: &mut Explanation<'_>, edges: &[Edge], picks: impl Fn(&Edge) -> bool) {
        let lost = self.lost.iter().map(|&index| &edges[index]);
        lost.filter(|edge| picks(edge)).for_each(|edge| state(why, !edge.used));
    }

    /// States the lost and the required edges that `surplus` does not pay for.
    fn state_edges(
        &mut self,
        why: &mut Explanation<'_>,
        edges: &[Edge],
        scale: i64,
        surplus: &mut i128,
    ) {
        let Self { tree, kept, lost, rival, in_tree } = self;
        let mut affords = |price: i64| {
            let is_cheap = i128::from(price) <= *surplus;
            *surplus -= if is_cheap { price.max(0).into() } else { 0 };
            is_cheap
        };
        let weight = |link: usize| tree.penalized(&tree.links[link]);
        let used = |link: usize| edges[kept[link]].used;
        let is_settled = |link: usize| tree.links[link].is_required && is_free(why, used(link));
        let open = tree.hanger.iter().filter(|&&link| !is_settled(link));
        let dearest = open.map(|&link| weight(link)).max().unwrap_or(i64::MIN);
        rival.clear();
        rival.resize(kept.len(), i64::MAX);
        let outside =
            (0..kept.len()).filter(|&link| !in_tree[link]).map(|link| (kept[link], false));
        for (index, is_lost) in outside.chain(lost.iter().map(|&index| (index, true))) {
            let edge = &edges[index];
            let own = tree.penalized(&edge.link(scale, false));
            if own >= dearest || is_lost && is_free(why, !edge.used) {
                continue;
            }
            let cycle = tree.cycle(edge.ends);
            let optional = cycle.clone().filter(|&link| !tree.links[link].is_required);
            // At this weight the edge would replace no link that the tree is free to drop.
            let harmless = optional.map(weight).fold(own, i64::max);
            if is_lost && !affords(harmless - own) {
                why.add(!edge.used);
            } else {
                cycle.for_each(|link| rival[link] = rival[link].min(harmless));
            }
        }
        for &link in tree.hanger.iter().filter(|&&link| tree.links[link].is_required) {
            if !is_free(why, used(link)) && !affords(weight(link).saturating_sub(rival[link])) {
                why.add(used(link));
            }
        }
    }
}

impl Edge {
    #[inline]
    pub(super) fn link(&self, scale: i64, is_required: bool) -> Link {
        Link { ends: self.ends.map(|end| end as u32), weight: self.weight * scale, is_required }
    }
}
