//! Distances between tasks.

/// One end of a task.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Point {
    /// When it starts.
    Start,
    /// When it ends.
    End,
}

/// A distance from another task to the [`TaskSpec`](crate::TaskSpec) that holds the lag:
/// `min` ≤ this task's point `to` − the other's point `from` ≤ `max`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LagSpec {
    /// The other task.
    pub task: String,
    /// The other task's point.
    pub from: Point,
    /// This task's point.
    pub to: Point,
    /// The least distance. It may be negative.
    pub min: i64,
    /// The greatest distance.
    pub max: Option<i64>,
}

impl LagSpec {
    /// A distance of at least 0 from the end of `task` to this task's start.
    pub fn new(task: impl Into<String>) -> Self {
        Self { task: task.into(), from: Point::End, to: Point::Start, min: 0, max: None }
    }

    /// Sets the other task's point, and this task's.
    #[must_use]
    pub fn points(self, from: Point, to: Point) -> Self {
        Self { from, to, ..self }
    }

    /// Sets the least distance.
    #[must_use]
    pub fn min(self, min: i64) -> Self {
        Self { min, ..self }
    }

    /// Sets the greatest distance. With 0, this task follows without a wait.
    #[must_use]
    pub fn max(self, max: i64) -> Self {
        Self { max: Some(max), ..self }
    }
}
