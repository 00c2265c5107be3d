//! Keeping tasks and setups out of the periods in which a resource is unavailable.

use std::sync::Arc;

use cp_core::{
    Conflict, Event, Explanation, IntVar, PostError, Priority, Propagator, Setup, Store,
};
use cp_formats::Kind;
use cp_schedule::Length;
use itertools::Itertools;

use super::Builder;
use super::sequence::{Measure, Sequence};

type Periods = Arc<[(i64, i64)]>;

impl Builder<'_> {
    /// A task that pauses needs none of this for its work: it stretches over the downtime.
    pub(super) fn downtime(&mut self, sequences: &[Sequence]) -> Result<(), PostError> {
        let resources = self.problem.resources();
        for (data, task) in self.problem.tasks().iter().zip(0..) {
            for (place, &mode) in
                data.modes().iter().enumerate().filter(|(_, mode)| mode.duration() > 0)
            {
                let (run, own) = (
                    self.layout.tasks[task].modes[place],
                    mode.resource().map(|on| &resources[on]),
                );
                let through_oven =
                    own.filter(|own| own.kind() == Kind::Batch).map_or(&[][..], |own| own.uses());
                let held =
                    data.holds(mode).iter().chain(through_oven).map(|held| &resources[held.0]);
                let timelines = held
                    .chain(own)
                    .map(|resource| resource.shared_downtime())
                    .filter(|periods| !periods.is_empty());
                for periods in timelines
                    .unique_by(|periods| periods.as_ptr())
                    .filter(|_| mode.length() != Length::Pausing)
                {
                    self.avoid(periods, run.start(), [0.into(), run.duration()], run.presence())?;
                }
            }
        }
        self.placed_setups(sequences)
    }

    fn placed_setups(&mut self, sequences: &[Sequence]) -> Result<(), PostError> {
        let resources = self.problem.resources();
        let all_members = if resources.iter().any(|on| on.barriers().is_some()) {
            self.layout.members(self.problem)
        } else {
            Vec::new()
        };
        for (index, members) in all_members.iter().enumerate() {
            let Some(barriers) = resources[index].barriers() else { continue };
            let sequence = sequences.iter().find(|sequence| sequence.resource == index);
            for (place, member) in
                sequence.map_or(members, |sequence| &sequence.members).iter().enumerate()
            {
                let setup = sequence.and_then(|sequence| sequence.vars(Measure::Time).get(place));
                let unbroken = if self.problem.tasks()[member.index].pauses() {
                    1.into()
                } else {
                    member.task.duration()
                };
                self.avoid(
                    barriers,
                    member.task.start(),
                    [setup.copied().unwrap_or(0.into()), unbroken],
                    member.task.presence(),
                )?;
            }
        }
        for sequence in sequences {
            for (used, amounts) in sequence.setup_uses() {
                for (place, member) in sequence.members.iter().enumerate() {
                    let time = sequence.vars(Measure::Time)[place];
                    self.avoid(
                        resources[used].shared_downtime(),
                        member.task.start(),
                        [time, 0.into()],
                        amounts[place],
                    )?;
                }
            }
        }
        Ok(())
    }

    fn avoid(
        &mut self,
        periods: &Periods,
        time: IntVar,
        [before, after]: [IntVar; 2],
        presence: IntVar,
    ) -> Result<(), PostError> {
        if !periods.is_empty() {
            self.model.post(Avoid { time, before, after, presence, periods: periods.clone() })?;
        }
        Ok(())
    }
}

/// If `presence` is positive, no period lies partly within `before` and `after` of `time`, or cuts that
/// stretch in two. All tasks of a resource share its periods, so memory does not grow with their product.
struct Avoid {
    time: IntVar,
    before: IntVar,
    after: IntVar,
    presence: IntVar,
    /// Half-open, sorted and apart.
    periods: Periods,
}

// The first word of a note. The others are the first and the last time that a period forbids.
const DELAYED: i64 = 0;
const ADVANCED: i64 = 1;
const EXCLUDED: i64 = 2;

impl Propagator for Avoid {
    fn subscribe(&mut self, setup: &mut Setup<'_>) {
        setup.priority(Priority::Constant);
        setup.watch(self.time, Event::Bounds);
        setup.watch_all(&[self.before, self.after, self.presence], Event::Min);
    }

    fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let (min, max) = (store.min(self.time), store.max(self.time));
        let (before, after) = (store.min(self.before), store.min(self.after));
        let later =
            &self.periods[self.periods.partition_point(|period| period.1 + before <= min)..];
        let met = &later[..later.partition_point(|period| period.0 < max + after)];
        if met.is_empty() || store.max(self.presence) == 0 {
            if store.is_fixed(self.before) && store.is_fixed(self.after) {
                store.retire();
            }
            return Ok(());
        }
        let [early, late] =
            [met[0], met[met.len() - 1]].map(|(from, to)| (from - after + 1, to + before - 1));
        if early.0 <= min && max <= early.1 {
            store.note(&[EXCLUDED, early.0, early.1]);
            store.set_max(self.presence, 0)?;
        } else if store.min(self.presence) > 0 {
            if early.0 <= min {
                store.note(&[DELAYED, early.0, early.1]);
                store.set_min(self.time, early.1 + 1)?;
            }
            if max <= late.1 {
                store.note(&[ADVANCED, late.0, late.1]);
                store.set_max(self.time, late.0 - 1)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, why: &mut Explanation<'_>) {
        let &[change, first, last] = why.note() else { return why.whole_domains() };
        why.add_min(self.before);
        why.add_min(self.after);
        if change != EXCLUDED {
            why.add(self.presence.at_least(1));
        }
        if change != ADVANCED {
            why.add(self.time.at_least(first));
        }
        if change != DELAYED {
            why.add(self.time.at_most(last));
        }
    }
}

#[cfg(test)]
mod tests {
    use cp_testkit::{Case, Pool, for_each_seed};

    use super::*;

    #[test]
    fn it_passes_the_oracles() {
        for_each_seed(500, |random| {
            let mut end = 0;
            let mut period = |_| {
                let from = end + random.int(1..=4);
                end = from + random.int(0..=3);
                (from, end)
            };
            let periods: Arc<[_]> = (0..3).map(&mut period).collect();
            let mut pool = Pool::new();
            let time = pool.var(random.domain(&Vec::from_iter(0..=end)));
            let [before, after, presence] = [(); 3].map(|()| pool.var(random.domain(&[0, 1, 2])));
            let case = Case::new(
                random,
                &pool,
                |model, vars| {
                    let [time, before, after, presence] =
                        [time, before, after, presence].map(|term| term.var(vars));
                    model.post(Avoid {
                        time,
                        before,
                        after,
                        presence,
                        periods: periods.clone(),
                    })?;
                    Ok(())
                },
                |values| {
                    let [time, before, after, presence] =
                        [time, before, after, presence].map(|term| term.value(values));
                    presence == 0
                        || periods
                            .iter()
                            .all(|&(from, to)| time + after <= from || to <= time - before)
                },
            )?;
            case.check_answers()?;
            case.check_explanations()
        });
    }
}
