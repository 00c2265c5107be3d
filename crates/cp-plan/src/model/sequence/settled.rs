//! The beginning of a sequence, as far as no task can still come between.

use std::sync::Arc;

use cp_core::{Conflict, Event, Explanation, IntVar, Priority, Propagator, Setup, Store, Task};
use cp_formats::Kind;

use super::{Entries, Measure, Sequence};

/// Gives the placed tasks their measures, and keeps each load behind the setup after the one before.
/// Its memory is linear, and it is exact once all tasks are placed.
pub(super) struct Settled {
    /// Each member until it leaves, and the number of its family.
    members: Vec<(Task, usize)>,
    measures: Vec<(Measure, Vec<IntVar>)>,
    entries: Arc<Entries>,
    has_batches: bool,
    placed: Vec<(i64, usize)>,
}

/// In place of the member before the first.
const NONE: i64 = -1;

impl Settled {
    pub(super) fn new(sequence: &Sequence, kind: Kind) -> Self {
        let members = sequence
            .members
            .iter()
            .map(|member| (member.stay, sequence.entries.number(member.family)));
        Self {
            members: members.collect(),
            measures: sequence.measures.clone(),
            entries: sequence.entries.clone(),
            has_batches: kind == Kind::Batch,
            placed: Vec::with_capacity(sequence.members.len()),
        }
    }

    fn enter(
        &self,
        store: &mut Store,
        member: usize,
        setup: Option<&cp_schedule::Setup>,
    ) -> Result<(), Conflict> {
        self.measures
            .iter()
            .try_for_each(|(measure, vars)| store.fix(vars[member], measure.of(setup)))
    }
}

impl Propagator for Settled {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.priority(Priority::LogLinear);
        for (task, _) in &self.members {
            setup.watch_all(&[task.start(), task.presence()], Event::Fixed);
            setup.watch(task.end(), Event::Never);
        }
        self.measures.iter().for_each(|(_, vars)| setup.watch_all(vars, Event::Never));
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let mut open_from = i64::MAX;
        self.placed.clear();
        for (member, (task, _)) in
            self.members.iter().enumerate().filter(|(_, (task, _))| !task.is_absent(store))
        {
            match store.value(task.start()).filter(|_| task.is_present(store)) {
                Some(start) => self.placed.push((start, member)),
                None => open_from = open_from.min(store.min(task.start())),
            }
        }
        self.placed.retain(|placed| placed.0 < open_from);
        self.placed.sort_unstable();
        let mut before: &[(i64, usize)] = &[];
        for load in self.placed.chunk_by(|one, other| self.has_batches && one.0 == other.0) {
            let (start, leader) = load[0];
            let from =
                before.first().map_or(self.entries.initial, |&(_, member)| self.members[member].1);
            let setup = self.entries.setup(from, self.members[leader].1);
            store.note(&[leader as i64, before.first().map_or(NONE, |placed| placed.1 as i64)]);
            self.enter(store, leader, Some(setup))?;
            if start < setup.time() {
                return Err(Conflict);
            }
            for &(_, earlier) in before {
                store.note(&[leader as i64, earlier as i64]);
                store.set_max(self.members[earlier].0.end(), start - setup.time())?;
            }
            for &(_, mate) in &load[1..] {
                store.note(&[mate as i64, leader as i64]);
                self.enter(store, mate, None)?;
            }
            before = load;
        }
        Ok(())
    }

    /// The two tasks are where they are, and no other can come between them.
    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[member, before] = why.note() else { return why.whole_domains() };
        let start_of = |why: &Explanation<'_>, member: i64| {
            self.members.get(member as usize).map(|(task, _)| why.min(task.start()))
        };
        let (to, from) = (start_of(why, member).unwrap_or(0), start_of(why, before));
        for (other, (task, _)) in (0..).zip(&self.members) {
            if other == member || other == before {
                why.add_min(task.presence());
                why.add(task.start().equals(why.min(task.start())));
            } else if from == Some(to) && self.has_batches {
                // A task joins a batch as soon as one of a lower rank is in it.
            } else if why.max(task.presence()) == 0 {
                why.add_max(task.presence());
            } else if let Some(from) = from.filter(|&from| why.max(task.start()) <= from) {
                why.add(task.start().at_most(from));
            } else {
                why.add(task.start().at_least(to + i64::from(other < member)));
            }
        }
    }
}
