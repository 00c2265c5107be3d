//! What a caller tells the searches about its model.

use std::fmt::Debug;

use cp_core::{Brancher, IntVar, Model, PostError, Solution, Task};

use crate::{Clock, Resource, Role};

/// A way to build a model, and a place for its solutions.
pub trait Problem {
    /// An error stops all searches.
    type Error;

    /// A model with the same variables each time, or `None` if `clock` is up first.
    fn build(&self, clock: &Clock) -> Result<Option<(Model, Goal<'_>)>, Self::Error>;

    /// The decisions of a search in this role, which may only try atoms. Those for [`Role::Parts`]
    /// only cut the tree, most evenly by halving. It is asked for only after a build.
    fn brancher(&self, role: Role, seed: u64) -> Box<dyn Brancher + '_>;

    /// Whether learning teaches little here, as in matchings and tours, so that the usual
    /// [line-up](crate::Portfolio::line_up) adds plain search. It is asked after a build.
    fn suits_plain_search(&self) -> bool {
        false
    }

    /// Takes a solution, and tells whether more are wanted. Among threads, a worse solution can
    /// arrive after a better one, and a solution after the last that was wanted.
    fn accept(&self, value_of: &dyn Fn(IntVar) -> i64) -> Result<bool, Self::Error>;

    /// The error for a model that [was misused](Model::error).
    fn refusal(&self, error: PostError) -> Self::Error;
}

/// What is sought in a model, and what is known of its structure. Start from the default.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Goal<'a> {
    /// What to minimise. Without it, solutions are listed.
    pub objective: Option<IntVar>,
    /// The variables by which listed solutions differ. The brancher must fix just these.
    pub shown: Vec<IntVar>,
    /// Values to try first. Wrong ones cost a little time, and never a solution.
    pub hint: Vec<(IntVar, i64)>,
    /// The variables that learning branches on by their activity, if not all.
    pub active: Option<Vec<IntVar>>,
    /// The variables whose values a neighbourhood may keep.
    pub kept: Vec<IntVar>,
    /// The Booleans that failure-directed search branches on.
    pub choices: Vec<IntVar>,
    /// The tasks, if the model is a schedule.
    pub tasks: Vec<Task>,
    /// Where those tasks compete, and a neighbourhood may keep their order.
    pub resources: Vec<Resource>,
    /// Ways to choose the tasks that such a neighbourhood frees, besides a stretch of time.
    pub foci: Vec<Box<dyn Focus + 'a>>,
    /// The effort of one change of a domain, at least 1. Effort is counted and not timed, so that
    /// a run can be repeated.
    pub effort_of_a_change: u64,
    /// The effort of a failure, beyond its changes.
    pub effort_of_a_failure: u64,
}

/// A way to choose the tasks that a neighbourhood frees.
pub trait Focus: Debug {
    /// Places in [`Goal::tasks`], in the order in which to free them, perhaps with repeats.
    /// `nearest` has them all, by how near they start to a random moment of `best`.
    fn rank(&self, best: &Solution, nearest: Vec<usize>, seed: u64) -> Vec<usize>;
}
