//! Supports for most edges of a large sparse graph, at a linear cost for each halving of the doubtful ones.
//!
//! Putting one end of each matched pair on the left leaves a bipartite graph of about half the edges. Its
//! alternating cycles are the whole graph's too, and strong components find them all at once.

use cp_core::StrongComponents;

use crate::edmonds::Edmonds;

/// Rounds go on while at least this many edges are in doubt, and the last took a quarter of them.
const FEWEST_DOUBTS: usize = 8;

#[derive(Default)]
pub(crate) struct Halves {
    is_left: Vec<bool>,
    components: StrongComponents,
    /// The state of a generator of bits (Marsaglia 2003).
    bits: u64,
}

impl Halves {
    /// Drops from `doubts` edges that are in some perfect matching. The graph's own is perfect on
    /// `vertices`, which have no other neighbours.
    pub(crate) fn support(
        &mut self,
        graph: &Edmonds,
        vertices: impl Iterator<Item = usize> + Clone,
        doubts: &mut Vec<(usize, usize)>,
    ) {
        let mut before = usize::MAX;
        while doubts.len() >= FEWEST_DOUBTS && doubts.len() <= before / 4 * 3 {
            before = doubts.len();
            self.is_left.clear();
            self.is_left.resize(graph.mate.len(), false);
            for vertex in vertices.clone().filter(|&vertex| vertex < graph.mate[vertex]) {
                let left = if self.coin() { vertex } else { graph.mate[vertex] };
                self.is_left[left] = true;
            }
            let Self { is_left, components, .. } = self;
            // An arc leaves a left vertex for a right one, and goes on to that one's mate.
            components.compute(is_left.len(), |vertex, cursor| {
                let rest = if is_left[vertex] { &graph.neighbours[vertex][*cursor..] } else { &[] };
                let place = rest.iter().position(|&other| !is_left[other as usize])?;
                *cursor += place + 1;
                Some(graph.mate[rest[place] as usize])
            });
            let component = |vertex: usize| {
                components.component(if is_left[vertex] { vertex } else { graph.mate[vertex] })
            };
            doubts.retain(|&(one, other)| {
                is_left[one] == is_left[other] || component(one) != component(other)
            });
        }
    }

    fn coin(&mut self) -> bool {
        self.bits = self.bits.max(1);
        self.bits ^= self.bits << 13;
        self.bits ^= self.bits >> 7;
        self.bits ^= self.bits << 17;
        self.bits >> 32 & 1 == 1
    }
}
