//! A customer's order.

/// Tasks that are delivered together. It ends when the last of them that runs ends.
#[derive(Clone, Debug)]
pub struct Order {
    pub(crate) name: String,
    pub(crate) release: i64,
    pub(crate) deadline: Option<i64>,
    pub(crate) due: Option<i64>,
    pub(crate) weight: i64,
    pub(crate) tasks: Vec<usize>,
}

impl Order {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// None of its tasks starts before this time.
    pub fn release(&self) -> i64 {
        self.release
    }

    /// It is late if it ends after this time.
    pub fn due(&self) -> Option<i64> {
        self.due
    }

    /// What its lateness, earliness and flow time are multiplied by.
    pub fn weight(&self) -> i64 {
        self.weight
    }

    /// By how much it is late if it ends at `end`.
    pub fn lateness(&self, end: i64) -> i64 {
        self.due.map_or(0, |due| end.saturating_sub(due).max(0))
    }

    /// Its tasks, in the problem's order.
    pub fn tasks(&self) -> &[usize] {
        &self.tasks
    }
}
