//! Redundant machines: sets of tasks of which no two can overlap.
//!
//! Two tasks cannot overlap if together they ask more of some resource than it has, or if a path of
//! precedences joins them. A set of such tasks may span several resources, so a disjunctive
//! constraint on it sees what no cumulative one does (Baptiste and Le Pape 2000).

use std::cmp::Reverse;

use cp_core::PostError;
use cp_disjunctive::Disjunctive;
use cp_formats::{Kind, Term};
use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::{Builder, Purpose};
use crate::features::Feature;
use crate::{Problem, Task};

/// Only this many of the longest tasks are looked at, which bounds the work on a large project.
const MOST_CANDIDATES: usize = 128;
const MOST_SEEDS: usize = 32;
const MOST_CLIQUES: usize = 2;

impl Builder<'_> {
    pub(super) fn cliques(&mut self, purpose: Purpose) -> Result<(), PostError> {
        if !self.aim.has(Feature::Resource(Kind::Cumulative)) {
            return Ok(());
        }
        // A clique much shorter than the schedule has too much slack to deduce anything.
        let makespan = purpose.ceiling.filter(|_| self.aim.is(Term::Makespan));
        for clique in Conflicts::new(self.problem).cliques(makespan.unwrap_or(0) * 3 / 5) {
            let tasks = clique.iter().map(|&task| self.layout.tasks[task].whole).collect_vec();
            self.model.post(Disjunctive::new(&tasks))?;
        }
        Ok(())
    }
}

/// What a task holds of each cumulative resource, whatever its mode. Sorted.
fn holdings(task: &Task) -> &[(usize, i64)] {
    if let [mode] = task.modes() { task.holds(*mode) } else { task.uses() }
}

/// Which of the longest tasks cannot overlap.
struct Conflicts {
    /// The task and least duration of each vertex.
    vertices: Vec<(usize, i64)>,
    neighbours: Vec<FixedBitSet>,
    /// The pairs that only a resource keeps apart.
    rivals: Vec<(usize, usize)>,
}

impl Conflicts {
    fn new(problem: &Problem) -> Self {
        let tasks = problem.tasks();
        let (vertices, held): (Vec<_>, Vec<_>) = (tasks.iter().enumerate())
            .map(|(index, task)| ((index, task.min_duration()), holdings(task)))
            .filter(|((_, duration), held)| *duration > 0 && !held.is_empty())
            .k_smallest_by_key(MOST_CANDIDATES, |&((index, duration), _)| {
                (Reverse(duration), index)
            })
            .unzip();
        let empty = FixedBitSet::with_capacity(vertices.len());
        // For each task, the vertices that are it or come before it.
        let mut earlier = vec![empty.clone(); tasks.len()];
        for (vertex, &(task, _)) in vertices.iter().enumerate() {
            earlier[task].insert(vertex);
        }
        // A path through a task that is left out orders nothing.
        for &task in problem.topological_order().iter().filter(|&&task| !tasks[task].is_optional())
        {
            let mut set = std::mem::take(&mut earlier[task]);
            tasks[task].after().iter().for_each(|&before| set.union_with(&earlier[before]));
            earlier[task] = set;
        }
        let (mut neighbours, mut rivals) = (vec![empty; vertices.len()], Vec::new());
        for (one, other) in (0..vertices.len()).tuple_combinations() {
            let pair = (vertices[one].0, vertices[other].0);
            let is_ordered = earlier[pair.0].contains(other) || earlier[pair.1].contains(one);
            let overloads = |&(resource, amount): &(usize, i64)| {
                let place = held[other].binary_search_by_key(&resource, |holding| holding.0);
                place.is_ok_and(|place| {
                    amount + held[other][place].1 > problem.resources()[resource].peak_capacity()
                })
            };
            if is_ordered || held[one].iter().any(overloads) {
                neighbours[one].insert(other);
                neighbours[other].insert(one);
                rivals.extend((!is_ordered).then_some((one, other)));
            }
        }
        Self { vertices, neighbours, rivals }
    }

    fn length(&self, vertices: impl Iterator<Item = usize>) -> i64 {
        vertices.map(|vertex| self.vertices[vertex].1).sum()
    }

    /// A maximal clique around `seed`. Each step takes the task that keeps the most work in reach.
    fn grow(&self, seed: usize) -> Vec<usize> {
        let (mut clique, mut open) = (vec![seed], self.neighbours[seed].clone());
        let promise = |vertex: usize, open: &FixedBitSet| {
            2 * self.vertices[vertex].1 + self.length(open.intersection(&self.neighbours[vertex]))
        };
        while let Some(next) = open.ones().max_by_key(|&vertex| promise(vertex, &open)) {
            clique.push(next);
            open.intersect_with(&self.neighbours[next]);
        }
        clique
    }

    /// The tasks of a few different cliques of at least `least_length`, longest first.
    fn cliques(&self, least_length: i64) -> Vec<Vec<usize>> {
        let seeds = self.rivals.iter().flat_map(|&(one, other)| [one, other]).sorted().dedup();
        let grown = seeds
            .take(MOST_SEEDS)
            .map(|seed| self.grow(seed))
            .map(|clique| (self.length(clique.iter().copied()), clique));
        let (mut uncovered, mut cliques) = (self.rivals.clone(), Vec::new());
        for (length, clique) in grown.sorted().rev() {
            let holds =
                |(one, other): &(usize, usize)| clique.contains(one) && clique.contains(other);
            let news = uncovered.iter().filter(|pair| holds(pair)).count();
            if length >= least_length && cliques.len() < MOST_CLIQUES && 2 * news >= clique.len() {
                uncovered.retain(|pair| !holds(pair));
                cliques.push(clique.iter().map(|&vertex| self.vertices[vertex].0).collect());
            }
        }
        cliques
    }
}
