//! The setup times of one machine, and the lower bounds that follow from them.

use std::rc::Rc;

use cp_core::{PostError, SetupTimes};

/// Up to this many families, the least setups of each set of families are tabulated exactly.
const MOST_TABULATED: usize = 10;

/// The families of a set of tasks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Families {
    /// Families that share a bit count as one, which only weakens the bound.
    bits: u64,
    /// The sum and the greatest of the least setups into each.
    entries: i64,
    dearest_entry: i64,
}

impl Families {
    pub(super) const NONE: Self = Self { bits: 0, entries: 0, dearest_entry: 0 };
}

/// Times between the families on one machine, in one direction of time. Families are renumbered from
/// 0, and the tasks without one form a family too. Forwards, one more row stands for the initial
/// state.
#[derive(Debug)]
pub(super) struct Gaps {
    count: usize,
    /// The steps through the tables, which both directions share, for the earlier and the later family.
    strides: [usize; 2],
    times: Rc<[i64]>,
    gaps: Rc<[i64]>,
    least_into: Vec<i64>,
    /// For each set of families and each family, the least setups of a sequence that visits the set
    /// and ends with that family. The entry after the last family is for any end.
    tours: Vec<i64>,
    pub(super) longest: i64,
}

impl Gaps {
    /// The gaps forwards and backwards. `time` is the setup between neighbours, and `first` the one
    /// before the first task. Each family's tasks last at least its entry in `durations`. Costs one
    /// [`SetupTimes`], and O(2ᵏk²) for k families if they are few.
    pub(super) fn both_ways(
        durations: &[i64],
        time: impl Fn(usize, usize) -> i64,
        first: impl Fn(usize) -> i64,
    ) -> Result<[Self; 2], PostError> {
        let count = durations.len();
        let times = table(count, |from, to| if from < count { time(from, to) } else { first(to) });
        let longest = times.iter().copied().max().unwrap_or(0);
        // A detour over a third family also costs the duration of one of its tasks.
        let stay = |family: usize| durations[family].min(longest);
        let arrive = |from, to| if from == to { 0 } else { times[from * count + to] + stay(to) };
        let detours = SetupTimes::from_fn(count, arrive)?;
        let mut first_arrivals = vec![i64::MAX; count];
        for via in 0..count {
            let there = first(via) + stay(via);
            for (to, arrival) in first_arrivals.iter_mut().enumerate() {
                *arrival = (there + detours.shortest(via, to)).min(*arrival);
            }
        }
        let gaps = table(count, |from, to| match from {
            _ if from == to => 0,
            _ if from < count => detours.shortest(from, to) - stay(to),
            _ => first_arrivals[to] - stay(to),
        });
        let towards = |strides: [usize; 2]| {
            let between = |from, to| gaps[from * strides[0] + to * strides[1]];
            let into =
                |to| (0..count).filter(|&from| from != to).map(|from| between(from, to)).min();
            let least_into = (0..count).map(|to| into(to).unwrap_or(0)).collect();
            let tours = if count <= MOST_TABULATED {
                tours(&SetupTimes::from_fn(count, between)?)
            } else {
                Vec::new()
            };
            let (times, gaps) = (times.clone(), gaps.clone());
            Ok(Self { count, strides, times, gaps, least_into, tours, longest })
        };
        Ok([towards([count, 1])?, towards([1, count])?])
    }

    /// The row of the initial state.
    pub(super) fn initial(&self) -> usize {
        self.count
    }

    /// The setup between direct neighbours.
    #[inline]
    pub(super) fn time(&self, from: usize, to: usize) -> i64 {
        self.times[from * self.strides[0] + to * self.strides[1]]
    }

    /// The least time between two tasks in this order, whatever runs between them.
    #[inline]
    pub(super) fn gap(&self, from: usize, to: usize) -> i64 {
        self.gaps[from * self.strides[0] + to * self.strides[1]]
    }

    /// Whether no detour pays, so that keeping the gaps is keeping the setups.
    pub(super) fn is_exact(&self) -> bool {
        self.times == self.gaps
    }

    #[inline]
    pub(super) fn with(&self, set: Families, family: usize) -> Families {
        let (bit, entry) = (1 << (family % 64), self.least_into[family]);
        if set.bits & bit != 0 {
            return set;
        }
        Families {
            bits: set.bits | bit,
            entries: set.entries + entry,
            dearest_entry: set.dearest_entry.max(entry),
        }
    }

    /// A lower bound on the setups among tasks of these families, and into a `last` one after them.
    /// Without the table: every family but the first must be entered.
    #[inline]
    pub(super) fn setups(&self, set: Families, last: Option<usize>) -> i64 {
        if self.tours.is_empty() {
            let set = last.map_or(set, |last| self.with(set, last));
            return set.entries - set.dearest_entry;
        }
        self.tours[set.bits as usize * (self.count + 1) + last.unwrap_or(self.count)]
    }
}

/// Held and Karp's recursion on the shortest paths, with which no family need be visited twice.
fn tours(times: &SetupTimes) -> Vec<i64> {
    let count = times.families();
    let mut tours = vec![0; (count + 1) << count];
    for set in 1..1_usize << count {
        let members = || (0..count).filter(move |family| set >> family & 1 == 1);
        let row = set * (count + 1);
        for last in 0..count {
            let via = |previous: usize| {
                let rest = set & !(1 << previous);
                tours[rest * (count + 1) + previous] + times.shortest(previous, last)
            };
            tours[row + last] = members().map(via).min().unwrap_or(0);
        }
        tours[row + count] = members().map(|last| tours[row + last]).min().unwrap_or(0);
    }
    tours
}

/// A row for each of `count` families, and one for the initial state.
fn table(count: usize, cell: impl Fn(usize, usize) -> i64) -> Rc<[i64]> {
    let (mut from, mut to) = (0, 0);
    let next = |_| {
        let value = cell(from, to);
        (from, to) = if to + 1 < count { (from, to + 1) } else { (from + 1, 0) };
        value
    };
    (0..(count + 1) * count).map(next).collect()
}
