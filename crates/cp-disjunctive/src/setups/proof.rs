//! Reasons for the setup rules. They are written down as the rule fires, since the bound on the
//! setups of a set depends on its very members.

use cp_core::{Conflict, Direction, Explanation, Store, Task};

use super::{MOST_TASKS_FOR_SETS, Pass};
use crate::explain::Effect;
use crate::line::Item;

/// Stands for no task, and for a bound that the reason does not need.
const NONE: i64 = i64::MIN;

/// The words before the witnesses.
const HEAD: usize = 6;

/// The note under construction.
#[derive(Debug, Default)]
pub(super) struct Proof(Vec<i64>);

/// What a reason needs of another task.
#[derive(Clone, Copy, Debug)]
pub(super) struct Need {
    pub(super) release: i64,
    pub(super) deadline: i64,
    /// Whether the release may fall by as much as the conclusion is weakened.
    pub(super) slides: bool,
}

/// A finding as [`explain`] read it back.
pub(super) struct Claim {
    pub(super) direction: Direction,
    pub(super) task: usize,
    pub(super) bound: i64,
    /// The first other task that the reason needs.
    pub(super) witness: Option<usize>,
    /// Whether the bound rests on which tasks can run directly before the task.
    pub(super) needs_neighbours: bool,
}

impl Proof {
    /// Starts a reason, and returns whether anybody will read it.
    pub(super) fn begin(&mut self, store: &Store) -> bool {
        self.0.clear();
        self.0.resize(HEAD, NONE);
        store.is_explaining()
    }

    pub(super) fn require(&mut self, item: &Item, need: Need) {
        self.0.extend([item.task.into(), need.release, need.deadline, need.slides.into()]);
    }

    /// Fails because of the required tasks.
    pub(super) fn fail(&mut self, store: &mut Store, direction: Direction) -> Conflict {
        self.0[0] = direction as i64;
        store.note(&self.0);
        Conflict
    }

    /// Raises the release of `item`, if it is released at `release` or later, because of the required
    /// tasks. Returns whether that had an effect.
    pub(super) fn delay(
        &mut self,
        store: &mut Store,
        pass: &Pass<'_>,
        (item, release): (&Item, Option<i64>),
        bound: i64,
        needs_neighbours: bool,
    ) -> Result<bool, Conflict> {
        let (direction, task) = (pass.direction, item.task);
        let note = |store: &mut Store, effect: Effect| {
            let (release, flag) = (release.unwrap_or(NONE), needs_neighbours.into());
            let head = [direction as i64, task.into(), effect as i64, bound, release, flag];
            self.0[..HEAD].copy_from_slice(&head);
            store.note(&self.0);
        };
        pass.machine.delay(store, pass.snapshot, direction, task as usize, bound, note)
    }
}

/// Adds the noted reason, weakened to suit the conclusion: by leaving out tasks whose family stays
/// in the set, so that its setups are the same, and then by earlier releases.
pub(super) fn explain(
    tasks: &[Task],
    families: &[usize],
    why: &mut Explanation<'_>,
) -> Option<Claim> {
    let (&[direction, index, effect, found, release, flag], witnesses) =
        why.note().split_first_chunk::<HEAD>()?;
    let direction = Direction::BOTH[direction as usize];
    let claim = usize::try_from(index).ok().map(|index| {
        let (task, effect) = (tasks[index].towards(direction), Effect::from_word(effect));
        effect.add_premises(why, task);
        if release != NONE {
            why.add(task.start().at_least(release));
        }
        let bound = if effect == Effect::Bound {
            why.concluded_min(task.start()).unwrap_or(found)
        } else {
            why.add_max(task.end());
            why.max(task.end()) - effect.duration(why, task) + 1
        };
        let witness = witnesses.first().map(|&witness| witness as usize);
        Claim { direction, task: index, bound, witness, needs_neighbours: flag == 1 }
    });
    let witnesses = witnesses.as_chunks::<4>().0;
    let mut slack = claim.as_ref().map_or(0, |claim| found - claim.bound);
    let mut is_spare = [false; MOST_TASKS_FOR_SETS];
    for (place, (&[index, _, _, slides], is_spare)) in
        witnesses.iter().zip(&mut is_spare).enumerate()
    {
        let duration = why.min(tasks[index as usize].duration());
        let is_alike = |&[other, _, _, slides]: &[i64; 4]| {
            slides == 1 && families[other as usize] == families[index as usize]
        };
        *is_spare = slides == 1 && duration <= slack && witnesses[place + 1..].iter().any(is_alike);
        slack -= if *is_spare { duration } else { 0 };
    }
    let needed =
        witnesses.iter().enumerate().filter(|(place, _)| is_spare.get(*place) != Some(&true));
    for (_, &[index, release, deadline, slides]) in needed {
        let task = tasks[index as usize].towards(direction);
        why.add(task.start().at_least(release - slides * slack));
        why.add(task.end().at_most(deadline));
        Effect::Bound.add_premises(why, task);
    }
    claim
}
