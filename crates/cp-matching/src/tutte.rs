//! Tutte sets as the reasons of the filters (Tutte 1947).
//!
//! If a removed pair were taken, the other vertices would have no perfect matching. A search for
//! an augmenting path then fails, and leaves blossoms, each of an odd size, whose only neighbours
//! are a set of fewer vertices. The reason is the lost edges from the blossoms to all others.

use cp_core::{Explanation, IntVar, Store};

use crate::edmonds::{Edmonds, NONE};

pub(crate) struct Tutte {
    /// For each item, the words of its domain at posting.
    posted: Vec<u64>,
    /// The graph at the moment of the latest reason. Its matching is the start of the next.
    graph: Option<Edmonds>,
    vertices: usize,
}

/// The vertices that `vertex` was joined to at posting. Those from `items` on are the second copy.
fn posted_neighbours(posted: &[u64], items: usize, vertex: usize) -> impl Iterator<Item = usize> {
    let (item, words) = (vertex % items, items.div_ceil(64));
    let values = posted[item * words..][..words].iter().enumerate().flat_map(|(word, &bits)| {
        let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * word + rest.trailing_zeros() as usize)
    });
    values.map(move |value| if (value == item) == (vertex < items) { items + value } else { value })
}

impl Tutte {
    pub(crate) fn new(store: &Store, partners: &[IntVar], vertices: usize) -> Self {
        let firsts = (0..partners.len() as i64).step_by(64);
        let words = partners
            .iter()
            .flat_map(|&var| firsts.clone().map(move |first| store.word(var, first)));
        Self { posted: words.collect(), graph: None, vertices }
    }

    /// Adds why the vertices that are not `taken` have no perfect matching.
    pub(crate) fn explain(
        &mut self,
        why: &mut Explanation<'_>,
        partners: &[IntVar],
        taken: [usize; 2],
    ) {
        let (items, vertices) = (partners.len(), self.vertices);
        let others = |vertex| {
            posted_neighbours(&self.posted, items, vertex).filter(|other| !taken.contains(other))
        };
        let graph = self.graph.get_or_insert_with(|| Edmonds::new(vec![Vec::new(); vertices]));
        let lack = |one: usize, other: usize| partners[one % items].differs((other % items) as i64);
        // Half way through a removal, only one end knows of it.
        let excuse = |why: &Explanation<'_>, one, other| {
            [lack(one, other), lack(other, one)].into_iter().find(|&atom| why.is_true(atom))
        };
        graph.neighbours.iter_mut().for_each(Vec::clear);
        for vertex in (0..vertices).filter(|vertex| !taken.contains(vertex)) {
            for other in others(vertex).filter(|&other| other > vertex) {
                if excuse(why, vertex, other).is_none() {
                    graph.neighbours[vertex].push(other as u32);
                    graph.neighbours[other].push(vertex as u32);
                }
            }
        }
        for vertex in 0..vertices {
            if !graph.neighbours[vertex].contains(&(graph.mate[vertex] as u32)) {
                graph.unmatch(vertex);
            }
        }
        let is_stuck = (0..vertices).any(|vertex| {
            graph.mate[vertex] == NONE && !taken.contains(&vertex) && !graph.augment(vertex)
        });
        debug_assert!(is_stuck, "there is a perfect matching after all");
        if !is_stuck {
            return why.whole_domains();
        }
        for vertex in 0..vertices {
            let Some(blossom) = graph.blossom_of(vertex) else { continue };
            for other in others(vertex) {
                let is_needed = match graph.blossom_of(other) {
                    Some(its_blossom) => its_blossom != blossom && vertex < other,
                    None => !graph.is_reached(other),
                };
                if is_needed {
                    why.add(excuse(why, vertex, other).unwrap_or(lack(vertex, other)));
                }
            }
        }
    }
}
