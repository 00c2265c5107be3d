//! The reason of a positive cycle: the conditions of its arcs.
//!
//! Propagation finds the cycle that pushes hardest, which may be long. An arc across it replaces
//! the stretch that it skips if that saves conditions and the cycle stays positive.

use cp_core::Explanation;

use super::{Arc, Node};

/// A node of the cycle, with the delays and the conditions on the way to it.
#[derive(Clone, Copy, Default)]
struct Stop {
    node: usize,
    length: i128,
    conditions: i64,
}

#[derive(Default)]
pub(super) struct Shortcuts {
    /// The first node is also the last.
    stops: Vec<Stop>,
    /// For each node, its last place among the stops, or 0.
    places: Vec<usize>,
}

impl Shortcuts {
    /// Explains the cycle whose arcs the note lists, from the last to the first.
    pub(super) fn explain(&mut self, nodes: &[Node], why: &mut Explanation<'_>) {
        let Self { stops, places } = self;
        let ids = why.note().as_chunks::<2>().0;
        let Some(&[first, _]) = ids.last() else { return why.whole_domains() };
        let own_arc = |place: usize| {
            let [from, position] = ids[ids.len() - 1 - place];
            &nodes[from as usize].arcs[position as usize]
        };
        let price = |why: &Explanation<'_>, arc: &Arc| i64::from(why.given_min(arc.condition) < 0);
        places.resize(nodes.len(), 0);
        stops.clear();
        stops.push(Stop { node: first as usize, ..Stop::default() });
        for place in 0..ids.len() {
            let (arc, before) = (own_arc(place), stops[place]);
            places[arc.target_node as usize] = place + 1;
            stops.push(Stop {
                node: arc.target_node as usize,
                length: before.length + i128::from(arc.delay),
                conditions: before.conditions + price(why, arc),
            });
        }
        let (mut place, mut surplus) = (0, stops[ids.len()].length - 1);
        while place < ids.len() {
            let here = stops[place];
            let end = |arc: &Arc| places[arc.target_node as usize];
            let loss = |arc: &Arc| stops[end(arc)].length - here.length - i128::from(arc.delay);
            let usable = nodes[here.node].arcs.iter().filter(|arc| {
                end(arc) > place && loss(arc) <= surplus && why.min(arc.condition) >= 0
            });
            let saving = |arc: &&Arc| stops[end(arc)].conditions - price(why, arc);
            let arc = usable.chain([own_arc(place)]).max_by_key(saving).unwrap_or(own_arc(place));
            why.add(arc.condition.at_least(0));
            (place, surplus) = (end(arc), surplus - loss(arc));
        }
        stops.iter().for_each(|stop| places[stop.node] = 0);
    }
}
