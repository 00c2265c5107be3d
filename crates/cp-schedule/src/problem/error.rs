//! Why a plan is not a valid problem.

/// A fault in a plan. The message names the task, resource or family, and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{subject}: {cause}")]
pub struct ProblemError {
    subject: String,
    cause: String,
}

impl ProblemError {
    pub(crate) fn of_plan(cause: String) -> Self {
        Self { subject: "the plan".into(), cause }
    }

    /// A fault of the `what` (task, order, resource, family) that is called `name`.
    pub(crate) fn of(what: &str, name: &str, cause: String) -> Self {
        Self { subject: format!("{what} {name:?}"), cause }
    }
}
