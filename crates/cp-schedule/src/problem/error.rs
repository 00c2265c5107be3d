//! Why a plan is not a valid problem.

/// A fault in a plan. The message names the task, resource or family, and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{what}{}: {cause}", name.as_ref().map(|name| format!(" {name:?}")).unwrap_or_default())]
pub struct ProblemError {
    what: String,
    name: Option<String>,
    cause: String,
}

impl ProblemError {
    pub(crate) fn of_plan(cause: String) -> Self {
        Self { what: "the plan".into(), name: None, cause }
    }

    /// A fault of the `what` (task, order, resource, family) that is called `name`.
    pub(crate) fn of(what: &str, name: &str, cause: String) -> Self {
        Self { what: what.into(), name: Some(name.into()), cause }
    }

    /// The sort and the name of what is at fault, and the message.
    pub(crate) fn parts(&self) -> (&str, &str, String) {
        (&self.what, self.name.as_deref().unwrap_or_default(), self.to_string())
    }
}
