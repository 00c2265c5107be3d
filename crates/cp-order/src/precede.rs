//! A chain of value precedences (Law and Lee 2004; Gange and Stuckey 2018).
//!
//! The values of the chain have the ranks 1, 2 and so on, and all others 0. The level of a prefix
//! is its highest rank, and each variable raises it by at most one. A forward pass finds the highest
//! level that each prefix can reach, and removes the ranks beyond. A backward pass finds the lowest
//! level that the rest needs, and fixes the variables without which it is missed. Both skip the
//! fixed prefix.

use cp_core::{Conflict, Event, Explanation, IntVar, Propagator, Saved, SavedArray, Setup, Store};

pub(crate) struct Chain {
    vars: Vec<IntVar>,
    values: Vec<i64>,
    /// Each value with its rank, by value.
    ranks: Vec<(i64, usize)>,
    /// Whether the values are consecutive and no variable has a greater one, so that bounds can
    /// speak of ranks.
    is_run: bool,
    /// The length and the level of the fixed prefix.
    prefix: [Saved; 2],
    /// For each variable, a rank above which it has none.
    ceilings: SavedArray,
    /// The highest level before each position.
    levels: Vec<usize>,
}

impl Chain {
    /// The values differ, and there are at least two.
    pub(crate) fn new(store: &Store, vars: Vec<IntVar>, values: Vec<i64>) -> Self {
        let mut ranks: Vec<_> = values.iter().copied().zip(1..).collect();
        ranks.sort_unstable();
        let is_run = values.windows(2).all(|pair| pair[0] + 1 == pair[1])
            && vars.iter().all(|&var| store.max(var) <= values[values.len() - 1]);
        let (levels, prefix, ceilings) =
            (vec![0; vars.len()], Default::default(), Default::default());
        Self { vars, values, ranks, is_run, prefix, ceilings, levels }
    }

    fn value(&self, rank: usize) -> i64 {
        self.values[rank - 1]
    }

    fn rank(&self, value: i64) -> usize {
        if self.is_run {
            return (value - self.values[0] + 1).max(0) as usize;
        }
        self.ranks.binary_search_by_key(&value, |entry| entry.0).map_or(0, |at| self.ranks[at].1)
    }

    /// The lowest rank of `var`, if all are above `floor`.
    fn lowest_rank_above(&self, store: &Store, var: IntVar, floor: usize) -> Option<usize> {
        let values = store.values(var).take(if self.is_run { 1 } else { usize::MAX });
        let mut ranks = values.map(|value| self.rank(value));
        ranks.try_fold(usize::MAX, |lowest, rank| (rank > floor).then_some(lowest.min(rank)))
    }

    /// Removes the ranks above `ceiling`.
    fn cap(&self, store: &mut Store, position: usize, ceiling: usize) -> Result<(), Conflict> {
        let (var, saved) = (self.vars[position], self.ceilings.at(position));
        let old = store.get(saved) as usize;
        if ceiling >= old {
            return Ok(());
        }
        store.set(saved, ceiling as i64);
        if self.is_run {
            store.note(&[position as i64, ceiling as i64]);
            return store.set_max(var, self.value(ceiling));
        }
        (ceiling..old).try_for_each(|missing| {
            store.note(&[position as i64, missing as i64]);
            store.remove(var, self.value(missing + 1))
        })
    }

    fn forward(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let [first, mut level] = self.prefix.map(|saved| store.get(saved) as usize);
        let mut fixed = first;
        for position in first..self.vars.len() {
            self.levels[position] = level;
            let var = self.vars[position];
            if level < self.values.len() {
                self.cap(store, position, level + 1)?;
                level += usize::from(store.contains(var, self.value(level + 1)));
            }
            if position == fixed && store.is_fixed(var) {
                fixed += 1;
                store.set(self.prefix[0], fixed as i64);
                store.set(self.prefix[1], level as i64);
            }
        }
        Ok(())
    }

    fn backward(&self, store: &mut Store) -> Result<(), Conflict> {
        // The level needed after the position, and the position and the lowest rank that ask for it.
        let (mut needed, mut source) = (0, [0, 0]);
        for position in (store.get(self.prefix[0]) as usize..self.vars.len()).rev() {
            let var = self.vars[position];
            if needed > self.levels[position] {
                store.note(&[position as i64, needed as i64, source[0], source[1]]);
                store.fix(var, self.value(needed))?;
            }
            if needed > 0 && store.contains(var, self.value(needed)) {
                needed -= 1;
            } else if let Some(rank) = self.lowest_rank_above(store, var, needed + 1) {
                (needed, source) = (rank - 1, [position as i64, rank as i64]);
            }
        }
        Ok(())
    }

    /// Matches the chain from `rank` down against the positions `first..end` from the back, and
    /// adds each miss. Stops once fewer positions are left than ranks.
    fn add_misses(&self, why: &mut Explanation<'_>, first: usize, end: usize, mut rank: usize) {
        for position in (first..end).rev() {
            if rank == 0 || rank > position + 1 {
                return;
            }
            let missed = self.vars[position].differs(self.value(rank));
            if why.is_true(missed) {
                why.add(missed);
            } else {
                rank -= 1;
            }
        }
    }
}

impl Propagator for Chain {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.vars, Event::Any);
        setup.idempotent();
        self.prefix = [0, 0].map(|value| setup.new_saved(value));
        self.ceilings = setup.new_saved_array(self.vars.iter().map(|_| self.values.len() as i64));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        self.forward(store)?;
        if store.get(self.prefix[1]) as usize + 1 >= self.values.len() {
            store.retire();
            return Ok(());
        }
        self.backward(store)
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let (position, mut missing) = (why.note()[0] as usize, why.note()[1] as usize);
        if let &[_, _, source, rank] = why.note() {
            let (var, rank) = (self.vars[source as usize], rank as usize);
            if self.is_run {
                why.add(var.at_least(self.value(rank)));
            } else {
                // It had nothing but values of the chain.
                why.add_domain(var);
            }
            self.add_misses(why, position + 1, source as usize, rank - 1);
        } else if let Some(bound) = why.concluded_min(-self.vars[position]) {
            missing = self.rank(-bound);
        }
        self.add_misses(why, 0, position, missing);
    }

    fn name(&self) -> &'static str {
        "value precedence"
    }
}
