//! Dividing one search among machines that do not talk to each other.

use std::cmp::Reverse;
use std::fmt::{self, Display};
use std::str::FromStr;

use cp_basic::Precedences;
use cp_core::{Model, PostError};
use itertools::Itertools;
use thiserror::Error;

use crate::Problem;
use crate::model::Layout;

/// One of several disjoint parts that together hold every schedule, written `2/8`.
///
/// The parts depend on the problem and on this crate's version, and on no other option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shard {
    index: usize,
    count: usize,
}

/// The numbers or the text name no [`Shard`].
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("a shard is I/N, with I from 1 to N, and N at most {}", Shard::MOST)]
#[non_exhaustive]
pub struct ShardError;

impl Shard {
    const MOST: usize = 10_000;

    /// Part `index` of `count`, counted from 1.
    ///
    /// # Errors
    /// If `index` is not in `1..=count`, or `count` is above 10,000.
    pub fn new(index: usize, count: usize) -> Result<Self, ShardError> {
        let is_valid = (1..=count).contains(&index) && count <= Self::MOST;
        is_valid.then_some(Self { index, count }).ok_or(ShardError)
    }

    /// Which part this is, counted from 1.
    pub fn index(self) -> usize {
        self.index
    }

    /// The number of parts.
    pub fn count(self) -> usize {
        self.count
    }

    /// Keeps a proof to this part. The shards are halved again and again, each time by which of
    /// two tasks starts first.
    pub(super) fn restrict(
        self,
        model: &mut Model,
        problem: &Problem,
        layout: &Layout,
    ) -> Result<(), PostError> {
        let (mut shards, mut network) = (1..self.count + 1, Precedences::new());
        for pair in rivals(problem) {
            if shards.len() == 1 {
                break;
            }
            let [one, other] = pair.map(|task| layout.tasks[task].whole.start());
            let middle = shards.start + shards.len() / 2;
            if self.index < middle {
                network.add(one, other);
                shards.end = middle;
            } else {
                network.add(other + 1, one);
                shards.start = middle;
            }
        }
        // Where pairs run out, one shard takes all that is left.
        if self.index == shards.start {
            model.post(network).map(drop)
        } else {
            model.post_clause([])
        }
    }
}

/// Disjoint pairs of tasks that want the same resource. Those that would overlap the longest, if
/// all started at their earliest, come first: neither of their orders is plainly the worse.
fn rivals(problem: &Problem) -> impl Iterator<Item = [usize; 2]> {
    let tasks = problem.tasks();
    let mut earliest = vec![(0, 0); tasks.len()];
    let mut users = vec![Vec::new(); problem.resources().len()];
    for &index in problem.topological_order() {
        let task = &tasks[index];
        let ends = task.earlier().iter().map(|&before| earliest[before].1);
        let start = ends.fold(task.release(), i64::max);
        earliest[index] = (start, start + task.min_duration());
        let modes = task.modes().iter().filter_map(|mode| mode.resource());
        modes.chain(task.uses().iter().map(|used| used.0)).for_each(|on| users[on].push(index));
    }
    users.iter_mut().for_each(|users| users.sort_by_key(|&task| earliest[task]));
    let overlap =
        |&[one, other]: &[usize; 2]| earliest[one].1.min(earliest[other].1) - earliest[other].0;
    let neighbours = users.iter().flat_map(|users| users.windows(2)).map(|pair| [pair[0], pair[1]]);
    let mut is_taken = vec![false; tasks.len()];
    neighbours.sorted_by_key(|pair| Reverse(overlap(pair))).filter(move |pair| {
        let is_free = pair.iter().all(|&task| !is_taken[task]);
        pair.iter().for_each(|&task| is_taken[task] |= is_free);
        is_free
    })
}

impl FromStr for Shard {
    type Err = ShardError;

    fn from_str(text: &str) -> Result<Self, ShardError> {
        let number = |text: &str| text.trim().parse().map_err(|_| ShardError);
        let (index, count) = text.split_once('/').ok_or(ShardError)?;
        Self::new(number(index)?, number(count)?)
    }
}

impl Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}
