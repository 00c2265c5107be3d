//! Splitting a search tree, for threads and for machines.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};

use cp_core::{Atom, Brancher, Budget, Decision, Halt, Model};

/// Disjoint parts of a search that together hold every solution, each a conjunction of atoms
/// (Régin, Rezgui and Malapert 2013). They apply to every model that is built the same way, and
/// the same model and brancher always give the same parts.
#[derive(Debug)]
pub struct Subtrees {
    parts: Vec<Vec<Atom>>,
    claimed: AtomicUsize,
}

impl Subtrees {
    /// Expands the top of the tree breadth first, until it has `count` parts or only leaves.
    /// A node is a leaf unless the brancher [tries](Decision::Try) an atom there.
    ///
    /// # Errors
    /// [`Halt::Interrupted`] if the budget runs out or the model is misused.
    pub fn split(
        model: &mut Model,
        mut brancher: impl Brancher,
        count: usize,
        budget: &mut Budget,
    ) -> Result<Self, Halt> {
        let outer = model.level();
        model.push_level();
        let started = brancher.start(model).map_err(|error| model.misuse(error));
        let parts = started.and_then(|()| expand(model, brancher, count, budget));
        model.backtrack_to(outer);
        parts.map(|parts| Self { parts, claimed: AtomicUsize::new(0) })
    }

    /// Keeps every `count`-th part, from `index` on. The shards `0..count` are disjoint and whole.
    #[must_use]
    pub fn shard(self, index: usize, count: usize) -> Self {
        Self { parts: self.parts.into_iter().skip(index).step_by(count.max(1)).collect(), ..self }
    }

    /// A part that no thread has claimed yet.
    pub fn claim(&self) -> Option<&[Atom]> {
        self.parts.get(self.claimed.fetch_add(1, Ordering::Relaxed)).map(Vec::as_slice)
    }
}

fn expand(
    model: &mut Model,
    mut brancher: impl Brancher,
    count: usize,
    budget: &mut Budget,
) -> Result<Vec<Vec<Atom>>, Halt> {
    if model.propagate_within(budget) == Err(Halt::Interrupted) {
        return Err(Halt::Interrupted);
    }
    let (mut open, mut leaves) = (VecDeque::from([Vec::new()]), Vec::new());
    while open.len() + leaves.len() < count
        && let Some(part) = open.pop_front()
    {
        model.push_level();
        // A conflict stays in the model, and propagation reports it.
        let _ = part.iter().try_for_each(|&atom| model.enforce(atom));
        match model.propagate_within(budget).map(|()| brancher.decide(model)) {
            Ok(Decision::Try(atom)) => {
                open.extend([atom, !atom].map(|atom| [&part[..], &[atom.portable()]].concat()))
            }
            Ok(_) => leaves.push(part),
            Err(Halt::Conflict) => {}
            Err(Halt::Interrupted) => return Err(Halt::Interrupted),
        }
        model.pop_level();
    }
    leaves.extend(open);
    Ok(leaves)
}
