//! A network of difference constraints.

mod shortcuts;

use std::cmp::Reverse;
use std::collections::HashMap;

use cp_core::{
    Atom, Conflict, Constraint, Event, Explanation, IntVar, Model, PostError, Priority, Propagator,
    Relation, Setup, Store, StrongComponents,
};

/// Inequalities `before ≤ after`, propagated together. Delays go into the views:
/// `add(start + 5, next)` or `add(task.end(), other.start())`.
///
/// Bounds travel along the network by Bellman-Ford, from the variables that changed only. A
/// condition is made false as soon as its inequality cannot hold within the bounds.
#[derive(Clone, Debug, Default)]
pub struct Precedences(Vec<(Atom, IntVar, IntVar)>);

impl Precedences {
    /// An empty network.
    pub fn new() -> Self {
        Self::default()
    }

    /// Requires `before ≤ after`.
    pub fn add(&mut self, before: IntVar, after: IntVar) -> &mut Self {
        self.add_if(Atom::TRUE, before, after)
    }

    /// Requires `before ≤ after` if `condition`, which must be a bound such as `b.at_least(1)`.
    pub fn add_if(&mut self, condition: Atom, before: IntVar, after: IntVar) -> &mut Self {
        self.0.push((condition, before, after));
        self
    }
}

impl Constraint for Precedences {
    fn post(self, model: &mut Model) -> Result<(), PostError> {
        let mut network = Network::default();
        let mut numbers = HashMap::new();
        for (condition, before, after) in self.0 {
            model.check(&[condition.var(), before, after])?;
            if condition.relation() != Relation::AtLeast {
                return Err(PostError::invalid("precedences", "a condition must be a bound"));
            }
            if model.is_false(condition) || model.max(before) <= model.min(after) {
                continue;
            }
            let [from, to] = [before, after].map(|view| network.node_of(view, &mut numbers));
            let delay = before.offset() - after.offset();
            // Each inequality pushes lower bounds forwards and upper bounds backwards.
            let forwards = network.connect(from, to, delay, condition);
            let backwards = network.connect(to ^ 1, from ^ 1, delay, condition);
            if !model.is_true(condition) {
                network.conditional.push([forwards, backwards]);
            }
        }
        model.post(network).map(drop)
    }
}

/// `target ≥ source + delay` if `condition`. The source is the node that lists the arc.
#[derive(Clone, Copy)]
struct Arc {
    target: IntVar,
    /// True if its least value is at least 0.
    condition: IntVar,
    delay: i64,
    target_node: u32,
}

/// A variable or its negation. Nodes `2k` and `2k + 1` are each other's negations.
struct Node {
    var: IntVar,
    arcs: Vec<Arc>,
    /// The arc that last raised its bound, on this branch or an earlier one.
    parent: Option<ArcId>,
}

/// A node, and a position in its list of arcs.
type ArcId = (u32, u32);

#[derive(Default)]
struct Network {
    nodes: Vec<Node>,
    conditional: Vec<[ArcId; 2]>,
    /// The bounds raised in this run, and the node of the latest.
    pushes: usize,
    latest: u32,
    /// The note of a positive cycle: the two numbers of each of its arcs.
    cycle: Vec<i64>,
    shortcuts: shortcuts::Shortcuts,
}

impl Network {
    fn node_of(&mut self, view: IntVar, numbers: &mut HashMap<usize, u32>) -> u32 {
        let unshifted = view - view.offset();
        let first = *numbers.entry(view.index()).or_insert_with(|| {
            let var = if view.is_negated() { -unshifted } else { unshifted };
            self.nodes.extend([var, -var].map(|var| Node { var, arcs: Vec::new(), parent: None }));
            self.nodes.len() as u32 - 2
        });
        first + u32::from(view.is_negated())
    }

    fn connect(&mut self, from: u32, to: u32, delay: i64, condition: Atom) -> ArcId {
        let (target, condition) =
            (self.nodes[to as usize].var, condition.var() - condition.value());
        let arcs = &mut self.nodes[from as usize].arcs;
        arcs.push(Arc { target, condition, delay, target_node: to });
        (from, arcs.len() as u32 - 1)
    }

    /// The nodes in a topological order of the arcs in force, as far as there is one.
    fn sources_first(&self, store: &Store) -> Vec<usize> {
        let mut components = StrongComponents::new();
        components.compute(self.nodes.len(), |node, cursor| {
            let arcs = &self.nodes[node].arcs;
            *cursor += 1 + arcs[*cursor..].iter().position(|arc| store.min(arc.condition) >= 0)?;
            Some(arcs[*cursor - 1].target_node as usize)
        });
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.sort_by_key(|&node| Reverse(components.component(node)));
        order
    }

