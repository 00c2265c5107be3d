//! Several faults of a plan at once.

use crate::ProblemError;

pub(crate) struct Faults {
    pub(crate) first: ProblemError,
    others: Vec<ProblemError>,
}

impl Faults {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &ProblemError> {
        std::iter::once(&self.first).chain(&self.others)
    }
}

impl From<ProblemError> for Faults {
    fn from(first: ProblemError) -> Self {
        Self { first, others: Vec::new() }
    }
}

/// All values, or the first `most` faults.
pub(super) fn collect<T>(
    mut results: impl ExactSizeIterator<Item = Result<T, ProblemError>>,
    most: usize,
) -> Result<Vec<T>, Faults> {
    let mut values = Vec::with_capacity(results.len());
    while let Some(result) = results.next() {
        match result {
            Ok(value) => values.push(value),
            Err(first) => {
                let others = results.filter_map(Result::err).take(most - 1).collect();
                return Err(Faults { first, others });
            }
        }
    }
    Ok(values)
}
