//! When all searches must stop.

use std::fmt;
use std::sync::Arc;
use std::time::{Duration, Instant};

use cp_core::{Cancel, Limits};

/// Tells when to stop. Clones agree, so one clock can serve several portfolios in a row.
#[derive(Clone)]
pub struct Clock(Arc<dyn Fn() -> bool + Send + Sync>);

impl Clock {
    /// Is up after `time_limit` from now, or once `cancel` is raised. Only a time limit makes it
    /// read the system's clock.
    pub fn new(time_limit: Option<Duration>, cancel: Cancel) -> Self {
        let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let is_late = move || deadline.is_some_and(|deadline| Instant::now() >= deadline);
        Self::up_when(move || cancel.is_cancelled() || is_late())
    }

    /// The caller's own clock. It is asked often, and once it is up it must stay so.
    pub fn up_when(is_up: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(Arc::new(is_up))
    }

    /// Whether to stop.
    pub fn is_up(&self) -> bool {
        (self.0)()
    }

    /// Limits that stop a search when this clock is up.
    pub fn limits(&self) -> Limits {
        let clock = self.clone();
        Limits::new().stop_when(move || clock.is_up())
    }
}

impl fmt::Debug for Clock {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Clock").finish_non_exhaustive()
    }
}
