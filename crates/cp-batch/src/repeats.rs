//! Setups between two batches of one family.

use cp_core::SetupTimes;

/// The times by family.
#[derive(Debug)]
pub(crate) struct Repeats {
    /// Between direct neighbours.
    pub(crate) direct: Vec<i64>,
    /// Between any two batches: a batch of another family in between may be quicker.
    pub(crate) shortest: Vec<i64>,
    /// Between a batch and any later one.
    pub(crate) least_after: Vec<i64>,
}

impl Repeats {
    /// Takes the durations of each family's tasks, in rising order. Costs O(k) for each family
    /// that has a repeat setup.
    pub(crate) fn new(direct: Vec<i64>, setups: &SetupTimes, durations: &[Vec<i64>]) -> Self {
        let (mut shortest, mut least_after) = (direct.clone(), direct.clone());
        for family in (0..direct.len()).filter(|&family| direct[family] > 0) {
            for other in (0..direct.len()).filter(|&other| other != family) {
                let Some(batch) = durations[other].first() else { continue };
                let there = setups.shortest(family, other);
                let detour = there + batch + setups.shortest(other, family);
                shortest[family] = shortest[family].min(detour);
                least_after[family] = least_after[family].min(there);
            }
        }
        Self { direct, shortest, least_after }
    }
}
