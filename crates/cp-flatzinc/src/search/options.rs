//! The standard flags of a FlatZinc solver.

use std::time::Duration;

use cp_core::Cancel;

/// How to solve. By default one thread prints the first solution, or the best.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(super) all_solutions: bool,
    pub(super) most_solutions: Option<u64>,
    pub(super) intermediate: bool,
    pub(super) free_search: bool,
    pub(super) learning: Option<bool>,
    pub(super) statistics: bool,
    pub(super) threads: usize,
    pub(super) seed: u64,
    pub(super) time_limit: Option<Duration>,
    pub(super) cancel: Cancel,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// `-a`: print all solutions, or all improving ones.
    pub fn all_solutions(self, all_solutions: bool) -> Self {
        Self { all_solutions, ..self }
    }

    /// `-n`: print solutions as they come, and stop after this many. 0 stands for all.
    pub fn most_solutions(self, most: u64) -> Self {
        Self { most_solutions: Some(if most == 0 { u64::MAX } else { most }), ..self }
    }

    /// `-i`: print each improving solution, not only the last.
    pub fn intermediate(self, intermediate: bool) -> Self {
        Self { intermediate, ..self }
    }

    /// `-f`: take the search annotations as a hint only.
    pub fn free_search(self, free_search: bool) -> Self {
        Self { free_search, ..self }
    }

    /// Forces clause learning on or off. Otherwise a free search learns, unless it lists solutions.
    pub fn learning(self, learning: bool) -> Self {
        Self { learning: Some(learning), ..self }
    }

    /// `-s`: print statistics.
    pub fn statistics(self, statistics: bool) -> Self {
        Self { statistics, ..self }
    }

    /// `-p`: the number of threads. Each has its own copy of the model.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// `-r`: the seed of random choices.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// `-t`: the time for building the model and searching.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// A flag that stops the search as the time limit would.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }
}
