//! The Held-Karp bound (1971), with reduced-cost filtering.
//!
//! Penalties on the vertices change every tour's weight alike, but not every 1-tree's. So the
//! cheapest 1-tree gives a bound under *any* penalties, and subgradient steps look for good ones.
//! Floating point only chooses the steps. The penalties are integers, in fractions of a unit of
//! weight, and each bound is an exact sum. They are kept from one search node to the next.

use cp_core::{
    Atom, Conflict, Event, Explanation, IntVar, PostError, Priority, Propagator, Saved, Setup,
    Store,
};

use super::one_tree::OneTree;
use super::reduced_costs::ReducedCosts;
use super::tree_reasons::TreeReasons;
use super::{HEAVIEST_TOUR, TreeBrancher, heaviest_sum};

/// The most parts into which a unit of weight is cut.
const FINEST_SCALE: i64 = 1 << 12;
/// No penalty exceeds this many times the greatest weight, so that sums cannot overflow.
const PENALTY_RANGE: i64 = 16;
/// After reading about this many links, limits and other propagators get a turn.
const LINKS_IN_A_RUN: usize = 1 << 22;
/// With more links than this, filtering costs more than a run of steps, so it waits for the last.
const MOST_LINKS_FOR_EARLY_FILTERING: usize = 1 << 17;
/// The share of the previous direction in a step (Volgenant and Jonker 1982).
const MOMENTUM: f64 = 0.5;

/// A series of steps. It only steers: every bound that is used comes from the tree at hand.
#[derive(Clone, Copy)]
struct Ascent {
    /// Halved after `patience` idle steps, until it is below `last_pace`.
    pace: f64,
    last_pace: f64,
    patience: u32,
    idle: u32,
    best: Option<i64>,
}

const FIRST_ASCENT: Ascent =
    Ascent { pace: 2.0, last_pace: 0.01, patience: 30, idle: 0, best: None };
const LATER_ASCENT: Ascent = Ascent { last_pace: 0.4, patience: 8, ..FIRST_ASCENT };

/// An undirected edge between two different vertices.
pub(crate) struct Edge {
    pub(crate) ends: [usize; 2],
    pub(crate) weight: i64,
    /// True exactly if the tour uses the edge.
    pub(crate) used: Atom,
}

pub(crate) struct HeldKarp {
    /// The first `live` are the edges not known to be unused. Edge `i` is the tree's link `i`.
    edges: Vec<Edge>,
    live: Saved,
    total: IntVar,
    brancher: TreeBrancher,
    scale: i64,
    /// No tour's weight has a greater magnitude.
    heaviest: i64,
    mean_weight: f64,
    tree: OneTree,
    reduced: ReducedCosts,
    best_penalty: Vec<i64>,
    direction: Vec<f64>,
    has_ascended: Saved,
    /// What is left of an ascent that gave way.
    unfinished: Option<Ascent>,
    reasons: Option<Box<TreeReasons>>,
}

impl HeldKarp {
    /// There must be two vertices at least.
    pub(crate) fn new(
        vertices: usize,
        edges: Vec<Edge>,
        total: IntVar,
        brancher: TreeBrancher,
    ) -> Result<Self, PostError> {
        let heaviest = heaviest_sum(vertices, edges.iter().map(|edge| edge.weight))?;
        let magnitudes = edges.iter().map(|edge| edge.weight.abs() as f64);
        Ok(Self {
            live: Saved::default(),
            total,
            brancher,
            scale: FINEST_SCALE.min(HEAVIEST_TOUR / heaviest.max(1)),
            heaviest,
            mean_weight: magnitudes.sum::<f64>() / edges.len().max(1) as f64,
            tree: OneTree::new(vertices, edges.len()),
            reduced: ReducedCosts::new(edges.len()),
            best_penalty: vec![0; vertices],
            direction: vec![0.0; vertices],
            has_ascended: Saved::default(),
            unfinished: None,
            reasons: None,
            edges,
        })
    }

    fn read_edges(&mut self, store: &mut Store) {
        let mut live = store.get(self.live) as usize;
        for index in (0..live).rev() {
            if store.is_false(self.edges[index].used) {
                live -= 1;
                self.edges.swap(index, live);
            }
        }
        store.set(self.live, live as i64);
        let links =
            self.edges[..live].iter().map(|edge| edge.link(self.scale, store.is_true(edge.used)));
        self.tree.set_links(links);
    }

    /// Raises the bound until it passes `ceiling`, stalls or must give way. Returns the bound of
    /// the tree that it leaves.
    fn ascend(&mut self, mut ascent: Ascent, ceiling: i64) -> Result<i64, Conflict> {
        let mut bound = self.tree.build()?;
        let mut best = ascent.best.filter(|&best| best <= ceiling).unwrap_or_else(|| {
            self.best_penalty.copy_from_slice(&self.tree.penalty);
            self.direction.fill(0.0);
            bound
        });
        for _ in 0..=LINKS_IN_A_RUN / self.tree.links.len() {
            let is_tour = self.tree.surplus.iter().all(|&surplus| surplus == 0);
            if is_tour || bound > ceiling || ascent.pace < ascent.last_pace {
                return Ok(bound);
            }
            // A loose ceiling says nothing about the distance to the best bound.
            let guess = best.abs() as f64 / 8.0 + (self.mean_weight + 1.0) * self.scale as f64;
            let gap = guess.min((ceiling + self.scale - best) as f64);
            self.step(ascent.pace * gap);
            bound = self.tree.build()?;
            ascent.idle = if (bound - best) as f64 > gap / 1000.0 { 0 } else { ascent.idle + 1 };
            if bound > best {
                best = bound;
                self.best_penalty.copy_from_slice(&self.tree.penalty);
            }
            if ascent.idle == ascent.patience {
                (ascent.pace, ascent.idle) = (ascent.pace / 2.0, 0);
                self.tree.penalty.copy_from_slice(&self.best_penalty);
                bound = self.tree.build()?;
            }
        }
        self.unfinished = Some(Ascent { best: Some(best), ..ascent });
        Ok(bound)
    }

