//! Which learnt clauses stay, and which are shared.

use std::sync::Arc;

use cp_core::learning::ClauseId;
use cp_core::restarts::Dive;
use cp_core::{Atom, Model};

/// Clauses over this few levels are the core, and those up to the next limit the middle tier (Oh 2015).
const CORE_GLUE: usize = 2;
const MIDDLE_GLUE: usize = 6;
/// Clauses up to this long go to the other searches.
const LONGEST_SHARED: usize = 2;
/// The first reduction comes after this many clauses, and each later one after so many more.
const FIRST_INTERVAL: usize = 1000;
const LONGER_INTERVAL: usize = 100;
/// However long the search runs, no more literals survive a reduction.
const MOST_LITERALS: usize = 2_000_000;

#[derive(Clone, Copy)]
struct Learnt {
    id: ClauseId,
    glue: usize,
    length: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    Core,
    /// It has been of use since the last reduction but one.
    Middle,
    /// It has been of use since the last.
    Busy,
    Idle,
}

#[derive(Default)]
pub(crate) struct Database {
    clauses: Vec<Learnt>,
    /// By clause index: the number of reductions when it last took part in a conflict.
    last_used: Vec<usize>,
    reductions: usize,
    /// The clauses that survived the last.
    survivors: usize,
    to_share: Vec<Arc<[Atom]>>,
    trade_cursor: usize,
}

impl Database {
    /// Adds a clause and enforces its first literal. A conflict stays in the model.
    pub(crate) fn learn(&mut self, model: &mut Model, clause: &[Atom], glue: usize) {
        if clause.len() <= LONGEST_SHARED {
            self.to_share.push(clause.into());
        }
        if let Ok(Some(id)) = model.learn(clause) {
            self.clauses.push(Learnt { id, glue, length: clause.len() });
            self.last_used.resize(self.last_used.len().max(id.index() + 1), 0);
            self.mark_used(id);
        }
    }

    pub(crate) fn mark_used(&mut self, clause: ClauseId) {
        if let Some(last_used) = self.last_used.get_mut(clause.index()) {
            *last_used = self.reductions;
        }
    }

    /// At the root: trades short clauses, and forgets others when it is time.
    pub(crate) fn tidy(&mut self, model: &mut Model, dive: &Dive) {
        if dive.objective.is_some() {
            for clause in
                dive.exchange.trade_clauses(&mut self.trade_cursor, self.to_share.drain(..))
            {
                // A clause about variables that this model lacks is of no use, and no harm.
                let _ = model.post_clause(clause.iter().copied());
            }
        }
        self.to_share.clear();
        if self.clauses.len() > self.survivors + FIRST_INTERVAL + LONGER_INTERVAL * self.reductions
        {
            self.reduce(model);
        }
    }

    /// Keeps the core, the middle tier and the best third of the rest, as far as there is room.
    fn reduce(&mut self, model: &mut Model) {
        let tier = |clause: &Learnt| match (
            clause.glue,
            self.reductions - self.last_used[clause.id.index()],
        ) {
            (..=CORE_GLUE, _) => Tier::Core,
            (..=MIDDLE_GLUE, ..=1) => Tier::Middle,
            (_, 0) => Tier::Busy,
            _ => Tier::Idle,
        };
        self.clauses.reverse();
        self.clauses.sort_by_key(|clause| (tier(clause), clause.glue));
        let lasting = self.clauses.partition_point(|clause| tier(clause) <= Tier::Middle);
        let (wanted, mut literals) = (lasting + (self.clauses.len() - lasting) / 3, 0);
        let fits = |clause: &&Learnt| {
            literals += clause.length;
            literals <= MOST_LITERALS
        };
        self.survivors = self.clauses[..wanted].iter().take_while(fits).count();
        model.forget(self.clauses.drain(self.survivors..).map(|clause| clause.id));
        self.reductions += 1;
    }

    pub(crate) fn clear(&mut self, model: &mut Model) {
        model.forget(self.clauses.drain(..).map(|clause| clause.id));
    }
}
