//! Clauses over atoms, propagated by two watched literals (Moskewicz et al. 2001).
//!
//! They live in the engine because Boolean constraints, nogoods and learnt clauses all need
//! watches that move, which ordinary propagators do not have.

mod arena;
mod watches;

use crate::store::Unseen;
use crate::store::trail::Reason;
use crate::{Atom, Conflict, IntVar, Relation, Store};
use arena::Arena;
use watches::{List, Target, Watch, Watches};

#[derive(Debug, Default)]
pub(crate) struct Clauses {
    /// The first two literals of each clause are watched.
    arena: Arena,
    watches: Watches,
    /// Posted clauses, oldest first. Backtracking removes them; it leaves learnt ones.
    pub(crate) posted: Vec<u32>,
}

impl Clauses {
    #[inline]
    pub(crate) fn literals(&self, clause: u32) -> &[Atom] {
        self.arena.literals(clause)
    }

    /// Stores a clause of at least two literals.
    pub(crate) fn add(&mut self, store: &mut Store, literals: &[Atom]) -> u32 {
        let (clause, start) = self.arena.add(literals);
        self.watches.prepare(store, literals);
        for (own, other) in [(0, 1), (1, 0)] {
            let target = match literals.len() {
                2 => Target::Binary(Reason::of_clause(clause, other).note),
                _ => Target::Long(start),
            };
            self.watches.add(target, literals[own], literals[other]);
        }
        store.has_clauses = true;
        clause
    }

    pub(crate) fn remove(&mut self, clauses: impl IntoIterator<Item = u32>) {
        let (Self { arena, watches, .. }, mut touched) = (self, Vec::new());
        for clause in clauses {
            if let [first, second, ..] = *arena.literals(clause) {
                touched.extend([first, second].map(|literal| watches.list_of(literal)));
                arena.remove(clause);
            }
        }
        touched.sort_unstable();
        touched.dedup();
        let clause_of = |watch: &Watch| match watch.target() {
            Target::Long(start) => arena.clause_at(start),
            Target::Binary(note) => Reason { author: Reason::CLAUSE_AUTHOR, note }.clause().0,
        };
        for list in touched {
            let list = watches.list(list);
            list.retain(|watch| !arena.literals(clause_of(watch)).is_empty());
            list.shrink_to(2 * list.len());
        }
        if arena.is_wasteful(watches.list_count()) {
            arena.compact(|moved| {
                for watch in watches.all() {
                    if let Target::Long(start) = watch.target() {
                        *watch = watch.to(Target::Long(moved(start)));
                    }
                }
            });
        }
    }

    /// Runs unit propagation to its fixpoint.
    pub(crate) fn propagate(&mut self, store: &mut Store) -> Result<(), Conflict> {
        let (mut next, mut result) = (0, Ok(()));
        while let (Ok(()), Some(&change)) = (result, store.unseen.get(next)) {
            next += 1;
            result = match change {
                Unseen::Bound { side, old } => self.see_bound(store, side, old),
                Unseen::Hole { side, first, last } => self.see_removal(store, side, first, last),
            };
        }
        store.forget_unseen(next);
        store.reason = Reason::DECISION;
        result
    }

    #[inline]
    fn see_bound(&mut self, store: &mut Store, side: u32, old: i64) -> Result<(), Conflict> {
        let new = store.see_bound(side);
        let Some(&buckets) = self.watches.buckets.get(side as usize >> 1) else { return Ok(()) };
        let crossed = |_: &Store, value| old < value && value <= new;
        self.visit(store, List::Side(side), (side, Relation::AtLeast), crossed)?;
        if buckets.count == 0 {
            return Ok(());
        }
        let (first, last) = if side & 1 == 0 { (old, new - 1) } else { (1 - new, -old) };
        self.see_removal(store, side & !1, first, last)?;
        let Some(only) = store.value(IntVar::from_side(side & !1)) else { return Ok(()) };
        let list = buckets.list(only, Relation::Equal);
        self.visit(store, list, (side & !1, Relation::Equal), |_, value| value == only)
    }

    /// Some of the values from `first` to `last` have gone.
    fn see_removal(
        &mut self,
        store: &mut Store,
        side: u32,
        first: i64,
        last: i64,
    ) -> Result<(), Conflict> {
        let Some(&buckets) = self.watches.buckets.get(side as usize >> 1) else { return Ok(()) };
        let is_gone = |store: &Store, value| {
            (first..=last).contains(&value) && !store.contains(IntVar::from_side(side), value)
        };
        (first..=last).take(buckets.count as usize).try_for_each(|value| {
            let list = buckets.list(value, Relation::NotEqual);
            self.visit(store, list, (side, Relation::NotEqual), is_gone)
        })
    }

    /// Moves or fires the watches of `list` for whose value an atom of that side and relation `holds` now.
    #[inline(always)]
    fn visit(
        &mut self,
        store: &mut Store,
        list: List,
        (side, relation): (u32, Relation),
        holds: impl Fn(&Store, i64) -> bool,
    ) -> Result<(), Conflict> {
        let mut position = 0;
        loop {
            let watches = self.watches.list(list);
            let is_due =
                |watch: &Watch| holds(store, watch.value) && !store.is_true(watch.blocker());
            let Some(skipped) = watches[position..].iter().position(is_due) else { return Ok(()) };
            position += skipped;
            let watch = watches[position];
            let (reason, literal) = match watch.target() {
                Target::Binary(note) => {
                    (Reason { author: Reason::CLAUSE_AUTHOR, note }, watch.blocker())
                }
                target @ Target::Long(start) => {
                    let watched = !Atom::plain(side, relation, watch.value);
                    let other = self.arena.other(start, watched);
                    if store.is_true(other) {
                        watches[position] = Watch::new(target, watched, other);
                        position += 1;
                        continue;
                    }
                    if let Some(open) = self.arena.rewatch(start, |atom| !store.is_false(atom)) {
                        watches.swap_remove(position);
                        self.watches.add(target, open, other);
                        continue;
                    }
                    (Reason::of_clause(self.arena.clause_at(start), 0), other)
                }
            };
            store.reason = reason;
            store.enforce(literal)?;
            position += 1;
        }
    }
}