    /// Makes the vertices of high degree dearer and the leaves cheaper, aiming to gain `gain`.
    fn step(&mut self, gain: f64) {
        let OneTree { penalty, surplus, .. } = &mut self.tree;
        let length = gain / surplus.iter().map(|surplus| surplus * surplus).sum::<i64>() as f64;
        let limit = PENALTY_RANGE * self.scale * (self.heaviest / penalty.len() as i64);
        for ((penalty, direction), &surplus) in
            penalty.iter_mut().zip(&mut self.direction).zip(&*surplus)
        {
            *direction = MOMENTUM * *direction + (1.0 - MOMENTUM) * surplus as f64;
            *penalty = penalty.saturating_add((length * *direction) as i64).clamp(-limit, limit);
        }
    }

    /// Decides each edge that cannot change sides within `slack`.
    fn filter(&mut self, store: &mut Store, slack: i64) -> Result<(), Conflict> {
        self.reduced.compute(&self.tree, slack);
        for ((edge, &rise), &in_tree) in
            self.edges.iter().zip(&self.reduced.rise).zip(&self.reduced.in_tree)
        {
            if rise > slack {
                store.enforce(if in_tree { edge.used } else { !edge.used })?;
            }
        }
        Ok(())
    }

    /// The open edge of the tree to branch on: at a vertex of the highest degree, the one that is
    /// dearest to do without.
    fn branching_edge(&self, store: &Store) -> Option<Atom> {
        let is_open = |atom: Atom| !store.is_true(atom) && !store.is_false(atom);
        let open = self.tree.hanger.iter().filter(|&&link| is_open(self.edges[link].used));
        let score = |&&link: &&usize| {
            let [one, other] = self.edges[link].ends.map(|end| self.tree.surplus[end]);
            (one.max(other), self.reduced.rise[link])
        };
        open.max_by_key(score).map(|&link| self.edges[link].used)
    }
}

impl Propagator for HeldKarp {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        let mut vars: Vec<IntVar> = self.edges.iter().map(|edge| edge.used.var()).collect();
        vars.dedup();
        setup.watch_all(&vars, Event::Any);
        setup.watch(self.total, Event::Max);
        setup.priority(Priority::Cubic);
        // Another ascent might find more, but that is left until something else has changed.
        setup.idempotent();
        self.live = setup.new_saved(self.edges.len() as i64);
        self.has_ascended = setup.new_saved(0);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.read_edges(store);
        let ascent = if store.get(self.has_ascended) == 0 { FIRST_ASCENT } else { LATER_ASCENT };
        let ascent = self.unfinished.take().unwrap_or(ascent);
        store.set(self.has_ascended, 1);
        let ceiling = store.max(self.total).clamp(-self.heaviest - 1, self.heaviest) * self.scale;
        let bound = self.ascend(ascent, ceiling);
        store.note(&self.tree.penalty);
        let bound = bound?;
        if bound > ceiling {
            return Err(Conflict);
        }
        store.set_min(self.total, -(-bound).div_euclid(self.scale))?;
        if self.unfinished.is_some() && self.tree.links.len() > MOST_LINKS_FOR_EARLY_FILTERING {
            store.run_again();
            return Ok(());
        }
        self.filter(store, ceiling - bound)?;
        let advice = self.branching_edge(store);
        self.brancher.advise(advice.unwrap_or(Atom::TRUE));
        let is_settled = self.tree.links.iter().all(|link| link.is_required);
        if is_settled {
            // The tree is the whole graph. If that is no tour, the degrees refute it.
            let weight = self.tree.links.iter().map(|link| link.weight / self.scale).sum();
            store.note(&[]);
            store.fix(self.total, weight)?;
        } else if advice.is_none() || self.unfinished.is_some() {
            store.run_again();
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let (edges, vertices) = (&self.edges, self.best_penalty.len());
        if why.note().is_empty() {
            // So many edges are required that they are the tour, if there is one.
            for edge in edges {
                if why.is_true(edge.used) {
                    why.add(edge.used);
                }
            }
            return;
        }
        let reasons = self.reasons.get_or_insert_with(|| TreeReasons::new(vertices, edges.len()));
        let is_done = reasons.explain(why, edges, (self.scale, self.heaviest), self.total);
        debug_assert!(is_done, "a 1-tree fits after all");
        if !is_done {
            why.whole_domains();
        }
    }

    fn name(&self) -> &'static str {
        "circuit Held-Karp"
    }
}
