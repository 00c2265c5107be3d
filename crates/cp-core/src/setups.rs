//! Setup times between families of tasks.

use std::sync::Arc;

use crate::closure::{closure, least_times};
use crate::{Direction, MAX_VALUE, PostError};

const NAME: &str = "setup times";

/// The least gap between a task of one family and the next task on the resource, for each pair
/// of families. Families are numbered from 0. Clones share their tables.
///
/// The times need not obey the triangle inequality. Then [`time`](Self::time) holds between
/// direct neighbours only, and [`shortest`](Self::shortest) between any two tasks.
///
/// The search for shortest ways stops after some hundredths of a second's work, whatever the
/// clock says. That covers any 400 families, and more if the times are small or mostly equal.
/// Beyond it `shortest` is a lower bound, which weakens filtering and changes no solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetupTimes {
    tables: Arc<Tables>,
    families: usize,
    /// The steps through a table for the earlier and for the later family.
    strides: [usize; 2],
}

#[derive(Debug, PartialEq, Eq)]
struct Tables {
    times: Vec<i64>,
    shortest: Vec<i64>,
    /// The least setup out of each family, and into each.
    least: [Vec<i64>; 2],
    longest: i64,
    is_triangular: bool,
}

impl SetupTimes {
    /// Takes a square matrix: `rows[from][to]`. Costs O(k²) for k families, and the bounded search.
    ///
    /// # Errors
    /// If the matrix is not square, and as [`from_fn`](Self::from_fn).
    pub fn new(rows: &[impl AsRef<[i64]>]) -> Result<Self, PostError> {
        if let Some(row) = rows.iter().position(|row| row.as_ref().len() != rows.len()) {
            let cause = format!("row {row} does not have {} entries", rows.len());
            return Err(PostError::invalid(NAME, cause));
        }
        Self::from_fn(rows.len(), |from, to| rows[from].as_ref()[to])
    }

    /// Asks `time(from, to)` for each pair of families.
    ///
    /// # Errors
    /// If a time is negative, is positive within one family, or is so large that one setup for
    /// each family would leave the range of values.
    pub fn from_fn(
        families: usize,
        mut time: impl FnMut(usize, usize) -> i64,
    ) -> Result<Self, PostError> {
        let (mut times, most) = (Vec::new(), MAX_VALUE / families.max(1) as i64);
        for from in 0..families {
            times.extend((0..families).map(|to| time(from, to)));
            for (to, &time) in times[from * families..].iter().enumerate() {
                if time < 0 || (from == to && time != 0) {
                    let needed = if from == to { "0" } else { "at least 0" };
                    let cause =
                        format!("from family {from} to {to} is {time}, but must be {needed}");
                    return Err(PostError::invalid(NAME, cause));
                }
                if time > most {
                    return Err(PostError::overflow(NAME));
                }
            }
        }
        Ok(Self::from_valid(families, times))
    }

    /// No setups between `families` families.
    pub fn zero(families: usize) -> Self {
        Self::from_valid(families, vec![0; families * families])
    }

    fn from_valid(families: usize, times: Vec<i64>) -> Self {
        let longest = times.iter().copied().max().unwrap_or(0);
        let least = least_times(families, &times);
        let shortest = closure(&times, longest, &least);
        let tables = Tables { is_triangular: shortest == times, times, shortest, least, longest };
        Self { tables: Arc::new(tables), families, strides: [families, 1] }
    }

    /// The number of families.
    #[inline]
    pub fn families(&self) -> usize {
        self.families
    }

    /// The setup between direct neighbours. Both families must exist.
    #[inline]
    pub fn time(&self, from: usize, to: usize) -> i64 {
        self.tables.times[self.position(from, to)]
    }

    /// The least sum of setups on any way from one family to the other. These times obey the
    /// triangle inequality, so filtering rules use them. Both families must exist.
    #[inline]
    pub fn shortest(&self, from: usize, to: usize) -> i64 {
        self.tables.shortest[self.position(from, to)]
    }

    /// The greatest setup time, which is 0 if there are no setups.
    #[inline]
    pub fn longest(&self) -> i64 {
        self.tables.longest
    }

    /// Whether no detour over a third family saves time, so that `shortest` equals `time`. Where
    /// `shortest` is only a bound, this can be false although no detour does.
    #[inline]
    pub fn obeys_triangle_inequality(&self) -> bool {
        self.tables.is_triangular
    }

    /// The setups as mirrored tasks see them: backwards, `from` and `to` change places.
    #[must_use]
    pub fn towards(&self, direction: Direction) -> Self {
        let mut view = self.clone();
        if direction == Direction::Backward {
            view.strides.reverse();
        }
        view
    }

    /// The least setup into `family` from any other, or 0 if there is no other.
    ///
    /// Tasks of several families need at least the sum of these times over their families,
    /// without that of the first family.
    pub fn least_into(&self, family: usize) -> i64 {
        let is_forward = self.strides[1] == 1;
        self.tables.least[usize::from(is_forward)][family]
    }

    #[inline]
    fn position(&self, from: usize, to: usize) -> usize {
        debug_assert!(from < self.families && to < self.families);
        from * self.strides[0] + to * self.strides[1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_detour_shortens_the_closure_but_not_the_time() {
        let setups = SetupTimes::new(&[[0, 1, 9], [4, 0, 2], [5, 6, 0]]).unwrap();
        assert_eq!((setups.time(0, 2), setups.shortest(0, 2), setups.longest()), (9, 3, 9));
        assert!(!setups.obeys_triangle_inequality());
        assert_eq!(setups.least_into(0), 4);
        let mirrored = setups.towards(Direction::Backward);
        assert_eq!((mirrored.time(2, 0), mirrored.shortest(2, 0)), (9, 3));
        assert_eq!(mirrored.least_into(0), 1);
        assert!(SetupTimes::zero(3).obeys_triangle_inequality());
    }

    #[test]
    fn the_closure_is_exact_at_every_width() {
        for bits in 2..58 {
            for long in [(1 << bits) - 1, 1 << bits] {
                let setups = SetupTimes::new(&[[0, long - 2, long], [long, 0, 1], [long, long, 0]]);
                let setups = setups.unwrap();
                assert_eq!((setups.shortest(0, 2), setups.shortest(2, 1)), (long - 1, long));
            }
        }
    }

    #[test]
    fn bad_matrices_are_refused() {
        let cause = |rows: &[&[i64]]| SetupTimes::new(rows).unwrap_err().to_string();
        assert!(cause(&[&[0, 1], &[1]]).contains("row 1"));
        assert!(cause(&[&[0, -1], &[1, 0]]).contains("from family 0 to 1 is -1"));
        assert!(cause(&[&[2]]).contains("must be 0"));
        assert!(cause(&[&[0, i64::MAX], &[1, 0]]).contains("overflow"));
    }
}
