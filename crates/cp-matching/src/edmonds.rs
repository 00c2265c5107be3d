//! Edmonds's search for augmenting paths (1965), with blossoms kept as disjoint sets.

use std::mem::swap;

/// The mate of a vertex that has none.
pub(crate) const NONE: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Label {
    Unreached,
    /// The end of an alternating path of even length from the root.
    Even,
    /// Reached by paths of odd length only, or barred from the search.
    Odd,
}

/// A graph, a matching in it, and the alternating tree of the latest search.
#[derive(Clone, Debug)]
pub(crate) struct Edmonds {
    /// Each edge is listed at both ends.
    pub(crate) neighbours: Vec<Vec<u32>>,
    pub(crate) mate: Vec<usize>,
    label: Vec<Label>,
    /// The next vertex towards the root, on a path that leaves by an unmatched edge.
    link: Vec<usize>,
    /// Disjoint sets whose representatives are the bases of the blossoms.
    blossom: Vec<usize>,
    stamp: Vec<u64>,
    clock: u64,
    /// The even vertices in the order found, and how many have had their edges read.
    even: Vec<usize>,
    scanned: usize,
    odd: Vec<usize>,
}

impl Edmonds {
    pub(crate) fn new(neighbours: Vec<Vec<u32>>) -> Self {
        let vertices = neighbours.len();
        Self {
            neighbours,
            mate: vec![NONE; vertices],
            label: vec![Label::Unreached; vertices],
            link: vec![NONE; vertices],
            blossom: (0..vertices).collect(),
            stamp: vec![0; vertices],
            clock: 0,
            even: Vec::with_capacity(vertices),
            scanned: 0,
            odd: Vec::with_capacity(vertices),
        }
    }

    pub(crate) fn unmatch(&mut self, vertex: usize) {
        let mate = std::mem::replace(&mut self.mate[vertex], NONE);
        if mate != NONE {
            self.mate[mate] = NONE;
        }
    }

    /// Matches the unmatched `root` along an augmenting path, if there is one.
    pub(crate) fn augment(&mut self, root: usize) -> bool {
        self.plant(root);
        while self.scanned < self.even.len() {
            if let Some(mut end) = self.scan() {
                while end != NONE {
                    let inner = self.link[end];
                    self.mate[end] = inner;
                    end = std::mem::replace(&mut self.mate[inner], end);
                }
                return true;
            }
        }
        false
    }

    /// Keeps in `candidates` the neighbours that no perfect matching pairs with `vertex`. The
    /// current matching must be perfect.
    ///
    /// Without `vertex`, its mate is the one unmatched vertex, and another can take that role
    /// exactly if an even alternating path leads to it. The search stops when all are reached.
    pub(crate) fn keep_impossible_mates(&mut self, vertex: usize, candidates: &mut Vec<usize>) {
        let root = self.mate[vertex];
        self.plant(root);
        self.label[vertex] = Label::Odd;
        self.odd.push(vertex);
        self.mate[root] = NONE;
        loop {
            while candidates.pop_if(|last| self.label[*last] == Label::Even).is_some() {}
            if candidates.is_empty() || self.scanned == self.even.len() {
                break;
            }
            self.scan();
        }
        self.mate[root] = vertex;
        candidates.retain(|&other| self.label[other] != Label::Even);
    }

    /// The base of the blossom of the latest tree that holds `vertex`, if that is even.
    pub(crate) fn blossom_of(&mut self, vertex: usize) -> Option<usize> {
        (self.label[vertex] == Label::Even).then(|| self.base(vertex))
    }

    /// Whether `vertex` is in the latest tree.
    pub(crate) fn is_reached(&self, vertex: usize) -> bool {
        self.label[vertex] != Label::Unreached
    }

    /// Clears the last tree, in time proportional to its size, and starts one at `root`.
    fn plant(&mut self, root: usize) {
        for vertex in self.even.drain(..).chain(self.odd.drain(..)) {
            (self.label[vertex], self.blossom[vertex]) = (Label::Unreached, vertex);
        }
        self.scanned = 0;
        self.make_even(root);
    }

    fn make_even(&mut self, vertex: usize) {
        self.label[vertex] = Label::Even;
        self.even.push(vertex);
    }

    /// Reads the edges of the next even vertex. Returns an unmatched vertex if it meets one.
    fn scan(&mut self) -> Option<usize> {
        let vertex = self.even[self.scanned];
        self.scanned += 1;
        for index in 0..self.neighbours[vertex].len() {
            let other = self.neighbours[vertex][index] as usize;
            let label = self.label[other];
            match label {
                Label::Unreached => {
                    (self.label[other], self.link[other]) = (Label::Odd, vertex);
                    self.odd.push(other);
                    match self.mate[other] {
                        NONE => return Some(other),
                        mate => self.make_even(mate),
                    }
                }
                Label::Even if self.base(vertex) != self.base(other) => {
                    let base = self.common_base(vertex, other);
                    self.shrink(vertex, other, base);
                    self.shrink(other, vertex, base);
                }
                Label::Even | Label::Odd => {}
            }
        }
        None
    }

    fn base(&mut self, mut vertex: usize) -> usize {
        while self.blossom[vertex] != vertex {
            self.blossom[vertex] = self.blossom[self.blossom[vertex]];
            vertex = self.blossom[vertex];
        }
        vertex
    }

    /// Where the paths of two even vertices to the root meet. They are climbed in turns.
    fn common_base(&mut self, mut one: usize, mut other: usize) -> usize {
        self.clock += 1;
        loop {
            if one != NONE {
                let base = self.base(one);
                if std::mem::replace(&mut self.stamp[base], self.clock) == self.clock {
                    return base;
                }
                one = if self.mate[base] == NONE { NONE } else { self.link[self.mate[base]] };
            }
            swap(&mut one, &mut other);
        }
    }

    /// Merges the path from `vertex` up to `base` into the blossom closed by the edge to `across`.
    fn shrink(&mut self, mut vertex: usize, mut across: usize, base: usize) {
        while self.base(vertex) != base {
            self.link[vertex] = across;
            across = self.mate[vertex];
            if self.label[across] == Label::Odd {
                self.make_even(across);
            }
            for member in [vertex, across] {
                if self.blossom[member] == member {
                    self.blossom[member] = base;
                }
            }
            vertex = self.link[across];
        }
    }
}
