//! Earlier values of a bound, in logarithmic time.
//!
//! The trail links each change of a bound to the one before. Slow propagation makes such a chain
//! very long, and one conflict asks about all its links. So each entry of a long trail also gets a
//! jump further back, of a skew-binary length (Myers 1983).

use super::Store;

/// Up to this many of the latest entries go without jumps, which most conflicts then never pay for.
const MOST_WITHOUT_JUMPS: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub(super) struct Jump {
    to: u32,
    /// How many links of the chain it passes.
    length: u32,
}

impl Jump {
    /// That of position 0, where every chain ends.
    pub(super) const SENTINEL: Self = Self { to: 0, length: 0 };
}

impl Store {
    /// Makes [`rewind`](Self::rewind) quick on the trail as it is now.
    pub(crate) fn prepare_jumps(&mut self) {
        if self.trail.len() - self.jumps.len() <= MOST_WITHOUT_JUMPS {
            return;
        }
        for entry in &self.trail[self.jumps.len()..] {
            let first = self.jumps[entry.previous as usize];
            let second = self.jumps[first.to as usize];
            self.jumps.push(if first.length == second.length {
                Jump { to: second.to, length: 2 * first.length + 1 }
            } else {
                Jump { to: entry.previous, length: 1 }
            });
        }
    }

    /// Undoes the latest changes of a side's bound for as long as `undoes` accepts their position.
    /// It must refuse position 0, and all changes before one that it refuses. Returns the
    /// bound then, and the position of the change that made it.
    #[inline(always)]
    pub(crate) fn rewind(&self, side: u32, undoes: impl Fn(u32) -> bool) -> (i64, u32) {
        let bound = self.bounds[side as usize];
        let (mut value, mut position) = (bound.value, bound.entry);
        while undoes(position) {
            while let Some(jump) = self.jumps.get(position as usize)
                && undoes(jump.to)
            {
                position = jump.to;
            }
            let entry = &self.trail[position as usize];
            (value, position) = (entry.data[0], entry.previous);
        }
        (value, position)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use crate::Model;

    #[test]
    fn any_earlier_bound_of_a_long_chain_is_a_few_steps_away() {
        let mut model = Model::new();
        let [x, y] = [(); 2].map(|()| model.int_var(0..=1_000_000));
        model.record_reasons(true);
        // The second chain takes the places of the first one's end on the trail.
        for (last, others) in [(30_000, 1), (50_000, 2)] {
            model.backtrack_to(1);
            for value in model.min(x) + 1..=last {
                if [1, 10_001].contains(&value) {
                    model.push_level();
                }
                model.set_min(x, value).unwrap();
                model.set_min(y, value / others).unwrap();
            }
            model.prepare_jumps();
            for wanted in 0..=last {
                let steps = Cell::new(0);
                let (value, _) = model.rewind(x.side, |position| {
                    steps.set(steps.get() + 1);
                    position != 0 && model.trail[position as usize].data[0] >= wanted
                });
                assert_eq!(value, wanted);
                assert!(steps.get() <= 64, "{} steps back to {wanted}", steps.get());
            }
        }
    }
}
