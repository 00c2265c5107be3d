//! A bound on a resource's setups from the families that are on it.

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Setup, Store};
use itertools::Itertools;

use super::{Measure, Sequence};

/// Each family that is present must be entered from another, or from the resource's initial state.
pub(in crate::model) struct EveryFamily {
    /// For each family: its cheapest entry from another, what it saves by coming first, and the
    /// presences of its tasks.
    families: Vec<(i64, i64, Vec<IntVar>)>,
    total: IntVar,
}

impl EveryFamily {
    /// `total` is at least the sum of `measure` over the sequence.
    pub(in crate::model) fn new(sequence: &Sequence, measure: Measure, total: IntVar) -> Self {
        let entries = &sequence.entries;
        let presences = sequence
            .members
            .iter()
            .map(|member| (entries.number(member.family), member.task.presence()));
        let presences = presences.into_group_map();
        let family = |(&to, own): (&usize, &Vec<IntVar>)| {
            let entry = |from: usize| measure.of(Some(entries.setup(from, to)));
            let first = entry(entries.initial);
            let later = presences
                .keys()
                .filter(|&&from| from != to)
                .map(|&from| entry(from))
                .min()
                .unwrap_or(first);
            (later, (later - first).max(0), own.clone())
        };
        Self {
            families: presences.iter().sorted_by_key(|family| family.0).map(family).collect(),
            total,
        }
    }
}

impl Propagator for EveryFamily {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.priority(Priority::Linear);
        setup.watch(self.total, Event::Never);
        self.families.iter().for_each(|family| setup.watch_all(&family.2, Event::Fixed));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let is_present =
            |presences: &[IntVar]| presences.iter().any(|&presence| store.min(presence) == 1);
        let present = self.families.iter().filter(|family| is_present(&family.2));
        let (sum, saved) =
            present.fold((0, 0), |(sum, saved), family| (sum + family.0, family.1.max(saved)));
        store.set_min(self.total, sum - saved)
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        for (.., presences) in &self.families {
            if let Some(&presence) = presences.iter().find(|&&presence| why.min(presence) == 1) {
                why.add_min(presence);
            }
        }
    }
}
