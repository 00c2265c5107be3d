//! What lies between two loads of a machine or batch resource.

/// The change from one family to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Setup {
    pub(crate) time: i64,
    pub(crate) cost: i64,
    pub(crate) uses: Vec<(usize, i64)>,
}

impl Setup {
    /// No setup at all.
    #[doc(hidden)]
    pub const NONE: &Self = &Self { time: 0, cost: 0, uses: Vec::new() };

    /// The least gap between the two loads.
    pub fn time(&self) -> i64 {
        self.time
    }

    /// What it costs.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The cumulative resources that it holds, directly before the later load. None if it takes no time.
    pub fn uses(&self) -> &[(usize, i64)] {
        &self.uses
    }
}

/// The setup of each pair of families, which is known by its cell: `from * families + to`.
#[derive(Clone, Debug, Default)]
pub(crate) struct SetupTable {
    /// The distinct setups, beginning with none. Empty if there is no other.
    pub(crate) setups: Vec<Setup>,
    /// For each cell, a place in `setups`.
    pub(crate) general: Vec<u32>,
    /// For each resource, the cells in which it differs, sorted, with their places.
    pub(crate) own: Vec<Vec<(u32, u32)>>,
    pub(crate) takes_time: bool,
}

impl SetupTable {
    #[inline]
    pub(crate) fn get(&self, resource: Option<usize>, cell: usize) -> &Setup {
        let Some(&general) = self.general.get(cell) else { return Setup::NONE };
        let own = resource.map_or(&[][..], |resource| &self.own[resource]);
        let place =
            own.binary_search_by_key(&(cell as u32), |own| own.0).map_or(general, |at| own[at].1);
        &self.setups[place as usize]
    }

    /// Each pair's setup on each resource that has its own, and on all others.
    pub(crate) fn cells(&self) -> impl Iterator<Item = (usize, &Setup)> {
        let own = self.own.iter().flatten().map(|&(cell, place)| (cell as usize, place));
        let all = self.general.iter().copied().enumerate().chain(own);
        all.map(|(cell, place)| (cell, &self.setups[place as usize]))
    }
}
