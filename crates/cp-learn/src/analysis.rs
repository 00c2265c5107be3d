//! From a conflict to a clause: resolution up to the first unique implication point.
//!
//! Atoms are never encoded as Booleans. The trail tells when each became true, and two atoms that
//! one change of a bound made true merge into the weakest bound that implies both.

use std::collections::BinaryHeap;

use cp_core::learning::{Cause, Origin};
use cp_core::{Atom, Budget, Halt, Model};

use crate::activity::Activity;
use crate::database::Database;
use crate::minimise::Minimiser;

/// A learnt clause.
pub(crate) struct Lesson<'a> {
    /// The first literal is the one to enforce, and the second became false last.
    pub(crate) clause: &'a [Atom],
    /// The level at which the clause propagates; 0 if it has one literal.
    pub(crate) level: usize,
    /// The number of different levels in the clause (Audemard and Simon 2009).
    pub(crate) glue: usize,
}

#[derive(Default)]
pub(crate) struct Analysis {
    /// Every atom met in this conflict.
    met: Vec<Origin>,
    /// For each trail position, an index into `met`. It is stale unless that entry points back.
    met_at: Vec<u32>,
    /// The positions and indices of the atoms of the nogood, latest first.
    open: BinaryHeap<(u32, u32)>,
    reason: Vec<Atom>,
    nogood: Vec<Origin>,
    clause: Vec<Atom>,
    minimiser: Minimiser,
}

impl Analysis {
    /// Analyses the model's conflict. [`Halt::Conflict`] if it depends on no decision.
    pub(crate) fn run(
        &mut self,
        model: &mut Model,
        activity: &mut Activity,
        database: &mut Database,
        budget: &mut Budget,
    ) -> Result<Lesson<'_>, Halt> {
        self.met.clear();
        self.open.clear();
        self.reason.clear();
        let mut cause = model.explain_conflict(&mut self.reason);
        let implication_point = loop {
            if let Cause::Clause(clause) = cause {
                database.mark_used(clause);
            }
            self.absorb_reason(model, budget)?;
            let latest = self.met[self.open.pop().ok_or(Halt::Conflict)?.1 as usize];
            if self.open.peek().is_none_or(|next| self.met[next.1 as usize].level < latest.level) {
                break latest;
            }
            cause = model.explain(latest, &mut self.reason);
        };
        for origin in &self.met {
            heed(budget)?;
            activity.bump(origin.atom);
        }
        self.nogood.clear();
        self.nogood.push(implication_point);
        self.nogood.extend(self.open.drain().map(|(_, index)| self.met[index as usize]));
        self.nogood[1..]
            .sort_unstable_by_key(|origin| (std::cmp::Reverse(origin.position), origin.atom));
        self.nogood.dedup();
        self.minimiser.run(model, &mut self.nogood, budget);
        self.clause.clear();
        self.clause.extend(self.nogood.iter().map(|origin| !origin.atom));
        Ok(Lesson {
            clause: &self.clause,
            level: self.nogood.get(1).map_or(0, |origin| origin.level),
            glue: self.nogood.chunk_by(|one, other| one.level == other.level).count(),
        })
    }

    /// Moves the atoms of the latest reason into the nogood.
    fn absorb_reason(&mut self, model: &Model, budget: &mut Budget) -> Result<(), Halt> {
        for atom in self.reason.drain(..) {
            heed(budget)?;
            let Some(origin) = model.origin(atom) else { continue };
            if self.met_at.len() <= origin.position {
                self.met_at.resize(2 * origin.position, 0);
            }
            let index = &mut self.met_at[origin.position];
            let known = self.met.get_mut(*index as usize);
            if let Some(known) = known.filter(|known| known.position == origin.position) {
                if known.atom == origin.atom {
                    continue;
                }
                if let Some((one, other)) = model.as_bound(*known).zip(model.as_bound(origin)) {
                    *known = if one.atom.value() > other.atom.value() { one } else { other };
                    continue;
                }
            }
            *index = self.met.len() as u32;
            self.open.push((origin.position as u32, *index));
            self.met.push(origin);
        }
        Ok(())
    }
}

#[inline]
fn heed(budget: &mut Budget) -> Result<(), Halt> {
    if budget.is_interrupted() { Err(Halt::Interrupted) } else { Ok(()) }
}
