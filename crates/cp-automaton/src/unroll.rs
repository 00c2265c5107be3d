//! From an automaton to the diagram of its accepted words within the domains.

use cp_core::{IntVar, MAX_VALUE, PostError, Store};

use crate::diagram::{Diagram, Edge, Layer, meets};

const MOST_EDGES: usize = 1 << 25;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    pub(crate) from: usize,
    pub(crate) values: (i64, i64),
    pub(crate) to: usize,
    pub(crate) cost: i64,
}

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub(crate) name: &'static str,
    pub(crate) start: usize,
    pub(crate) accepting: Vec<usize>,
    pub(crate) transitions: Vec<Transition>,
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}

impl Machine {
    pub(crate) fn set_costs(&mut self, costs: &[i64]) -> Result<(), PostError> {
        let count = self.transitions.len();
        if costs.len() != count {
            let cause = format!("{count} transitions have {} costs", costs.len());
            return Err(PostError::invalid(self.name, cause));
        }
        if sorted(self.transitions.iter().map(|step| (step.from, step.values))).len() < count {
            let cause = "with costs, no state may have two transitions on one value";
            return Err(PostError::invalid(self.name, cause));
        }
        self.transitions.iter_mut().zip(costs).for_each(|(step, &cost)| step.cost = cost);
        Ok(())
    }

    fn check_size(&self, edges: usize) -> Result<(), PostError> {
        if edges.max(self.transitions.len()) > MOST_EDGES {
            let cause = format!("the unrolled diagram has more than {MOST_EDGES} edges");
            return Err(PostError::invalid(self.name, cause));
        }
        Ok(())
    }

    fn step(&self, index: u32) -> Transition {
        self.transitions[index as usize]
    }

    /// For each variable, the transitions that an accepted word takes there, by their states.
    fn useful_steps(&self, store: &Store, vars: &[IntVar]) -> Result<Vec<Vec<u32>>, PostError> {
        let (mut states, mut layers, mut count) = (vec![self.start], Vec::new(), 0);
        for &var in vars {
            let leaving = |&state: &usize| {
                let first = self.transitions.partition_point(|step| step.from < state);
                first as u32..self.transitions.partition_point(|step| step.from <= state) as u32
            };
            let steps = states.iter().flat_map(leaving);
            let steps: Vec<u32> =
                steps.filter(|&at| meets(store, var, self.step(at).values)).collect();
            count += steps.len();
            self.check_size(count)?;
            states = sorted(steps.iter().map(|&at| self.step(at).to));
            layers.push(steps);
        }
        states = sorted(self.accepting.iter().copied());
        for steps in layers.iter_mut().rev() {
            steps.retain(|&at| states.binary_search(&self.step(at).to).is_ok());
            states = sorted(steps.iter().map(|&at| self.step(at).from));
        }
        Ok(layers)
    }

    /// Cuts the values of `steps` into ranges that each step takes whole or not at all.
    fn labels(&self, store: &Store, var: IntVar, steps: &[u32]) -> Vec<(i64, i64)> {
        let ranges = sorted(steps.iter().map(|&at| self.step(at).values));
        let cuts = sorted(ranges.iter().flat_map(|&(first, last)| [first, last + 1]));
        let (mut ranges, mut covered) = (ranges.into_iter().peekable(), i64::MIN);
        let mut labels: Vec<_> = cuts.windows(2).map(|pair| (pair[0], pair[1] - 1)).collect();
        labels.retain(|&(first, last)| {
            while let Some(range) = ranges.next_if(|range| range.0 <= first) {
                covered = covered.max(range.1);
            }
            last <= covered && meets(store, var, (first, last))
        });
        labels
    }

    /// `None` if no word is accepted.
    pub(crate) fn unroll(
        mut self,
        store: &Store,
        vars: &[IntVar],
    ) -> Result<Option<Diagram>, PostError> {
        let clamp = |value: i64| value.clamp(-MAX_VALUE - 1, MAX_VALUE + 1);
        for step in &mut self.transitions {
            step.values = (clamp(step.values.0), clamp(step.values.1));
        }
        self.transitions.sort_by_key(|step| step.from);
        let useful = self.useful_steps(store, vars)?;
        if useful.first().map_or(!self.accepting.contains(&self.start), Vec::is_empty) {
            return Ok(None);
        }
        let (mut states, mut sources) = (vec![self.start], 0..1);
        let (mut layers, mut count, mut dearest) = (Vec::new(), 0, 0_u64);
        for (&var, steps) in vars.iter().zip(useful) {
            let values = self.labels(store, var, &steps);
            let next = sorted(steps.iter().map(|&at| self.step(at).to));
            let first_label = sources.end;
            let targets = first_label + values.len()..first_label + values.len() + next.len();
            let mut edges = Vec::with_capacity(steps.len());
            for &at in &steps {
                let step = self.step(at);
                let from = (sources.start + states.partition_point(|&s| s < step.from)) as u32;
                let to = (targets.start + next.partition_point(|&s| s < step.to)) as u32;
                let first = first_label + values.partition_point(|label| label.0 < step.values.0);
                let end = first_label + values.partition_point(|label| label.0 <= step.values.1);
                count += end - first;
                self.check_size(count)?;
                edges.extend((first as u32..end as u32).map(|label| Edge {
                    from,
                    label,
                    to,
                    cost: at,
                }));
            }
            let costs = steps.iter().map(|&at| self.step(at).cost.unsigned_abs());
            dearest = dearest.saturating_add(costs.max().unwrap_or(0));
            layers.push(Layer {
                var,
                sources,
                targets: targets.clone(),
                first_label,
                values,
                edges,
            });
            (states, sources) = (next, targets);
        }
        if dearest > MAX_VALUE as u64 {
            return Err(PostError::overflow(self.name));
        }
        let costs = self.transitions.iter().map(|step| step.cost).collect();
        Ok(Some(Diagram { layers, items: sources.end, costs }))
    }
}
