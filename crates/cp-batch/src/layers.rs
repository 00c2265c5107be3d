//! The least total length of batches that last as long as their longest tasks.
//!
//! Cut the batches of one family into horizontal layers, at the durations of its tasks. A layer
//! runs through every batch that holds a task reaching it, so it adds its thickness once for each
//! batch that those tasks need. With the plain bound on that number, this is the length that
//! results from sorting the tasks by duration and filling batches with split tasks, a bound that goes
//! back to Uzsoy 1994.
//! [`Fill`] also keeps large tasks apart.

use std::ops::Range;
use std::sync::Arc;

use crate::job::Job;
use crate::packing::Fill;

/// A family with more durations has them rounded down to so many, which bounds the cost of a task.
const MOST_LAYERS: usize = 16;

/// The layers of all families, filled with a growing set of jobs.
#[derive(Clone, Debug)]
pub(crate) struct Layers {
    /// By family, its part of the two lists.
    ranges: Arc<[Range<usize>]>,
    /// The duration that reaches a layer, and the layer's thickness.
    heights: Arc<[(i64, i64)]>,
    fills: Vec<Fill>,
}

impl Layers {
    /// Takes the durations of each family's tasks, in rising order.
    pub(crate) fn new(durations: &[Vec<i64>]) -> Self {
        let (mut ranges, mut heights) = (Vec::new(), Vec::new());
        for family in durations {
            let mut tops = family.clone();
            tops.dedup();
            let count = tops.len().min(MOST_LAYERS);
            ranges.push(heights.len()..heights.len() + count);
            let mut below = 0;
            for top in (0..count).map(|layer| tops[layer * tops.len() / count]) {
                heights.push((top, top - below));
                below = top;
            }
        }
        let fills = vec![Fill::default(); heights.len()];
        Self { ranges: ranges.into(), heights: heights.into(), fills }
    }

    pub(crate) fn clear(&mut self, family: usize) {
        self.fills[self.ranges[family].clone()].fill(Fill::default());
    }

    /// Adds a job, and returns by how much the total length grows.
    pub(crate) fn add(&mut self, job: &Job, capacity: i64) -> i64 {
        let range = self.ranges[job.family].clone();
        let layers = self.heights[range.clone()].iter().zip(&mut self.fills[range]);
        (layers.take_while(|((top, _), _)| *top <= job.duration))
            .map(|((_, thickness), fill)| thickness * fill.add(job.size, capacity))
            .sum()
    }

    /// What [`add`](Self::add) would return.
    pub(crate) fn growth(&self, job: &Job) -> i64 {
        let range = self.ranges[job.family].clone();
        let layers = self.heights[range.clone()].iter().zip(&self.fills[range]);
        (layers.take_while(|((top, _), _)| *top <= job.duration))
            .map(|((_, thickness), fill)| thickness * i64::from(fill.overflows(job.size)))
            .sum()
    }
}