    /// Whether the arc narrows anything when its source is at least `min`. Written without
    /// branches, since most arcs do nothing and no predictor can tell which.
    #[inline]
    fn fires(store: &Store, arc: &Arc, min: i64) -> bool {
        let needed = min + arc.delay;
        let pushes = (store.min(arc.condition) >= 0) & (needed > store.min(arc.target));
        let refutes = (store.max(arc.condition) >= 0) & (needed > store.max(arc.target));
        pushes | refutes
    }

    fn fire(&mut self, store: &mut Store, (from, position): ArcId) -> Result<(), Conflict> {
        let source = &self.nodes[from as usize];
        let (arc, min) = (source.arcs[position as usize], store.min(source.var));
        if store.min(arc.condition) < 0 {
            store.note(&[from.into(), position.into(), REFUTED]);
            return store.set_max(arc.condition, -1);
        }
        self.nodes[arc.target_node as usize].parent = Some((from, position));
        (self.pushes, self.latest) = (self.pushes + 1, arc.target_node);
        store.note(&[from.into(), position.into(), PUSHED]);
        store.set_min(arc.target, min + arc.delay)
    }

    /// Whether the parents of the latest node lead into a positive cycle of arcs in force. While
    /// such a cycle keeps raising bounds, they soon do.
    fn find_cycle(&mut self, store: &Store) -> bool {
        let nodes = &self.nodes;
        let parent = |&(from, _): &ArcId| nodes[from as usize].parent;
        let mut ancestors = std::iter::successors(nodes[self.latest as usize].parent, parent);
        let Some(first) = ancestors.nth(nodes.len()) else { return false };
        let mut length = 0_i128;
        self.cycle.clear();
        for (from, position) in ancestors.take_while(|&arc| arc != first).chain([first]) {
            let arc = &nodes[from as usize].arcs[position as usize];
            if store.min(arc.condition) < 0 {
                return false;
            }
            length += i128::from(arc.delay);
            self.cycle.extend([from, position].map(i64::from));
        }
        length > 0
    }
}

const PUSHED: i64 = 0;
const REFUTED: i64 = 1;

impl Propagator for Network {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.priority(Priority::Constant);
        // The first run visits the nodes in this order, so one pass settles a network without cycles.
        for tag in self.sources_first(setup) {
            setup.watch_tagged(self.nodes[tag].var, Event::Min, tag);
        }
        for (tag, [(from, position), _]) in (self.nodes.len()..).zip(&self.conditional) {
            let condition = self.nodes[*from as usize].arcs[*position as usize].condition;
            setup.watch_tagged(condition - condition.offset(), Event::Min, tag);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.pushes = 0;
        while let Some(tag) = store.next_changed() {
            if let Some(node) = self.nodes.get(tag) {
                let (min, mut next) = (store.min(node.var), 0);
                while let Some(skipped) =
                    self.nodes[tag].arcs[next..].iter().position(|arc| Self::fires(store, arc, min))
                {
                    self.fire(store, (tag as u32, (next + skipped) as u32))?;
                    next += skipped + 1;
                }
            } else {
                for (from, position) in self.conditional[tag - self.nodes.len()] {
                    let source = &self.nodes[from as usize];
                    if Self::fires(store, &source.arcs[position as usize], store.min(source.var)) {
                        self.fire(store, (from, position))?;
                    }
                }
            }
            // So many pushes pay for a look at all nodes, and limits are due a turn.
            if self.pushes > self.nodes.len() {
                if self.find_cycle(store) {
                    store.note(&self.cycle);
                    return Err(Conflict);
                }
                store.run_again();
                break;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[from, position, kind] = why.note() else {
            return self.shortcuts.explain(&self.nodes, why);
        };
        let source = &self.nodes[from as usize];
        let arc = source.arcs[position as usize];
        if kind == REFUTED {
            let max = why.max(arc.target);
            why.add(arc.target.at_most(max));
            why.add(source.var.at_least(max + 1 - arc.delay));
        } else if let Some(needed) = why.concluded_min(arc.target) {
            why.add(arc.condition.at_least(0));
            why.add(source.var.at_least(needed - arc.delay));
        } else {
            why.whole_domains();
        }
    }

    fn name(&self) -> &'static str {
        "precedences"
    }
}
