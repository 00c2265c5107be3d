//! The loads add up to the weight of all items. O(m) for m bins.

use cp_core::{Conflict, Event, Explanation, IntVar, Propagator, Setup, Store};

pub(super) struct Total {
    loads: Vec<IntVar>,
    total: i64,
}

impl Total {
    pub(super) fn new(loads: Vec<IntVar>, total: i64) -> Self {
        Self { loads, total }
    }

    /// The loads times `sign`, which is 1 or -1.
    fn signed(&self, sign: i64) -> impl Iterator<Item = IntVar> {
        self.loads.iter().map(move |&load| if sign < 0 { -load } else { load })
    }
}

impl Propagator for Total {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.watch_all(&self.loads, Event::Bounds);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        for sign in [1, -1] {
            let least: i128 = self.signed(sign).map(|load| i128::from(store.min(load))).sum();
            let slack = i128::from(sign * self.total) - least;
            for (bin, load) in (0..).zip(self.signed(sign)) {
                if i128::from(store.max(load) - store.min(load)) > slack {
                    store.note(&[sign, bin]);
                    store.set_max(load, store.min(load) + slack.max(-1) as i64)?;
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[sign, bounded] = why.note() else { return why.whole_domains() };
        // How far the sum would pass the total if the conclusion were false.
        let mut excess = -i128::from(sign * self.total);
        for (bin, load) in (0..).zip(self.signed(sign)) {
            let beyond = why.concluded_min(-load).filter(|_| bin == bounded).map(|bound| 1 - bound);
            excess += i128::from(beyond.unwrap_or_else(|| why.min(load)));
        }
        for (_, load) in (0..).zip(self.signed(sign)).filter(|it| it.0 != bounded) {
            let raised = i128::from(why.min(load) - why.given_min(load));
            if raised < excess {
                excess -= raised;
            } else {
                why.add_min(load);
            }
        }
    }

    fn name(&self) -> &'static str {
        "total load"
    }
}
