//! The cheapest 1-tree (Held and Karp 1970): a spanning tree of all vertices but the first, and
//! two edges at the first. Every tour is one. Prim's algorithm, O(m log m).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cp_core::Conflict;

use crate::adjacency::{Adjacency, NONE};

/// The vertex that stays out of the spanning tree.
pub(super) const APEX: usize = 0;
const ROOT: usize = 1;

/// The key of a link that every tour uses: it comes before any other.
pub(super) const REQUIRED: i64 = i64::MIN + 1;
/// As a vertex's best key: it is in the tree, so no link can improve on it.
const REACHED: i64 = i64::MIN;

/// An edge that is still possible.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) ends: [u32; 2],
    pub(super) weight: i64,
    pub(super) is_required: bool,
}

impl Link {
    #[inline]
    pub(super) fn across(&self, vertex: usize) -> usize {
        (self.ends[0] ^ self.ends[1]) as usize ^ vertex
    }
}

pub(super) struct OneTree {
    pub(super) links: Vec<Link>,
    pub(super) incident: Adjacency,
    /// Added to the weight of each link at the vertex. Every tour pays each twice.
    pub(super) penalty: Vec<i64>,
    /// The vertex's degree in the 1-tree, less two.
    pub(super) surplus: Vec<i64>,
    /// The link by which a vertex hangs in the tree. The apex and the root hold the apex's two.
    pub(super) hanger: Vec<usize>,
    pub(super) depth: Vec<u32>,
    best_key: Vec<i64>,
    heap: BinaryHeap<Reverse<(i64, u32)>>,
}

impl OneTree {
    pub(super) fn new(vertices: usize, edges: usize) -> Self {
        Self {
            links: Vec::with_capacity(edges),
            incident: Adjacency::new(vertices, 2 * edges),
            penalty: vec![0; vertices],
            surplus: vec![0; vertices],
            hanger: vec![NONE; vertices],
            depth: vec![0; vertices],
            best_key: vec![0; vertices],
            heap: BinaryHeap::with_capacity(edges),
        }
    }

    pub(super) fn set_links(&mut self, links: impl Iterator<Item = Link>) {
        self.links.clear();
        self.links.extend(links);
        self.incident.fill(|| {
            let links = self.links.iter().enumerate();
            links.flat_map(|(index, link)| link.ends.map(|end| (end as usize, index)))
        });
    }

    #[inline]
    pub(super) fn penalized(&self, link: &Link) -> i64 {
        link.weight + self.penalty[link.ends[0] as usize] + self.penalty[link.ends[1] as usize]
    }

    /// What the choice of links goes by.
    #[inline]
    pub(super) fn key(&self, link: usize) -> i64 {
        let link = &self.links[link];
        if link.is_required { REQUIRED } else { self.penalized(link) }
    }

    /// Builds the cheapest 1-tree under the penalties, and returns the bound that it proves.
    pub(super) fn build(&mut self) -> Result<i64, Conflict> {
        self.span()?;
        let mut cheapest = [(i64::MAX, NONE); 2];
        for link in self.incident.of(APEX) {
            let offer = (self.key(link), link);
            cheapest = [cheapest[0].min(offer), cheapest[1].min(cheapest[0].max(offer))];
        }
        (self.hanger[APEX], self.hanger[ROOT]) = (cheapest[0].1, cheapest[1].1);
        self.surplus.fill(-2);
        let mut bound = -2 * self.penalty.iter().sum::<i64>();
        for &link in &self.hanger {
            let link = self.links.get(link).ok_or(Conflict)?;
            bound += self.penalized(link);
            link.ends.iter().for_each(|&end| self.surplus[end as usize] += 1);
        }
        Ok(bound)
    }

    /// After a conflict in spanning, whether the tree had got to `vertex`.
    pub(super) fn has_reached(&self, vertex: usize) -> bool {
        self.best_key[vertex] == REACHED
    }

    /// The links of the tree that a new link between `ends` could replace.
    pub(super) fn cycle(&self, ends: [usize; 2]) -> impl Iterator<Item = usize> + Clone {
        let at_apex = ends.contains(&APEX);
        let [mut one, mut other] = if at_apex { [APEX; 2] } else { ends };
        let path = std::iter::from_fn(move || {
            if self.depth[one] < self.depth[other] {
                std::mem::swap(&mut one, &mut other);
            }
            let link = (one != other).then(|| self.hanger[one])?;
            one = self.links[link].across(one);
            Some(link)
        });
        self.hanger[..if at_apex { 2 } else { 0 }].iter().copied().chain(path)
    }

    fn span(&mut self) -> Result<(), Conflict> {
        self.best_key.fill(i64::MAX);
        self.best_key[APEX] = REACHED;
        self.heap.clear();
        let mut vertex = ROOT;
        for _ in 2..self.hanger.len() {
            self.best_key[vertex] = REACHED;
            // A required link is taken at once, which saves most of the work on the heap.
            let mut next = NONE;
            for link in self.incident.of(vertex) {
                let (other, key) = (self.links[link].across(vertex), self.key(link));
                if key < self.best_key[other] {
                    (self.best_key[other], self.hanger[other]) = (key, link);
                    self.depth[other] = self.depth[vertex] + 1;
                    if key == REQUIRED && next == NONE {
                        next = other;
                    } else {
                        self.heap.push(Reverse((key, other as u32)));
                    }
                }
            }
            while next == NONE || self.best_key[next] == REACHED {
                next = self.heap.pop().ok_or(Conflict)?.0.1 as usize;
            }
            vertex = next;
        }
        Ok(())
    }
}
